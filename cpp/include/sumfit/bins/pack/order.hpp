// A packing problem: kinds of items with their demand, and types of bins with their stock.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>

#include "../../kernel/control.hpp"
#include "../../kernel/products.hpp"

namespace sumfit::detail::bins {

using Count = std::int64_t;

/// The most pieces in an order, and the most that its sizes or the costs of its stock add up to.
inline constexpr Count most_count = Count{1} << 61;
inline constexpr Int most_amount = max_total / 4;
/// The cost of an order that cannot be packed.
inline constexpr Int never = max_total;

/// Items that are alike. Each is one piece, unless it stands for a group.
struct Kind {
    Int size;
    Count pieces;
    auto operator<=>(const Kind&) const = default;
};

struct BinType {
    Int capacity;
    Int cost;
};

struct Entry {
    std::uint32_t kind;
    Count copies;
    auto operator<=>(const Entry&) const = default;
};

/// What one bin holds. Each kind has one entry at most, and the largest comes first.
struct Pattern {
    std::uint32_t type;
    std::span<const Entry> entries;
};

inline std::uint64_t hash_of(Pattern pattern) {
    std::uint64_t hash = scramble(pattern.type);
    for (const auto [kind, copies] : pattern.entries)
        hash = scramble(scramble(hash + kind) + static_cast<std::uint64_t>(copies));
    return hash;
}

/// What is free in a bin.
struct Room {
    Int size;
    Count pieces;

    [[nodiscard]] bool holds(const Kind& kind) const {
        return kind.size <= size && kind.pieces <= pieces;
    }
    /// How many of `copies` go in.
    [[nodiscard]] Count fitting(const Kind& kind, Count copies) const {
        if (!holds(kind)) return 0;
        if (copies == 1) return 1;
        copies = std::min(copies, kind.pieces == 1 ? pieces : pieces / kind.pieces);
        return kind.size * copies <= size ? copies : static_cast<Count>(size / kind.size);
    }
    [[nodiscard]] Room without(const Kind& kind, Count copies) const {
        return {size - kind.size * copies, pieces - kind.pieces * copies};
    }
};

struct Order {
    Vector<Kind> kinds;  ///< ascending
    Vector<Count> demand;
    Vector<BinType> types;
    Vector<Count> stock;
    Count most_pieces;  ///< in a bin

    [[nodiscard]] Room room_of(std::size_t type) const {
        return {types[type].capacity, most_pieces};
    }
    [[nodiscard]] Room room_after(Pattern pattern) const {
        Room room = room_of(pattern.type);
        for (const auto [kind, copies] : pattern.entries) room = room.without(kinds[kind], copies);
        return room;
    }
    /// Among the types that are in stock.
    [[nodiscard]] Room largest_room() const {
        Room room{-1, most_pieces};
        for (std::size_t type = 0; type < types.size(); ++type) {
            if (stock[type] > 0) room.size = std::max(room.size, types[type].capacity);
        }
        return room;
    }

    /// How many kinds are no larger than `size`.
    [[nodiscard]] std::size_t kinds_within(Int size) const {
        return static_cast<std::size_t>(std::ranges::upper_bound(kinds, size, {}, &Kind::size) -
                                        kinds.begin());
    }
    /// All the items as one.
    [[nodiscard]] Kind whole() const {
        Kind whole{0, 0};
        for (std::size_t kind = 0; kind < kinds.size(); ++kind) {
            whole.size += kinds[kind].size * demand[kind];
            whole.pieces += kinds[kind].pieces * demand[kind];
        }
        return whole;
    }
    /// Whether its sizes and its pieces keep to the limits.
    [[nodiscard]] bool is_countable() const {
        Int size = 0;
        Int pieces = 0;
        for (std::size_t kind = 0;
             kind < kinds.size() && size <= most_amount && pieces <= most_count; ++kind) {
            size += capped_product(kinds[kind].size, demand[kind], most_amount + 1);
            pieces += Int{kinds[kind].pieces} * demand[kind];
        }
        return size <= most_amount && pieces <= most_count;
    }
    [[nodiscard]] std::size_t kinds_wanted() const {
        return demand.size() - static_cast<std::size_t>(std::ranges::count(demand, 0));
    }

    /// How many bins could be filled this way.
    [[nodiscard]] Count repeats_of(Pattern pattern) const {
        Count repeats = stock[pattern.type];
        for (const auto [kind, copies] : pattern.entries)
            repeats = std::min(repeats, copies == 1 ? demand[kind] : demand[kind] / copies);
        return repeats;
    }
    /// A negative number of `bins` puts them back.
    void take(Pattern pattern, Count bins) {
        stock[pattern.type] -= bins;
        for (const auto [kind, copies] : pattern.entries) demand[kind] -= copies * bins;
    }
};

/// Makes `entries` those of a pattern.
inline void tidy(Vector<Entry>& entries) {
    std::ranges::sort(entries, std::greater{}, &Entry::kind);
    std::size_t kept = 0;
    for (const Entry entry : entries) {
        if (kept > 0 && entries[kept - 1].kind == entry.kind) {
            entries[kept - 1].copies += entry.copies;
        } else {
            entries[kept++] = entry;
        }
    }
    entries.resize(kept);
    std::erase_if(entries, [](const Entry& entry) { return entry.copies == 0; });
}

inline Entry entry_of(std::size_t kind, Count copies) {
    return {static_cast<std::uint32_t>(kind), copies};
}

}  // namespace sumfit::detail::bins
