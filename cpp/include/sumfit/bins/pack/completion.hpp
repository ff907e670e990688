// An exact search that needs no linear program (Korf's bin completion). It fills one bin at a time,
// around the largest item left, and suits small orders with any options.
#pragma once

#include <cstddef>
#include <cstdint>
#include <utility>

#include "plan.hpp"
#include "weights.hpp"

namespace sumfit::detail::bins {

class Completion {
public:
    /// Some best packing has the bins that `start` has filled.
    Completion(Partial start, Plan& plan, Control& control)
        : packing_(std::move(start)),
          order_(&packing_.rest),
          plan_(&plan),
          control_(&control),
          may_swap_(order_->most_pieces >= order_->whole().pieces),
          path_(control.vector<Entry>()) {}

    /// Settles the plan, if `effort` lasts.
    void run(Work effort) && {
        work_limit_ = control_->work() + effort;
        if (exhausts(0)) plan_->raise_bound(plan_->budget() + 1);
    }

private:
    static constexpr std::size_t most_depth = 1000;

    /// The bin that is being filled.
    struct Open {
        std::uint32_t type;
        std::size_t first;  // of its entries in path_
    };

    /// Whether it has seen every packing of the rest that is within the plan's budget.
    bool exhausts(std::size_t depth) {
        plan_->offer(packing_);
        ++plan_->stats.nodes;
        if (packing_.is_whole()) return true;
        const Int bound = packing_.cost + combinatorial_bound(*order_, *control_);
        if (bound > plan_->budget()) return true;
        const Int waste = most_waste(*order_, plan_->budget() - packing_.cost, {}, *control_);
        std::size_t largest = order_->kinds.size() - 1;
        while (order_->demand[largest] == 0) --largest;
        for (std::uint32_t type = 0; type < order_->types.size(); ++type) {
            if (bound > plan_->budget() || !plan_->is_open()) break;
            const Kind& kind = order_->kinds[largest];
            if (order_->stock[type] == 0 || !order_->room_of(type).holds(kind)) continue;
            const Open open{type, path_.size()};
            put(largest, 1);
            const bool has_all = extend(open, largest + 1, order_->room_of(type).without(kind, 1),
                                        order_->whole().size, waste, depth + 1);
            take_back();
            if (!has_all) return false;
        }
        return true;
    }

    /// With the kinds before `end`, whose sizes add up to `smaller`, leaving at most `waste` free.
    bool extend(Open open, std::size_t end, Room room, Int smaller, Int waste, std::size_t depth) {
        control_->poll(20 + 4 * real(end));
        if (depth > most_depth || control_->work() > work_limit_) return false;
        for (std::size_t index = end; index-- > 0;) {
            const Kind& kind = order_->kinds[index];
            if (room.size - smaller > waste || waste < 0 || !plan_->is_open()) return true;
            smaller -= kind.size * order_->demand[index];
            const Count most =
                order_->demand[index] > 0 ? room.fitting(kind, order_->demand[index]) : 0;
            for (Count copies = most; copies > 0; --copies) {
                const Room less = room.without(kind, copies);
                const Int allowed = copies == most ? waste : beside_left_out(kind, less, waste);
                if (less.size - smaller > allowed) break;
                put(index, copies);
                const bool has_all = extend(open, index, less, smaller, allowed, depth + 1);
                take_back();
                if (!has_all) return false;
            }
            if (most > 0) waste = beside_left_out(kind, room, waste);
        }
        return room.size > waste || has_room_for_more(room) || close(open, depth);
    }

    /// A bin that leaves out an item for which it has room must put that room to better use, or
    /// else swapping the item for the smaller ones would do as well.
    [[nodiscard]] Int beside_left_out(const Kind& kind, Room room, Int waste) const {
        return may_swap_ ? std::min(waste, room.size - kind.size - 1) : waste;
    }

    [[nodiscard]] bool has_room_for_more(Room room) const {
        for (std::size_t kind = order_->kinds_within(room.size); kind-- > 0;) {
            if (order_->demand[kind] > 0 && room.holds(order_->kinds[kind])) return true;
        }
        return false;
    }

    bool close(Open open, std::size_t depth) {
        auto entries = control_->vector<Entry>();
        entries.assign(path_.data() + open.first, path_.data() + path_.size());
        tidy(entries);
        for (const auto [kind, copies] : entries) order_->demand[kind] += copies;
        packing_.fill({open.type, entries}, 1);
        control_->poll(1000);
        const bool has_all = exhausts(depth + 1);
        packing_.back_to(packing_.filled.size() - 1);
        for (const auto [kind, copies] : entries) order_->demand[kind] -= copies;
        return has_all;
    }

    void put(std::size_t kind, Count copies) {
        path_.push_back(entry_of(kind, copies));
        order_->demand[kind] -= copies;
    }
    void take_back() {
        order_->demand[path_.back().kind] += path_.back().copies;
        path_.pop_back();
    }

    Partial packing_;
    Order* order_;
    Plan* plan_;
    Control* control_;
    bool may_swap_;
    Vector<Entry> path_;
    Work work_limit_ = 0;
};

}  // namespace sumfit::detail::bins
