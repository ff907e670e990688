// Takes equal amounts together for the matcher, and hands its matches back out to their positions.
#pragma once

#include <algorithm>
#include <cstddef>
#include <span>
#include <utility>
#include <vector>

#include "../kernel/stable_order.hpp"
#include "request.hpp"

namespace sumfit::detail::match {

/// A tie is all the positions that hold one amount. Those without stock are left out.
class Ties {
public:
    /// `stock_at(position)` is from 0 to `countless`.
    template <class Stock>
    Ties(std::span<const Int> amounts, const Stock& stock_at, Control& control)
        : control_(control),
          values_(control.vector<Int>()),
          stock_(control.vector<Count>()),
          edges_(control.vector<std::size_t>()),
          members_(control.vector<Take>()) {
        const Buffer<Keyed> order = stable_order(amounts, control);
        values_.reserve(order.size());
        stock_.reserve(order.size());
        edges_.reserve(order.size() + 1);
        members_.reserve(order.size());
        polled_for(order.size(), 10, control, [&](std::size_t i) {
            const std::size_t position = order[i].position;
            const Count stock = stock_at(position);
            if (stock == 0) return;
            if (values_.empty() || values_.back() != amounts[position]) {
                values_.push_back(amounts[position]);
                stock_.push_back(0);
                edges_.push_back(members_.size());
            }
            stock_.back() = std::min(stock_.back() + stock, countless);
            members_.push_back({position, stock});
        });
        edges_.push_back(members_.size());
    }

    /// The distinct amounts in ascending order, and the stock of each.
    [[nodiscard]] std::span<const Int> values() const { return values_; }
    [[nodiscard]] std::span<const Count> stock() const { return stock_; }

    /// Hands `match`, which is of ties, to `receive` by position, taking equal amounts from the
    /// earliest positions. With `every_way` all other ways follow, until `receive` returns false.
    /// True if it never did.
    template <class Receiver>
    bool hand_out(std::span<const Take> match, bool every_way, const Receiver& receive) {
        if (shares_.size() < match.size()) shares_.resize(match.size());
        const auto rewind = [&](std::size_t wheel) {
            shares_[wheel].clear();
            fill(shares_[wheel], edges_[match[wheel].position], match[wheel].copies);
        };
        for (std::size_t wheel = 0; wheel < match.size(); ++wheel) rewind(wheel);
        while (true) {
            spread_.clear();
            for (std::size_t wheel = 0; wheel < match.size(); ++wheel) {
                for (const auto& [member, copies] : shares_[wheel])
                    spread_.push_back({members_[member].position, copies});
            }
            control_.poll(100 + 20 * static_cast<Work>(spread_.size()));
            if (!receive(std::span<Take>(spread_))) return false;
            if (!every_way) return true;
            std::size_t wheel = 0;  // they turn like an odometer
            while (wheel < match.size() && !shift_later(shares_[wheel], match[wheel].position))
                rewind(wheel++);
            if (wheel == match.size()) return true;
        }
    }

private:
    using Share = std::vector<Take>;  // the members of one tie that are used, ascending

    /// Adds `copies` from the earliest members from `member` on, whose tie has that many.
    void fill(Share& share, std::size_t member, Count copies) const {
        for (; copies > 0; ++member) {
            share.push_back({member, std::min(copies, members_[member].copies)});
            copies -= share.back().copies;
        }
    }

    /// Makes `share` the next in falling lexicographic order. False after the last.
    bool shift_later(Share& share, std::size_t tie) const {
        const std::size_t end = edges_[tie + 1];
        Count freed = 0;
        Count room = 0;  // of the members after the last of `share`, as far as it matters
        for (std::size_t counted = end; !share.empty(); share.pop_back()) {
            const auto [member, copies] = share.back();
            for (std::size_t later = member + 1; later < counted && room <= freed; ++later)
                room += members_[later].copies;
            counted = member + 1;
            if (room > freed) {
                if (--share.back().copies == 0) share.pop_back();
                fill(share, member + 1, freed + 1);
                return true;
            }
            freed += copies;
        }
        return false;
    }

    Control& control_;
    Vector<Int> values_;
    Vector<Count> stock_;
    Vector<std::size_t> edges_;  // of each tie in `members_`
    Vector<Take> members_;       // positions, each with its stock
    std::vector<Share> shares_;
    std::vector<Take> spread_;
};

}  // namespace sumfit::detail::match
