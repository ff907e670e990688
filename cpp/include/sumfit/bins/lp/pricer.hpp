// The heaviest patterns under given weights: a search on the true sizes, bounded by a table.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <span>
#include <utility>

#include "bans.hpp"
#include "knapsack.hpp"

namespace sumfit::detail::bins {

/// It knows the patterns that the order's demand allows, that are not banned, and that leave no
/// more than some waste free.
class Pricer {
public:
    /// `order` and `bans` outlive it. They may change between one `weigh` and the next.
    Pricer(const Order& order, const Bans& bans, Control& control)
        : order_(&order),
          bans_(&bans),
          control_(&control),
          table_(control),
          lots_(control.vector<Lot>()),
          steps_(control.vector<Step>()),
          path_(control.vector<Entry>()),
          tidied_(path_),
          best_(path_),
          uses_(control.vector<int>(order.kinds.size())) {}

    /// `weights` has a whole number for each of `kinds`. Those of all the copies that fit a bin,
    /// each kind by itself, add up to 2^52 at most.
    void weigh(std::span<const std::uint32_t> kinds, std::span<const double> weights, Int waste) {
        constexpr std::size_t most_table_cells = 1 << 23;
        if (table_.is_coarse() && searched_ > 2 * table_.work() &&
            2 * cells_ * lots_.size() <= most_table_cells)
            cells_ *= 2;
        searched_ = 0;
        waste_ = waste;
        const Room largest = order_->largest_room();
        lots_.clear();
        for (std::size_t i = kinds.size(); i-- > 0;) {
            const Kind& kind = order_->kinds[kinds[i]];
            uses_[kinds[i]] = 0;
            if (order_->demand[kinds[i]] == 0) continue;
            Count left = largest.fitting(kind, order_->demand[kinds[i]]);
            for (Count copies = 1; left > 0; left -= copies, copies = std::min(2 * copies, left)) {
                lots_.push_back({{kind.size * copies, kind.pieces * copies},
                                 weights[i] * real(copies),
                                 {kinds[i], copies}});
            }
        }
        std::ranges::stable_sort(lots_, std::greater{},
                                 [](const Lot& lot) { return lot.whole.size; });
        control_->poll(60 * real(lots_.size()));
        table_.build(lots_, largest, waste,
                     std::min(cells_, 64 + most_table_cells / (lots_.size() + 1)));
    }

    /// No pattern of `type` weighs more than the result, which is at least `floor`. If one is found
    /// above `floor`, it is added to `found`. Having found one, it gives up after a while.
    double heaviest(std::uint32_t type, double floor, Work effort, Layout& found) {
        begin(type, floor, effort, std::min(effort, 4 * table_.work()));
        most_uses_ = std::numeric_limits<int>::max();
        const Room room = order_->room_of(type);
        extend(0, room, 0);
        searched_ += spent_;
        keep_best(found);
        return spent_ > allowed_ ? std::max(table_.most_weight(0, room), floor) : floor_;
    }

    /// Adds heavy patterns above `floor` to `found`, such that few of them share a kind.
    void add_others(std::uint32_t type, double floor, Layout& found) {
        most_uses_ = usual_uses;
        floor_ = floor;
        const Room room = order_->room_of(type);
        list_steps(0, room, 0);
        std::ranges::stable_sort(steps_, std::greater{}, &Step::reach);
        const std::size_t starts = steps_.size();
        for (std::size_t i = 0; i < starts; ++i) {
            const Work effort = other_passes * step_work * real(lots_.size());
            begin(type, floor, effort, effort / 4);
            if (uses_[lots_[steps_[i].lot].entry.kind] < most_uses_) take(steps_[i].lot, room, 0);
            keep_best(found);
        }
        steps_.clear();
    }

private:
    // Timed on the public sets with 100 to 1,000 kinds. The table doubles while searches are long.
    static constexpr Work step_work = 2.5;
    static constexpr std::size_t first_cells = 2600;
    static constexpr int usual_uses = 3;      // of one kind, in the patterns of a round
    static constexpr Work other_passes = 20;  // over the lots, for each of those patterns

    struct Step {
        double reach;  // the most weight that it may lead to
        std::size_t lot;
    };

    void begin(std::uint32_t type, double floor, Work effort, Work effort_once_found) {
        type_ = type;
        floor_ = floor;
        spent_ = 0;
        allowed_ = effort;
        allowed_once_found_ = effort_once_found;
        best_.clear();
    }

    void list_steps(std::size_t first, Room room, double weight) {
        const auto fitting =
            std::partition_point(lots_.begin() + static_cast<std::ptrdiff_t>(first), lots_.end(),
                                 [&](const Lot& lot) { return lot.whole.size > room.size; });
        const auto start = static_cast<std::size_t>(fitting - lots_.begin());
        std::size_t i = start;
        for (; i < lots_.size(); ++i) {
            if ((i - start) % 8 == 0 && weight + table_.most_weight(i, room) <= floor_) break;
            const Lot& lot = lots_[i];
            if (lot.whole.pieces > room.pieces || uses_[lot.entry.kind] >= most_uses_) continue;
            const double reach =
                weight + lot.weight + table_.most_weight(i + 1, room.without(lot.whole, 1));
            if (reach > floor_) steps_.push_back({reach, i});
        }
        const Work work = 60 + step_work * real(i - start);
        spent_ += work;
        control_->poll(work);
    }

    /// Tries the lots from `first` on after those in the path, the most promising first.
    void extend(std::size_t first, Room room, double weight) {
        const std::size_t start = steps_.size();
        list_steps(first, room, weight);
        for (bool is_sorted = false, is_first = true; steps_.size() > start && spent_ <= allowed_;
             is_first = false) {
            const auto own = std::span(steps_).subspan(start);
            if (is_first) {
                std::swap(*std::ranges::max_element(own, {}, &Step::reach), own.back());
            } else if (!is_sorted) {
                const auto is_beaten = [&](const Step& step) { return step.reach <= floor_; };
                steps_.erase(
                    std::remove_if(steps_.end() - std::ssize(own), steps_.end(), is_beaten),
                    steps_.end());
                std::ranges::sort(std::span(steps_).subspan(start), {}, [](const Step& step) {
                    return std::pair(step.reach, ~step.lot);
                });
                spent_ += 20 * real(steps_.size() - start);
                is_sorted = true;
                continue;
            }
            const Step step = steps_.back();
            if (step.reach <= floor_) break;
            steps_.pop_back();
            take(step.lot, room, weight);
        }
        steps_.resize(start);
    }

    void take(std::size_t index, Room room, double weight) {
        const Lot& lot = lots_[index];
        room = room.without(lot.whole, 1);
        weight += lot.weight;
        path_.push_back(lot.entry);
        if (weight > floor_ && room.size <= waste_) note(weight);
        extend(index + 1, room, weight);
        path_.pop_back();
    }

    void note(double weight) {
        tidied_ = path_;
        tidy(tidied_);
        spent_ += 50 + 5 * real(bans_->size());
        if (bans_->covers({type_, tidied_})) return;
        std::swap(best_, tidied_);
        floor_ = weight;
        allowed_ = allowed_once_found_;
    }

    /// It first gets the weightless items that fit.
    void keep_best(Layout& found) {
        if (best_.empty()) return;
        for (const Entry& entry : best_) ++uses_[entry.kind];
        Room room = order_->room_after({type_, best_});
        for (const Lot& lot : lots_) {
            if (room.size < lots_.back().whole.size) break;
            if (!room.holds(lot.whole)) continue;
            Count held = lot.entry.copies;
            for (const auto [kind, copies] : best_) held += kind == lot.entry.kind ? copies : 0;
            if (held > order_->demand[lot.entry.kind]) continue;
            best_.push_back(lot.entry);
            room = room.without(lot.whole, 1);
        }
        tidy(best_);
        found.add({type_, best_});
    }

    const Order* order_;
    const Bans* bans_;
    Control* control_;
    KnapsackTable table_;
    std::size_t cells_ = first_cells;
    Work searched_ = 0;  // since the table was built
    Int waste_ = 0;
    Vector<Lot> lots_;    // descending in size
    Vector<Step> steps_;  // yet to be tried, for each lot in the path
    Vector<Entry> path_;
    Vector<Entry> tidied_;
    Vector<Entry> best_;
    Vector<int> uses_;  // of each kind, in the patterns found
    int most_uses_ = 0;
    std::uint32_t type_ = 0;
    double floor_ = 0;
    Work spent_ = 0;
    Work allowed_ = 0;
    Work allowed_once_found_ = 0;
};

}  // namespace sumfit::detail::bins
