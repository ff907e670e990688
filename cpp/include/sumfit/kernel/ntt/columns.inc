// From bits to rows, and from rows back to bits or counts. Compiled once for each lane type.

/// Sets bit r of columns[c] to bit r * shape.columns + c of `set`, for c in [first, last).
SUMFIT_LANES void transpose(std::span<const std::uint64_t> set, const Shape& shape,
                            std::size_t first, std::size_t last, Word* columns) {
    const std::size_t row_words = shape.columns / 64;
    for (std::size_t column = first; column < last; column += 64) {
        std::array<Lanes, 64 / width> gathered{};
        Word row_bit = 1;
        for (std::size_t at = column / 64; at < set.size(); at += row_words, row_bit *= 2) {
#pragma GCC unroll 8
            for (std::size_t i = 0; i < 64; i += width) {
                gathered[i / width] |= where_set(set[at], i, row_bit);
            }
        }
        for (std::size_t i = 0; i < 64; i += width)
            store(columns + column + i, gathered[i / width]);
    }
}

/// Reduces a transposed set of `words` words modulo x^columns - root(row). Its terms are 0 or 1,
/// so a group of rows is looked up among its few possible sums.
SUMFIT_LANES void evaluate(const Word* columns, std::size_t words, const Shape& shape,
                           std::size_t row, Word* out, Pace& pace) {
    const std::size_t groups = (64 * words - 1) / (index_bits * shape.columns) + 1;
    using Sums = std::array<Word, 1 << index_bits>;
    alignas(64) std::array<Sums, max_rows / index_bits + 1> sums{};
    const Word point = root(row);
    Word weight = 1;
    for (std::size_t group = 0; group < groups; ++group) {
        Sums& sum = sums[group];
        for (std::size_t bit = 1; bit < sum.size(); bit *= 2, weight = times(weight, point)) {
            for (std::size_t i = 0; i < bit; ++i) sum[bit + i] = (sum[i] + weight) % prime;
        }
        for (Word& entry : sum) entry = centred(entry);
    }
    constexpr std::size_t together = 4;
    for (std::size_t column = 0; column < shape.columns; column += together * width) {
        if (column % (1 << 19) == 0) {  // first touches of a huge page can be slow
            pace.check();
            if (pace.stopped()) return;
        }
        std::array<Lanes, together> bits;
        std::array<Lanes, together> total{};
#pragma GCC unroll 4
        for (std::size_t i = 0; i < together; ++i) {
            const std::size_t at = column + i * width;
            bits[i] = load(columns + at);
            __builtin_prefetch(columns + at + look_ahead);
            __builtin_prefetch(out + at + look_ahead);
        }
        for (std::size_t group = 0; group < groups; ++group) {
            if (index_bits == 3 && group == 9) {  // a tenth p/2 might not fit
                for (Lanes& sum : total) sum = shrink(sum);
            }
#pragma GCC unroll 4
            for (std::size_t i = 0; i < together; ++i) {
                total[i] += look_up(sums[group].data(), bits[i]);
                bits[i] >>= index_bits;
            }
        }
#pragma GCC unroll 4
        for (std::size_t i = 0; i < together; ++i) store(out + column + i * width, total[i]);
    }
}

/// x = u x + v y, on one row of a strip.
SUMFIT_LANES void combine(Word* x, const Word* y, Factor u, Factor v) {
    for (std::size_t i = 0; i < strip; i += width) {
        store(x + i, shrink(multiply(load(x + i), u) + multiply(load(y + i), v)));
    }
}

/// Van der Hoeven's inverse truncated transform on `rows` rows of a strip. The first
/// `known` hold values at the node's first points, and the others its last coefficients times
/// `rows`. The values are replaced by the first coefficients times `rows`. All are small.
SUMFIT_LANES void interpolate(Word* x, std::size_t rows, std::size_t known, std::size_t node) {
    if (known == 0 || rows == 1) return;
    if (known == rows && rows >= 4) {
        for (std::size_t i = 0; i < 4 && rows > 4; ++i) {
            interpolate(x + i * rows / 4 * strip, rows / 4, rows / 4, 4 * node + i);
        }
        inverse_node<false>(x, rows * strip, node);
        return;
    }
    // The node's polynomial is low + high y^half; its children's are low + w high and low - w high.
    const std::size_t half = rows / 2;
    Word* const y = x + half * strip;
    const Word w = root(2 * node);
    if (known < half) {
        constexpr Word one_half = prime / 2 + 1;
        for (std::size_t i = known * strip; i < half * strip; i += strip) {
            combine(x + i, y + i, Factor(one_half), Factor(times(w, one_half)));
        }
        interpolate(x, half, known, 2 * node);
        for (std::size_t i = 0; i < known * strip; i += strip) {
            combine(x + i, y + i, Factor(2), Factor(prime - w));
        }
        return;
    }
    interpolate(x, half, half, 2 * node);
    const Factor forward(w);
    for (std::size_t i = (known - half) * strip; i < half * strip; i += width) {
        const Lanes right = load(x + i) - multiply(load(y + i), forward);
        store(x + i, shrink(load(x + i) + right));
        store(y + i, shrink(right));
    }
    interpolate(y, half, known - half, 2 * node + 1);
    join(x, half * strip, (known - half) * strip, Factor(inverse_root(2 * node)));
}

/// Which of 64 small values are not multiples of p.
SUMFIT_LANES std::uint64_t pack(const Word* values) {
    std::uint64_t bits = 0;
#pragma GCC unroll 8
    for (std::size_t i = 0; i < 64; i += width) {
        bits |= nonzero_bits(canonical(load(values + i))) << i;
    }
    return bits;
}

SUMFIT_LANES void add_counts(const Word* values, Factor scale, Word* counts) {
    for (std::size_t i = 0; i < 64; i += width) {
        store(counts + i, load(counts + i) + canonical(multiply(load(values + i), scale)));
    }
}

/// Turns columns [first, last) of the multiplied rows into the tile's result.
SUMFIT_LANES void finish(const Word* product, const Shape& shape, std::size_t first,
                         std::size_t last, const Tile& tile) {
    const std::size_t rows = std::bit_ceil(shape.rows);
    const Factor scale(times(two_to_32, inverse(static_cast<Word>(rows * shape.columns / leaf))));
    const std::size_t kept = tile.words_kept();
    alignas(64) std::array<Word, max_rows * strip> values;
    for (std::size_t column = first; column < last; column += strip) {
        for (std::size_t row = 0; row < shape.rows; ++row) {
            const Word* source = product + row * shape.stride() + column;
            for (std::size_t i = 0; i < strip; i += width) {
                if (i % 16 == 0) __builtin_prefetch(source + strip + i, 0, 2);
                store(&values[row * strip + i], load(source + i));
            }
        }
        std::fill_n(values.data() + shape.rows * strip, (rows - shape.rows) * strip, 0);
        interpolate(values.data(), rows, shape.rows, 0);
        for (std::size_t i = 0; i < shape.rows * strip; i += 64) {
            const std::size_t word = (i / strip * shape.columns + column + i % strip) / 64;
            if (word >= kept) break;
            if (tile.counts.empty()) {
                tile.bits[word] |= pack(&values[i]);
            } else {
                add_counts(&values[i], scale, &tile.counts[64 * word]);
            }
        }
    }
}

inline constexpr Passes passes{transpose, evaluate, multiply_row, finish};
