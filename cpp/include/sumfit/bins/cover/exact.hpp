// Decides exactly whether listed patterns can hold an order in so many bins.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <numeric>
#include <span>
#include <utility>

#include "../pack/layout.hpp"

namespace sumfit::detail::bins {

/// Each step takes the kind that the fewest patterns still hold, and tries those, the fullest
/// first. It recurses once for each bin.
class CoverSearch {
public:
    enum class Outcome { found, none, undecided };

    /// `pool` has patterns of the order's one type.
    CoverSearch(const Order& order, const Layout& pool, Control& control)
        : control_(&control),
          whole_(order.whole().size),
          demand_(order.demand),
          patterns_(control),
          loads_(control.vector<Int>()),
          live_(control.vector<Live>()),
          taken_(control.vector<std::uint32_t>()),
          tallies_(control.vector<Tally>(demand_.size())) {
        auto ranking = control.vector<std::pair<Int, std::size_t>>();
        polled_for(pool.size(), 150, control, [&](std::size_t row) {
            ranking.emplace_back(order.room_after(pool[row]).size, row);
        });
        std::ranges::sort(ranking);
        for (const auto& [free, row] : ranking) {
            Live live{0, static_cast<std::uint32_t>(live_.size()), 0};
            for (const Entry& entry : pool[row].entries) live.bits |= bit_of(entry.kind);
            patterns_.add(pool[row]);
            loads_.push_back(order.types[0].capacity - free);
            live_.push_back(live);
        }
    }

    /// Of each pattern, by rank. They descend.
    [[nodiscard]] std::span<const Int> loads() const { return loads_; }
    /// How many patterns are fuller than `load`.
    [[nodiscard]] std::size_t ranks_above(Int load) const {
        return static_cast<std::size_t>(std::ranges::lower_bound(loads_, load, std::greater{}) -
                                        loads_.begin());
    }

    /// No pattern may pass `capacity`.
    Outcome run(Int capacity, Count bins, Work effort) {
        const Int waste = begin(capacity, bins, effort);
        share_out(0);
        return outcome(waste >= 0 && covers(0, waste));
    }
    /// With the pattern of `rank` in one bin, and in the others none of an earlier rank.
    Outcome run_with_fullest(std::size_t rank, Count bins, Work effort) {
        const Int waste = begin(loads_[rank], bins, effort);
        return outcome(waste >= 0 && covers_with(rank, rank, 0, waste));
    }

    /// After a run that found a packing, calls `visit(pattern)` for each bin.
    template <class Visit>
    void for_each_bin(const Visit& visit) const {
        for (const std::uint32_t rank : taken_) visit(patterns_[rank]);
    }

private:
    static constexpr double margin = 1 + 0x1p-20;  // outweighs the rounding of shares and their sum

    /// A pattern that the items left can fill.
    struct Live {
        std::uint64_t bits;  // of its kinds
        std::uint32_t rank;
        float share;  // of its waste, for each item
    };
    struct Tally {
        std::uint32_t patterns;
        float least_share;
    };

    static std::uint64_t bit_of(std::size_t kind) { return std::uint64_t{1} << (kind % 64); }

    /// Returns the room that all the bins leave free.
    Int begin(Int capacity, Count bins, Work effort) {
        work_limit_ = control_->work() + effort;
        is_cut_short_ = false;
        capacity_ = capacity;
        taken_.clear();
        return capacity * bins - whole_;
    }

    void share_out(std::size_t start) {
        polled_for(live_.size() - start, 20, *control_, [&](std::size_t i) {
            Live& live = live_[start + i];
            Count items = 0;
            for (const Entry& entry : patterns_[live.rank].entries) items += entry.copies;
            live.share = static_cast<float>(real(capacity_ - loads_[live.rank]) / real(items));
        });
    }

    [[nodiscard]] Outcome outcome(bool is_found) const {
        return is_found ? Outcome::found : is_cut_short_ ? Outcome::undecided : Outcome::none;
    }

    /// With the patterns in live_ from `start` on.
    bool covers(std::size_t start, Int waste) {
        const std::size_t end = live_.size();
        std::ranges::fill(tallies_, Tally{0, 0x1p127F});
        std::size_t entries = 0;
        for (const Live& live : std::span(live_).subspan(start)) {
            for (const Entry& entry : patterns_[live.rank].entries) {
                Tally& tally = tallies_[entry.kind];
                tally = {tally.patterns + 1, std::min(tally.least_share, live.share)};
                ++entries;
            }
        }
        control_->poll(50 + 2 * real(entries + tallies_.size()));
        std::size_t rarest = tallies_.size();
        double least_waste = 0;
        for (std::size_t kind = tallies_.size(); kind-- > 0;) {
            if (demand_[kind] == 0) continue;
            if (tallies_[kind].patterns == 0) return false;
            least_waste += real(demand_[kind]) * tallies_[kind].least_share;
            if (rarest == tallies_.size() || tallies_[kind].patterns < tallies_[rarest].patterns)
                rarest = kind;
        }
        if (rarest == tallies_.size()) return true;
        if (least_waste > margin * real(waste)) return false;
        for (std::size_t place = start; place < end; ++place) {
            if (!has(live_[place], rarest)) continue;
            is_cut_short_ = control_->work() > work_limit_;
            if (is_cut_short_) return false;
            if (covers_with(start, place, rarest, waste)) return true;
        }
        return false;
    }

    /// Fills a bin with the pattern at `place`. Those before it that hold `kind` have been tried.
    bool covers_with(std::size_t start, std::size_t place, std::size_t kind, Int waste) {
        const Live chosen = live_[place];
        const std::size_t end = live_.size();
        waste -= capacity_ - loads_[chosen.rank];
        std::uint64_t gone = 0;
        for (const auto [own, copies] : patterns_[chosen.rank].entries) {
            demand_[own] -= copies;
            if (demand_[own] == 0 && demand_.size() <= 64) gone |= bit_of(own);
        }
        const std::size_t ranks = ranks_above(capacity_ - waste - 1);
        std::size_t i = start;
        for (; i < end && live_[i].rank < ranks; ++i) {
            const Live live = live_[i];
            if ((live.bits & gone) != 0) continue;
            if ((live.bits & chosen.bits) == 0 ||
                (is_wanted(live) && (i >= place || !has(live, kind))))
                live_.push_back(live);
        }
        control_->poll(50 + 1.5 * real(i - start));
        if (taken_.empty()) share_out(end);
        taken_.push_back(chosen.rank);
        const bool is_covered = covers(end, waste);
        if (!is_covered) taken_.pop_back();
        for (const auto [own, copies] : patterns_[chosen.rank].entries) demand_[own] += copies;
        live_.resize(end);
        return is_covered;
    }

    [[nodiscard]] bool has(const Live& live, std::size_t kind) const {
        if ((live.bits & bit_of(kind)) == 0) return false;
        return std::ranges::any_of(patterns_[live.rank].entries,
                                   [&](const Entry& entry) { return entry.kind == kind; });
    }
    [[nodiscard]] bool is_wanted(const Live& live) const {
        return std::ranges::all_of(patterns_[live.rank].entries, [&](const Entry& entry) {
            return entry.copies <= demand_[entry.kind];
        });
    }

    Control* control_;
    Int whole_;
    Vector<Count> demand_;
    Layout patterns_;  // by rank
    Vector<Int> loads_;
    Vector<Live> live_;  // all by rank, and then those left beside each bin that is filled
    Vector<std::uint32_t> taken_;
    Vector<Tally> tallies_;  // of each kind
    Int capacity_ = 0;
    Work work_limit_ = 0;
    bool is_cut_short_ = false;
};

}  // namespace sumfit::detail::bins
