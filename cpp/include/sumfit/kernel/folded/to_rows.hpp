// From a set's bits to its rows. Its terms are 0 or 1, so this takes only table look-ups.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <span>

#include "rows.hpp"

#ifdef SUMFIT_X86
namespace sumfit::detail::folded {

/// A set is cut into strips of `columns` bits, and eight strips make a group.
inline constexpr std::size_t group_strips = 8;
inline constexpr std::size_t max_groups = 4 * max_rows / group_strips;

/// A group's bits in one column, times 2: where their sum begins in a table of doubles.
using Pattern = std::uint16_t;

struct Operand {
    Operand(std::span<const std::uint64_t> set, const Shape& shape)
        : words(set), groups((64 * set.size() - 1) / (group_strips * shape.columns) + 1) {}

    std::span<const std::uint64_t> words;
    std::size_t groups;
    Pattern* patterns = nullptr;  ///< for each group, those of all columns
};

/// Makes the patterns of columns [first, last).
SUMFIT_FMA void gather_patterns(const Operand& set, const Shape& shape, std::size_t first,
                                std::size_t last) {
    using Patterns = Pattern __attribute__((vector_size(32)));
    constexpr Patterns bit{1,   2,   4,    8,    16,   32,   64,    128,
                           256, 512, 1024, 2048, 4096, 8192, 16384, 32768};
    for (std::size_t group = 0; group < set.groups; ++group) {
        for (std::size_t column = first; column < last; column += 64) {
            std::array<Patterns, 4> gathered{};
            for (std::size_t strip = group_strips; strip-- != 0;) {
                const std::size_t at =
                    ((group * group_strips + strip) * shape.columns + column) / 64;
                if (at >= set.words.size()) continue;
#pragma GCC unroll 4
                for (std::size_t i = 0; i < 4; ++i) {
                    const auto part = static_cast<Pattern>(set.words[at] >> (16 * i));
                    gathered[i] -= reinterpret_cast<Patterns>((bit & part) == bit);
                    gathered[i] += gathered[i];
                }
            }
            auto* out = reinterpret_cast<__m256i*>(set.patterns + group * shape.columns + column);
#pragma GCC unroll 4
            for (std::size_t i = 0; i < 4; ++i) {
                _mm256_storeu_si256(out + i, reinterpret_cast<__m256i>(gathered[i]));
            }
        }
    }
}

/// For one row, what each pattern of each group adds to a term.
class PatternSums {
public:
    SUMFIT_FMA PatternSums(const Shape& shape, std::size_t row, std::size_t groups)
        : columns_(shape.columns) {
        const Precise root = turn(4 * row + 1, 4 * shape.rows) * shape.radius_to(columns_);
        Precise strip;
        for (std::size_t group = 0; group < groups; ++group) {
            double* const sums = sums_[group].data();
            _mm_store_pd(sums, _mm_setzero_pd());
            for (std::size_t bit = 2; bit < table_size; bit *= 2, strip = strip * root) {
                const __m128d added{static_cast<double>(strip.re), static_cast<double>(strip.im)};
                for (std::size_t i = 0; i < bit; i += 2) {
                    _mm_store_pd(sums + bit + i, _mm_load_pd(sums + i) + added);
                }
            }
        }
    }

    /// Writes the set's row, and takes its first forward step on the way.
    SUMFIT_FMA void start_row(const Operand& set, const RowTree& tree, Line* row,
                              Pace& pace) const {
        const std::size_t quarter = columns_ / width / 4;
        const Line w = tree.powers(0, 0).forward;
        for (std::size_t first = 0; first < quarter; first += piece) {
            if (first % (1 << 14) == 0) {  // first touches of a huge page can be slow
                pace.check();
                if (pace.stopped()) return;
            }
            constexpr std::array starters{
                &PatternSums::start_piece<1>, &PatternSums::start_piece<2>,
                &PatternSums::start_piece<3>, &PatternSums::start_piece<4>};
            (this->*starters[set.groups - 1])(set.patterns + width * first, row + first, w);
        }
    }

private:
    static constexpr std::size_t table_size = 2 << group_strips;
    static constexpr std::size_t piece = block_lines;

    template <std::size_t groups>
    [[nodiscard]] SUMFIT_FMA_INLINE __m128d term(const Pattern* column, std::size_t step) const {
        __m128d sum = _mm_load_pd(sums_[0].data() + *column);
#pragma GCC unroll 3
        for (std::size_t group = 1; group < groups; ++group) {
            sum += _mm_load_pd(sums_[group].data() + column[group * step]);
        }
        return sum;
    }

    template <std::size_t groups>
    [[nodiscard]] SUMFIT_FMA_INLINE Complex line(const Pattern* at, std::size_t step) const {
        const __m256d even = _mm256_set_m128d(term<groups>(at + 2, step), term<groups>(at, step));
        const __m256d odd =
            _mm256_set_m128d(term<groups>(at + 3, step), term<groups>(at + 1, step));
        return {_mm256_unpacklo_pd(even, odd), _mm256_unpackhi_pd(even, odd)};
    }

    template <std::size_t groups>
    SUMFIT_FMA void start_piece(const Pattern* patterns, Line* row, const Line& w) const {
        const std::size_t step = columns_;
        const std::size_t quarter = step / width / 4;
        const std::size_t apart = step / 4;
        const Factors factors = of_one_node(w);
        for (std::size_t i = 0; i < piece; ++i) {
            const Pattern* at = patterns + width * i;
            const Four x{line<groups>(at, step), line<groups>(at + apart, step),
                         line<groups>(at + 2 * apart, step), line<groups>(at + 3 * apart, step)};
            store(row + i, quarter, forward(x, factors));
        }
    }

    alignas(64) std::array<std::array<double, table_size>, max_groups> sums_;
    std::size_t columns_;
};

}  // namespace sumfit::detail::folded
#endif
