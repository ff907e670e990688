// Patterns, each with the number of bins that are filled that way.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>

#include "order.hpp"

namespace sumfit::detail::bins {

class Layout {
public:
    explicit Layout(const Control& control)
        : entries_(control.vector<Entry>()), rows_(control.vector<Row>()) {}

    [[nodiscard]] std::size_t size() const { return rows_.size(); }
    [[nodiscard]] Count bins(std::size_t row) const { return rows_[row].bins; }
    /// Valid until the next `add`.
    Pattern operator[](std::size_t row) const {
        return {rows_[row].type,
                std::span(entries_).subspan(start(row), rows_[row].end - start(row))};
    }

    void add(Pattern pattern, Count bins = 1) {
        entries_.insert(entries_.end(), pattern.entries.begin(), pattern.entries.end());
        rows_.push_back({entries_.size(), bins, pattern.type});
    }
    void add(const Layout& other) {
        for (std::size_t row = 0; row < other.size(); ++row) add(other[row], other.bins(row));
    }
    void truncate(std::size_t size) {
        entries_.resize(start(size));
        rows_.resize(size);
    }

private:
    struct Row {
        std::size_t end;
        Count bins;
        std::uint32_t type;
    };

    [[nodiscard]] std::size_t start(std::size_t row) const {
        return row == 0 ? 0 : rows_[row - 1].end;
    }

    Vector<Entry> entries_;
    Vector<Row> rows_;
};

/// The same bins with each pattern once: the last type first, and of one type the fullest first.
inline Layout ranked(const Layout& layout, const Order& order, Control& control) {
    auto rows = control.vector<std::pair<Int, std::size_t>>();
    polled_for(layout.size(), 200, control, [&](std::size_t row) {
        rows.emplace_back(order.room_after(layout[row]).size, row);
    });
    const auto precedes = [&](const auto& a, const auto& b) {
        const Pattern own = layout[a.second];
        const Pattern other = layout[b.second];
        if (own.type != other.type) return own.type > other.type;
        return a.first != b.first
                   ? a.first < b.first
                   : std::ranges::lexicographical_compare(other.entries, own.entries);
    };
    std::ranges::sort(rows, precedes);
    Layout joined(control);
    Count bins = 0;
    for (std::size_t i = 0; i < rows.size(); ++i) {
        bins += layout.bins(rows[i].second);
        if (i + 1 == rows.size() || precedes(rows[i], rows[i + 1]))
            joined.add(layout[rows[i].second], std::exchange(bins, 0));
    }
    return joined;
}

/// Some bins are filled, and the rest of an order is yet to be packed.
struct Partial {
    Partial(Order order, const Control& control) : rest(std::move(order)), filled(control) {}

    void fill(Pattern pattern, Count bins) {
        filled.add(pattern, bins);
        rest.take(pattern, bins);
        cost += rest.types[pattern.type].cost * bins;
    }
    /// Fills as many as it can, up to `most`, and returns their number.
    Count fill_up_to(Pattern pattern, Count most = most_count) {
        const Count bins = std::min(most, rest.repeats_of(pattern));
        if (bins > 0) fill(pattern, bins);
        return bins;
    }
    /// Keeps the first `rows` of those filled.
    void back_to(std::size_t rows) {
        for (std::size_t row = rows; row < filled.size(); ++row) {
            rest.take(filled[row], -filled.bins(row));
            cost -= rest.types[filled[row].type].cost * filled.bins(row);
        }
        filled.truncate(rows);
    }
    [[nodiscard]] bool is_whole() const { return rest.kinds_wanted() == 0; }

    Order rest;
    Layout filled;
    Int cost = 0;
};

}  // namespace sumfit::detail::bins
