// Convolution by a Fourier transform in doubles that each carry two counts. It takes the tiles for
// which its rounding error is proved harmless, and leaves the others to the number-theoretic one.
#pragma once

#include <algorithm>
#include <array>
#include <atomic>
#include <cstddef>
#include <cstdint>

#include "bitset.hpp"
#include "cpu.hpp"
#include "folded/from_rows.hpp"
#include "folded/layout.hpp"
#include "folded/rows.hpp"
#include "folded/to_rows.hpp"
#include "parallel.hpp"
#include "tile.hpp"

#ifdef SUMFIT_X86
namespace sumfit::detail::folded {

/// In doubles: the product's rows, a spare row for each thread, and both operands' patterns.
inline std::size_t workspace_size(const Layout& layout, unsigned threads) {
    const std::size_t rows = layout.rows + std::min<std::size_t>(threads, layout.rows);
    const std::size_t bytes = (rows * layout.stride() + 1) * sizeof(Line) +
                              (max_groups + 2) * layout.columns * sizeof(Pattern);
    return in_whole_pages(bytes) / sizeof(double);
}

/// Call it only where the processor has AVX2.
inline bool takes(const Tile& tile, unsigned threads, const Control& control) {
    const std::size_t points = 64 * tile.words();
    return has_long_digits && points >= min_points && points <= max_points &&
           __builtin_cpu_supports("fma") && _MM_GET_ROUNDING_MODE() == _MM_ROUND_NEAREST &&
           workspace_size(Layout(tile.words()), threads) * sizeof(double) <=
               control.memory().available() &&
           is_exact(count_bits(tile.a), count_bits(tile.b));
}

inline void convolve(const Tile& tile, unsigned threads, Control& control, Pace& pace) {
    const FullPrecision in_this_thread;
    const Layout layout(tile.words());
    Buffer<double> workspace = control.buffer<double>(workspace_size(layout, threads));
    const std::size_t to_align = (0 - reinterpret_cast<std::uintptr_t>(workspace.data())) % 64 / 8;
    Line* const product = reinterpret_cast<Line*>(workspace.data() + to_align);
    const auto row_at = [&](std::size_t row) { return product + row * layout.stride(); };
    const std::size_t spares = std::min<std::size_t>(threads, layout.rows);
    Operand a(tile.a, layout);
    Operand b(tile.b, layout);
    a.patterns = reinterpret_cast<Pattern*>(row_at(layout.rows + spares));
    b.patterns = a.patterns + a.groups * layout.columns;

    // Shares of the time, for progress: 2% for the patterns, 83% for the rows, 15% to finish.
    const std::size_t band = std::min<std::size_t>(layout.columns, 1 << 13);
    const std::size_t bands = layout.columns / band;
    parallel_for(bands, threads, [&](std::size_t i) {
        gather_patterns(a, layout, i * band, (i + 1) * band);
        if (!tile.is_square()) gather_patterns(b, layout, i * band, (i + 1) * band);
        pace.advance(0.02 / static_cast<double>(bands));
    });

    std::array<std::atomic_flag, max_rows> taken{};
    parallel_for(layout.rows, threads, [&](std::size_t row) {
        const FullPrecision in_each_thread;
        std::size_t spare = 0;
        while (taken[spare].test_and_set()) spare = (spare + 1) % spares;
        Line* const left = row_at(row);
        Line* const right = tile.is_square() ? left : row_at(layout.rows + spare);
        const RowTree tree(layout, row);
        const PatternSums sums(layout, row, std::max(a.groups, b.groups));
        sums.start_row(a, tree, left, pace);
        if (right != left) sums.start_row(b, tree, right, pace);
        const double share = 0.83 / static_cast<double>(layout.rows);
        tree.multiply_quarters(left, right, layout.columns / width, 0, 0, pace, share);
        taken[spare].clear();
    });

    constexpr std::array finishers{finish<5>, finish<6>, finish<7>, finish<8>};
    static_assert(min_rows == 5 && max_rows == 8);
    const Unfolder unfolder(layout, tile);
    parallel_for(bands, threads, [&](std::size_t i) {
        finishers[layout.rows - min_rows](product, layout, unfolder, i * band, (i + 1) * band);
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
