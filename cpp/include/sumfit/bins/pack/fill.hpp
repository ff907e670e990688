// Packs one bin at a time, each around the largest item left. Like bins are filled at one stroke.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <utility>

#include "certificate.hpp"
#include "finder.hpp"
#include "layout.hpp"

namespace sumfit::detail::bins {

struct FillRule {
    /// Of a subset-sum search for each bin. With none, this is first-fit decreasing.
    std::size_t steps = 0;
    /// The room that all the bins may leave free. A search ends once a bin is within its share.
    Int waste = 0;
};

class Filler {
public:
    Filler(Partial& packing, FillRule rule, Control& control)
        : packing_(&packing),
          order_(&packing.rest),
          rule_(rule),
          control_(&control),
          finder_(packing.rest, control),
          stride_(1 + std::min(order_->types.size() / 4,
                               order_->types.size() * order_->kinds.size() / most_fills)),
          left_(packing.rest.whole().size),
          path_(control.vector<Entry>()),
          fullest_(control.vector<Entry>()),
          chosen_(control.vector<Entry>()) {}

    /// False if the stock ran out.
    bool run() && {
        for (std::size_t largest = finder_.largest(); largest != no_kind;
             largest = finder_.largest()) {
            if (!fill_around(largest)) return false;
            control_->poll(std::exchange(work_, 0));
        }
        return true;
    }

private:
    static constexpr Work step_work = 30;
    static constexpr std::size_t most_fills = 1 << 22;  // about a second's

    /// Tries each type, and takes the one that costs least for what it then holds.
    bool fill_around(std::size_t largest) {
        std::size_t best = no_kind;
        Room best_room{0, 0};
        work_ += real(order_->types.size());
        for (std::size_t type = order_->types.size(), fitting = 0; type-- > 0;) {
            if (order_->stock[type] == 0 || !order_->room_of(type).holds(order_->kinds[largest]))
                continue;
            if (fitting++ % stride_ != 0) continue;
            const Room room = fill(order_->room_of(type), largest);
            if (best != no_kind && !is_better(type, room, best, best_room)) continue;
            std::tie(best, best_room) = std::pair(type, room);
            std::swap(chosen_, fullest_);
        }
        if (best == no_kind) return false;
        tidy(chosen_);
        const Count bins = packing_->fill_up_to({static_cast<std::uint32_t>(best), chosen_});
        for (const Entry& entry : chosen_) finder_.update(entry.kind);
        left_ -= load(best, best_room) * bins;
        rule_.waste -= capped_product(best_room.size, bins, rule_.waste);
        return true;
    }

    [[nodiscard]] Int load(std::size_t type, Room room) const {
        return order_->types[type].capacity - room.size;
    }

    [[nodiscard]] bool is_better(std::size_t type, Room room, std::size_t other,
                                 Room other_room) const {
        const auto own = full_product(order_->types[type].cost, load(other, other_room) + 1);
        const auto theirs = full_product(order_->types[other].cost, load(type, room) + 1);
        return own != theirs ? own < theirs : room.size < other_room.size;
    }

    /// Leaves its choice in fullest_, and the order as it was.
    Room fill(Room room, std::size_t largest) {
        good_enough_ = static_cast<Int>(real(rule_.waste) *
                                        std::min(real(room.size) / real(left_ + 1), 1.0) / 2);
        room = put(room, largest, 1);
        least_room_ = {room.size + 1, 0};
        steps_left_ = rule_.steps;
        search(room, largest + 1);
        while (!path_.empty()) take_back();
        return least_room_;
    }

    Room put(Room room, std::size_t kind, Count copies) {
        path_.push_back(entry_of(kind, copies));
        order_->demand[kind] -= copies;
        if (order_->demand[kind] == 0) finder_.update(kind);
        work_ += step_work;
        return room.without(order_->kinds[kind], copies);
    }

    void take_back() {
        const auto [kind, copies] = path_.back();
        path_.pop_back();
        order_->demand[kind] += copies;
        if (order_->demand[kind] == copies) finder_.update(kind);
    }

    /// Depth first through the kinds before `end`, with the most of the largest first.
    void search(Room room, std::size_t end) {
        const std::size_t start = path_.size();
        for (;;) {
            for (std::size_t kind = finder_.largest_in(room, end); kind != no_kind;
                 kind = finder_.largest_in(room, end)) {
                room = put(room, kind, room.fitting(order_->kinds[kind], order_->demand[kind]));
                end = kind;
            }
            if (room.size < least_room_.size) {
                least_room_ = room;
                fullest_ = path_;
            }
            if (least_room_.size <= good_enough_ || steps_left_-- == 0) return;
            if (!step_back(room, end, start)) return;
            if (work_ > 1e5) control_->poll(std::exchange(work_, 0));
        }
    }

    /// Gives up one item, such that smaller ones may do better in its place.
    bool step_back(Room& room, std::size_t& end, std::size_t start) {
        while (path_.size() > start) {
            const auto [kind, copies] = path_.back();
            take_back();
            room = room.without(order_->kinds[kind], -copies);
            const std::size_t smallest = finder_.smallest();
            if (smallest == kind) continue;
            // One smaller item in its place is worse, so two must fit.
            const Room freed = room.without(order_->kinds[kind], copies - 1);
            const bool has_room =
                freed.size >= 2 * order_->kinds[smallest].size && freed.pieces > 1;
            if (copies == 1 && !has_room) continue;
            if (copies > 1) room = put(room, kind, copies - 1);
            end = kind;
            return true;
        }
        return false;
    }

    Partial* packing_;
    Order* order_;
    FillRule rule_;
    Control* control_;
    KindFinder finder_;
    std::size_t stride_;  // between the types that are tried, from the last
    Int left_;            // the size of all that is yet to be packed
    Vector<Entry> path_;
    Vector<Entry> fullest_;
    Vector<Entry> chosen_;
    Room least_room_{};
    Int good_enough_ = 0;
    std::size_t steps_left_ = 0;
    Work work_ = 0;
};

}  // namespace sumfit::detail::bins
