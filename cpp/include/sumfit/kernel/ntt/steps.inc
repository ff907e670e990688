// Modular arithmetic and radix-4 steps on Lanes. Compiled once for each lane type: see ntt.hpp.
//
// Ranges, in units of p. Forward steps take any Word and give [-3.51, 3.76]. Inverse steps take
// and give "narrow" values, in [-0.43, 1.58], so that four of them can be added.

/// Gives [-0.25, 1.25] for any x: the quotient is floored, and off by at most 1/4 before that.
SUMFIT_LANES Lanes multiply(Lanes x, Factor factor) {
    return x * splat(factor.value) - high_product(x, splat(factor.quotient)) * splat(prime);
}

template <int first, int sevenths>
SUMFIT_LANES Lanes reduce(Lanes x) {
    static constexpr std::array<Word, 8> multiples = reduction_table(first, sevenths);
    return x - look_up(multiples.data(), x >> 29);
}

/// Takes any Word to [-1, 1].
SUMFIT_LANES Lanes shrink(Lanes x) { return reduce<-4, -7>(x); }
/// Takes any Word to a narrow value.
SUMFIT_LANES Lanes narrow(Lanes x) { return reduce<-4, -3>(x); }
/// Takes [-2.28, 6.85], which holds any sum of four narrow values, to a narrow value.
SUMFIT_LANES Lanes narrow_sum(Lanes x) { return reduce<-2, -3>(x); }

/// Takes [-1, 2) to [0, 1).
SUMFIT_LANES Lanes canonical(Lanes x) {
    return x + (exceeds(splat(0), x) & prime) - (exceeds(x, splat(prime - 1)) & prime);
}

inline constexpr Factor fourth_root(root(2));

/// Replaces a node's polynomial, of 4 * quarter terms, with those of its four grandchildren.
SUMFIT_LANES void forward_step(Word* x, std::size_t quarter, Factor w1, Factor w2, Factor w3) {
    for (const Word* end = x + quarter; x != end; x += width) {
        const Lanes t1 = multiply(load(x + quarter), w1);
        const Lanes t3 = multiply(load(x + 3 * quarter), w3);
        const Lanes t2 = multiply(load(x + 2 * quarter), w2);
        const Lanes t0 = shrink(load(x));
        const Lanes turned = multiply(t1 + t3, fourth_root);
        store(x, (t0 + t2) + (t1 - t3));
        store(x + quarter, (t0 + t2) - (t1 - t3));
        store(x + 2 * quarter, (t0 - t2) + turned);
        store(x + 3 * quarter, (t0 - t2) - turned);
    }
}

/// Undoes forward_step, but for a factor of 4.
SUMFIT_LANES void inverse_step(Word* x, std::size_t quarter, Factor w1, Factor w2, Factor w3) {
    for (const Word* end = x + quarter; x != end; x += width) {
        const Lanes c0 = load(x);
        const Lanes c1 = load(x + quarter);
        const Lanes c2 = load(x + 2 * quarter);
        const Lanes c3 = load(x + 3 * quarter);
        const Lanes turned = multiply(c3 - c2, fourth_root);
        store(x, narrow_sum((c0 + c1) + (c2 + c3)));
        store(x + 2 * quarter, multiply((c0 + c1) - (c2 + c3), w2));
        store(x + quarter, multiply(turned + (c0 - c1), w1));
        store(x + 3 * quarter, multiply(turned - (c0 - c1), w3));
    }
}

SUMFIT_LANES void forward_node(Word* x, std::size_t size, std::size_t node) {
    const auto [w1, w2, w3] = step_powers(root(4 * node));
    forward_step(x, size / 4, Factor(w1), Factor(w2), Factor(w3));
}

SUMFIT_LANES void inverse_node(Word* x, std::size_t size, std::size_t node) {
    const auto [w1, w2, w3] = step_powers(inverse_root(4 * node));
    inverse_step(x, size / 4, Factor(w1), Factor(w2), Factor(w3));
}
