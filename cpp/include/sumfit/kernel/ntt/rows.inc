// The product of two polynomials modulo x^n - root(k). Compiled once for each lane type.

/// Makes the first `count` factors seed * scale / 2^32, without dividing.
template <std::size_t size>
SUMFIT_LANES void make_factors(const std::array<Word, size>& seeds, Word scale, std::size_t count,
                               FactorList<size>& factors) {
    const Factor by(scale);
    for (std::size_t i = 0; i < count; i += width) {
        // value * 2^32 = quotient * p + remainder, and the remainder settles the other two.
        Lanes remainder = multiply(load(&seeds[i]), by);
        remainder -= exceeds(remainder, splat(prime / 2)) & prime;
        const Lanes quotient = remainder * splat(0 - prime_inverse);
        store(&factors.quotients[i], quotient);
        store(&factors.values[i],
              high_product(quotient, splat(prime)) - exceeds(remainder, splat(0)));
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

/// Multiplies leaf by leaf. A sum of eight products is at most 8 * 3.76 p^2, which is 3.3 p * 2^32.
SUMFIT_LANES void multiply_leaves(Word* a, const Word* b, std::size_t node) {
    FactorList<block_leaves> roots;
    make_factors(leaf_seeds, root(node * block_leaves), block_leaves, roots);
    // Unaligned loads stall on stores still in flight, so a batch is written before any is read.
    constexpr std::size_t batch = 16;
    alignas(64) std::array<Word, 2 * leaf * batch + 1>
        wrapped;  // each leaf times its root, and as is
    alignas(64) std::array<Word, leaf * batch> small;
    wrapped.back() = 0;
    for (std::size_t first = 0; first < block_leaves; first += batch) {
        for (std::size_t k = 0; k < batch; ++k) {
            for (std::size_t i = 0; i < leaf; i += width) {
                const Lanes terms = load(a + k * leaf + i);
                store(&wrapped[2 * k * leaf + i], multiply(terms, roots[first + k]));
                store(&wrapped[2 * k * leaf + leaf + i], terms);
                store(&small[k * leaf + i], shrink(load(b + k * leaf + i)));
            }
        }
        for (std::size_t k = 0; k < batch; ++k, a += leaf, b += leaf) {
            leaf_product(&wrapped[2 * k * leaf], &small[k * leaf], a);
            for (std::size_t i = 0; i < leaf; i += width) store(a + i, narrow(load(a + i)));
        }
    }
}

/// Replaces `a` with a * b * (size / leaf) / 2^32, in narrow values, and spoils `b`, which may be
/// `a`. Going depth first, all but the top few steps work in cache.
SUMFIT_LANES void multiply_row(Word* a, Word* b, std::size_t size, std::size_t node, Pace& pace,
                               double share) {
    if (size == block) {
        forward_blocks(a, b, node);
        multiply_leaves(a, b, node);
        inverse_block(a, node);
        return;
    }
    forward_node(a, size, node);
    if (b != a) forward_node(b, size, node);
    const std::size_t quarter = size / 4;
    for (std::size_t i = 0; i < 4; ++i) {
        multiply_row(a + i * quarter, b + i * quarter, quarter, 4 * node + i, pace, share / 4);
    }
    inverse_node(a, size, node);
    if (size == 16 * block) pace.advance(share);
}
