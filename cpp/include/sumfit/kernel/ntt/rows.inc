// The product of two polynomials modulo x^n - root(k). Compiled once for each lane type.

inline constexpr std::size_t block = block_leaves * leaf;
static_assert(block <= min_columns);

/// Makes the first `count` factors, each its seed times `scale`.
template <std::size_t size>
SUMFIT_LANES void make_factors(const std::array<Word, size>& seeds, Word scale, std::size_t count,
                               FactorList<size>& factors) {
    const Factor by(scale);
    for (std::size_t i = 0; i < count; i += width) {
        const Lanes value = multiply(load(&seeds[i]), by);
        store(&factors.values[i], value);
        store(&factors.quotients[i], value * prime_inverse);
    }
}

/// The factors of `nodes` neighbouring nodes, given the w of the first.
SUMFIT_LANES void make_step_factors(const StepSeeds& seeds, Word w, std::size_t nodes,
                                    StepFactors& factors) {
    Word scale = w;
    for (std::size_t i = 0; i < 3; ++i, scale = times(scale, w)) {
        make_factors(seeds.of_power[i], scale, nodes, factors[i]);
    }
}

/// Takes a block down to its leaves. `b` may be `a`.
SUMFIT_LANES void forward_blocks(Word* a, Word* b, std::size_t node) {
    StepFactors w;
    for (std::size_t nodes = 1; nodes < block_leaves; nodes *= 4) {
        const std::size_t size = block / nodes;
        make_step_factors(forward_seeds, root(4 * node * nodes), nodes, w);
        for (std::size_t k = 0; k < nodes; ++k) {
            forward_step(a + k * size, size / 4, w[0][k], w[1][k], w[2][k]);
            if (b != a) forward_step(b + k * size, size / 4, w[0][k], w[1][k], w[2][k]);
        }
    }
}

SUMFIT_LANES void inverse_block(Word* a, std::size_t node) {
    StepFactors w;
    for (std::size_t nodes = block_leaves / 4; nodes != 0; nodes /= 4) {
        const std::size_t size = block / nodes;
        make_step_factors(inverse_seeds, inverse_root(4 * node * nodes), nodes, w);
        for (std::size_t k = 0; k < nodes; ++k) {
            inverse_step(a + k * size, size / 4, w[0][k], w[1][k], w[2][k]);
        }
    }
}

/// Multiplies leaf by leaf. A sum of 16 products of small values is at most 1.75 p * 2^32.
SUMFIT_LANES void multiply_leaves(Word* a, const Word* b, std::size_t node) {
    FactorList<block_leaves> roots;
    make_factors(leaf_seeds, root(node * block_leaves), block_leaves, roots);
    // Unaligned loads stall on stores still in flight, so a batch is written before any is read.
    constexpr std::size_t batch = 16;
    // Each leaf times its root, and then as it is.
    alignas(64) std::array<Word, 2 * leaf * batch + 1> wrapped;
    alignas(64) std::array<Word, leaf * batch> small;
    wrapped.back() = 0;
    for (std::size_t first = 0; first < block_leaves; first += batch) {
        for (std::size_t k = 0; k < batch; ++k) {
            for (std::size_t i = 0; i < leaf; i += width) {
                const Lanes terms = load(a + k * leaf + i);
                store(&wrapped[2 * k * leaf + i], multiply(terms, roots[first + k]));
                store(&wrapped[2 * k * leaf + leaf + i], shrink(terms));
                store(&small[k * leaf + i], shrink(load(b + k * leaf + i)));
            }
        }
        for (std::size_t k = 0; k < batch; ++k, a += leaf, b += leaf) {
            leaf_product(&wrapped[2 * k * leaf], &small[k * leaf], a);
            for (std::size_t i = 0; i < leaf; i += width) store(a + i, shrink(load(a + i)));
        }
    }
}

SUMFIT_LANES void multiply_block(Word* a, Word* b, std::size_t node) {
    forward_blocks(a, b, node);
    multiply_leaves(a, b, node);
    inverse_block(a, node);
}

/// Replaces `a` with a * b * (size / leaf) / 2^32, in small values, and spoils `b`, which may be
/// `a`. Going depth first, all but the top few steps work in cache. `share` is the part of the tile
/// that this is, for `pace`.
SUMFIT_LANES void multiply_row(Word* a, Word* b, std::size_t size, std::size_t node, Pace& pace,
                               double share) {
    if (size == block) {
        multiply_block(a, b, node);
    } else if (size == 2 * block) {
        const Factor w(root(2 * node));
        split(a, block, w);
        if (b != a) split(b, block, w);
        multiply_block(a, b, 2 * node);
        multiply_block(a + block, b + block, 2 * node + 1);
        join(a, block, block, Factor(inverse_root(2 * node)));
    } else if (!pace.stopped()) {
        constexpr std::size_t reported = 1 << 15;  // the last size at or above it reports its share
        forward_node(a, size, node);
        if (size >= 4 * reported) pace.check();
        if (b != a) forward_node(b, size, node);
        const std::size_t quarter = size / 4;
        for (std::size_t i = 0; i < 4; ++i) {
            multiply_row(a + i * quarter, b + i * quarter, quarter, 4 * node + i, pace, share / 4);
        }
        if (pace.stopped()) return;
        inverse_node<true>(a, size, node);
        if (size >= reported && quarter < reported) pace.advance(share);
    }
}
