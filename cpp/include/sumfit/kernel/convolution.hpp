// Exact convolution of sets of any size. Bit i of a set is bit i % 64 of its word i / 64.
#pragma once

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <span>
#include <stdexcept>

#include "control.hpp"
#include "cpu.hpp"
#include "fft.hpp"
#include "folded.hpp"
#include "ntt.hpp"
#include "tile.hpp"

namespace sumfit::detail {

inline const Backend& chosen_backend() {
#ifdef SUMFIT_X86
    if (use_avx2()) {
        return use_avx512() ? folded::in_front_of<ntt::avx512_backend>
                            : folded::in_front_of<ntt::avx2_backend>;
    }
#endif
    const Backend* portable = pocketfft_backend;
    return portable != nullptr ? *portable : ntt::scalar_backend;
}

/// Nanoseconds for one tile, fitted to one AVX-512 thread at 2.3 GHz from 2^12 to 2^27 points.
/// A point costs more with each doubling once the rows outgrow the first-level cache. The folded
/// transform saves at least half, but beyond 2^22 points only on sets that are sparse enough.
inline Work tile_work(std::size_t words) {
    const ntt::Shape shape(words);
    const auto doublings = static_cast<double>(std::bit_width(shape.columns / ntt::min_columns));
    const std::size_t points = shape.rows * shape.columns;
    const std::size_t saved = (std::clamp<std::size_t>(points, 1 << 14, 1 << 22) - (1 << 14)) / 2;
    return static_cast<double>(points - saved) * (5.5 + 1.125 * doublings);
}

/// Cuts two non-empty operands into pieces, so that each pair of pieces is a tile.
struct Tiling {
    Tiling(std::size_t a_words, std::size_t b_words, std::size_t max_words) {
        // Against a short operand, many small transforms beat a long one. They stay 16 times as
        // long as it, to waste little on overlap, and long enough to share among threads.
        constexpr std::size_t least_words = (std::size_t{1} << 18) / 64;
        const std::size_t shorter = std::min(a_words, b_words);
        const std::size_t limit = std::min(max_words, std::max(least_words, 16 * shorter));
        const std::size_t short_piece =
            a_words + b_words <= limit ? shorter : even_piece(shorter, limit / 2);
        const std::size_t long_piece = even_piece(std::max(a_words, b_words), limit - short_piece);
        a_piece = a_words <= b_words ? short_piece : long_piece;
        b_piece = b_words <= a_words ? short_piece : long_piece;
    }

    /// Calls `visit(i, j)` with the first words of each pair that has sums below `out_words`.
    template <class Visit>
    void for_each(std::size_t a_words, std::size_t b_words, std::size_t out_words,
                  const Visit& visit) const {
        for (std::size_t i = 0; i < a_words; i += a_piece) {
            for (std::size_t j = 0; j < b_words && i + j < out_words; j += b_piece) visit(i, j);
        }
    }

    /// How many pairs for_each visits. It takes constant time, for sizes that are only asked about.
    [[nodiscard]] double tiles(std::size_t a_words, std::size_t b_words,
                               std::size_t out_words) const {
        const double across = std::ceil(ratio(a_words, a_piece));
        const double down = std::ceil(ratio(b_words, b_piece));
        // The pairs left out form a triangle in the far corner.
        const double beyond = (across - 1) * static_cast<double>(a_piece) +
                              (down - 1) * static_cast<double>(b_piece) -
                              static_cast<double>(out_words);
        if (beyond < 0) return across * down;
        const double cut = std::min(across - 1, 1 + beyond / static_cast<double>(a_piece)) *
                           std::min(down - 1, 1 + beyond / static_cast<double>(b_piece));
        return across * down - cut / 2;
    }

    std::size_t a_piece;
    std::size_t b_piece;

private:
    static double ratio(std::size_t a, std::size_t b) {
        return static_cast<double>(a) / static_cast<double>(b);
    }
    static std::size_t even_piece(std::size_t words, std::size_t most) {
        const std::size_t pieces = (words - 1) / most + 1;
        return (words - 1) / pieces + 1;
    }
};

/// The Work that convolve_or counts for these sizes, on every back end and with any thread count.
inline Work convolution_work(std::size_t a_words, std::size_t b_words, std::size_t out_words) {
    a_words = std::min(a_words, out_words);
    b_words = std::min(b_words, out_words);
    if (a_words == 0 || b_words == 0) return 0;
    const Tiling tiling(a_words, b_words, ntt::max_points / 64);
    return std::floor(tiling.tiles(a_words, b_words, out_words) *
                      tile_work(tiling.a_piece + tiling.b_piece));
}

/// Starting a thread costs about as much as 2^12 points, and a tile starts each one three times.
inline unsigned tile_threads(std::size_t words, const Control& control) {
    constexpr std::size_t words_per_thread = (std::size_t{1} << 16) / 64;
    return static_cast<unsigned>(
        std::clamp<std::size_t>(words / words_per_thread, 1, control.threads()));
}

/// The tiling with the longest tiles that the back end and the memory limit allow.
inline Tiling tiling_that_fits(const Tile& whole, const Backend& backend, const Control& control) {
    // The time grows as tiles shrink. Past this many to a side, it is kinder to refuse.
    constexpr std::size_t most_pieces = 32;
    const std::size_t shorter = std::min(whole.a.size(), whole.b.size());
    const std::size_t least = std::max<std::size_t>(2 * shorter / most_pieces, 64);
    for (std::size_t limit = backend.max_words;; limit -= limit / 4) {
        const Tiling tiling(whole.a.size(), whole.b.size(), limit);
        const std::size_t words = tiling.a_piece + tiling.b_piece;
        const std::size_t bytes = backend.bytes(words, tile_threads(words, control));
        if (bytes <= control.memory().available() || limit <= least) {
            control.memory().require(static_cast<double>(bytes));
            return tiling;
        }
    }
}

/// Convolves operands of any size, tile by tile.
inline void convolve(Tile whole, const Backend& backend, Control& control) {
    const std::size_t kept = whole.words_kept();
    whole.a = whole.a.first(std::min(whole.a.size(), kept));
    whole.b = whole.b.first(std::min(whole.b.size(), kept));
    if (whole.a.empty() || whole.b.empty()) return;

    const Tiling tiling = tiling_that_fits(whole, backend, control);
    const auto piece = [](auto words, std::size_t first, std::size_t size) {
        return words.subspan(first, std::min(size, words.size() - first));
    };
    const bool mirrored = whole.is_square() && whole.counts.empty();  // (j, i) repeats (i, j)
    const auto for_each_tile = [&](const auto& visit) {
        tiling.for_each(whole.a.size(), whole.b.size(), kept, [&](std::size_t i, std::size_t j) {
            if (mirrored && j < i) return;
            const std::size_t room = kept - i - j;
            visit(Tile{piece(whole.a, i, std::min(room, tiling.a_piece)),
                       piece(whole.b, j, std::min(room, tiling.b_piece)),
                       whole.bits.empty() ? whole.bits : whole.bits.subspan(i + j),
                       whole.counts.empty() ? whole.counts : whole.counts.subspan(64 * (i + j))});
        });
    };
    std::size_t tiles = 0;
    for_each_tile([&](const Tile& /*tile*/) { ++tiles; });
    Pace pace(control, convolution_work(whole.a.size(), whole.b.size(), kept), tiles);
    for_each_tile([&](const Tile& tile) {
        backend.convolve(tile, tile_threads(tile.words(), control), control, pace);
        control.check();
    });
    pace.finish();
    control.count_transform(64 * whole.words());
}

/// ORs {i + j : i in a, j in b} into `out`, dropping sums past its end. `a` and `b` may be empty,
/// and may be the same span, which saves a transform. `out` must not overlap them.
inline void convolve_or(std::span<const std::uint64_t> a, std::span<const std::uint64_t> b,
                        std::span<std::uint64_t> out, Control& control) {
    convolve({a, b, out, {}}, chosen_backend(), control);
}

/// For each s < 64 * (a.size() + b.size()), the number of pairs with i + j == s.
inline Buffer<std::uint32_t> convolve_counts(std::span<const std::uint64_t> a,
                                             std::span<const std::uint64_t> b, Control& control) {
    if (std::min(a.size(), b.size()) >= (std::uint64_t{1} << 32) / 64) {
        throw std::length_error("the counts of two sets this long may not fit 32 bits");
    }
    Buffer<std::uint32_t> counts = control.buffer<std::uint32_t>(64 * (a.size() + b.size()));
    convolve({a, b, {}, counts.span()}, chosen_backend(), control);
    return counts;
}

}  // namespace sumfit::detail
