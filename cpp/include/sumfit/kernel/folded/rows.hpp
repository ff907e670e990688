// The product of two complex polynomials modulo one row's x^columns - root.
#pragma once

#include <array>
#include <cstddef>

#include "../tile.hpp"
#include "lanes.hpp"
#include "shape.hpp"

#ifdef SUMFIT_X86
namespace sumfit::detail::folded {

/// w, w^2 and w^3.
using Factors = std::array<Complex, 3>;

SUMFIT_FMA_INLINE Factors of_one_node(const Line& powers) {
    return {splat(powers, 1), splat(powers, 2), splat(powers, 3)};
}
SUMFIT_FMA_INLINE Factors of_one_node(const FourNodes& nodes, std::size_t lane) {
    return {splat(nodes[0], lane), splat(nodes[1], lane), splat(nodes[2], lane)};
}

/// From a term of each quarter of a node to a term of each grandchild.
SUMFIT_FMA_INLINE Four forward(const Four& x, const Factors& w) {
    const Complex t1 = x[1] * w[0];
    const Complex t3 = x[3] * w[2];
    const Complex odd_sum = t1 + t3;
    const Complex odd_gap = t1 - t3;
    const Complex even_sum = add_product(x[0], x[2], w[1]);
    const Complex even_gap = mirrored(even_sum, x[0]);
    return {even_sum + odd_sum, even_sum - odd_sum, plus_i(even_gap, odd_gap),
            minus_i(even_gap, odd_gap)};
}

/// Undoes forward, but for a factor of 4.
SUMFIT_FMA_INLINE Four inverse(const Four& x, const Factors& w) {
    const Complex left_sum = x[0] + x[1];
    const Complex left_gap = x[0] - x[1];
    const Complex right_sum = x[2] + x[3];
    const Complex right_gap = x[2] - x[3];
    return {left_sum + right_sum, turned_back(minus_i(left_gap, right_gap), w[0]),
            turned_back(left_sum - right_sum, w[1]),
            turned_back(plus_i(left_gap, right_gap), w[2])};
}

SUMFIT_FMA_INLINE void forward_step(Line* x, std::size_t quarter, const Factors& w) {
    for (const Line* end = x + quarter; x != end; ++x)
        store(x, quarter, forward(load(x, quarter), w));
}
SUMFIT_FMA_INLINE void inverse_step(Line* x, std::size_t quarter, const Factors& w) {
    for (const Line* end = x + quarter; x != end; ++x) {
        store(x, quarter, inverse(load(x, quarter), w));
    }
}

/// Replaces a node of two blocks with its children.
SUMFIT_FMA_INLINE void split(Line* x, const Complex& w) {
    for (const Line* end = x + block_lines; x != end; ++x) {
        const Complex low = load(*x);
        const Complex high = load(x[block_lines]) * w;
        store(*x, low + high);
        store(x[block_lines], low - high);
    }
}
SUMFIT_FMA_INLINE void join(Line* x, const Complex& w) {
    for (const Line* end = x + block_lines; x != end; ++x) {
        const Complex left = load(*x);
        const Complex right = load(x[block_lines]);
        store(*x, left + right);
        store(x[block_lines], turned_back(left - right, w));
    }
}

/// a * b modulo x^4 - root, where `wrapped` is root * a.
SUMFIT_FMA_INLINE Complex leaf_product(const Complex& a, const Complex& wrapped, const Line& b) {
    const Complex by_two{_mm256_permute2f128_pd(wrapped.re, a.re, 0x21),
                         _mm256_permute2f128_pd(wrapped.im, a.im, 0x21)};
    const Complex by_one{_mm256_shuffle_pd(by_two.re, a.re, 5),
                         _mm256_shuffle_pd(by_two.im, a.im, 5)};
    const Complex by_three{_mm256_shuffle_pd(wrapped.re, by_two.re, 5),
                           _mm256_shuffle_pd(wrapped.im, by_two.im, 5)};
    return add_product(a * splat(b, 0), by_one, splat(b, 1)) +
           add_product(by_two * splat(b, 2), by_three, splat(b, 3));
}

/// Multiplies the four grandchildren of the node with this w, each of one Line.
SUMFIT_FMA_INLINE void multiply_leaves(Line* a, const Line* b, const Complex& w) {
    const Four roots{w, {-w.re, -w.im}, {-w.im, w.re}, {w.im, -w.re}};
#pragma GCC unroll 4
    for (std::size_t i = 0; i < 4; ++i) {
        const Complex terms = load(a[i]);
        store(a[i], leaf_product(terms, terms * roots[i], b[i]));
    }
}

/// The powers of a node's w, and those of 1/w conjugated. They differ only in length.
struct Powers {
    Line forward;
    Line inverse;
};

class RowTree {
public:
    RowTree(const Shape& shape, std::size_t row) {
        // Radix-4 steps reach every other level from the top, and then from the blocks.
        for (std::size_t level = 0, terms = shape.columns; terms > width;) {
            const Precise w = turn(4 * row + 1, 16 * shape.rows << level);
            const long double radius = shape.radius_to(static_cast<long double>(terms) / 4);
            first_nodes_[level] = {powers_of(w * radius), powers_of(w * (1 / radius))};
            const std::size_t down = terms == 2 * block_terms ? 1 : 2;
            level += down;
            terms >>= down;
        }
    }

    [[nodiscard]] SUMFIT_FMA_INLINE Powers powers(std::size_t level, std::size_t node) const {
        const Complex turned = load(digit_turns[0][node % digit_values]) *
                               (load(digit_turns[1][node / digit_values % digit_values]) *
                                load(digit_turns[2][node / digit_values / digit_values]));
        Powers powers;
        store(powers.forward, turned * load(first_nodes_[level].forward));
        store(powers.inverse, turned * load(first_nodes_[level].inverse));
        return powers;
    }

    /// Replaces `a` with a * b times `lines`, and spoils `b`, which may be `a`. Going
    /// depth first, all but the top few steps work in cache. `share` is the part of the tile that
    /// this is, for `pace`.
    SUMFIT_FMA void multiply(Line* a, Line* b, std::size_t lines, std::size_t level,
                             std::size_t node, Pace& pace, double share) const {
        if (lines == block_lines) {
            multiply_block(a, b, level, node);
        } else if (lines == 2 * block_lines) {
            const Powers w = powers(level, node);
            split(a, splat(w.forward, 2));
            if (b != a) split(b, splat(w.forward, 2));
            multiply_block(a, b, level + 1, 2 * node);
            multiply_block(a + block_lines, b + block_lines, level + 1, 2 * node + 1);
            join(a, splat(w.inverse, 2));
        } else if (!pace.stopped()) {
            const Line w = powers(level, node).forward;
            forward_step(a, lines / 4, of_one_node(w));
            if (b != a) forward_step(b, lines / 4, of_one_node(w));
            multiply_quarters(a, b, lines, level, node, pace, share);
        }
    }

    /// The same, for a node that has had its forward step.
    SUMFIT_FMA void multiply_quarters(Line* a, Line* b, std::size_t lines, std::size_t level,
                                      std::size_t node, Pace& pace, double share) const {
        constexpr std::size_t reported = 1 << 12;  // the last size at or above it reports its share
        const std::size_t quarter = lines / 4;
        for (std::size_t i = 0; i < 4; ++i) {
            multiply(a + i * quarter, b + i * quarter, quarter, level + 2, 4 * node + i, pace,
                     share / 4);
        }
        if (pace.stopped()) return;
        inverse_step(a, quarter, of_one_node(powers(level, node).inverse));
        if (quarter < reported && (lines >= reported || level == 0)) pace.advance(share);
    }

private:
    template <std::size_t nodes>
    using Level = std::array<FourNodes, nodes / width>;

    template <std::size_t nodes>
    SUMFIT_FMA_INLINE static void spread(const Line& first, Level<nodes>& level) {
        const Factors w = of_one_node(first);
        for (std::size_t i = 0; i < level.size(); ++i) {
#pragma GCC unroll 3
            for (std::size_t p = 0; p < 3; ++p) store(level[i][p], load(block_turns[i][p]) * w[p]);
        }
    }

    SUMFIT_FMA void multiply_block(Line* a, Line* b, std::size_t level, std::size_t node) const {
        static_assert(block_lines == 64);
        const Powers top = powers(level, node);
        const Powers first_of_4 = powers(level + 2, 4 * node);
        const Powers first_of_16 = powers(level + 4, 16 * node);
        Level<4> second;
        Level<16> third;
        spread<4>(first_of_4.forward, second);
        spread<16>(first_of_16.forward, third);
        for (Line* x = a;; x = b) {
            forward_step(x, 16, of_one_node(top.forward));
            for (std::size_t k = 0; k < 4; ++k) {
                forward_step(x + 16 * k, 4, of_one_node(second[0], k));
            }
            for (std::size_t k = 0; k < 16; ++k) {
                forward_step(x + 4 * k, 1, of_one_node(third[k / width], k % width));
            }
            if (x == b) break;
        }
        for (std::size_t k = 0; k < 16; ++k) {
            multiply_leaves(a + 4 * k, b + 4 * k, splat(third[k / width][0], k % width));
        }
        spread<4>(first_of_4.inverse, second);
        spread<16>(first_of_16.inverse, third);
        for (std::size_t k = 0; k < 16; ++k) {
            inverse_step(a + 4 * k, 1, of_one_node(third[k / width], k % width));
        }
        for (std::size_t k = 0; k < 4; ++k) inverse_step(a + 16 * k, 4, of_one_node(second[0], k));
        inverse_step(a, 16, of_one_node(top.inverse));
    }

    std::array<Powers, max_levels> first_nodes_{};
};

}  // namespace sumfit::detail::folded
#endif
