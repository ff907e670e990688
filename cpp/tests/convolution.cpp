#include <doctest/doctest.h>

#include <algorithm>
#include <bit>
#include <cfenv>
#include <cstdint>
#include <limits>
#include <random>
#include <string>
#include <vector>

#include <sumfit/kernel/bit_lists.hpp>
#include <sumfit/kernel/convolution.hpp>
#include <sumfit/kernel/filling.hpp>
#include <sumfit/kernel/integer.hpp>

namespace {

using namespace sumfit;
using namespace sumfit::detail;
using Set = std::vector<std::uint64_t>;
using Counts = std::vector<std::uint32_t>;

std::vector<const Backend*> backends() {
    std::vector<const Backend*> all{&ntt::scalar_backend};
    if (pocketfft_backend != nullptr) all.push_back(pocketfft_backend);
#ifdef SUMFIT_X86
    if (cpu_has_avx2()) all.push_back(&ntt::avx2_backend);
    if (cpu_has_avx512()) all.push_back(&ntt::avx512_backend);
    if (cpu_has_avx2()) all.push_back(&folded::in_front_of<ntt::avx2_backend>);
#endif
    return all;
}

Set dense_set(std::size_t words, std::uint64_t seed) {
    std::mt19937_64 random(seed);
    Set set(words);
    for (std::uint64_t& word : set) word = random();
    return set;
}

/// Holds the first and the last point, and `members` random ones.
Set sparse_set(std::size_t words, std::size_t members, std::uint64_t seed) {
    std::mt19937_64 random(seed);
    Set set(words);
    set.front() |= 1;
    set.back() |= std::uint64_t{1} << 63;
    for (std::size_t i = 0; i < members; ++i) {
        const std::size_t point = random() % (64 * words);
        set[point / 64] |= std::uint64_t{1} << (point % 64);
    }
    return set;
}

std::vector<std::size_t> members(const Set& set) {
    std::vector<std::size_t> points;
    for (std::size_t i = 0; i < set.size(); ++i) {
        for (std::uint64_t rest = set[i]; rest != 0; rest &= rest - 1) {
            points.push_back(64 * i + static_cast<std::size_t>(std::countr_zero(rest)));
        }
    }
    return points;
}

Counts counts_by_pairs(const Set& a, const Set& b) {
    Counts counts(64 * (a.size() + b.size()));
    const std::vector<std::size_t> others = members(b);
    for (const std::size_t i : members(a)) {
        for (const std::size_t j : others) ++counts[i + j];
    }
    return counts;
}

Set or_by_pairs(const Set& a, const Set& b, Set out) {
    const std::vector<std::size_t> others = members(b);
    for (const std::size_t i : members(a)) {
        for (const std::size_t j : others) {
            if (i + j < 64 * out.size()) out[(i + j) / 64] |= std::uint64_t{1} << ((i + j) % 64);
        }
    }
    return out;
}

Counts counts_by(const Backend& backend, const Set& a, const Set& b, Limits limits = {}) {
    Control control(limits);
    Counts counts(64 * (a.size() + b.size()));
    convolve({a, b, {}, counts}, backend, control);
    return counts;
}

Set or_by(const Backend& backend, const Set& a, const Set& b, Set out, Limits limits = {}) {
    Control control(limits);
    convolve({a, b, out, {}}, backend, control);
    return out;
}

/// A polynomial's value modulo 2^61 - 1. One wrong count changes the value of a product.
template <class Coefficient>
std::uint64_t fingerprint(std::size_t terms, const Coefficient& coefficient) {
    constexpr std::uint64_t modulus = (std::uint64_t{1} << 61) - 1;
    UInt value = 0;
    for (std::size_t i = terms; i-- != 0;) {
        value = value * 0x1234'5678'9ABC'DEF + coefficient(i);
        value = (value & modulus) + (value >> 61);
    }
    return static_cast<std::uint64_t>(value % modulus);
}

bool is_product(const Counts& counts, const Set& a, const Set& b) {
    const auto of_set = [](const Set& set) {
        return fingerprint(64 * set.size(),
                           [&](std::size_t i) { return set[i / 64] >> i % 64 & 1; });
    };
    return fingerprint(counts.size(), [&](std::size_t i) { return counts[i]; }) ==
           UInt{of_set(a)} * of_set(b) % ((std::uint64_t{1} << 61) - 1);
}

}  // namespace

TEST_SUITE("kernels") {
    TEST_CASE("small convolutions count every pair") {
        for (const Backend* backend : backends()) {
            INFO(std::string(backend->name));
            for (const std::size_t a_words : {0U, 1U, 2U, 7U, 16U, 17U}) {
                for (const std::size_t b_words : {0U, 1U, 5U, 16U}) {
                    const Set a = dense_set(a_words, 1);
                    const Set b = dense_set(b_words, 2);
                    CHECK(counts_by(*backend, a, b) == counts_by_pairs(a, b));
                    CHECK(counts_by(*backend, a, a) == counts_by_pairs(a, a));
                }
            }
        }
    }

    TEST_CASE("every number of rows gives exact counts") {
        for (const Backend* backend : backends()) {
            for (std::size_t rows = 1; rows <= ntt::max_rows; ++rows) {
                INFO(std::string(backend->name), ", rows: ", rows);
                const std::size_t words = rows * ntt::min_columns / 64;
                for (const std::size_t b_words : {std::size_t{1}, words / 2}) {
                    const Set a = dense_set(words - b_words, rows);
                    const Set b = dense_set(b_words, rows + 100);
                    CHECK(is_product(counts_by(*backend, a, b), a, b));
                }
            }
        }
    }

    TEST_CASE("sums are ORed into the output and dropped past its end") {
        const Set a = sparse_set(700, 60, 1);
        const Set b = sparse_set(333, 90, 2);
        for (const Backend* backend : backends()) {
            for (const std::size_t out_words : {1U, 100U, 333U, 701U, 1033U, 1500U}) {
                INFO(std::string(backend->name), ", output words: ", out_words);
                const Set out = sparse_set(out_words, 20, 3);
                CHECK(or_by(*backend, a, b, out) == or_by_pairs(a, b, out));
                CHECK(or_by(*backend, a, a, out) == or_by_pairs(a, a, out));
            }
            CHECK(or_by(*backend, a, b, {}).empty());
        }
    }

    TEST_CASE("full sets, which have the largest counts, give a triangle") {
        const Set full(1 << 14, ~std::uint64_t{0});
        Counts triangle(128 * full.size());
        for (std::size_t s = 0; s < triangle.size(); ++s) {
            triangle[s] = static_cast<std::uint32_t>(std::min(s + 1, triangle.size() - 1 - s));
        }
        for (const Backend* backend : backends()) {
            INFO(std::string(backend->name));
            CHECK(counts_by(*backend, full, full) == triangle);
        }
    }

    TEST_CASE("a transform just longer than 2^22 is exact") {
        const Set a = dense_set(40'000, 1);
        const Set b = dense_set(25'537, 2);
        for (const Backend* backend : backends()) {
            INFO(std::string(backend->name));
            CHECK(is_product(counts_by(*backend, a, b), a, b));
        }
    }

#ifdef SUMFIT_X86
    TEST_CASE("the folded transform is exact for every number of rows, groups and levels") {
        if (!cpu_has_avx2()) return;
        const Backend& backend = folded::in_front_of<ntt::avx2_backend>;
        for (const std::size_t columns : {1024U, 2048U, 4096U}) {
            for (std::size_t rows = folded::min_rows; rows <= folded::max_rows; ++rows) {
                const std::size_t words = 4 * rows * columns / 64;
                for (const std::size_t b_words : {words / 15, words / 3, words / 2}) {
                    INFO("columns: ", columns, ", rows: ", rows, ", words: ", b_words);
                    const Set a = dense_set(words - b_words, rows);
                    const Set b = dense_set(b_words, rows + 100);
                    REQUIRE(folded::takes({a, b, {}, {}}, 1, Control()));
                    CHECK(is_product(counts_by(backend, a, b), a, b));
                    const Set few = sparse_set(a.size(), 200, 1);
                    const Set others = sparse_set(b.size(), 200, 2);
                    CHECK(or_by(backend, others, few, Set(words)) ==
                          or_by_pairs(others, few, Set(words)));
                }
            }
        }
    }

    TEST_CASE("the folded transform is exact at its limits, and takes nothing beyond them") {
        if (!cpu_has_avx2()) return;
        const Backend& backend = folded::in_front_of<ntt::avx2_backend>;
        Set a((1 << 21) / 64, ~std::uint64_t{0});
        Set b(2 * a.size(), ~std::uint64_t{0});
        CHECK_FALSE(folded::takes({a, b, {}, {}}, 1, Control()));
        a[5] -= 1;
        REQUIRE(folded::takes({a, b, {}, {}}, 1, Control()));
        CHECK(is_product(counts_by(backend, a, b), a, b));
        b.push_back(~std::uint64_t{0});
        CHECK_FALSE(folded::takes({a, b, {}, {}}, 1, Control()));
    }

    TEST_CASE("a caller's rounding mode does not change the counts") {
        if (!cpu_has_avx2()) return;
        const Set a = dense_set(300, 1);
        std::fesetround(FE_DOWNWARD);
        const Counts counts = counts_by(folded::in_front_of<ntt::avx2_backend>, a, a);
        std::fesetround(FE_TONEAREST);
        CHECK(is_product(counts, a, a));
    }

    TEST_CASE("a caller's precision of long doubles does not change the counts, and is kept") {
        if (!cpu_has_avx2()) return;
        const Set a = dense_set(300, 1);
        const std::uint16_t only_24_bits = 0x07F;
        std::uint16_t before = 0;
        std::uint16_t after = 0;
        asm volatile("fnstcw %0; fldcw %1" : "=m"(before) : "m"(only_24_bits) : "memory");
        const Counts counts = counts_by(folded::in_front_of<ntt::avx2_backend>, a, a);
        asm volatile("fnstcw %0; fldcw %1" : "=m"(after) : "m"(before) : "memory");
        CHECK(is_product(counts, a, a));
        CHECK(after == only_24_bits);
    }
#endif

    TEST_CASE("filling finds every sum, or gives up having written only sums") {
        std::mt19937_64 random(1);
        int gave_up = 0;
        for (int trial = 0; trial < 300; ++trial) {
            const Set a = sparse_set(1 + random() % 40, random() % 400, random());
            const Set b = sparse_set(1 + random() % 40, random() % 400, random());
            const Set empty(1 + random() % 90);
            const Set sums = or_by_pairs(a, b, empty);
            for (const Work effort : {1e9, 3e3}) {
                Control control;
                Set out = empty;
                if (!or_by_filling(a, b, out, effort, control)) {
                    REQUIRE(effort < 1e9);
                    ++gave_up;
                    for (std::size_t i = 0; i < out.size(); ++i) out[i] |= sums[i];
                }
                CHECK(out == sums);
            }
        }
        CHECK(gave_up > 0);
    }

    TEST_CASE("filling is cheap on dense sets, and soon gives up where sums have holes") {
        Set a = dense_set(1 << 12, 1);
        Set out(2 * a.size());
        const Work transform = convolution_work(a.size(), a.size(), out.size());
        Control dense;
        CHECK(or_by_filling(a, a, out, transform / 4, dense));
        CHECK(dense.work() < transform / 10);
        for (std::uint64_t& word : a) word &= 0x5555'5555'5555'5555;
        Control even;
        CHECK_FALSE(or_by_filling(a, a, out, transform / 4, even));
        CHECK(even.work() < transform / 100);
    }

    TEST_CASE("lists go to bits and back, at any density and at both ends of 64 bits") {
        using Range = std::numeric_limits<std::int64_t>;
        constexpr std::int64_t size = 3000;
        std::mt19937_64 random(1);
        const bool before = use_avx2();
        for (const std::int64_t low : {Range::min(), std::int64_t{-7}, Range::max() - size}) {
            for (const std::size_t count : {1U, 5U, 17U, 300U, 2000U, 40'000U}) {
                std::vector<std::int64_t> list(count);
                for (std::int64_t& member : list) {
                    member = low + static_cast<std::int64_t>(random() % (size + 1));
                }
                std::vector<std::int64_t> kept = list;
                std::erase(kept, low + size);
                std::ranges::sort(kept);
                kept.erase(std::unique(kept.begin(), kept.end()), kept.end());
                for (const bool tuned : {false, before}) {
                    use_avx2() = tuned;
                    Control control;
                    const auto back = list_bits(to_bits(list, low, size, control), control, low);
                    CHECK(std::ranges::equal(back.span(), kept));
                    CHECK(extremes_of(list).least == std::ranges::min(list));
                    CHECK(extremes_of(list).greatest == std::ranges::max(list));
                }
            }
        }
    }

    TEST_CASE("threads share a transform") {
        const Set a = dense_set(2'500, 1);
        const Set b = dense_set(1'597, 2);
        REQUIRE(tile_threads(a.size() + b.size(), Control({.threads = 3})) == 3);
        const Set few = sparse_set(a.size(), 900, 3);
        const Set others = sparse_set(b.size(), 900, 4);
        const Set out(a.size() + b.size());
        for (const Backend* backend : backends()) {
            INFO(std::string(backend->name));
            CHECK(is_product(counts_by(*backend, a, b, {.threads = 3}), a, b));
            CHECK(or_by(*backend, few, others, out, {.threads = 2}) ==
                  or_by_pairs(few, others, out));
        }
    }

    TEST_CASE("a long set against a short one is cut into tiles") {
        const Set a = dense_set(13'000, 1);
        const Set b = dense_set(40, 2);
        CHECK(Tiling(a.size(), b.size(), 1 << 20).a_piece < a.size() / 3);
        for (const Backend* backend : backends()) {
            INFO(std::string(backend->name));
            CHECK(is_product(counts_by(*backend, a, b), a, b));
            CHECK(is_product(counts_by(*backend, b, a), a, b));
        }
    }

    TEST_CASE("sets longer than one transform are cut into tiles") {
        const Set a = sparse_set(301, 70, 1);
        const Set b = sparse_set(170, 70, 2);
        for (const Backend* real : backends()) {
            Backend backend = *real;
            backend.max_words = 101;
            INFO(std::string(backend.name));
            CHECK(counts_by(backend, a, b) == counts_by_pairs(a, b));
            CHECK(counts_by(backend, a, a) == counts_by_pairs(a, a));
            for (const Set& out : {Set(200), Set(602)}) {
                CHECK(or_by(backend, a, b, out) == or_by_pairs(a, b, out));
                CHECK(or_by(backend, a, a, out) == or_by_pairs(a, a, out));
            }
        }
    }

    TEST_CASE("a memory limit shortens the tiles, and is refused when far too low") {
        const Set a = dense_set(2000, 1);
        const Set b = dense_set(2100, 2);
        for (const Backend* backend : backends()) {
            INFO(std::string(backend->name));
            const std::size_t whole = backend->bytes(a.size() + b.size(), 1);
            for (const std::size_t part : {2U, 3U, 5U}) {
                CHECK(is_product(counts_by(*backend, a, b, {.bytes = whole / part}), a, b));
            }
            CHECK_THROWS_AS(counts_by(*backend, a, b, {.bytes = whole / 100}), ResourceError);
        }
    }

    TEST_CASE("the work counted is the work predicted, whatever the back end and threads") {
        const Set a = dense_set(3000, 1);
        Set out(2500);
        for (const Backend* backend : backends()) {
            for (const unsigned threads : {1U, 2U}) {
                Control control({.threads = threads});
                convolve({a, a, out, {}}, *backend, control);
                CHECK(control.work() == convolution_work(a.size(), a.size(), out.size()));
                CHECK(control.transform_points() == 128 * out.size());
            }
        }
    }

    TEST_CASE("a length just above a power of two costs little more") {
        for (std::size_t half = 1 << 8; half < 1 << 21; half *= 2) {
            const Work at = convolution_work(half, half, 4 * half);
            CHECK(convolution_work(half + 1, half, 4 * half) < 1.35 * at);
#ifdef SUMFIT_POCKETFFT
            CHECK(fft::Shape(2 * half + 1).points() < 128 * half * 5 / 4);
#endif
        }
    }

    TEST_CASE("threads stop inside a transform at the time limit, and give back their memory") {
        const Set a = dense_set(1 << 15, 1);
        Set out(2 * a.size());
        for (const Backend* backend : backends()) {
            Control control({.seconds = 0, .bytes = 1 << 30, .threads = 2});
            CHECK_THROWS_AS(convolve({a, a, out, {}}, *backend, control), TimeUp);
            CHECK(out == Set(out.size()));
            CHECK(control.memory().available() == 1 << 30);
        }
    }

    TEST_CASE("the entry points use the portable back end when AVX2 is off") {
        const Set a = sparse_set(50, 30, 1);
        const bool before = use_avx2().exchange(false);
        CHECK(&chosen_backend() ==
              (pocketfft_backend != nullptr ? pocketfft_backend.load() : &ntt::scalar_backend));
        Control control;
        Set out(100);
        convolve_or(a, a, out, control);
        const Buffer<std::uint32_t> counts = convolve_counts(a, a, control);
        use_avx2() = before;
        CHECK(out == or_by_pairs(a, a, Set(100)));
        CHECK(Counts(counts.data(), counts.data() + counts.size()) == counts_by_pairs(a, a));
    }
}
