// Convolution by a number-theoretic transform: for the tiles that folded.hpp leaves, and for
// programs without pocketfft. No count reaches the prime, so both are exact.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <span>

#include "cpu.hpp"
#include "ntt/lanes_avx2.hpp"
#include "ntt/lanes_avx512.hpp"
#include "ntt/lanes_scalar.hpp"
#include "ntt/shape.hpp"
#include "parallel.hpp"
#include "tile.hpp"
#include "workspace.hpp"

namespace sumfit::detail::ntt {

/// The loops that depend on the lane type.
struct Passes {
    void (*transpose)(std::span<const std::uint64_t>, const Shape&, std::size_t, std::size_t,
                      Word*);
    void (*evaluate)(const Word*, std::size_t, const Shape&, std::size_t, Word*, Pace&);
    void (*multiply_row)(Word*, Word*, std::size_t, std::size_t, Pace&, double);
    void (*finish)(const Word*, const Shape&, std::size_t, std::size_t, const Tile&);
};

// A template cannot take an instruction set as a parameter, so the same text is compiled for each.
// clang-format off
namespace scalar {
#define SUMFIT_LANES inline
#include "ntt/steps.inc"
#include "ntt/rows.inc"
#include "ntt/columns.inc"
#undef SUMFIT_LANES
}  // namespace scalar

#ifdef SUMFIT_X86
namespace avx2 {
#define SUMFIT_LANES SUMFIT_AVX2 inline
#include "ntt/steps.inc"
#include "ntt/rows.inc"
#include "ntt/columns.inc"
#undef SUMFIT_LANES
}  // namespace avx2

namespace avx512 {
#define SUMFIT_LANES SUMFIT_AVX512 inline
#include "ntt/steps.inc"
#include "ntt/rows.inc"
#include "ntt/columns.inc"
#undef SUMFIT_LANES
}  // namespace avx512
#endif
// clang-format on

/// The product's rows, both operands transposed, and a spare row for each thread. The last row's
/// padding leaves room to align them all.
inline std::size_t workspace_size(const Shape& shape, unsigned threads) {
    const std::size_t spare = std::min<std::size_t>(threads, shape.rows);
    const std::size_t size = (shape.rows + 2 + spare) * shape.stride() + look_ahead;
    return in_whole_pages(size * sizeof(Word)) / sizeof(Word);
}

inline std::size_t bytes(std::size_t words, unsigned threads) {
    return workspace_size(Shape(words), threads) * sizeof(Word);
}

template <const Passes& passes>
void convolve(const Tile& tile, unsigned threads, Control& control, Pace& pace) {
    const Shape shape(tile.words());
    Buffer<Word> workspace = control.buffer<Word>(workspace_size(shape, threads));
    Word* const product = line_aligned(workspace.data());
    const auto row_at = [&](std::size_t row) { return product + row * shape.stride(); };
    Word* const a_columns = row_at(shape.rows);
    Word* const b_columns = row_at(shape.rows + 1);

    // Shares of the time, for progress: 2% to transpose, 84% for the rows, 14% to finish.
    const std::size_t band = std::min<std::size_t>(shape.columns, 1 << 13);
    const std::size_t bands = shape.columns / band;
    parallel_for(bands, threads, [&](std::size_t i) {
        passes.transpose(tile.a, shape, i * band, (i + 1) * band, a_columns);
        if (!tile.is_square()) passes.transpose(tile.b, shape, i * band, (i + 1) * band, b_columns);
        pace.advance(0.02 / static_cast<double>(bands));
    });

    SpareRows<max_rows> spares(shape.rows, threads);
    parallel_for(shape.rows, threads, [&](std::size_t row) {
        const std::size_t spare = spares.take();
        Word* const a = row_at(row);
        Word* const b = tile.is_square() ? a : row_at(shape.rows + 2 + spare);
        passes.evaluate(a_columns, tile.a.size(), shape, row, a, pace);
        if (b != a) passes.evaluate(b_columns, tile.b.size(), shape, row, b, pace);
        const double share = 0.84 / static_cast<double>(shape.rows);
        passes.multiply_row(a, b, shape.columns, row, pace, share);
        spares.give_back(spare);
    });

    parallel_for(bands, threads, [&](std::size_t i) {
        passes.finish(product, shape, i * band, (i + 1) * band, tile);
        pace.advance(0.14 / static_cast<double>(bands));
    });
}

// The limits keep a row, which one thread does alone, to about 0.1 s. They also keep every count,
// which is at most half the points, below the prime.
inline constexpr std::size_t max_points = std::size_t{1} << 28;
static_assert(max_points / 2 < prime);
static_assert(max_points / scalar::leaf <= std::size_t{1} << Roots::node_bits);

inline constexpr Backend scalar_backend{"scalar", max_points / 4 / 64, bytes,
                                        convolve<scalar::passes>};
#ifdef SUMFIT_X86
inline constexpr Backend avx2_backend{"avx2", max_points / 64, bytes, convolve<avx2::passes>};
inline constexpr Backend avx512_backend{"avx512", max_points / 64, bytes, convolve<avx512::passes>};
#endif

}  // namespace sumfit::detail::ntt
