// Points a meet in the middle at an instance's bound.
#pragma once

#include <utility>
#include <vector>

#include "../instance.hpp"
#include "four_lists.hpp"

namespace sumfit::detail {

/// Offers the instance the best choices that `effort` finds, where `base` is already taken and
/// `to_marks` turns choices into a pick. Returns true if no better choices exist.
template <class ToMarks>
bool aim(Instance& instance, ChoiceProblem problem, Int base, Work effort, Control& control,
         const ToMarks& to_marks) {
    problem.limit = instance.bound() - base;
    problem.floor = instance.total() - base;
    problem.enough = instance.goal() - base;
    return meet_in_middle(std::move(problem), effort, control,
                          [&](const Choices& choices) { instance.offer(to_marks(choices)); });
}

/// The same for a search, which proves nothing. Where eps leaves room, it rounds the options up to
/// fit machine words, which halves the time.
template <class ToMarks>
void aim_in_words(Instance& instance, ChoiceProblem problem, Int base, Work effort,
                  Control& control, const ToMarks& to_marks) {
    Int largest = 0;
    Int groups = 0;
    for (const std::vector<Options>& quarter : problem.quarters) {
        for (const Options& options : quarter) largest += options.back();
        groups += quarter.size();
    }
    int shift = bit_length(largest + (largest >> 20)) - word_bits;  // with room for the rounding
    if (shift < 0 || (instance.bound() - instance.goal()) >> shift < 2 * groups) shift = 0;
    const Int unit = Int{1} << shift;
    for (std::vector<Options>& quarter : problem.quarters) {
        for (Options& options : quarter) {
            for (Int& option : options) option = (option + unit - 1) >> shift;
        }
    }
    const Int rounding = shift == 0 ? 0 : groups;
    problem.limit = (instance.bound() - base) >> shift;
    problem.floor = (instance.total() - base) >> shift;
    problem.enough = ((instance.goal() - base + unit - 1) >> shift) + rounding;
    meet_in_middle(std::move(problem), effort, control,
                   [&](const Choices& choices) { instance.offer(to_marks(choices)); });
}

}  // namespace sumfit::detail
