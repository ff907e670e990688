// Loops over arrays of doubles. They work in fours with or without AVX2, so they round alike.
#pragma once

#include <cstddef>
#include <cstring>

#include "../../kernel/cpu.hpp"

namespace sumfit::detail::bins {

inline constexpr std::size_t lane_count = 8;  // arrays are padded to a multiple of this

inline std::size_t in_whole_lanes(std::size_t size) {
    return (size + lane_count - 1) / lane_count * lane_count;
}

// NOLINTNEXTLINE(modernize-use-using): GCC drops the alignment from an alias declaration
typedef double Four __attribute__((vector_size(32), aligned(8), may_alias));

#ifdef SUMFIT_X86
template <class Body>
SUMFIT_AVX2 __attribute__((flatten)) void run_with_avx2(const Body& body) {
    body();
}
#endif

/// Runs `body`, compiled with all that it calls for the best lanes there are.
template <class Body>
void with_best_lanes(const Body& body) {
#ifdef SUMFIT_X86
    if (use_avx2()) return run_with_avx2(body);
#endif
    body();
}

/// to += factor * from.
inline void add_multiple(double* to, double factor, const double* from, std::size_t size) {
    for (std::size_t i = 0; i < size; i += lane_count) {
        *reinterpret_cast<Four*>(to + i) += factor * *reinterpret_cast<const Four*>(from + i);
        *reinterpret_cast<Four*>(to + i + 4) +=
            factor * *reinterpret_cast<const Four*>(from + i + 4);
    }
}

inline double dot(const double* a, const double* b, std::size_t size) {
    Four low{};
    Four high{};
    for (std::size_t i = 0; i < size; i += lane_count) {
        low += *reinterpret_cast<const Four*>(a + i) * *reinterpret_cast<const Four*>(b + i);
        high +=
            *reinterpret_cast<const Four*>(a + i + 4) * *reinterpret_cast<const Four*>(b + i + 4);
    }
    low += high;
    return (low[0] + low[1]) + (low[2] + low[3]);
}

/// to = max(kept, moved + gain). It writes whole fours.
inline void take_better(double* to, const double* kept, const double* moved, double gain,
                        std::size_t size) {
    for (std::size_t i = 0; i < size; i += 4) {
        const Four without = *reinterpret_cast<const Four*>(kept + i);
        const Four with = *reinterpret_cast<const Four*>(moved + i) + gain;
        *reinterpret_cast<Four*>(to + i) = with > without ? with : without;
    }
}

}  // namespace sumfit::detail::bins
