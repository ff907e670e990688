// Closes the gap between a split's largest total and its bound, from both ends.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <stdexcept>
#include <vector>

#include "fit.hpp"
#include "next_sum.hpp"
#include "packed_fit.hpp"
#include "split.hpp"
#include "units.hpp"
#include "weakening.hpp"

namespace sumfit::detail::bins {

/// The capacity whose refutation would settle the split.
template <class Number>
Number decisive_capacity(const Split<Number>& split) {
    return split.largest() - Number(1) - split.slack();
}

/// A few capacities from the bound to `highest`. Halfway, or the highest, come first in turn.
template <class Number>
std::vector<Number> capacities_to_try(const Split<Number>& split, const Number& highest) {
    const Number reach = highest - split.bound();
    const Number eighth = reach / Number(8);
    const Number rest = reach - eighth * Number(8);
    std::vector<Number> capacities;
    for (const int eighths :
         split.fits_tried % 2 != 0 ? std::array{4, 8, 7, 1} : std::array{8, 4, 7, 1}) {
        const Number capacity =
            split.bound() + eighth * Number(eighths) + rest * Number(eighths) / Number(8);
        if (std::find(capacities.begin(), capacities.end(), capacity) == capacities.end()) {
            capacities.push_back(capacity);
        }
    }
    return capacities;
}

/// Asks `fit(capacity, allowance)` for a Fit at capacities between the bound and the best, until
/// it decides none of them or the control's work reaches `work_limit`.
///
/// A lower capacity is sooner refuted and a higher one sooner met, so several are tried. They stay
/// `blur` below the best, so that any split found is a better one.
template <class Number, class Decide>
void bisect_capacity(Split<Number>& split, const Decide& fit, const Number& blur, Work allowance,
                     Work work_limit, Control& control) {
    for (bool decided = true; decided && split.bound() <= decisive_capacity(split) - blur;) {
        for (const Number& capacity : capacities_to_try(split, decisive_capacity(split) - blur)) {
            const Work left = std::min(allowance, work_limit - control.work());
            if (left <= 0) return;
            ++split.fits_tried;
            const Fit found = fit(capacity, left);
            decided = found.complete;
            if (!decided) continue;
            if (!found.owners) {
                split.raise_bound(capacity + Number(1));
            } else if (!split.offer(*found.owners, control)) {
                throw std::logic_error("sumfit: a split within a lower capacity was no better");
            }
            break;
        }
    }
}

/// Calls `round(allowance)` with more and more work, while the gap is wider than `blur`.
template <class Number, class Round>
void in_rounds(const Split<Number>& split, const Number& blur, Work work_limit, Control& control,
               const Round& round) {
    constexpr Work first_allowance = 1e7;  // about 10 ms
    for (Work allowance = first_allowance;
         split.bound() <= decisive_capacity(split) - blur && control.work() < work_limit;
         allowance *= 4)
        round(allowance);
}

/// Few wide numbers suit weakening. Otherwise the plain search is the faster for few parts, and the
/// packing engine for many.
template <class Number>
void close_in_units(Split<Number>& split, const Units<Number>& units,
                    const SolverMaker& make_solver, Work work_limit, Control& control) {
    Weakening weakening(units.problem(), control);
    const auto weaken = [&](Int bound, Int highest, Work effort) {
        [[maybe_unused]] const NativeStep<Number> native;
        return weakening.advance(bound, highest, std::min(effort, work_limit - control.work()));
    };
    const auto fit = [&](const Number& capacity, Work allowance) {
        const Int in_units = units.count_in(capacity);
        [[maybe_unused]] const NativeStep<Number> native;
        Fit found = fit_within(units.problem(), in_units, allowance / 8, control);
        return found.complete
                   ? std::move(found)
                   : fit_by_packing(units.problem(), in_units, allowance, make_solver, control);
    };
    in_rounds(split, units.blur(), work_limit, control, [&](Work allowance) {
        bisect_capacity(split, fit, units.blur(), allowance,
                        std::min(work_limit, control.work() + 3 * allowance), control);
        // Rounded down, the best split may lie below the bound on the true amounts.
        const auto best =
            weaken(units.count_in(std::max(split.bound() - units.blur(), Number{})),
                   units.count_in(decisive_capacity(split) - units.blur()), 8 * allowance);
        if (best) split.offer(*best, control);
        split.raise_bound(units.amount_of(weakening.bound()));
    });
}

/// Fits the units, and then the true amounts if rounding hides the rest of the gap. Returns whether
/// the largest total fell.
template <class Number>
bool close_gap(Split<Number>& split, const Units<Number>& units, Work work,
               const Picker<Number>& picker, Control& control) {
    if (!split.is_open()) return false;
    const Number before = split.largest();
    const Work work_limit = control.work() + work;
    control.begin_stage("searching", work, split.gap());
    close_in_units(split, units, picker.make_solver, work_limit, control);

    const auto fit_amounts = [&](const Number& capacity, Work allowance) {
        constexpr double numbers_an_item = 4;  // a running sum, a room and two slacks
        const auto size = static_cast<double>(split.items().size());
        control.memory().require(numbers_an_item * size * heap_bytes_of(capacity));
        return Fitter<Number>(split.items(), split.parts().size(), split.equal_sizes(), capacity,
                              slowness_of(capacity), control)
            .run(allowance);
    };
    if (split.is_open() && decisive_capacity(split) - units.blur() < split.bound()) {
        bound_by_sums(split, picker, control);  // which settles it, unless sums lie that close
        in_rounds(split, Number{}, work_limit, control, [&](Work allowance) {
            bisect_capacity(split, fit_amounts, Number{}, allowance, work_limit, control);
        });
    }
    return split.largest() < before;
}

}  // namespace sumfit::detail::bins
