// The reconciler behind Python's reconcile, against every way to hand out the items.
#pragma once

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstddef>
#include <memory>
#include <span>
#include <vector>

#include "../../cpp/tests/ledger_trials.hpp"
#include "trial.hpp"

namespace sumfit::trials {

/// The items of a tie are neighbours. A target may take from the ties from `firsts` up to `ends`.
struct LedgerCall {
    Ints amounts;  ///< of each tie
    Ints stock;
    Ints targets;
    std::vector<ledger::Index> firsts;
    std::vector<ledger::Index> ends;
    Int tolerance = 0;
    Int most_items = 0;
};

/// Orders reconciliations: most matches, then most exact ones, then fewest items.
using Merit = int;
inline constexpr Merit merit_of_a_match = 1 << 12;

inline Merit merit_of(Int miss, Int items) {
    return merit_of_a_match + 32 + (miss == 0 ? 64 : 0) - static_cast<int>(items);
}

struct ItemSet {
    unsigned bits;
    Merit merit;
};

inline std::vector<ItemSet> every_match(const LedgerCall& call, std::size_t target) {
    Ints sums{-call.targets[target]};
    Int before = 0;
    for (ledger::Index tie = 0; tie < call.ends[target]; ++tie) {
        if (tie < call.firsts[target]) before += call.stock[tie];
        for (Int copy = 0; tie >= call.firsts[target] && copy < call.stock[tie]; ++copy) {
            for (std::size_t i = 0, size = sums.size(); i < size; ++i)
                sums.push_back(sums[i] + call.amounts[tie]);
        }
    }
    std::vector<ItemSet> matches;
    for (unsigned bits = 1; bits < sums.size(); ++bits) {
        if (detail::magnitude(sums[bits]) <= call.tolerance &&
            std::popcount(bits) <= call.most_items)
            matches.push_back({bits << before, merit_of(sums[bits], std::popcount(bits))});
    }
    return matches;
}

/// Each set of items that the targets but `skipped` can use up, with the most merit for it.
inline std::vector<ItemSet> every_way(const std::vector<std::vector<ItemSet>>& matches, Int items,
                                      std::size_t skipped) {
    std::vector<ItemSet> ways{{0, 0}};
    std::vector<std::size_t> place(std::size_t{1} << items);
    for (std::size_t target = 0; target < matches.size(); ++target) {
        if (target == skipped) continue;
        for (const ItemSet way : std::vector(ways)) {
            for (const ItemSet match : matches[target]) {
                if ((way.bits & match.bits) != 0) continue;
                std::size_t& at = place[way.bits | match.bits];
                if (at == 0) {
                    at = ways.size();
                    ways.push_back({way.bits | match.bits, 0});
                }
                ways[at].merit = std::max(ways[at].merit, way.merit + match.merit);
            }
        }
    }
    return ways;
}

inline LedgerCall draw_ledger(Trial& trial) {
    LedgerCall call;
    const int bits = trial.among({2, 3, 4, 6, 10, 40, 62, 116});
    const Int shift = trial.one_in(4) ? Int{1} << (bits - 1) : 0;
    std::size_t left = trial.between(trial.one_in(10) ? 1 : 5, trial.one_in(20) ? 11 : 9);
    for (const Int value : draw_values(trial, left, bits)) {
        if (left == 0) break;
        call.amounts.push_back(value - shift);
        call.stock.push_back(std::min(trial.among<std::size_t>({1, 1, 1, 1, 2, 3}), left));
        left -= static_cast<std::size_t>(call.stock.back());
    }
    const std::size_t ties = call.amounts.size();
    const bool has_dates = trial.one_in(2);
    for (std::size_t count = trial.between(1, 6); count > 0; --count) {
        const std::size_t first = has_dates ? trial.between(0, ties / 2) : 0;
        const std::size_t end = has_dates ? trial.between(first + 1, ties) : ties;
        call.firsts.push_back(static_cast<ledger::Index>(first));
        call.ends.push_back(static_cast<ledger::Index>(end));
        call.targets.push_back(trial.among({0, 0, 0, 1}));
        for (std::size_t terms = trial.between(1, 3); terms > 0; --terms)
            call.targets.back() += call.amounts[trial.between(first, end - 1)];
    }
    call.tolerance = trial.among<Int>({0, 0, 1, trial.scaled(Int{1} << bits >> 2, 6)});
    call.most_items = trial.among({1, 2, 3, 4, 11, 11});
    return call;
}

/// Too long for brute force, but target i is the sum of the items from `paid_items * i` on.
inline constexpr ledger::Index paid_items = 2;

inline LedgerCall draw_paid_ledger(Trial& trial) {
    LedgerCall call;
    const auto size = static_cast<ledger::Index>(paid_items * trial.between(6, 30));
    const auto reach = static_cast<ledger::Index>(trial.between(0, 5));
    call.amounts = draw_values(trial, size, trial.among({6, 10, 40, 114}));
    call.stock.resize(size, 1);
    for (ledger::Index first = 0; first < size; first += paid_items) {
        call.targets.push_back(detail::sum(std::span(call.amounts).subspan(first, paid_items)));
        call.firsts.push_back(first - std::min(first, reach));
        call.ends.push_back(std::min(first + paid_items + reach, size));
    }
    call.most_items = paid_items + trial.up_to(1);
    return call;
}

inline void show_call(const Trial& trial, const LedgerCall& call) {
    trial.show("amounts", call.amounts);
    trial.show("stock", call.stock);
    trial.show("targets", call.targets);
    trial.show("firsts", call.firsts);
    trial.show("ends", call.ends);
    trial.show("tolerance, most_items", Ints{call.tolerance, call.most_items});
}

/// The weights are rounded so that the items of any match weigh no less than its least weight.
inline ledger::Book book_of(const LedgerCall& call, const Ints& ranked, const Control& control) {
    const Int largest = std::max<Int>(ranked.back(), 0) + call.tolerance;
    const int shift = std::max(detail::bit_length(largest) - 56, 0);
    ledger::Book book{control.vector<ledger::Tie>(), control.vector<ledger::Target>()};
    for (std::size_t tie = 0; tie < call.amounts.size(); ++tie) {
        const Int amount = call.amounts[tie];
        book.ties.push_back(
            {static_cast<ledger::Index>(std::ranges::find(ranked, amount) - ranked.begin()),
             static_cast<ledger::Count>(call.stock[tie]),
             static_cast<ledger::Count>(-(-std::max<Int>(amount, 0) >> shift))});
    }
    for (std::size_t i = 0; i < call.targets.size(); ++i) {
        const Int least = std::max<Int>(call.targets[i] - call.tolerance, 0);
        book.targets.push_back(
            {call.firsts[i], call.ends[i], static_cast<ledger::Count>(least >> shift)});
    }
    return book;
}

/// The first items of each tie that is used.
inline unsigned bits_of(std::span<const ledger::Use> uses, const LedgerCall& call) {
    unsigned bits = 0;
    for (const auto [tie, copies] : uses) {
        expect(copies > 0 && copies <= call.stock.at(tie), "a use is in stock");
        bits |= ((1U << copies) - 1) << detail::sum(std::span(call.stock).first(tie));
    }
    return bits;
}

inline void check_verdict(const ledger::Reconciler& reconciler, const LedgerCall& call,
                          const std::vector<std::vector<ItemSet>>& matches, ledger::Index target) {
    const ledger::Assignment& assignment = reconciler.desk().assignment;
    const std::vector<ItemSet> others = every_way(matches, detail::sum(call.stock), target);
    const auto matches_as_many = [&](const ItemSet& match) {
        return std::ranges::any_of(others, [&](const ItemSet& way) {
            return (way.bits & match.bits) == 0 &&
                   1 + way.merit / merit_of_a_match >= assignment.matched();
        });
    };
    const unsigned own = bits_of(assignment.of(target).uses, call);
    const bool has_rival = std::ranges::any_of(matches[target], [&](const ItemSet& match) {
        return match.bits != own && matches_as_many(match);
    });
    expect(has_rival == (reconciler.doubts().of(target) == ledger::Verdict::ambiguous),
           "a match is ambiguous just if it has a rival");
    if (!has_rival) return;
    const auto other = std::ranges::find(
        matches[target], bits_of(reconciler.doubts().other(target), call), &ItemSet::bits);
    expect(other != matches[target].end() && matches_as_many(*other), "an alternative is one");
}

/// Unless it ran out of effort, it must have settled everything.
inline void check_reconciler(const ledger::Reconciler& reconciler, const LedgerCall& call,
                             bool had_enough_effort) {
    std::vector<std::vector<ItemSet>> matches;
    for (std::size_t i = 0; i < call.targets.size(); ++i) matches.push_back(every_match(call, i));
    const ledger::Assignment& assignment = reconciler.desk().assignment;
    Ints left = call.stock;
    Merit merit = 0;
    for (ledger::Index target = 0; target < matches.size(); ++target) {
        if (!assignment.has_match(target)) continue;
        const auto uses = assignment.of(target).uses;
        const auto own = std::ranges::find(matches[target], bits_of(uses, call), &ItemSet::bits);
        expect(own != matches[target].end(), "a target's items match it");
        merit += own->merit;
        for (const auto [tie, copies] : uses) left[tie] -= copies;
        if (reconciler.doubts().of(target) != ledger::Verdict::open) {
            check_verdict(reconciler, call, matches, target);
        } else {
            expect(!had_enough_effort, "each match is judged");
        }
    }
    expect(std::ranges::min(left) >= 0, "no item is used twice");
    expect(assignment.matched() == merit / merit_of_a_match, "the matches are counted");
    const Merit best =
        std::ranges::max(every_way(matches, detail::sum(call.stock), SIZE_MAX), {}, &ItemSet::merit)
            .merit;
    expect(best / merit_of_a_match <= reconciler.bound(), "none matches more than the bound");
    expect(!had_enough_effort || assignment.matched() == reconciler.bound(), "the bound is met");
    expect(!had_enough_effort || merit == best, "exact and short matches are preferred");
}

inline void check_paid_ledger(const ledger::Reconciler& reconciler, const LedgerCall& call) {
    const ledger::Assignment& assignment = reconciler.desk().assignment;
    expect(reconciler.bound() == std::ssize(call.targets), "none matches more than the bound");
    Ints left = call.stock;
    for (ledger::Index target = 0; target < call.targets.size(); ++target) {
        if (!assignment.has_match(target)) continue;
        Int total = 0;
        Int items = 0;
        Int own_items = 0;
        for (const auto [tie, copies] : assignment.of(target).uses) {
            expect(call.firsts[target] <= tie && tie < call.ends[target], "an item is allowed");
            left[tie] -= copies;
            total += call.amounts[tie] * copies;
            items += copies;
            own_items += tie / paid_items == target ? 1 : 0;
        }
        expect(total == call.targets[target] && items <= call.most_items,
               "a target's items match it");
        expect((items == paid_items && own_items == items) ||
                   assignment.matched() < reconciler.bound() ||
                   reconciler.doubts().of(target) != ledger::Verdict::certain,
               "a certain match is the true one");
    }
    expect(std::ranges::min(left) >= 0, "no item is used twice");
}

inline void soak_reconcile(Trial& trial) {
    const bool is_long = trial.one_in(50);
    const LedgerCall call = is_long ? draw_paid_ledger(trial) : draw_ledger(trial);
    show_call(trial, call);
    Ints ranked = call.amounts;
    std::ranges::sort(ranked);
    ranked.erase(std::unique(ranked.begin(), ranked.end()), ranked.end());
    std::vector<ledger::Sums> sums;
    for (const Int target : call.targets)
        sums.push_back({target - call.tolerance, target, target + 1, target + call.tolerance + 1});
    constexpr int usual_halvings = 6;        // with all its effort, a hard one takes seconds
    constexpr Work least_allowance = 1.5e6;  // of any step at that effort
    const int effort_halvings = is_long           ? 10
                                : trial.one_in(8) ? static_cast<int>(trial.between(12, 24))
                                                  : usual_halvings;
    trial.show("effort_halvings", effort_halvings);

    Control control({.threads = 1});
    ledger::Reconciler reconciler(
        book_of(call, ranked, control),
        ledger::NativePicks{ranked, sums, static_cast<ledger::Count>(call.most_items)}, control);
    const auto no_solver = [](Control& /*same*/) { return std::unique_ptr<bins::ProgramSolver>(); };
    reconciler.run(no_solver, std::ldexp(1, -effort_halvings), false);
    trial.was_cut_short = reconciler.desk().assignment.matched() < reconciler.bound();
    if (is_long) return check_paid_ledger(reconciler, call);
    check_reconciler(reconciler, call,
                     effort_halvings == usual_halvings && control.work() < least_allowance);
}

}  // namespace sumfit::trials
