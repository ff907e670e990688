// Convolution by a Fourier transform in doubles that each carry two counts. It takes the tiles for
// which its rounding error is proved harmless, and leaves the others to the number-theoretic one.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>

#include "bitset.hpp"
#include "cpu.hpp"
#include "folded/from_rows.hpp"
#include "folded/rows.hpp"
#include "folded/shape.hpp"
#include "folded/to_rows.hpp"
#include "parallel.hpp"
#include "tile.hpp"
#include "workspace.hpp"

#ifdef SUMFIT_X86
namespace sumfit::detail::folded {

/// In doubles: the product's rows, a spare row for each thread, and both operands' patterns.
inline std::size_t workspace_size(const Shape& shape, unsigned threads) {
    const std::size_t rows = shape.rows + std::min<std::size_t>(threads, shape.rows);
    const std::size_t bytes = (rows * shape.stride() + 1) * sizeof(Line) +
                              (max_groups + 2) * shape.columns * sizeof(Pattern);
    return in_whole_pages(bytes) / sizeof(double);
}

/// Call it only where the processor has AVX2.
inline bool takes(const Tile& tile, unsigned threads, const Control& control) {
    const std::size_t points = 64 * tile.words();
    return has_long_digits && points >= min_points && points <= max_points &&
           __builtin_cpu_supports("fma") && _MM_GET_ROUNDING_MODE() == _MM_ROUND_NEAREST &&
           workspace_size(Shape(tile.words()), threads) * sizeof(double) <=
               control.memory().available() &&
           is_exact(count_bits(tile.a), count_bits(tile.b));
}

inline void convolve(const Tile& tile, unsigned threads, Control& control, Pace& pace) {
    const FullPrecision in_this_thread;
    const Shape shape(tile.words());
    Buffer<double> workspace = control.buffer<double>(workspace_size(shape, threads));
    Line* const product = reinterpret_cast<Line*>(line_aligned(workspace.data()));
    const auto row_at = [&](std::size_t row) { return product + row * shape.stride(); };
    SpareRows<max_rows> spares(shape.rows, threads);
    Operand a(tile.a, shape);
    Operand b(tile.b, shape);
    a.patterns = reinterpret_cast<Pattern*>(row_at(shape.rows + spares.count()));
    b.patterns = a.patterns + a.groups * shape.columns;

    // Shares of the time, for progress: 2% for the patterns, 83% for the rows, 15% to finish.
    const std::size_t band = std::min<std::size_t>(shape.columns, 1 << 13);
    const std::size_t bands = shape.columns / band;
    parallel_for(bands, threads, [&](std::size_t i) {
        gather_patterns(a, shape, i * band, (i + 1) * band);
        if (!tile.is_square()) gather_patterns(b, shape, i * band, (i + 1) * band);
        pace.advance(0.02 / static_cast<double>(bands));
    });

    parallel_for(shape.rows, threads, [&](std::size_t row) {
        const FullPrecision in_each_thread;
        const std::size_t spare = spares.take();
        Line* const left = row_at(row);
        Line* const right = tile.is_square() ? left : row_at(shape.rows + spare);
        const RowTree tree(shape, row);
        const PatternSums sums(shape, row, std::max(a.groups, b.groups));
        sums.start_row(a, tree, left, pace);
        if (right != left) sums.start_row(b, tree, right, pace);
        const double share = 0.83 / static_cast<double>(shape.rows);
        tree.multiply_quarters(left, right, shape.columns / width, 0, 0, pace, share);
        spares.give_back(spare);
    });

    constexpr std::array finishers{finish<5>, finish<6>, finish<7>, finish<8>};
    static_assert(min_rows == 5 && max_rows == 8);
    const Unfolder unfolder(shape, tile);
    parallel_for(bands, threads, [&](std::size_t i) {
        finishers[shape.rows - min_rows](product, shape, unfolder, i * band, (i + 1) * band);
        pace.advance(0.15 / static_cast<double>(bands));
    });
}

/// `other`, but for the tiles that this transform takes.
template <const Backend& other>
inline constexpr Backend in_front_of{
    other.name, other.max_words, other.bytes,
    [](const Tile& tile, unsigned threads, Control& control, Pace& pace) {
        (takes(tile, threads, control) ? convolve : other.convolve)(tile, threads, control, pace);
    }};

}  // namespace sumfit::detail::folded
#endif
