// A hash table of the ways in which a match can end, so that the walk stops short of its leaves.
#pragma once

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>

#include "shelf.hpp"

namespace sumfit::detail::match {

/// For each count, every pick of that many items from as long a suffix of the shelf as fits.
/// So it holds all pairs of thousands of amounts, or all subsets of the last twenty.
class Endings {
public:
    static constexpr double entry_bytes = 48;
    static constexpr Work entry_work = 50;  // nanoseconds on a 2 GHz Xeon, once out of cache

    /// Goes through the picks whose sum is near one need's window.
    struct Cursor {
        Need need;
        Int cell;
        std::uint32_t entry;  // the next to look at; 0 ends a chain
    };

    /// Holds at most `capacity` picks, of at most `most` items. O(capacity).
    Endings(const Shelf& shelf, Count most, std::size_t capacity, Control& control)
        : width_(shelf.width()),
          shift_(bit_length(width_)),
          entries_(control.buffer<Entry>(capacity + 2)),
          heads_(control.buffer<Head>(0)),
          starts_(control.vector<std::size_t>(1)) {
        entries_[empty_pick].position = static_cast<std::uint32_t>(shelf.size());
        const std::size_t quota =
            capacity / static_cast<std::size_t>(std::clamp<Count>(most, 1, 10));
        for (std::size_t shorter = empty_pick; shorter < size_ && depth() < most;) {
            const std::size_t longer = size_;
            // Up to half of a match, a count that is covered from the very start is worth more.
            const auto count = static_cast<std::size_t>(depth()) + 1;
            const std::size_t all = (longer - shorter) * (shelf.size() + count) / count;
            const bool whole =
                starts_.back() == 0 && 2 * depth() + 2 <= most && size_ + all <= capacity;
            extend(shelf, shorter,
                   whole ? entries_.size() : std::min(size_ + quota, entries_.size()), control);
            shorter = longer;
        }
        link(control);
    }

    /// Whether every pick of up to `most` items from `position` on is here.
    [[nodiscard]] bool covers(std::size_t position, Count most) const {
        return most <= depth() && position >= starts_[static_cast<std::size_t>(most)];
    }

    [[nodiscard]] Cursor find(const Need& need) const {
        const Int cell = (need.high - width_) >> shift_;
        return {need, cell, chain(cell)};
    }

    /// Moves to the next pick that meets the need and returns it, or 0. Counts steps in `looked`.
    std::uint32_t advance(Cursor& cursor, std::size_t& looked) const {
        const Need& need = cursor.need;
        while (true) {
            while (cursor.entry == 0) {
                if (cursor.cell == need.high >> shift_) return 0;
                cursor.entry = chain(++cursor.cell);
            }
            const std::uint32_t current = cursor.entry;
            const Entry& entry = entries_[current];
            cursor.entry = entry.next;
            ++looked;
            if (entry.sum >> shift_ == cursor.cell && entry.sum <= need.high &&
                entry.sum >= need.high - width_ && entry.position >= need.position &&
                entry.count >= need.fewest && entry.count <= need.most) {
                return current;
            }
        }
    }

    /// Appends the pick that `advance` returned.
    void append(std::uint32_t pick, Vector<Take>& takes) const {
        for (; pick != empty_pick; pick = entries_[pick].rest) {
            const Entry& entry = entries_[pick];
            takes.push_back({entry.position, copies_of_first(entry)});
        }
    }

private:
    struct Entry {
        Int sum;
        std::uint32_t position;  // of its first amount
        std::uint32_t rest;      // the pick without any copy of that amount
        std::uint32_t count;
        std::uint32_t next;  // in the same chain
    };
    struct Head {
        std::uint32_t entry;
        std::uint32_t tags;  // a bit for each entry's hash, which spares most misses the chain
    };
    static constexpr std::uint32_t empty_pick = 1;

    [[nodiscard]] Count depth() const { return static_cast<Count>(starts_.size()) - 1; }
    [[nodiscard]] Count copies_of_first(const Entry& entry) const {
        return entry.count - entries_[entry.rest].count;
    }

    /// Adds the picks that are one item longer than those from `shorter` on, which are in order of
    /// falling position. It stops before the first position whose picks would pass `limit`.
    void extend(const Shelf& shelf, std::size_t shorter, std::size_t limit, Control& control) {
        const std::size_t longer = size_;
        std::size_t start = shelf.size();
        for (std::size_t usable = shorter; start > starts_.back(); --start) {
            const auto position = static_cast<std::uint32_t>(start - 1);
            while (usable < longer && entries_[usable].position >= position) ++usable;
            if (size_ + usable - shorter > limit) break;
            polled_for(usable - shorter, entry_work / 2, control, [&](std::size_t i) {
                const Entry& base = entries_[shorter + i];
                const bool again = base.position == position;
                if (again && copies_of_first(base) == shelf.stock(position)) return;
                const auto rest = again ? base.rest : static_cast<std::uint32_t>(shorter + i);
                entries_[size_++] = {base.sum + shelf.value(position), position, rest,
                                     base.count + 1, 0};
            });
        }
        starts_.push_back(start);
    }

    void link(Control& control) {
        heads_ = control.buffer<Head>(std::bit_ceil(size_));
        polled_for(size_ - empty_pick, entry_work / 2, control, [&](std::size_t i) {
            const auto index = static_cast<std::uint32_t>(size_ - 1 - i);
            const std::uint64_t bits = hash(entries_[index].sum >> shift_);
            Head& head = heads_[bits & (heads_.size() - 1)];
            entries_[index].next = head.entry;
            head = {index, head.tags | tag(bits)};
        });
    }

    [[nodiscard]] std::uint32_t chain(Int cell) const {
        const std::uint64_t bits = hash(cell);
        const Head& head = heads_[bits & (heads_.size() - 1)];
        return (head.tags & tag(bits)) != 0 ? head.entry : 0;
    }

    static std::uint64_t hash(Int cell) { return scramble_both_words(static_cast<UInt>(cell)); }
    static std::uint32_t tag(std::uint64_t bits) { return std::uint32_t{1} << (bits >> 59); }

    Int width_;
    int shift_;  // a window meets two cells at most
    Buffer<Entry> entries_;
    std::size_t size_ = empty_pick + 1;
    Buffer<Head> heads_;
    Vector<std::size_t> starts_;  // by count, the first position of the suffix that is covered
};

}  // namespace sumfit::detail::match
