// Fork and join. No thread outlives a call, so a process may fork between calls.
#pragma once

#include <algorithm>
#include <atomic>
#include <cstddef>
#include <exception>
#include <system_error>
#include <thread>
#include <vector>

#include "control.hpp"

namespace sumfit::detail {

/// Calls `task(i)` for each i in [0, count), in any order, on up to `threads` threads, of which
/// the caller is one. The first exception cancels the tasks not yet begun and is rethrown.
/// Only the caller's thread sees Ctrl-C, so a task should last well under 0.1 s.
template <class Task>
void parallel_for(std::size_t count, unsigned threads, const Task& task) {
    std::atomic<std::size_t> next{0};
    std::atomic_flag failed;
    std::exception_ptr failure;
    const auto drain = [&] {
        try {
            for (std::size_t i = next++; i < count; i = next++) task(i);
        } catch (...) {
            next = count;
            if (!failed.test_and_set()) failure = std::current_exception();
        }
    };
    std::vector<std::thread> helpers;
    const std::size_t wanted = std::min<std::size_t>(threads, count);
    if (wanted > 1) helpers.reserve(wanted - 1);
    while (helpers.size() + 1 < wanted) {
        try {
            helpers.emplace_back(drain);
        } catch (const std::system_error&) {
            break;  // the threads that did start share the work
        }
    }
    drain();
    for (std::thread& helper : helpers) helper.join();
    if (failure) std::rethrow_exception(failure);
}

}  // namespace sumfit::detail
