// The two products of lanes_scalar.hpp for vectors, which multiply only their even lanes to 64
// bits. Compiled once for each vector type.

/// Subtracts quotient * p from each 64-bit product, to clear its lower half.
SUMFIT_LANES Lanes cleared(Raw products, Raw quotients) {
    return lanes(products) - lanes(even_products(lanes(quotients), splat(prime)));
}

SUMFIT_LANES Lanes multiply(Lanes x, Factor factor) {
    const Lanes value = splat(factor.value);
    const Lanes quotient = splat(factor.quotient);
    const Lanes odd = odd_lanes(x);
    return upper_halves(cleared(even_products(x, value), even_products(x, quotient)),
                        cleared(even_products(odd, value), even_products(odd, quotient)));
}

SUMFIT_LANES void leaf_product(const Word* a, const Word* b, Word* out) {
    Raw even{};
    Raw odd{};
    Lanes terms = load(a + leaf + 1);
#pragma GCC unroll 16
    for (std::size_t i = 0; i < leaf; ++i) {
        odd += even_products(terms, splat(b[i]));
        terms = load(a + leaf - i);
        asm("" : "+x"(terms));  // or this unaligned load is repeated for its second use
        even += even_products(terms, splat(b[i]));
    }
    store(out, upper_halves(cleared(even, even_products(lanes(even), splat(prime_inverse))),
                            cleared(odd, even_products(lanes(odd), splat(prime_inverse)))));
}
