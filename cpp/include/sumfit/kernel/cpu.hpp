// Chooses between the tuned and the portable kernels at run time.
#pragma once

#include <atomic>
#include <cstdlib>
#include <string_view>

#if defined(__x86_64__)
#define SUMFIT_X86 1
#define SUMFIT_AVX2 __attribute__((target("avx2")))
#endif

namespace sumfit::detail {

inline bool cpu_has_avx2() {
#ifdef SUMFIT_X86
    return __builtin_cpu_supports("avx2");
#else
    return false;
#endif
}

/// True when the AVX2 kernels run. SUMFIT_PORTABLE=1 in the environment turns them off.
inline std::atomic<bool>& use_avx2() {
    static std::atomic<bool> enabled = [] {
        const char* setting = std::getenv("SUMFIT_PORTABLE");
        const std::string_view portable = setting != nullptr ? setting : "";
        return cpu_has_avx2() && (portable.empty() || portable == "0");
    }();
    return enabled;
}

}  // namespace sumfit::detail
