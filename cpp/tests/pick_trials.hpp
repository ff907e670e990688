// Random trials of run lists, the search engines and the native solvers.
#pragma once

#include <cmath>
#include <cstddef>
#include <cstdint>
#include <vector>

#include <sumfit/pick/lattice/counted_steps.hpp>
#include <sumfit/pick/lattice/divisors.hpp>
#include <sumfit/solve.hpp>

#include "oracle.hpp"

namespace sumfit::trials {

/// The largest subset sum within `target`, from all the sums of each half.
inline Int optimum(std::span<const Int> items, Int target) {
    const Ints right = all_sums(items.subspan(items.size() / 2), target);
    Int best = 0;
    for (const Int left : all_sums(items.first(items.size() / 2), target)) {
        best = std::max(best, left + detail::up_to(right, target - left).back());
    }
    return best;
}

/// On clusters of equal items, whose gaps are about as wide as the window.
inline void try_needed_items(Draws& draws) {
    const Int slack = draws.up_to(6);
    Ints items;
    for (Int item = 100 + draws.up_to(100); items.size() < 12;) {
        items.insert(items.end(), draws.between(1, 4), item);
        item += draws.one_in(2) ? slack : 1 + draws.up_to(2 * slack + 3);
    }
    const Int target = draws.between(1, 4) * items[0] + draws.up_to(4 * slack + 8);
    Control control;
    Ints needed;
    for (const std::size_t i : detail::needed_items(items, target, slack, control))
        needed.push_back(items[i]);
    expect(optimum(needed, target) >= std::min(optimum(items, target), target - slack),
           "the needed items reach the window, or else the optimum");
}

template <class T>
void try_run_list(Draws& draws) {
    Control control;
    const Ints items =
        draw_items(draws, draws.between(0, 10), draws.among({5, 8 * int{sizeof(T)} - 8}));
    const Int total = detail::sum(items);
    const auto cap = static_cast<T>(draws.up_to(total + 1));
    const auto slack = static_cast<T>(draws.scaled(total / 8, 8));
    const Ints sums = all_sums(items, max_total);
    const auto holds_sum = [&](Int low, Int high) {
        return detail::up_to(sums, low - 1).size() < detail::up_to(sums, high).size();
    };
    detail::RunList<T> list(cap, slack, control);
    for (const Int item : items) list.add(static_cast<T>(item));
    const std::span<const detail::Run<T>> runs = list.runs();
    for (const detail::Run<T> run : runs) {
        expect(holds_sum(run.lo, run.lo) && holds_sum(run.hi, run.hi), "a run's ends are sums");
    }
    for (int probe = 0; probe < 30; ++probe) {
        const Int near = sums[draws.between(0, sums.size() - 1)];
        const auto start = static_cast<T>(near + draws.among<Int>({0, 1, -slack, -slack - 1}));
        if (start < 0 || start + slack > cap) continue;
        const bool meets = std::any_of(runs.begin(), runs.end(), [&](detail::Run<T> run) {
            return run.lo <= start + slack && start <= run.hi;
        });
        expect(meets == holds_sum(start, start + slack), "a window meets a run if it holds a sum");
        if (!meets) continue;
        std::vector<std::uint8_t> marks(items.size());
        detail::flip_window<T>(items, start, slack, marks, control);
        Int marked = 0;
        for (std::size_t i = 0; i < items.size(); ++i) marked += items[i] * marks[i];
        expect(within(marked - start, {0, slack}), "backtracking ends in the window");
    }
}

/// eps is a power of two or 0, so that the guarantee can be checked in integers.
struct Question {
    Question(Draws& draws, std::size_t most_items, int bits)
        : items(draw_items(draws, draws.between(0, most_items), bits)),
          eps_bits(draws.one_in(2) ? 127 : static_cast<int>(draws.between(1, 30))) {
        for (const Int item : items) target += draws.one_in(2) ? item : 0;
        const Int total = detail::sum(items);
        target = draws.among({target, std::max<Int>(target - 1, 0), total / 2,
                              draws.scaled(total + 1, 3), total - draws.scaled(total, 5)});
    }

    [[nodiscard]] double eps() const { return eps_bits == 127 ? 0 : std::ldexp(1, -eps_bits); }

    void check(Int total, Int bound, Int best, bool finished) const {
        expect(total <= best, "a pick is within the target");
        expect(best <= bound && bound <= target, "no pick passes the bound");
        expect(!finished || bound - total <= bound >> eps_bits, "a finished run is within eps");
    }

    Ints items;
    int eps_bits;
    Int target = 0;
};

inline int draw_width(Draws& draws) { return draws.among({4, 10, 20, 45, 58, 61, 63, 90, 120}); }

/// Nearest multiples of a step, or any weights at all; a few items are outliers.
inline std::vector<std::int64_t> draw_weights(Draws& draws, Items items) {
    const bool arbitrary = draws.one_in(3);
    const Int most = draws.between(1, 12) << draws.among({0, 0, 0, 12});
    const Int step = items.empty() ? 1 : items.back() / most + 1;
    std::vector<std::int64_t> weights;
    for (const Int item : items) {
        weights.push_back(
            static_cast<std::int64_t>(arbitrary ? draws.up_to(9) : (item + step / 2) / step));
    }
    for (std::size_t i = draws.between(0, draws.among({2U, 12U})); i > 0 && !items.empty(); --i) {
        weights[draws.between(0, items.size() - 1)] = -1;
    }
    return weights;
}

/// The parts of engines that take choices of their own. The table's rows are numbered after them.
enum class Part { greedy, differencing, slots, surrogate, divisor, steps, count };
inline constexpr std::size_t part_count = static_cast<std::size_t>(Part::count);

inline void run_part(Part part, detail::Instance& instance, Work effort, Draws& draws,
                     Control& control) {
    const Int largest = instance.items().back();
    if (part == Part::greedy) {
        detail::try_greedy(instance, control);
    } else if (part == Part::differencing) {
        detail::try_differencing(instance, draws.between(2, 5), effort, control);
    } else if (part == Part::slots) {
        detail::try_slots(instance, draws.between(2, 5), effort, control);
    } else if (part == Part::surrogate) {
        const std::vector<std::int64_t> weights = draw_weights(draws, instance.items());
        detail::try_weights(instance, weights, effort, control);
    } else if (part == Part::divisor) {
        detail::try_divisor(
            instance,
            2 + draws.scaled(largest, static_cast<std::size_t>(detail::bit_length(largest))),
            effort, control);
    } else {
        const Int step =
            draws.one_in(2) ? draws.up_to(largest) : largest / Int{draws.between(1, 12)};
        if (!detail::CountedSteps::suits(instance.items(), step)) return;
        detail::CountedSteps(instance, step, draws.up_to(largest), control)
            .improve(instance, effort, detail::solve_inner, control);
    }
}

/// Every part, and every row of the table that the rounds run.
inline constexpr std::size_t engine_count =
    part_count +
    static_cast<std::size_t>(std::ranges::count_if(detail::engines, [](const detail::Engine& each) {
        return each.turn != detail::Turn::by_name_only;
    }));

/// True if the engine, run like this, must finish.
inline bool run_engine(std::size_t number, detail::Instance& instance, Draws& draws,
                       Control& control) {
    const Work effort = std::exp2(static_cast<double>(draws.between(8, 19)));
    if (number < part_count) {
        run_part(static_cast<Part>(number), instance, effort, draws, control);
        return false;
    }
    const detail::Engine& engine = detail::engines.at(number - part_count);
    detail::Task task{.instance = instance, .solve_inner = detail::solve_inner};
    if (engine.name == "repeats" || engine.name == "wu-chen")
        detail::take_largest_first(instance, control);
    if (instance.done() || engine.work(task, control) > (engine.name == "mitm" ? 1e9 : 1e6))
        return false;
    const bool to_the_end =
        engine.turn == detail::Turn::tries && instance.items().size() <= 16 && !draws.one_in(3);
    engine.run(task, to_the_end ? unlimited : effort, control);
    return to_the_end || engine.name == "bitset" || engine.name == "mitm";
}

/// `engine` on a fresh instance, or on what another has left. True if it improved anything.
inline bool try_engine(Draws& draws, std::size_t engine) {
    Control control({.threads = 1});
    const Question question(draws, 22, draw_width(draws));
    const Int best = optimum(question.items, question.target);
    detail::Instance instance(question.items, question.target, question.eps(), control);
    const auto run = [&](std::size_t next) {
        if (instance.done()) return false;
        const Int gap = instance.bound() - instance.total();
        const bool must_finish = run_engine(next, instance, draws, control);
        Int marked = 0;
        for (std::size_t i = 0; i < instance.marks().size(); ++i) {
            marked += instance.marks()[i] != 0 ? question.items[i] : 0;
        }
        expect(marked == instance.total(), "the total is that of the marks");
        question.check(marked, instance.bound(), best, must_finish || instance.done());
        return instance.bound() - instance.total() < gap;
    };
    if (draws.one_in(2)) run(draws.between(0, part_count - 1));
    return run(engine);
}

inline void check_solution(const Solution& solution, const Question& question, const Ints& values,
                           Int best, Int most_copies) {
    Int total = 0;
    expect(solution.indices.size() == solution.counts.size(), "each index has a count");
    for (std::size_t i = 0; i < solution.indices.size(); ++i) {
        expect(i == 0 || solution.indices[i - 1] < solution.indices[i], "indices ascend");
        expect(within(solution.counts[i] - 1, {0, most_copies - 1}), "counts are allowed");
        total += values.at(solution.indices[i]) * solution.counts[i];
    }
    expect(total == solution.total && !solution.stopped, "the total is that of the pick");
    question.check(total, solution.bound, best, true);
}

/// In any order, and with a zero among them.
inline Ints as_given(Ints values, Draws& draws) {
    values.push_back(0);
    for (std::size_t i = 0; i < values.size(); ++i)
        std::swap(values[i], values[draws.between(0, i)]);
    return values;
}

inline void try_subset_sum_and_partition(Draws& draws) {
    Question question(draws, 22, draw_width(draws));
    const Ints values = as_given(question.items, draws);
    const Settings settings{.eps = question.eps()};
    check_solution(subset_sum(values, question.target, settings), question, values,
                   optimum(values, question.target), 1);
    question.target = detail::sum(values) / 2;
    check_solution(partition(values, settings), question, values, optimum(values, question.target),
                   1);
}

/// Every target up to 200, since most of them are met even by a faulty table.
inline void try_residues(Draws& draws) {
    Control control;
    const Ints items = draw_items(draws, draws.between(1, 7), 5);
    Ints repeated;
    for (const Int item : items) {
        for (Int copies = item; copies <= 200; copies *= 2) repeated.push_back(copies);
    }
    const Ints sums = all_sums(repeated, 200);
    for (Int target = items.back(); target <= 200; ++target) {
        const Vector<Int> counts = detail::counts_by_residues(items, target, control);
        Int total = 0;
        for (std::size_t i = 0; i < items.size(); ++i) total += counts[i] * items[i];
        expect(*std::min_element(counts.begin(), counts.end()) >= 0, "counts are not negative");
        expect(total == detail::up_to(sums, target).back(), "residues give the optimum");
    }
}

/// The lattice engine takes coins as so many copies each.
inline void try_steps_of_coins(Draws& draws) {
    Control control;
    constexpr Int step = 1000;
    Ints coins(draws.between(2, 4));
    for (Int& coin : coins) coin = step * (3 + draws.up_to(5)) + 300 + draws.up_to(40);
    std::ranges::sort(coins);
    const Int target = coins.front() * (3 + draws.up_to(5)) + draws.scaled(3 * step, 10);
    detail::Change change(coins, target, 0, {}, 1, control);
    change.task().solve_inner = detail::solve_inner;
    detail::try_counted_steps(change.task(), {step, detail::real(coins.front()), 40}, 1e4, control);
    expect(optimum(change.task().instance.items(), target) <= change.bound(),
           "no pick passes the bound");
}

inline void try_unbounded(Draws& draws) {
    const int bits = draws.among({3, 6, 12, 40, 63, 110});
    Question question(draws, 5, bits);
    const Int smallest = question.items.empty() ? 1 : question.items.front();
    question.target = draws.up_to(bits <= 6 ? 1000 : 14 * smallest);
    Ints doubled;
    for (const Int item : question.items) {
        for (Int copies = item; copies <= question.target; copies *= 2) doubled.push_back(copies);
    }
    const Ints values = as_given(question.items, draws);
    check_solution(unbounded_subset_sum(values, question.target, {.eps = question.eps()}), question,
                   values, optimum(doubled, question.target), question.target);
}

}  // namespace sumfit::trials
