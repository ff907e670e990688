// Divides the items of two parts anew, with the one-target solver.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <exception>
#include <optional>
#include <span>
#include <utility>

#include "picker.hpp"
#include "split.hpp"

namespace sumfit::detail::bins {

/// The items of two parts, ascending.
template <class Number>
struct Pair {
    Vector<std::uint32_t> members;
    Vector<Number> amounts;
    Number whole;
    Number largest;  ///< the larger of the two totals
};

/// How far the larger half may be above its bound. Nothing asks for a bounded effort.
template <class Number>
using Allowed = std::optional<Number>;

template <class Number>
Pair<Number> pair_of(const Split<Number>& split, const Part<Number>& a, const Part<Number>& b,
                     Control& control) {
    const std::size_t size = a.members.size() + b.members.size();
    Pair<Number> pair{control.vector<std::uint32_t>(size), control.vector<Number>(),
                      a.total + b.total, std::max(a.total, b.total)};
    std::ranges::merge(a.members, b.members, pair.members.begin());
    pair.amounts.reserve(size + 1);  // equal halves may add a zero
    polled_for(size, 2, control,
               [&](std::size_t i) { pair.amounts.push_back(split.items()[pair.members[i]]); });
    return pair;
}

/// The smaller half of positive `amounts` that add up to `whole`.
template <class Number>
Picked<Number> pick_half(std::span<const Number> amounts, const Number& whole,
                         const Allowed<Number>& allowed, const Picker<Number>& picker,
                         Control& control) {
    const Number half = whole / Number(2);
    // An error below one unit is none, and engines that only approximate can still be asked for it.
    Eps eps;
    if (allowed) eps = rebased(0.5, *allowed + *allowed + Number(1), half);
    return picker.solve({amounts, half, eps, true}, control);
}

/// The marks leave out the leading zeros.
template <class Number>
Picked<Number> halve_freely(const Pair<Number>& pair, const Allowed<Number>& allowed,
                            const Picker<Number>& picker, Control& control) {
    const auto positive = std::upper_bound(pair.amounts.begin(), pair.amounts.end(), Number{});
    return pick_half<Number>({positive, pair.amounts.end()}, pair.whole, allowed, picker, control);
}

/// An odd count gets a leading zero, which has a mark too. Then a constant is added to every
/// amount, so large that halves of unequal size are worse than the halves so far. Should the solver
/// end on such halves, the total is given as 0.
template <class Number>
Picked<Number> halve_equally(Pair<Number>& pair, Allowed<Number> allowed,
                             const Picker<Number>& picker, Control& control) {
    Vector<Number>& amounts = pair.amounts;
    if (amounts.size() % 2 != 0) amounts.insert(amounts.begin(), Number{});
    const std::size_t size = amounts.size() / 2;
    const Number least = amounts.front();
    const Number unevenness = pair.largest - (pair.whole - pair.largest);
    const Number lowest = total_of(std::span<const Number>(amounts).first(size + 1));
    const Number most_for_fewer = pair.whole - lowest - lowest + least + least;
    const Number raise =
        std::max(Number(1), most_for_fewer + Number(2) * (unevenness + Number(1))) - least;
    polled_for(amounts.size(), slowness_of(pair.whole), control,
               [&](std::size_t i) { amounts[i] = amounts[i] + raise; });
    const Number lift = Number(size) * raise;
    if (allowed) allowed = std::min(*allowed, unevenness / Number(2));
    Picked<Number> half =
        pick_half<Number>(amounts, pair.whole + lift + lift, allowed, picker, control);
    const auto unmarked = static_cast<std::size_t>(std::ranges::count(half.marks.span(), 0));
    half.total = unmarked == size ? half.total - lift : Number{};
    half.bound = half.bound - lift;
    return half;
}

/// Halves the items of two parts, and keeps the halves if they are more even. With no other parts,
/// their bound is the split's.
template <class Number>
void halve_pair(Split<Number>& split, std::size_t heavy, std::size_t light,
                const Allowed<Number>& allowed, const Picker<Number>& picker, Control& control) {
    Pair<Number> pair = pair_of(split, split.parts()[heavy], split.parts()[light], control);
    const Picked<Number> half = split.equal_sizes() ? halve_equally(pair, allowed, picker, control)
                                                    : halve_freely(pair, allowed, picker, control);
    ++split.pairs_solved;
    if (split.parts().size() == 2) split.raise_bound(pair.whole - half.bound);
    if (pair.whole - half.total < pair.largest) {
        const std::size_t size = pair.members.size();
        const auto marks = half.marks.span().last(std::min(size, half.marks.size()));
        const std::size_t zeros = size - marks.size();
        const auto unmarked = zeros + static_cast<std::size_t>(std::ranges::count(marks, 0));
        Part<Number> larger{control.vector<std::uint32_t>(), pair.whole - half.total};
        Part<Number> smaller{control.vector<std::uint32_t>(), half.total};
        larger.members.reserve(unmarked);
        smaller.members.reserve(size - unmarked);
        for (std::size_t i = 0; i < size; ++i) {
            const bool marked = i >= zeros && marks[i - zeros] != 0;
            (marked ? smaller : larger).members.push_back(pair.members[i]);
        }
        split.replace_pair(heavy, std::move(larger), light, std::move(smaller));
    }
    if (half.limit) std::rethrow_exception(half.limit);
}

}  // namespace sumfit::detail::bins
