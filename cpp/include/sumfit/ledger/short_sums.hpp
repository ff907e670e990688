// Lists every pick of a few items among a hundred or so, shortest first: loops choose all but the
// two smallest, and a table of pairs finishes each choice. With no tables to grow, that is several
// times as fast as the matcher there.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <tuple>

#include "../match/request.hpp"
#include "book.hpp"

namespace sumfit::detail::ledger {

/// Unlimited where it does not suit.
inline Work short_sums_work(const match::Request& request) {
    constexpr Count most_items = 8;
    constexpr int most_bits = 56;
    const auto& [values, stock, query] = request;
    if (values.size() < 24 || values.size() > 1000 || query.most < 3 || query.most > most_items)
        return unlimited;
    if (bit_length(std::max({-values.front(), values.back(), -query.low, query.high})) > most_bits)
        return unlimited;
    double choices = 1;
    for (Count i = 1; i <= query.most - 2; ++i)
        choices *= (real(values.size()) + real(i)) / real(i);
    return 2 * choices + 40 * real(values.size() * values.size());
}

template <class Receive>
class ShortSums {
public:
    /// `receive` is as for match::list_matches, and is given matches alone.
    ShortSums(const match::Request& request, const Receive& receive, Control& control)
        : receive_(&receive),
          control_(&control),
          most_(request.query.most),
          low_(static_cast<std::int64_t>(request.query.low)),
          width_(static_cast<std::int64_t>(request.query.high - request.query.low)),
          shift_(bit_length(width_)),
          values_(control.vector<std::int64_t>()),
          left_(control.vector<Count>()),
          pairs_(control.vector<Pair>()),
          seen_(control.vector<std::uint64_t>(cells / 64)),
          path_(control.vector<match::Take>()) {
        left_.assign(request.stock.begin(), request.stock.end());
        for (const Int value : request.values) values_.push_back(static_cast<std::int64_t>(value));
        for (Index larger = 0; larger < values_.size(); ++larger) {
            for (Index smaller = 0; smaller <= larger; ++smaller) {
                const std::int64_t sum = values_[larger] + values_[smaller];
                if (sum + std::min<std::int64_t>(values_[larger], 0) * (most_ - 2) > low_ + width_)
                    break;
                pairs_.push_back({sum, larger, smaller});
                // A window that starts in either of these cells may hold it.
                for (const std::size_t cell : {cell_of(sum), cell_of(sum - width_)})
                    seen_[cell / 64] |= std::uint64_t{1} << cell % 64;
            }
        }
        std::ranges::sort(pairs_, {},
                          [](const Pair& pair) { return std::tuple(pair.sum, pair.larger); });
        control.poll(1e4 + 80 * real(pairs_.size()));
    }

    /// True if the receiver never stopped it.
    bool run() && {
        for (Count items = 1; items <= most_; ++items) {
            if (!choose(items, values_.size(), low_)) return false;
        }
        return true;
    }

private:
    static constexpr std::size_t cells = 1 << 18;

    struct Pair {
        std::int64_t sum;
        Index larger;
        Index smaller;
    };

    [[nodiscard]] std::size_t cell_of(std::int64_t sum) const {
        return static_cast<std::size_t>(sum >> shift_) % cells;
    }
    [[nodiscard]] bool may_finish(std::int64_t low) const {
        return (seen_[cell_of(low) / 64] >> cell_of(low) % 64 & 1) != 0;
    }

    /// Calls `body` with one more of a value in the path, if there is one.
    template <class Body>
    bool with(std::size_t position, const Body& body) {
        if (left_[position] == 0) return true;
        if (path_.empty() || path_.back().position != position) path_.push_back({position, 0});
        ++path_.back().copies;
        --left_[position];
        const bool goes_on = body();
        ++left_[position];
        if (--path_.back().copies == 0) path_.pop_back();
        return goes_on;
    }

    /// `items` more of the values before `end`, which add up to `low` or at most the width more.
    bool choose(Count items, std::size_t end, std::int64_t low) {
        if (items == 0) return (*receive_)(match::Turn{path_});
        if (items == 2) return finish(end, low);
        std::size_t i = end;
        const std::int64_t largest = low + width_ - (items - 1) * values_[0];
        for (; i > 0 && values_[i - 1] * items >= low; --i) {
            const std::int64_t rest = low - values_[i - 1];
            if (values_[i - 1] > largest || (items == 3 && !may_finish(rest))) continue;
            if (!with(i - 1, [&] { return choose(items - 1, i, rest); })) return false;
        }
        control_->poll(10 + 2 * real(end - i));
        return true;
    }

    bool finish(std::size_t end, std::int64_t low) {
        const auto first = std::ranges::lower_bound(pairs_, low, {}, &Pair::sum);
        auto pair = first;
        for (; pair != pairs_.end() && pair->sum <= low + width_; ++pair) {
            const auto smaller = [&] {
                return with(pair->smaller, [&] { return choose(0, 0, 0); });
            };
            if (pair->larger < end && !with(pair->larger, smaller)) return false;
        }
        control_->poll(60 + 3 * real(pair - first));
        return true;
    }

    const Receive* receive_;
    Control* control_;
    Count most_;
    std::int64_t low_;
    std::int64_t width_;
    int shift_;
    Vector<std::int64_t> values_;
    Vector<Count> left_;
    Vector<Pair> pairs_;
    Vector<std::uint64_t> seen_;
    Vector<match::Take> path_;  // the positions descend
};

}  // namespace sumfit::detail::ledger
