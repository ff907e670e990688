// The solvers on several threads. ThreadSanitizer runs these.
#include <doctest/doctest.h>

#include <cstddef>
#include <future>
#include <vector>

#include <sumfit/solve.hpp>

#include "oracle.hpp"

namespace sumfit::trials {

TEST_CASE("solvers on several threads, each with threads of its own, give the serial answers") {
    // The wide lists need every window of a meet in the middle, which threads share.
    const auto solve = [](std::size_t problem, unsigned threads) {
        Draws draws(problem);
        Ints values(problem < 2 ? 38 : 60);
        for (Int& value : values)
            value = 1 + draws.up_to(Int{1} << (problem < 2 ? 55 << problem : 14));
        const Settings settings{.limits = {.threads = threads}};
        if (problem == 3) return unbounded_subset_sum(values, 5000, settings);
        return partition(values, settings);
    };
    std::vector<std::future<Solution>> running;
    for (std::size_t i = 0; i < 8; ++i) {
        running.push_back(std::async(std::launch::async, solve, i / 2, i % 2 == 0 ? 1U : 3U));
    }
    for (std::size_t problem = 0; problem < 4; ++problem) {
        const Solution serial = solve(problem, 1);
        CHECK(serial.optimal());
        CHECK(running[2 * problem].get().indices == serial.indices);
        CHECK(running[2 * problem + 1].get().indices == serial.indices);
    }
}

#ifdef __linux__
TEST_CASE("the default number of threads follows CPU affinity") {
    const auto on_one_core = [] {
        cpu_set_t one;
        CPU_ZERO(&one);
        CPU_SET(static_cast<std::size_t>(sched_getcpu()), &one);
        return sched_setaffinity(0, sizeof one, &one) == 0 ? Control().threads() : 0;
    };
    CHECK(std::async(std::launch::async, on_one_core).get() == 1);
}
#endif

}  // namespace sumfit::trials
