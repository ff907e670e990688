// The default method: rounds of growing effort, so that the cheapest proof comes first.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <exception>
#include <optional>
#include <string_view>

#include "greedy.hpp"
#include "table.hpp"

namespace sumfit::detail {

inline constexpr Work first_effort = 1e4;
inline constexpr Work effort_growth = 4;
/// The last round of about a second's work: its engines take several times its effort together.
inline constexpr Work one_second_effort = 1e9 / 6;
inline constexpr Work hopeless_effort = 1e15;  // over a week

/// An engine's work is predicted once, and again after it has run. One that the memory limit
/// refuses drops out.
class Rounds {
public:
    Rounds(Task& task, Control& control) : task_(&task), control_(&control) {}

    /// Returns the name of the engine that finished, or nothing if none did by `last_effort`.
    std::string_view run(Work last_effort, Turn last_turn = Turn::tries) {
        constexpr Work largest_first_effort = 2e6;
        if (last_turn != Turn::picks) {
            if (const Engine* engine = cheaper_than_a_search();
                engine != nullptr && finishes(*engine, first_effort))
                return engine->name;
        }
        Work effort = first_effort;
        const Work one_pass = 4 * real(task_->instance.items().size());
        while (effort < std::min(one_pass, largest_first_effort) || effort <= task_->effort_in_vain)
            effort *= effort_growth;
        for (; effort <= std::min(last_effort, hopeless_effort); effort *= effort_growth) {
            for (const Turn turn : {Turn::picks, Turn::proofs, Turn::tries}) {
                if (turn > last_turn) break;
                if (const std::string_view name = take_turn(turn, effort); !name.empty())
                    return name;
            }
        }
        if (last_effort >= hopeless_effort && refusal_) std::rethrow_exception(refusal_);
        return {};
    }

    /// Runs only the engines that predict a whole run, the cheapest first, for as long as one would
    /// be due by `last_effort`. One that may fail gets a part of that.
    std::string_view run_those_in_reach(Work last_effort) {
        constexpr double unsure_share = 0.25;
        for (;;) {
            const Engine* cheapest = nullptr;
            for (const Engine& engine : engines) {
                const double share = engine.turn == Turn::picks ? unsure_share : 1;
                if (engine.patience == sure && work(engine) <= sure * share * last_effort &&
                    (cheapest == nullptr || work(engine) < work(*cheapest)))
                    cheapest = &engine;
            }
            if (cheapest == nullptr) return {};
            if (finishes(*cheapest, work(*cheapest))) return cheapest->name;
        }
    }

private:
    const Engine* cheaper_than_a_search() {
        constexpr std::size_t few_items = 16;  // seeing all their subsets costs no more
        const Engine& bitset = engine_named("bitset");
        if (work(bitset) <= least_search_effort) return &bitset;
        return task_->instance.items().size() <= few_items ? &engine_named("mitm") : nullptr;
    }

    std::string_view take_turn(Turn turn, Work effort) {
        std::array<const Engine*, engines.size()> due{};
        std::size_t count = 0;
        for (const Engine& engine : engines) {
            const bool is_awake = engine.first_effort <= effort && effort <= engine.last_effort;
            if (engine.turn != turn || !is_awake || work(engine) > engine.patience * effort)
                continue;
            std::size_t place = count++;
            for (; place > 0 && work(*due[place - 1]) > work(engine); --place)
                due[place] = due[place - 1];
            due[place] = &engine;
        }
        for (std::size_t i = 0; i < count; ++i) {
            if (finishes(*due[i], effort)) return due[i]->name;
        }
        return {};
    }

    bool finishes(const Engine& engine, Work effort) {
        auto& tried = task_->engines_tried;
        if (std::ranges::find(tried, engine.name) == tried.end()) tried.push_back(engine.name);
        if (task_->solve_inner != nullptr) {
            control_->begin_stage(engine.name, std::max(predicted(engine).value_or(0), effort),
                                  task_->instance.gap());
        }
        predicted(engine).reset();
        unless_refused(engine, [&] { engine.run(*task_, engine.patience * effort, *control_); });
        return task_->done();
    }

    Work work(const Engine& engine) {
        std::optional<Work>& known = predicted(engine);
        if (!known) unless_refused(engine, [&] { known = engine.work(*task_, *control_); });
        return known.value_or(unlimited);
    }

    template <class Body>
    void unless_refused(const Engine& engine, const Body& body) {
        try {
            body();
        } catch (const ResourceError&) {
            predicted(engine) = unlimited;
            refusal_ = std::current_exception();
        }
    }

    std::optional<Work>& predicted(const Engine& engine) {
        return predicted_[static_cast<std::size_t>(&engine - engines.data())];
    }

    Task* task_;
    Control* control_;
    std::array<std::optional<Work>, engines.size()> predicted_{};
    std::exception_ptr refusal_;
};

inline void solve_inner(Instance& instance, Work last_effort, Control& control) {
    Task task{instance};
    try_greedy(instance, control);
    if (!instance.done()) Rounds(task, control).run(std::max(last_effort, first_effort));
}

/// Greedy picks and bounds, then rounds. Returns the name of what finished, or nothing if the task
/// is still open after the round of `last_effort`. With no last round it throws ResourceError
/// instead, if the memory limit was the cause.
inline std::string_view solve_in_rounds(Task& task, Work last_effort, Control& control) {
    task.solve_inner = solve_inner;
    control.begin_stage("greedy", 4 * real(task.instance.items().size()), unlimited);
    try_greedy(task.instance, control);
    return task.done() ? "greedy" : Rounds(task, control).run(last_effort);
}

/// For an exact task on amounts that are only shown to a relative `resolution`. The optimum is
/// sought briefly, and further only if an engine predicts that it is within about a second's reach.
inline std::string_view solve_to_resolution(Task& task, double resolution, Control& control) {
    const Work brief =
        std::clamp(2000 * real(task.instance.items().size()), 1e6, one_second_effort);
    std::string_view name = solve_in_rounds(task, brief, control);
    if (name.empty()) name = Rounds(task, control).run_those_in_reach(one_second_effort);
    if (!name.empty()) return name;
    task.instance.set_eps(resolution);
    return task.done() ? "auto" : Rounds(task, control).run(one_second_effort);
}

inline void solve_in_rounds(Instance& instance, Work last_effort, Control& control) {
    Task task{instance};
    solve_in_rounds(task, last_effort, control);
}

}  // namespace sumfit::detail
