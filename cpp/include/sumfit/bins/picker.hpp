// The solvers that a split calls: for one target, and for linear programs.
#pragma once

#include <algorithm>
#include <exception>
#include <functional>
#include <new>
#include <span>
#include <utility>

#include "../pick/rounds.hpp"
#include "lp/program.hpp"
#include "number.hpp"

namespace sumfit::detail::bins {

/// The gap that a pick has at worst when no eps is given.
inline constexpr double fallback_eps = 1e-6;

/// The largest sum of positive, ascending `items` that is within `target`.
template <class Number>
struct PickRequest {
    std::span<const Number> items;
    Number target;
    Eps eps;
    bool is_pair;  ///< the target is half the sum of two parts; otherwise only a bound is wanted
};

template <class Number>
struct Picked {
    Marks marks;
    Number total;
    Number bound;
    std::exception_ptr limit;  ///< what ended the solver early; the pick and the bound still hold
};

template <class Number>
struct Picker {
    std::function<Picked<Number>(const PickRequest<Number>&, Control&)> solve;
    bool has_all_engines = true;  ///< if not, it is given pairs alone, at the caller's own eps
    SolverMaker make_solver = {};
};

inline Picked<Int> pick_in_rounds(const PickRequest<Int>& request, Control& control) {
    Instance instance(request.items, request.target, request.eps.value_or(0), control);
    Marks marks = control.buffer<std::uint8_t>(request.items.size());
    std::exception_ptr limit;
    try {
        if (!request.eps) {
            solve_in_rounds(instance, one_second_effort, control);
            instance.set_eps(fallback_eps);
        }
        if (request.eps || !instance.done()) solve_in_rounds(instance, unlimited, control);
    } catch (const TimeUp&) {
        limit = std::current_exception();
    } catch (const ResourceError&) {
        limit = std::current_exception();
    } catch (const std::bad_alloc&) {
        limit = std::current_exception();
    }
    std::ranges::copy(instance.marks(), marks.data());
    return {std::move(marks), instance.total(), instance.bound(), limit};
}

}  // namespace sumfit::detail::bins
