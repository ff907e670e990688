// How a product is laid out for the number-theoretic transform, and the tables that go with it.
//
// The product is cut into at most 32 rows. Row k is first computed modulo x^columns - root(k), on
// its own and mostly in cache. Interpolating down each column then gives the true rows. Only as
// many rows are computed as the product is long, so no length is padded by more than a 16th.
#pragma once

#include <array>
#include <cstddef>

#include "field.hpp"

namespace sumfit::detail::ntt {

inline constexpr std::size_t max_rows = 32;  // a column of an operand's bits fills one Word
inline constexpr std::size_t min_columns = 4096;
inline constexpr std::size_t strip = 128;  // columns interpolated together: 16 KiB
/// How far ahead passes over a whole row prefetch. It saves about a tenth from 2^24 points on.
inline constexpr std::size_t look_ahead = 384;
/// The transform stops at leaves, short polynomials that are multiplied directly. A block of leaves
/// is taken down to them level by level, with factors made a level at a time.
inline constexpr std::size_t block_leaves = 256;

struct Shape {
    explicit Shape(std::size_t words) {
        while (columns * max_rows < 64 * words) columns *= 2;
        rows = (64 * words + columns - 1) / columns;
    }

    /// Padded, so that the rows of a strip fall into different cache sets.
    [[nodiscard]] std::size_t stride() const { return columns + strip + 16; }

    std::size_t columns = min_columns;
    std::size_t rows;
};

/// A radix-4 step at node k multiplies by w, w^2 and w^3, where w is root(4k) or its inverse.
constexpr std::array<Word, 3> step_powers(Word w) {
    const Word square = times(w, w);
    return {w, square, times(square, w)};
}

/// The factors for all nodes at one depth of a block are one root times a fixed list. These are
/// the lists, in Montgomery's form.
struct StepSeeds {
    constexpr explicit StepSeeds(const Roots& roots) {
        for (std::size_t node = 0; node < block_leaves / 4; ++node) {
            const std::array<Word, 3> powers = step_powers(roots(4 * node));
            for (std::size_t i = 0; i < 3; ++i) {
                of_power[i][node] = Factor(powers[i]).value;
            }
        }
    }

    std::array<std::array<Word, block_leaves / 4>, 3> of_power{};
};

inline constexpr StepSeeds forward_seeds(root);
inline constexpr StepSeeds inverse_seeds(inverse_root);
inline constexpr auto leaf_seeds = [] {
    std::array<Word, block_leaves> seeds{};
    for (std::size_t k = 0; k < seeds.size(); ++k) seeds[k] = Factor(root(k)).value;
    return seeds;
}();

/// Factors kept as two arrays, so that they can be made several at a time.
template <std::size_t size>
struct FactorList {
    Factor operator[](std::size_t i) const { return {values[i], quotients[i]}; }

    alignas(64) std::array<Word, size> values;
    alignas(64) std::array<Word, size> quotients;
};

using StepFactors = std::array<FactorList<block_leaves / 4>, 3>;

}  // namespace sumfit::detail::ntt
