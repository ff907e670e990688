// One or two levels of the transform, on Lanes. Compiled once for each lane type: see ntt.hpp.
//
// Forward steps take any Word and give values within (1 + 3 * 0.77) p of zero. Inverse steps take
// and give small values, which lie in [-p, p), so that four of them can be added.

/// Makes any Word small.
SUMFIT_LANES Lanes shrink(Lanes x) {
    return x - look_up(nearest_multiples<index_bits>.data(), x >> (32 - index_bits));
}

/// Takes a small value to [0, p).
SUMFIT_LANES Lanes canonical(Lanes x) { return minimum(x, x + prime); }

/// Replaces a node's polynomial, of 2 * half terms, with those of its two children.
SUMFIT_LANES void split(Word* x, std::size_t half, Factor w) {
    for (const Word* end = x + half; x != end; x += width) {
        const Lanes low = shrink(load(x));
        const Lanes high = multiply(load(x + half), w);
        store(x, low + high);
        store(x + half, low - high);
    }
}

/// Undoes split for the first `count` terms of each half, but for a factor of 2.
SUMFIT_LANES void join(Word* x, std::size_t half, std::size_t count, Factor inverse_w) {
    for (const Word* end = x + count; x != end; x += width) {
        const Lanes left = load(x);
        const Lanes right = load(x + half);
        store(x, shrink(left + right));
        store(x + half, multiply(left - right, inverse_w));
    }
}

inline constexpr Factor fourth_root(root(2));

SUMFIT_LANES void prefetch_quarters(const Word* x, std::size_t quarter) {
    for (std::size_t i = 0; i < 4; ++i) __builtin_prefetch(x + i * quarter + look_ahead);
}

/// Replaces a node's polynomial, of 4 * quarter terms, with those of its four grandchildren.
template <bool prefetch = false>
SUMFIT_LANES void forward_step(Word* x, std::size_t quarter, Factor w1, Factor w2, Factor w3) {
    for (const Word* end = x + quarter; x != end; x += width) {
        if (prefetch) prefetch_quarters(x, quarter);
        const Lanes t1 = multiply(load(x + quarter), w1);
        const Lanes t3 = multiply(load(x + 3 * quarter), w3);
        const Lanes t2 = multiply(load(x + 2 * quarter), w2);
        const Lanes t0 = shrink(load(x));
        const Lanes turned = multiply(t1 - t3, fourth_root);
        store(x, (t0 + t2) + (t1 + t3));
        store(x + quarter, (t0 + t2) - (t1 + t3));
        store(x + 2 * quarter, (t0 - t2) + turned);
        store(x + 3 * quarter, (t0 - t2) - turned);
    }
}

/// Undoes forward_step, but for a factor of 4.
template <bool prefetch = false>
SUMFIT_LANES void inverse_step(Word* x, std::size_t quarter, Factor w1, Factor w2, Factor w3) {
    for (const Word* end = x + quarter; x != end; x += width) {
        if (prefetch) prefetch_quarters(x, quarter);
        const Lanes c0 = load(x);
        const Lanes c1 = load(x + quarter);
        const Lanes c2 = load(x + 2 * quarter);
        const Lanes c3 = load(x + 3 * quarter);
        const Lanes turned = multiply(c3 - c2, fourth_root);
        store(x, shrink((c0 + c1) + (c2 + c3)));
        store(x + 2 * quarter, multiply((c0 + c1) - (c2 + c3), w2));
        store(x + quarter, multiply((c0 - c1) + turned, w1));
        store(x + 3 * quarter, multiply((c0 - c1) - turned, w3));
    }
}

SUMFIT_LANES void forward_node(Word* x, std::size_t size, std::size_t node) {
    const auto [w1, w2, w3] = step_powers(root(4 * node));
    forward_step<true>(x, size / 4, Factor(w1), Factor(w2), Factor(w3));
}

template <bool prefetch>
SUMFIT_LANES void inverse_node(Word* x, std::size_t size, std::size_t node) {
    const auto [w1, w2, w3] = step_powers(inverse_root(4 * node));
    inverse_step<prefetch>(x, size / 4, Factor(w1), Factor(w2), Factor(w3));
}
