// The search for a pick that meets the bound. It proves nothing, and settles most ordinary input.
#pragma once

#include <algorithm>

#include "../search/cores.hpp"
#include "../task.hpp"

namespace sumfit::detail {

/// A smaller search costs as much, and often fails.
inline constexpr Work least_search_effort = 16000;

inline Work search_work(Task& /*task*/, Control& /*control*/) { return 0; }

inline void run_search(Task& task, Work effort, Control& control) {
    search_cores(task.instance, std::max(effort, least_search_effort), control);
}

}  // namespace sumfit::detail
