// From the multiplied rows back to bits or counts.
#pragma once

#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>

#include "../tile.hpp"
#include "lanes.hpp"
#include "shape.hpp"

#ifdef SUMFIT_X86
namespace sumfit::detail::folded {

template <std::size_t rows>
inline constexpr auto row_roots = [] {
    std::array<std::array<double, 2>, rows> roots{};
    for (std::size_t k = 0; k < rows; ++k) {
        const Precise root = turn(k, rows);
        roots[k] = {static_cast<double>(root.re), static_cast<double>(root.im)};
    }
    return roots;
}();

/// The discrete Fourier transform of a column. Rows r and rows - r have conjugate roots, so they
/// are taken together.
template <std::size_t rows>
SUMFIT_FMA_INLINE void transform_column(const Line* in, std::size_t in_step, Line* out,
                                        std::size_t out_step) {
    constexpr std::size_t pairs = (rows - 1) / 2;
    std::array<Complex, pairs> sums;
    std::array<Complex, pairs> gaps;
#pragma GCC unroll 4
    for (std::size_t r = 1; r <= pairs; ++r) {
        sums[r - 1] = load(in[r * in_step]) + load(in[(rows - r) * in_step]);
        gaps[r - 1] = load(in[r * in_step]) - load(in[(rows - r) * in_step]);
    }
#pragma GCC unroll 5
    for (std::size_t t = 0; 2 * t <= rows; ++t) {
        Complex cosines = load(*in);
        if (rows % 2 == 0) {
            const Complex middle = load(in[rows / 2 * in_step]);
            cosines = t % 2 == 0 ? cosines + middle : cosines - middle;
        }
        Complex sines{};
#pragma GCC unroll 4
        for (std::size_t r = 1; r <= pairs; ++r) {
            const auto [cosine, sine] = row_roots<rows>[r * t % rows];
            if (cosine != 0) cosines = add_scaled(cosines, sums[r - 1], cosine);
            if (sine != 0) sines = add_scaled(sines, gaps[r - 1], sine);
        }
        if (2 * t % rows == 0) {
            store(out[t * out_step], cosines);
        } else {
            store(out[t * out_step], minus_i(cosines, sines));
            store(out[(rows - t) * out_step], plus_i(cosines, sines));
        }
    }
}

/// Turns the columns' transforms into the tile's result, a word at a time.
class Unfolder {
public:
    static constexpr std::size_t word_lines = 64 / width;

    Unfolder(const Shape& shape, const Tile& tile)
        : tile_(tile),
          kept_(tile.words_kept()),
          strip_words_(shape.columns / 64),
          rows_(shape.rows) {
        const std::size_t lines = shape.columns / width;
        const auto growth = static_cast<long double>(shape.rows * lines);  // of the inverse steps
        for (std::size_t t = 0; t < rows_; ++t) {
            const Precise root = turn(t, 4 * rows_);
            for (std::size_t part = 0; part < 2; ++part) {
                const auto first = static_cast<long double>((t + part * rows_) * shape.columns);
                const long double scale = (1 << count_width) / growth * shape.radius_to(-first);
                const Precise axis = root * (part == 0 ? Precise{scale, 0} : Precise{0, scale});
                axes_[t + part * rows_] = {static_cast<double>(axis.re),
                                           static_cast<double>(axis.im)};
            }
        }
    }

    /// `values` holds output `t` of the transforms of the 64 columns of `word`.
    SUMFIT_FMA_INLINE void write(const Line* values, std::size_t t, std::size_t word) const {
        for (std::size_t strip = t; strip < 2 * rows_; strip += rows_) {
            const std::size_t low = strip * strip_words_ + word;
            const std::size_t high = low + 2 * rows_ * strip_words_;
            if (low >= kept_) return;
            const Complex axis{splat(axes_[strip][0]), splat(axes_[strip][1])};
            if (tile_.counts.empty()) {
                std::uint64_t low_zeros = 0;
                std::uint64_t high_zeros = 0;
#pragma GCC unroll 8
                for (std::size_t i = 0; i < word_lines; i += 2) {
                    const Counts counts = unfold(values + i, axis);
                    low_zeros |= zeros(counts.low) << (width * i);
                    high_zeros |= zeros(counts.high) << (width * i);
                }
                tile_.bits[low] |= ~in_order(low_zeros);
                if (high < kept_) tile_.bits[high] |= ~in_order(high_zeros);
                continue;
            }
            for (std::size_t i = 0; i < word_lines; i += 2) {
                const Counts counts = unfold(values + i, axis);
                add(counts.low, &tile_.counts[64 * low + width * i]);
                if (high < kept_) add(counts.high, &tile_.counts[64 * high + width * i]);
            }
        }
    }

private:
    using Eight = std::uint32_t __attribute__((vector_size(32)));

    /// Those of eight columns, in the order 0, 1, 4, 5, 2, 3, 6, 7.
    struct Counts {
        Eight low;
        Eight high;
    };

    /// Adding it leaves the nearest integer in a double's lowest bits.
    static constexpr double rounder = 0x1.8p52;

    SUMFIT_FMA_INLINE static __m256i rounded(const Line& line, const Complex& axis) {
        const Complex x = load(line);
        const __m256d along = _mm256_fmadd_pd(x.re, axis.re, x.im * axis.im);
        return _mm256_castpd_si256(along + rounder);
    }

    SUMFIT_FMA_INLINE static Eight lower_halves(__m256i x, __m256i y) {
        return reinterpret_cast<Eight>(
            _mm256_shuffle_ps(_mm256_castsi256_ps(x), _mm256_castsi256_ps(y), 0x88));
    }

    /// A rounded term is (low - high) * 2^21 + high.
    SUMFIT_FMA_INLINE static Counts unfold(const Line* values, const Complex& axis) {
        constexpr auto bias =
            static_cast<std::uint32_t>(std::bit_cast<std::uint64_t>(rounder) >> count_width);
        const __m256i x = rounded(values[0], axis);
        const __m256i y = rounded(values[1], axis);
        const Eight high = lower_halves(x, y) & ((1U << count_width) - 1);
        const Eight gap =
            lower_halves(_mm256_srli_epi64(x, count_width), _mm256_srli_epi64(y, count_width));
        return {gap + high - bias, high};
    }

    SUMFIT_FMA_INLINE static std::uint64_t zeros(Eight counts) {
        return static_cast<std::uint32_t>(
            _mm256_movemask_ps(reinterpret_cast<__m256>(counts == 0)));
    }

    static std::uint64_t in_order(std::uint64_t bits) {
        const std::uint64_t differing = (bits ^ (bits >> 2)) & 0x0C0C0C0C0C0C0C0C;
        return bits ^ differing ^ (differing << 2);
    }

    SUMFIT_FMA_INLINE static void add(Eight counts, std::uint32_t* to) {
        auto* const place = reinterpret_cast<__m256i*>(to);
        const __m256i ordered = _mm256_permute4x64_epi64(reinterpret_cast<__m256i>(counts), 0xD8);
        _mm256_storeu_si256(place, _mm256_add_epi32(_mm256_loadu_si256(place), ordered));
    }

    Tile tile_;
    std::size_t kept_;
    std::size_t strip_words_;
    std::size_t rows_;
    /// A strip's terms are the parts of a transform's output that lie along the strip's axis.
    std::array<std::array<double, 2>, 2 * max_rows> axes_{};
};

/// Turns columns [first, last) of the multiplied rows into the tile's result.
template <std::size_t rows>
SUMFIT_FMA void finish(const Line* product, const Shape& shape, const Unfolder& unfolder,
                       std::size_t first, std::size_t last) {
    constexpr std::size_t lines = Unfolder::word_lines;
    const std::size_t stride = shape.stride();
    std::array<Line, rows * lines> values;
    for (std::size_t column = first; column < last; column += 64) {
        for (std::size_t i = 0; i < lines; ++i) {
            transform_column<rows>(product + column / width + i, stride, &values[i], lines);
        }
        for (std::size_t t = 0; t < rows; ++t) {
            const Line* next = product + t * stride + column / width + lines;
#pragma GCC unroll 16
            for (std::size_t i = 0; i < lines; ++i) __builtin_prefetch(next + i);
            unfolder.write(&values[t * lines], t, column / 64);
        }
    }
}

}  // namespace sumfit::detail::folded
#endif
