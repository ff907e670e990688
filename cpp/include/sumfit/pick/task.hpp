// What an engine is handed: an Instance, and what only some engines can use of the problem.
#pragma once

#include <any>
#include <cstddef>
#include <list>
#include <optional>
#include <span>
#include <string_view>
#include <utility>
#include <vector>

#include "../schemes/context.hpp"
#include "coins.hpp"
#include "instance.hpp"

namespace sumfit::detail {

/// An unbounded problem. The instance holds its lots, for the target that the bulk leaves.
struct Coins {
    Items values;  ///< within that target
    const CoinLots* lots;
};

struct Task {
    Instance& instance;  // NOLINT(*-avoid-const-or-ref-data-members): a task is never assigned
    std::optional<Coins> coins = {};
    bool may_overshoot = false;
    /// Solves an instance that an engine has made up. It is null in a task that it is solving.
    void (*solve_inner)(Instance&, Work last_effort, Control&) = nullptr;

    Work effort_in_vain = 0;  ///< rounds up to this are known to fail, and are left out

    /// A pick with the weak guarantee only, which ends the task. Marks of items, or else counts.
    std::optional<Marks> weak_marks = {};
    std::optional<Counts> weak_counts = {};
    std::vector<std::string_view> engines_tried = {};
    std::optional<SchemeStats> scheme_stats = {};
    std::list<std::any> all_notes = {};

    /// The coins, or else the items.
    [[nodiscard]] Items values() const { return coins ? coins->values : instance.items(); }
    [[nodiscard]] bool done() const { return instance.done() || weak_marks || weak_counts; }
    /// Then the complement of a pick that is too large is as good, and not too large.
    [[nodiscard]] bool is_partition() const {
        return !coins && instance.item_sum() / 2 == instance.target();
    }

    /// What an engine keeps between its tries, in a type of its own.
    template <class Notes>
    Notes& notes() {
        for (std::any& each : all_notes) {
            if (auto* found = std::any_cast<Notes>(&each)) return *found;
        }
        return all_notes.emplace_back().emplace<Notes>();
    }

    /// Keeps counts of the coins if they are within the target and the best so far.
    void offer(const Counts& counts, const Control& control) const {
        if (coins && counted_sum(coins->values, counts) <= instance.target())
            instance.offer(coins->lots->marks_of(counts, control));
    }
};

}  // namespace sumfit::detail
