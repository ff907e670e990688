// What random trials share: their input, brute force, and the promises of a sum set.
// A trial throws std::logic_error on a fault, so that doctest and libFuzzer can both run it.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <iterator>
#include <span>
#include <stdexcept>
#include <vector>

#include <sumfit/sets/sum_set.hpp>

namespace sumfit::trials {

using Ints = std::vector<Int>;

inline void expect(bool holds, const char* promise) {
    if (!holds) throw std::logic_error(promise);
}

/// Choices, read from a fuzzer's bytes while they last and then from the seed.
class Draws {
public:
    explicit Draws(std::uint64_t seed, std::span<const std::uint8_t> bytes = {})
        : state_(seed << 32), bytes_(bytes) {}

    /// From 0 to `most`.
    [[gnu::noinline]] Int up_to(Int most) {
        UInt bits = 0;
        for (Int left = most; left > 0; left >>= 8) bits = bits << 8 | next_byte();
        return static_cast<Int>(bits % (static_cast<UInt>(most) + 1));
    }
    std::size_t between(std::size_t least, std::size_t most) {
        return least + static_cast<std::size_t>(up_to(most - least));
    }
    bool one_in(int cases) { return up_to(cases - 1) == 0; }
    template <class T>
    T among(std::initializer_list<T> choices) {
        return std::data(choices)[between(0, choices.size() - 1)];
    }
    /// From 0 to `most`, with every number of digits up to `span` bits fewer about equally likely.
    Int scaled(Int most, std::size_t span) { return up_to(most >> between(0, span)); }

private:
    std::uint8_t next_byte() {
        if (bytes_.empty()) return static_cast<std::uint8_t>(detail::scramble(++state_) >> 32);
        const std::uint8_t byte = bytes_.front();
        bytes_ = bytes_.subspan(1);
        return byte;
    }

    std::uint64_t state_;
    std::span<const std::uint8_t> bytes_;
};

/// Ascending and from 1 to about 2^bits: spread out, alike, near a lattice, or of all sizes.
inline Ints draw_items(Draws& draws, std::size_t count, int bits) {
    const Int top = Int{1} << bits;
    const Int step = 1 + draws.scaled(top / 2, 4);
    const Int noise = draws.one_in(3) ? 0 : draws.scaled(step / 4, static_cast<std::size_t>(bits));
    const std::size_t shape = draws.between(0, 4);
    Ints items(count);
    for (Int& item : items) {
        if (shape == 0) item = 1 + draws.up_to(top - 1);
        if (shape == 1) item = top - draws.up_to(top / 2);
        if (shape == 2) item = top - draws.up_to(noise);
        if (shape == 3) item = step * (1 + draws.up_to(top / step - 1)) + draws.up_to(noise);
        if (shape == 4) item = 1 + draws.scaled(top, static_cast<std::size_t>(bits));
    }
    std::sort(items.begin(), items.end());
    return items;
}

/// Multiplies the items by one factor, which may take them past 64 bits, and returns it.
inline Int magnify(Ints& items, Draws& draws) {
    const Int factor = draws.among<Int>({1, 1, 6, 1'000'003, Int{1} << 56, (Int{1} << 100) + 1});
    for (Int& item : items) item *= factor;
    return factor;
}

/// No cap, any cap up to the items' total, or one that just keeps one more item from fitting.
inline Scope draw_scope(Draws& draws, Items items) {
    const Int tight =
        std::max<Int>(detail::sum(items.first(draws.between(0, items.size()))) - 1, 0);
    const Int cap = draws.among({max_total, draws.scaled(detail::sum(items), 1), tight});
    return {cap, !draws.one_in(4)};
}

/// Every subset sum up to `cap`, ascending.
inline Ints all_sums(std::span<const Int> items, Int cap) {
    Ints sums{0};
    for (const Int item : items) {
        Ints moved;
        for (const Int sum : sums) {
            if (sum <= cap - item) moved.push_back(sum + item);
        }
        Ints both(sums.size() + moved.size());
        both.erase(
            std::set_union(sums.begin(), sums.end(), moved.begin(), moved.end(), both.begin()),
            both.end());
        sums = std::move(both);
    }
    return sums;
}

inline bool within(Int offset, Error error) { return error.lo <= offset && offset <= error.hi; }

/// `amounts[i]` is 0 for a position that the witness must not name.
inline Int witnessed_sum(Witness& witness, std::span<const Int> amounts, bool repeats = false) {
    std::vector<bool> seen(amounts.size());
    Int total = 0;
    for (const std::size_t i : witness.positions()) {
        expect(i < amounts.size() && amounts[i] != 0, "a witness names the set's own items");
        expect(repeats || !seen[i], "a witness names each item once");
        seen[i] = true;
        total += amounts[i];
    }
    return total;
}

/// Checks the cover of all `sums`, and the witnesses of both ends and of some cells between.
inline void check_set(const SumSet& set, const Ints& sums, std::span<const Int> amounts,
                      Draws& draws, bool repeats = false) {
    const Bitset& cells = set.cells();
    expect(cells.test(0) && within(0, set.error()), "a set holds the empty sum");
    for (const Int sum : sums) {
        const Int last = std::min<Int>((sum - set.error().lo) / set.grid(), cells.size());
        const std::size_t cell = cells.previous(static_cast<std::size_t>(last));
        expect(within(sum - cell * set.grid(), set.error()), "cover: each sum has a cell");
    }
    Control control;
    for (std::size_t probe = 0; probe < 16; ++probe) {
        const std::size_t from = probe < 2 ? probe * cells.size() : draws.between(0, cells.size());
        const std::size_t cell = cells.previous(from);
        Witness witness(control, probe / 2 % 2 * probe);
        set.witness(cell, witness);
        expect(within(witnessed_sum(witness, amounts, repeats) - cell * set.grid(), set.error()),
               "witness: each cell has a subset");
    }
}

inline void check_every_witness(const SumSet& set, std::span<const Int> amounts,
                                bool repeats = false) {
    Control control;
    for (std::size_t cell = 0; cell < set.cells().size(); cell = set.cells().next(cell + 1)) {
        Witness witness(control);
        set.witness(cell, witness);
        expect(within(witnessed_sum(witness, amounts, repeats) - cell * set.grid(), set.error()),
               "witness: each cell has a subset");
    }
}

/// As check_set, for all the subset sums of `amounts` up to `cap`.
inline void check_subset_sums(const SumSet& set, std::span<const Int> amounts, Int cap,
                              Draws& draws) {
    check_set(set, all_sums(amounts, cap), amounts, draws);
}

}  // namespace sumfit::trials
