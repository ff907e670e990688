// The largest total is a sum of the items, so it is no less than the next such sum from the bound.
#pragma once

#include <algorithm>
#include <cstddef>
#include <span>

#include "picker.hpp"
#include "split.hpp"

namespace sumfit::detail::bins {

/// `found` with the least further item that takes it to `target`, or else `fallback`.
template <class Number>
Number topped_up(std::span<const Number> items, const Picked<Number>& found, const Number& target,
                 const Number& fallback) {
    if (target <= found.total) return found.total;
    const auto enough = std::lower_bound(items.begin(), items.end(), target - found.total);
    for (auto i = static_cast<std::size_t>(enough - items.begin()); i < items.size(); ++i) {
        if (found.marks[i] == 0) return found.total + items[i];
    }
    return fallback;
}

/// Closes in on the next sum with the largest sums under ceilings just above the bound.
///
/// A probe finds a lower sum, or proves that there is none up to its ceiling, or cannot tell: its
/// sum is just short of the bound and its own bound is not. Returns false after two of those.
template <class Number>
bool probe_next_sum(Split<Number>& split, Eps wanted, const Picker<Number>& picker,
                    Control& control) {
    constexpr Work exact_work = 1e9;  // with no eps, what a call may spend before probes are rough
    constexpr double sharper = 64;    // how much finer a probe is repeated, when it could not tell
    const std::span<const Number> items = split.positive_items();
    const Number target = split.bound();
    const Number one(1);
    Number reached = split.largest();  // the least sum known from the target up
    Number stride{};
    double goal = wanted.value_or(0);
    Eps eps = wanted ? Eps(goal / 2) : wanted;
    bool confirm = false;
    bool sharpened = false;
    const auto is_settled = [&] {
        return reached - split.bound() <= share_of(goal, split.bound());
    };
    while (!is_settled()) {
        const Number bound = split.bound();
        // Were there no sum this far above the bound, the probing would be over.
        const Number decisive = reached - share_of(goal / 2, bound) - one - bound;
        const Number reach = confirm ? decisive : std::min(stride, decisive / Number(2));
        const Number ceiling = bound + std::max(reach, share_of(goal, bound));
        const Picked<Number> found = picker.solve({items, ceiling, eps, false}, control);
        const bool proven = found.bound < bound;
        const bool improved = target <= found.total;
        if (proven) split.raise_bound(ceiling + one);
        if (found.limit) return true;
        reached = std::min(reached, topped_up(items, found, target, reached));
        stride =
            std::max(Number(4) * std::min(stride, split.whole() / Number(4)), target - found.total);
        confirm = improved && !confirm;
        if (!eps && (found.total < found.bound || control.work() > exact_work)) {
            goal = fallback_eps;
            eps = fallback_eps / 2;
        } else if (!proven && !improved) {
            if (sharpened) return is_settled();
            eps = eps.value_or(fallback_eps) / sharper;
            sharpened = true;
        }
    }
    return true;
}

/// What the next sum leaves out is the largest sum within the rest.
template <class Number>
void bound_by_left_out(Split<Number>& split, Eps eps, const Picker<Number>& picker,
                       Control& control) {
    const Number rest = split.whole() - split.bound();
    const double needed = rebased(eps.value_or(fallback_eps), split.bound(), rest);
    const auto solve_to = [&](Eps each) {
        Picked<Number> found = picker.solve({split.positive_items(), rest, each, false}, control);
        split.raise_bound(split.whole() - found.bound);
        return found.limit || found.bound - found.total <= share_of(fallback_eps, split.bound());
    };
    if (eps || !solve_to(std::nullopt)) solve_to(needed);
}

/// If the solver meets the memory limit here, the bound is only weaker.
template <class Number>
void bound_by_sums(Split<Number>& split, const Picker<Number>& picker, Control& control) {
    // Past both of these sizes, a few solves near the bound cost less than one near the whole.
    constexpr std::size_t probe_from_items = 64;
    constexpr int probe_from_ratio = 8;
    if (!picker.has_all_engines || !split.is_open() || split.bound() == split.items().back())
        return;
    const Eps eps = split.eps() ? Eps(*split.eps() / 4) : std::nullopt;
    const bool probes = split.positive_items().size() > probe_from_items &&
                        (split.whole() - Number(1)) / Number(probe_from_ratio) >= split.bound();
    control.begin_stage("bounding", one_second_effort, split.gap());
    try {
        control.within_stage([&] {
            if (!probes || !probe_next_sum(split, eps, picker, control)) {
                bound_by_left_out(split, eps, picker, control);
            }
        });
    } catch (const ResourceError&) {  // NOLINT(bugprone-empty-catch): the fits need less memory
    }
    control.check();
}

}  // namespace sumfit::detail::bins
