// For orders with too many kinds for a linear program: neighbouring sizes count as one.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>

#include "../../kernel/products.hpp"
#include "finder.hpp"
#include "layout.hpp"

namespace sumfit::detail::bins {

/// Where each class of wanted kinds ends, if a bin has `cells` classes. Nothing if over `most`.
inline std::optional<Vector<std::size_t>> class_ends(const Order& order, const KindFinder& finder,
                                                     Int cells, std::size_t most,
                                                     Control& control) {
    const Int capacity = std::max<Int>(order.largest_room().size, 1);
    auto ends = control.vector<std::size_t>();
    for (std::size_t first = finder.smallest(); first != no_kind;
         first = finder.smallest(ends.back())) {
        if (ends.size() == most) return std::nullopt;
        const Int size = order.kinds[first].size;
        const Int above = size > capacity ? 0 : cells - part_of(cells, size, capacity);
        ends.push_back(
            order.kinds_within(std::max(capacity - part_of(capacity, above, cells), size)));
        control.poll(300);
    }
    return ends;
}

enum class Rounding { down, up };

/// An order of at most `most` kinds, which is 61 or more. A packing of the one rounded up holds for
/// `order`: each item becomes the greatest of its class. So does a bound on the one rounded down,
/// whose sizes are the whole cells below an item's. Whole cells keep its knapsacks exact, and so
/// quick.
///
/// The cells are a multiple of 60, so that a class never spans a half or a third of a bin, and so
/// on.
inline Order in_classes(const Order& order, std::size_t most, Rounding rounding, Control& control) {
    const KindFinder finder(order, control);
    Int cells = 60;
    for (int bit = 32; bit-- > 0;) {
        if (class_ends(order, finder, cells + (Int{60} << bit), most, control))
            cells += Int{60} << bit;
    }
    const Int capacity = std::max<Int>(order.largest_room().size, 1);
    const auto cells_below = [&](Int size) {
        return size > capacity ? cells : std::max<Int>(part_of(cells, size, capacity) - 1, 0);
    };
    Order classed{control.vector<Kind>(), control.vector<Count>(), order.types, order.stock,
                  order.most_pieces};
    const Vector<std::size_t> ends = *class_ends(order, finder, cells, order.kinds.size(), control);
    std::size_t kind = finder.smallest();
    for (const std::size_t end : ends) {
        Kind least = order.kinds[kind];
        Kind greatest = least;
        Count demand = 0;
        for (; kind < end; kind = finder.smallest(kind + 1)) {
            const auto [size, pieces] = order.kinds[kind];
            least.pieces = std::min(least.pieces, pieces);
            greatest = {size, std::max(greatest.pieces, pieces)};
            demand += order.demand[kind];
        }
        classed.kinds.push_back(
            rounding == Rounding::up ? greatest : Kind{cells_below(least.size), least.pieces});
        classed.demand.push_back(demand);
    }
    if (rounding == Rounding::down) {
        for (BinType& type : classed.types) type.capacity = cells_below(type.capacity);
    }
    control.poll(10 * real(order.kinds.size()));
    return classed;
}

/// Fills bins as a packing of the rounded-up classes does. Each place gets the largest item that
/// leaves room for the later ones, which wins back what the rounding lost.
class GuidedFiller {
public:
    GuidedFiller(Partial& packing, const Order& classed, Control& control)
        : packing_(&packing),
          classed_(&classed),
          control_(&control),
          finder_(packing.rest, control),
          entries_(control.vector<Entry>()) {}

    void fill(Pattern guide, Count bins) {
        while (bins > 0) {
            choose(guide);
            if (entries_.empty()) return;
            const Count filled = packing_->fill_up_to({guide.type, entries_}, bins);
            for (const Entry& entry : entries_) finder_.update(entry.kind);
            if (filled == 0) return;
            bins -= filled;
        }
    }

private:
    void choose(Pattern guide) {
        Order& order = packing_->rest;
        Room spare = classed_->room_after(guide);
        entries_.clear();
        for (auto [own, places] : guide.entries) {
            const Kind& place = classed_->kinds[own];
            while (places > 0) {
                const std::size_t kind =
                    finder_.largest_in({place.size + spare.size / places, place.pieces});
                if (kind == no_kind) break;
                const Count copies = std::min(places, order.demand[kind]);
                spare.size += (place.size - order.kinds[kind].size) * copies;
                places -= copies;
                order.demand[kind] -= copies;
                finder_.update(kind);
                entries_.push_back(entry_of(kind, copies));
            }
        }
        for (const auto [kind, copies] : entries_) order.demand[kind] += copies;
        control_->poll(200 * real(entries_.size()));
        tidy(entries_);
    }

    Partial* packing_;
    const Order* classed_;
    Control* control_;
    KindFinder finder_;
    Vector<Entry> entries_;
};

}  // namespace sumfit::detail::bins
