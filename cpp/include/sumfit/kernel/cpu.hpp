// What the processor offers at run time: its cores, and the tuned or the portable kernels.
#pragma once

#include <algorithm>
#include <atomic>
#include <cstdlib>
#include <string_view>
#include <thread>

#ifdef __linux__
#include <sched.h>
#endif

#if defined(__x86_64__)
#define SUMFIT_X86 1
#define SUMFIT_AVX2 __attribute__((target("avx2")))
#define SUMFIT_AVX512 __attribute__((target("avx512f")))
#endif

namespace sumfit::detail {

/// The cores that the calling thread, and so any that it starts, may run on.
inline unsigned usable_cores() {
#ifdef CPU_COUNT
    cpu_set_t allowed;
    if (sched_getaffinity(0, sizeof allowed, &allowed) == 0) {
        return static_cast<unsigned>(CPU_COUNT(&allowed));
    }
#endif
    static const unsigned cores = std::max(1U, std::thread::hardware_concurrency());
    return cores;
}

// GCC for Windows spills AVX registers by aligned moves to a stack that it has not aligned. The
// cure is a flag for the assembler, which the CMake target passes along with this macro.
#if defined(_WIN32) && !defined(__clang__) && !defined(SUMFIT_UNALIGNED_MOVES)
inline constexpr bool is_avx_safe = false;
#else
inline constexpr bool is_avx_safe = true;
#endif

inline bool cpu_has_avx2() {
#ifdef SUMFIT_X86
    return is_avx_safe && __builtin_cpu_supports("avx2");
#else
    return false;
#endif
}

inline bool cpu_has_avx512() {
#ifdef SUMFIT_X86
    return is_avx_safe && __builtin_cpu_supports("avx512f");
#else
    return false;
#endif
}

/// True when the environment variable `name` is set to anything but "" or "0".
inline bool switched_on(const char* name) {
    const char* setting = std::getenv(name);  // NOLINT(concurrency-mt-unsafe): only read
    return setting != nullptr && *setting != '\0' && std::string_view(setting) != "0";
}

/// True when the AVX2 kernels run. SUMFIT_PORTABLE=1 in the environment turns them off.
inline std::atomic<bool>& use_avx2() {
    static std::atomic<bool> enabled = cpu_has_avx2() && !switched_on("SUMFIT_PORTABLE");
    return enabled;
}

/// True when the tuned transform uses AVX-512. SUMFIT_NO_AVX512=1 keeps it to AVX2.
inline bool use_avx512() {
    static const bool enabled = cpu_has_avx512() && !switched_on("SUMFIT_NO_AVX512");
    return enabled;
}

}  // namespace sumfit::detail
