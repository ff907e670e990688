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

/// Each item is a tie of its own, so that a set of them is its bits.
struct SmallLedger {
    Ints amounts;
    std::vector<ledger::Sums> sums;
    std::vector<std::vector<unsigned>> picks;  // of each target

    /// The most of the targets from `first` on, but for `skipped`, that avoid the items `used`.
    [[nodiscard]] int most(std::size_t first, std::size_t skipped, unsigned used) const {
        if (first == picks.size()) return 0;
        int best = most(first + 1, skipped, used);
        for (const unsigned pick : picks[first]) {
            if (first != skipped && (pick & used) == 0)
                best = std::max(best, 1 + most(first + 1, skipped, used | pick));
        }
        return best;
    }
};

/// Some lists are cut short on purpose. What is claimed must hold all the same.
inline void try_reconciling(Draws& draws) {
    Control control;
    SmallLedger small{{-3, 1, 2, 3, 4, 5, 7, 10}, {}, {}};
    ledger::Book book{control.vector<ledger::Tie>(), control.vector<ledger::Target>()};
    const std::size_t size = draws.between(1, 7);
    for (std::size_t i = 0; i < size; ++i) {
        const auto rank = static_cast<ledger::Index>(draws.between(0, 7));
        book.ties.push_back(
            {rank, 1, static_cast<ledger::Count>(std::max<Int>(small.amounts[rank], 0))});
    }
    for (std::size_t i = draws.among<std::size_t>({1, 2, 3, 4, 5}); i > 0; --i) {
        const auto first = static_cast<ledger::Index>(draws.between(0, size / 2));
        const auto end = static_cast<ledger::Index>(draws.between(size - size / 2, size));
        const Int sum = 1 + draws.up_to(11);
        book.targets.push_back({first, end, static_cast<ledger::Count>(sum)});
        small.sums.push_back({sum, sum, sum + 1, sum + 1});
        small.picks.emplace_back();
        for (unsigned set = 1U << first; set < 1U << end; set += 1U << first) {
            Int total = 0;
            for (std::size_t tie = 0; tie < size; ++tie)
                total += (set >> tie & 1) * small.amounts[book.ties[tie].rank];
            if (total == sum) small.picks.back().push_back(set);
        }
    }
    const std::size_t cut = draws.between(0, 7);
    const auto list = [&](const ledger::Question& question, const ledger::Receiver& receive,
                          Control& same) {
        bool is_first = true;
        const auto only_one = [&](auto takes, double miss) {
            return std::exchange(is_first, false) && receive(takes, miss);
        };
        return ledger::NativePicks{small.amounts, small.sums, 8}(
            question, question.target == cut ? only_one : receive, same);
    };
    const auto wild = [&](Control& /*same*/) { return std::make_unique<WildSolver>(draws); };
    ledger::Reconciler reconciler(book, list, control);
    reconciler.run(wild, 1e-4, false);

    const int most = small.most(0, SIZE_MAX, 0);
    const ledger::Assignment& assignment = reconciler.desk().assignment;
    expect(assignment.matched() <= most && most <= reconciler.bound(), "the bound is wrong");
    for (ledger::Index target = 0; target < small.picks.size(); ++target) {
        unsigned own = 0;
        for (const ledger::Use& use : assignment.of(target).uses) own |= 1U << use.tie;
        const bool has_other = std::ranges::any_of(small.picks[target], [&](unsigned pick) {
            return pick != own && 1 + small.most(0, target, pick) >= assignment.matched();
        });
        const ledger::Verdict wrong =
            has_other ? ledger::Verdict::certain : ledger::Verdict::ambiguous;
        expect(reconciler.doubts().of(target) != wrong, "a verdict is wrong");
    }
}

}  // namespace sumfit::trials
