// Reconciliations against every assignment, and the lister of short picks against the matcher.
#pragma once

#include <algorithm>
#include <cstddef>
#include <map>
#include <memory>
#include <set>
#include <vector>

#include <sumfit/ledger/native_picks.hpp>
#include <sumfit/ledger/reconcile.hpp>

#include "pack_trials.hpp"

namespace sumfit::trials {

namespace ledger = detail::ledger;

/// Returns whether there was a match.
inline bool try_short_sums(Draws& draws) {
    namespace match = detail::match;
    Control control;
    const Int top = draws.among<Int>({20, 1000, Int{1} << 50});
    const Int least = draws.among<Int>({1, 0, -top / 4, -top});
    std::set<Int> distinct;
    for (std::size_t i = draws.between(1, 14); i > 0; --i)
        distinct.insert(least + draws.up_to(top));
    const Ints values(distinct.begin(), distinct.end());
    std::vector<match::Count> stock(values.size());
    for (match::Count& each : stock) each = draws.among({1, 1, 2, 5});
    Int low = 0;
    for (std::size_t i = draws.between(1, 4); i > 0; --i)
        low += values[draws.between(0, values.size() - 1)];
    const Int width = draws.one_in(2) ? 0 : draws.scaled(top / 4, 8);
    low -= draws.up_to(width);
    const match::Request request{
        values, stock, {low, low + width, 1, static_cast<match::Count>(draws.between(3, 5)), true}};
    std::vector<std::vector<match::Take>> picks;
    const auto keep = [&](const match::Turn& turn) {
        if (turn) std::ranges::sort(picks.emplace_back(turn->begin(), turn->end()));
        return true;
    };
    match::list_matches(request, control, keep);
    auto wanted = std::exchange(picks, {});
    ledger::ShortSums(request, keep, control).run();
    std::ranges::sort(wanted);
    std::ranges::sort(picks);
    expect(picks == wanted, "the short picks differ from the matcher's");
    return !picks.empty();
}

/// Up to seven items in ties. A set of items is its bits.
struct SmallLedger {
    SmallLedger(Draws& draws, const Control& control)
        : book{control.vector<ledger::Tie>(), control.vector<ledger::Target>()} {
        Ints items;
        const std::size_t last_rank = draws.among({3U, 7U});
        for (const std::size_t size = draws.between(3, 6); items.size() < size;) {
            const auto rank = static_cast<ledger::Index>(draws.between(0, last_rank));
            const auto weight = static_cast<ledger::Count>(std::max<Int>(amounts[rank], 0));
            book.ties.push_back({rank, draws.one_in(5) ? 2 : 1, weight});
            items.insert(items.end(), static_cast<std::size_t>(book.ties.back().stock),
                         amounts[rank]);
            starts.push_back(items.size());
        }
        const std::size_t size = book.ties.size();
        const std::size_t reach = draws.between(1, 3);  // the higher, the wider the stretches
        for (std::size_t i = draws.between(1, 6); i > 0; --i) {
            const auto first = static_cast<ledger::Index>(draws.between(0, size - 1) / reach);
            const auto end =
                static_cast<ledger::Index>(size - draws.between(0, size - 1 - first) / reach);
            const auto any_item = [&] {
                return items[draws.between(starts[first], starts[end] - 1)];
            };
            Int sum = draws.one_in(2) ? any_item() : 0;
            sum = std::max<Int>(sum + any_item(), 1);
            book.targets.push_back({first, end, static_cast<ledger::Count>(sum)});
            sums.push_back({sum, sum, sum + 1, sum + 1});
            picks.emplace_back();
            for (unsigned set = 0; set < 1U << starts[end]; set += 1U << starts[first]) {
                Int total = 0;
                for (std::size_t item = 0; item < items.size(); ++item)
                    total += (set >> item & 1) * items[item];
                if (total == sum) picks.back().push_back(set);
            }
        }
    }

    /// The most targets, but for `skipped`, that avoid the items `used`.
    [[nodiscard]] int most(std::size_t skipped = SIZE_MAX, unsigned used = 0) const {
        std::vector<int> best(std::size_t{1} << starts.back());  // within each set
        for (std::size_t target = 0; target < picks.size(); ++target) {
            for (std::size_t set = best.size(); target != skipped && set-- > 0;) {
                for (const unsigned pick : picks[target]) {
                    if ((pick & set) == pick) best[set] = std::max(best[set], 1 + best[set ^ pick]);
                }
            }
        }
        return best[(best.size() - 1) ^ used];
    }

    /// The first items of each tie.
    [[nodiscard]] unsigned set_of(std::span<const ledger::Use> uses) const {
        unsigned set = 0;
        for (const auto [tie, copies] : uses) set |= ((1U << copies) - 1) << starts[tie];
        return set;
    }

    [[nodiscard]] ledger::NativePicks lister() const { return {amounts, sums, 8}; }

    void check_verdicts(const ledger::Assignment& assignment, const ledger::Doubts& doubts) const {
        for (ledger::Index target = 0; target < picks.size(); ++target) {
            const auto does_as_well = [&](unsigned pick) {
                return 1 + most(target, pick) >= assignment.matched();
            };
            const unsigned own = set_of(assignment.of(target).uses);
            const bool has_other = std::ranges::any_of(
                picks[target], [&](unsigned pick) { return pick != own && does_as_well(pick); });
            if (doubts.of(target) == ledger::Verdict::certain)
                expect(own != 0 && !has_other, "a certain match has an alternative");
            if (doubts.of(target) == ledger::Verdict::ambiguous)
                expect(own != 0 && has_other && does_as_well(set_of(doubts.other(target))),
                       "an alternative matches fewer");
        }
    }

    Ints amounts{-3, 1, 2, 3, 4, 5, 7, 10};
    ledger::Book book;
    std::vector<std::size_t> starts{0};  // of each tie among the items
    std::vector<ledger::Sums> sums;
    std::vector<std::vector<unsigned>> picks;  // of each target
};

/// Some lists are cut short, for a while or for good, and time may run out at any question. What is
/// claimed must hold all the same.
inline void try_reconciling(Draws& draws) {
    Control control;
    const SmallLedger small(draws, control);
    struct Cut {
        std::size_t until;  // the length of list that is asked for
        std::size_t picks;
    };
    std::vector<Cut> cuts(small.picks.size());
    for (Cut& cut : cuts)
        cut = {draws.among<std::size_t>({0, 0, 0, 100, 1000, SIZE_MAX}), draws.between(0, 2)};
    const Work last = draws.among({1e4, 1e5, 5e5, 5e5}) * detail::real(draws.between(1, 4));
    const auto list = [&](const ledger::Question& question, const ledger::Receiver& receive,
                          Control& same) {
        if (same.work() > last) throw TimeUp();
        const Cut cut = cuts[question.target];
        std::size_t left = question.most < cut.until ? cut.picks : SIZE_MAX;
        const auto some = [&](auto takes, double miss) {
            return left-- > 0 && receive(takes, miss);
        };
        return small.lister()(question, some, same);
    };
    ledger::Reconciler reconciler(small.book, list, control);
    try {
        reconciler.run({}, draws.among({1e-5, 1e-4, 3e-4}), draws.one_in(2));
    } catch (const TimeUp&) {  // NOLINT(bugprone-empty-catch): the claims are checked below
    }

    const ledger::Assignment& assignment = reconciler.desk().assignment;
    expect(assignment.matched() <= small.most() && small.most() <= reconciler.bound(),
           "the bound is wrong");
    small.check_verdicts(assignment, reconciler.doubts());
}

/// The lists, the search and the bounds, each by itself and with any effort.
inline void try_ledger_proofs(Draws& draws) {
    using Outcome = ledger::Search::Outcome;
    Control control;
    const SmallLedger small(draws, control);
    ledger::Desk desk(small.book, small.lister(), control);
    auto targets = control.vector<ledger::Index>();
    for (ledger::Index target = 0; target < small.picks.size(); ++target) {
        targets.push_back(target);
        desk.list(target, 2);
        const auto stock = [&](ledger::Index tie) { return small.book.ties[tie].stock; };
        const ledger::Candidates few = desk.lister.list(target, stock, draws.between(1, 6), 1e9);
        expect(!few.is_whole || few.size() == desk.lists[target].size(), "a whole list is short");
    }
    const int most = small.most();
    auto is_seen = control.vector<std::uint8_t>(small.book.ties.size());
    const Vector<ledger::Index> ties = usable_ties(desk, targets, is_seen);
    WildSolver solver(draws);
    expect(most <= bound_by_weight(desk, targets, ties), "the weights allow too few");
    for (int i = 0; i < 16; ++i) {
        expect(most <= ledger::Relaxation(desk, targets, ties, solver, 0).bound(),
               "the prices allow too few");
    }
    ledger::Search search(desk, targets);
    expect(search.run({most}, draws.among({0.0, 500.0})) != Outcome::none, "haste proved too much");
    expect(search.run({most}, unlimited) == Outcome::found, "the search missed a way");
    expect(search.run({most + 1}, unlimited) == Outcome::none, "the search found too many");
}

/// Verdicts hold for matches that are not the most, from lists that are not whole, with any effort.
inline void try_doubts(Draws& draws) {
    Control control;
    const SmallLedger small(draws, control);
    const std::size_t cut = draws.between(0, 7);
    const auto list = [&](const ledger::Question& question, const ledger::Receiver& receive,
                          Control& same) {
        bool is_first = true;
        const auto only_one = [&](auto takes, double miss) {
            return std::exchange(is_first, false) && receive(takes, miss);
        };
        return small.lister()(question, question.target == cut ? only_one : receive, same);
    };
    ledger::Desk desk(small.book, list, control);
    auto targets = control.vector<ledger::Index>();
    for (ledger::Index target = 0; target < small.picks.size(); ++target) {
        targets.push_back(target);
        desk.list(target, 0);
        const ledger::Candidates& own = desk.lists[target];
        const std::size_t row = draws.between(0, own.size());
        if (row < own.size() && desk.assignment.has_room_for(own[row].uses))
            desk.assignment.give(target, own[row]);
    }
    desk.assignment.keep();
    const std::vector<ledger::Group> groups = desk.split(targets);
    ledger::Count missing = -desk.assignment.matched();
    for (const ledger::Group& group : groups) missing += group.bound;
    ledger::Walk walk(desk);
    ledger::Doubts doubts(desk);
    for (const ledger::Group& group : groups) {
        doubts.settle(group, missing - (group.bound - desk.matched_in(group)), walk,
                      draws.among({0.0, 500.0, 1e4}), unlimited);
    }
    small.check_verdicts(desk.assignment, doubts);
}

}  // namespace sumfit::trials
