// Arithmetic modulo the transform's prime p, and its roots of unity.
//
// A Word holds a signed number in two's complement, so that sums wrap without undefined behaviour.
// It can hold anything within 4.57 p of zero, and values are reduced only as far as that demands.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

namespace sumfit::detail::ntt {

using Word = std::uint32_t;

inline constexpr Word prime = (Word{7} << 26) + 1;
inline constexpr Word prime_inverse = 2 - prime;  // modulo 2^32
static_assert(prime * prime_inverse == 1);
inline constexpr Word two_to_32 = (std::uint64_t{1} << 32) % prime;

/// These three take and give residues in [0, p).
constexpr Word times(Word a, Word b) { return static_cast<Word>(std::uint64_t{a} * b % prime); }
constexpr Word power(Word base, std::uint64_t exponent) {
    Word result = 1;
    for (; exponent != 0; exponent /= 2, base = times(base, base)) {
        if (exponent % 2 == 1) result = times(result, base);
    }
    return result;
}
constexpr Word inverse(Word a) { return power(a, prime - 2); }

/// Moves a residue from [0, p) to (-p/2, p/2).
constexpr Word centred(Word a) { return a > prime / 2 ? a - prime : a; }

/// A constant to multiply by, in Montgomery's form.
struct Factor {
    constexpr Factor(Word its_value, Word its_quotient)
        : value(its_value), quotient(its_quotient) {}
    constexpr explicit Factor(Word residue)
        : value(centred(times(residue, two_to_32))), quotient(value * prime_inverse) {}

    Word value;     ///< the constant times 2^32 modulo p, within 0.53 p of zero
    Word quotient;  ///< value / p modulo 2^32
};

/// For each setting of a Word's top `bits` bits, the multiple of p nearest the middle of the Words
/// that begin so. With three bits or more, subtracting it leaves a value in [-p, p).
template <int bits>
inline constexpr auto nearest_multiples = [] {
    std::array<Word, 1 << bits> multiples{};
    for (Word top = 0; top < multiples.size(); ++top) {
        const std::int64_t middle = static_cast<std::int32_t>((2 * top + 1) << (31 - bits));
        const std::int64_t half = prime / 2;
        multiples[top] = static_cast<Word>((middle + (middle < 0 ? -half : half)) / prime * prime);
    }
    return multiples;
}();

/// A transform is a tree. Node k, at any depth, holds a polynomial modulo x^n - root(k), and its
/// children are 2k and 2k + 1: root(2k)^2 = root(k) and root(2k + 1) = -root(2k). That makes
/// root(k) a generator raised to the reversed bits of k, so root(j | k) = root(j) root(k) whenever
/// j and k share no bit.
class Roots {
public:
    static constexpr std::size_t node_bits = 26;

    constexpr explicit Roots(Word generator) {
        for (auto& table : tables_) table[0] = 1;
        for (std::size_t bit = 0; bit < node_bits; ++bit) {
            const Word root = power(generator, std::uint64_t{1} << (node_bits - 1 - bit));
            auto& table = tables_[bit / table_bits];
            const std::size_t filled = std::size_t{1} << (bit % table_bits);
            for (std::size_t k = 0; k < filled; ++k) table[filled + k] = times(table[k], root);
        }
    }

    constexpr Word operator()(std::size_t node) const {
        const Word low = times(tables_[0][node % size], tables_[1][node / size % size]);
        return times(low, tables_[2][node / size / size]);
    }

private:
    static constexpr std::size_t table_bits = 9;
    static constexpr std::size_t size = std::size_t{1} << table_bits;

    std::array<std::array<Word, size>, 3> tables_{};
};

inline constexpr Word generator = power(3, 7);  // of order 2^26, as 3 is a primitive root
static_assert(power(generator, 1 << 25) == prime - 1);
inline constexpr Roots root(generator);
inline constexpr Roots inverse_root(inverse(generator));

}  // namespace sumfit::detail::ntt
