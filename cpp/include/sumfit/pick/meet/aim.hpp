// Points a meet in the middle at an instance's bound.
#pragma once

#include <utility>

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

}  // namespace sumfit::detail
