// Convolution by pocketfft in double precision: the portable back end, where that header is found.
//
// Point i sits at (i mod rows, i mod columns) of a table with coprime sides. That turns a cyclic
// convolution into a two-dimensional one with no twiddle step, and pocketfft vectorises across the
// lines of a table. docs/kernels.md shows that rounding errors stay far below 1/2.
#pragma once

#if !defined(SUMFIT_NO_POCKETFFT) && __has_include(<pocketfft_hdronly.h>)
#include <pocketfft_hdronly.h>
#define SUMFIT_POCKETFFT 1
#endif

#ifdef SUMFIT_POCKETFFT
#include <algorithm>
#include <cmath>
#include <complex>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>

#include "parallel.hpp"
#include "tile.hpp"

namespace sumfit::detail::fft {

using Complex = std::complex<double>;

inline constexpr std::size_t band_rows = 64;     // so that a band of rows owns whole words
inline constexpr std::size_t band_columns = 32;  // enough lines to pay for a plan

/// The smallest roughly square table for a product: 2^i rows and 3^j 5^k columns.
struct Shape {
    explicit Shape(std::size_t words) {
        const std::size_t wanted = 64 * words;
        for (std::size_t r = band_rows; r == band_rows || r * r <= 16 * wanted; r *= 2) {
            if (16 * r * r < wanted) continue;
            for (std::size_t fives = 1; fives < 5 * wanted; fives *= 5) {
                std::size_t c = fives;
                while (r * c < wanted) c *= 3;
                if (rows != 0 && r * c >= points()) continue;
                rows = r;
                columns = c;
            }
        }
    }

    [[nodiscard]] std::size_t points() const { return rows * columns; }
    /// Complex numbers in a row, which holds first its real values and then half their spectrum.
    [[nodiscard]] std::size_t stride() const { return columns / 2 + 1; }

    std::size_t rows = 0;
    std::size_t columns = 0;
};

class Table {
public:
    Table(Shape shape, Control& control)
        : shape_(shape), cells_(control.buffer<Complex>(shape.rows * shape.stride())) {}

    /// Fills a band of rows from `set` and transforms them.
    void load_band(std::size_t band, std::span<const std::uint64_t> set) {
        for_each_word(band, set.size(), [&](std::size_t word, std::size_t column) {
            for_each_cell(band, column, [&](std::size_t bit, double& cell) {
                cell = static_cast<int>((set[word] >> bit) & 1);
            });
        });
        transform_rows(band, pocketfft::FORWARD, 1.0);
        for (std::size_t r = band * band_rows; r < (band + 1) * band_rows; ++r) {
            row(r)[0] = Complex(reals(r)[0], 0);
        }
    }

    /// Transforms a band of columns in both tables, multiplies them here, and transforms back.
    void multiply_band(std::size_t band, Table& other) {
        const std::size_t first = band * band_columns;
        const std::size_t last = std::min(first + band_columns, shape_.stride());
        transform_columns(first, last, pocketfft::FORWARD);
        if (&other != this) other.transform_columns(first, last, pocketfft::FORWARD);
        for (std::size_t r = 0; r < shape_.rows; ++r) {
            for (std::size_t c = first; c < last; ++c) {
                const Complex x = row(r)[c];
                const Complex y = other.row(r)[c];
                // Spelt out, because operator* spends time on infinities.
                row(r)[c] = {x.real() * y.real() - x.imag() * y.imag(),
                             x.real() * y.imag() + x.imag() * y.real()};
            }
        }
        transform_columns(first, last, pocketfft::BACKWARD);
    }

    /// Transforms a band of rows back and rounds them into the tile's result.
    void store_band(std::size_t band, const Tile& tile) {
        for (std::size_t r = band * band_rows; r < (band + 1) * band_rows; ++r) {
            reals(r)[0] = row(r)[0].real();
        }
        transform_rows(band, pocketfft::BACKWARD, 1.0 / static_cast<double>(shape_.points()));
        for_each_word(band, tile.words_kept(), [&](std::size_t word, std::size_t column) {
            if (tile.counts.empty()) {
                std::uint64_t bits = 0;
                for_each_cell(band, column, [&](std::size_t bit, double cell) {
                    bits |= static_cast<std::uint64_t>(cell > 0.5) << bit;
                });
                tile.bits[word] |= bits;
            } else {
                for_each_cell(band, column, [&](std::size_t bit, double cell) {
                    tile.counts[64 * word + bit] += static_cast<std::uint32_t>(std::lround(cell));
                });
            }
        });
    }

private:
    Complex* row(std::size_t r) { return cells_.data() + r * shape_.stride(); }
    /// A real transform of odd length gives r0, r1, i1, r2, i2, ... Starting one double into the
    /// row puts every term but the first where its complex number lies.
    double* reals(std::size_t r) { return reinterpret_cast<double*>(row(r)) + 1; }

    template <class Cell>
    [[nodiscard]] pocketfft::stride_t strides() const {
        return {static_cast<std::ptrdiff_t>(shape_.stride() * sizeof(Complex)), sizeof(Cell)};
    }

    /// Calls `visit(word, column of its first bit)` for the band's words below `words`. They come
    /// in column order, so that each row is walked from left to right.
    template <class Visit>
    void for_each_word(std::size_t band, std::size_t words, const Visit& visit) const {
        const std::size_t bands = shape_.rows / band_rows;
        const std::size_t all = shape_.points() / 64;
        std::size_t step = 0;  // in words: the same rows, one column on
        while (64 * step % shape_.columns != 1 % shape_.columns) step += bands;
        std::size_t word = band;
        std::size_t column = 64 * band % shape_.columns;
        for (std::size_t i = 0; i < shape_.columns; ++i) {
            if (word < words) visit(word, column);
            word = (word + step) % all;
            column = column + 1 == shape_.columns ? 0 : column + 1;
        }
    }

    /// Calls `visit(bit, cell)` along the diagonal that holds one word.
    template <class Visit>
    void for_each_cell(std::size_t band, std::size_t column, const Visit& visit) {
        for (std::size_t bit = 0; bit < 64; ++bit) {
            visit(bit, reals(band * band_rows + bit)[column]);
            column = column + 1 == shape_.columns ? 0 : column + 1;
        }
    }

    /// pocketfft allows its real-to-real transforms in place, but not r2c and c2r.
    void transform_rows(std::size_t band, bool direction, double factor) {
        double* first = reals(band * band_rows);
        const bool from_reals = direction == pocketfft::FORWARD;
        pocketfft::r2r_fftpack({band_rows, shape_.columns}, strides<double>(), strides<double>(),
                               {1}, from_reals, direction, first, first, factor);
    }

    void transform_columns(std::size_t first, std::size_t last, bool direction) {
        pocketfft::c2c({shape_.rows, last - first}, strides<Complex>(), strides<Complex>(), {0},
                       direction, row(0) + first, row(0) + first, 1.0);
    }

    Shape shape_;
    Buffer<Complex> cells_;
};

inline std::size_t bytes(std::size_t words, unsigned /*threads*/) {
    const Shape shape(words);
    return 2 * shape.rows * shape.stride() * sizeof(Complex);
}

inline void convolve(const Tile& tile, unsigned threads, Control& control, Pace& pace) {
    const Shape shape(tile.words());
    Table a(shape, control);
    std::optional<Table> b;
    if (!tile.is_square()) b.emplace(shape, control);
    const auto in_bands = [&](std::size_t bands, const auto& task) {
        parallel_for(bands, threads, [&](std::size_t band) {
            task(band);
            pace.advance(1.0 / 3 / static_cast<double>(bands));
        });
    };
    in_bands(shape.rows / band_rows, [&](std::size_t band) {
        a.load_band(band, tile.a);
        pace.check();
        if (b) b->load_band(band, tile.b);
    });
    in_bands((shape.stride() + band_columns - 1) / band_columns,
             [&](std::size_t band) { a.multiply_band(band, b ? *b : a); });
    in_bands(shape.rows / band_rows, [&](std::size_t band) { a.store_band(band, tile); });
}

/// 2^26 points take a gibibyte, which the system needs some tens of milliseconds to take back.
inline constexpr Backend backend{"pocketfft", (std::size_t{1} << 26) / 64, bytes, convolve};
inline const bool registered = (pocketfft_backend = &backend) != nullptr;

}  // namespace sumfit::detail::fft
#endif
