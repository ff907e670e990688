#include <doctest/doctest.h>

#include "ledger_trials.hpp"
#include "repeat.hpp"

namespace {

using namespace sumfit::trials;

TEST_CASE("short sums list what the matcher does") {
    int matched = 0;
    repeat(600, [&](Draws& draws) { matched += try_short_sums(draws) ? 1 : 0; });
    CHECK(matched > 300);
}

TEST_CASE("a reconciliation claims nothing false, even from lists that were cut short") {
    repeat(2000, try_reconciling);
}

TEST_CASE("each proof about a ledger holds by itself") {
    repeat(1000, try_ledger_proofs);
    repeat(5000, try_doubts);
}

/// The first target may take the second one's item, if the third is matched in its place. That has
/// the ties from `first` on, and its match is not found before `stage`, if there is one.
std::pair<ledger::Count, ledger::Verdict> with_a_late_match(ledger::Index first,
                                                            std::string_view stage) {
    sumfit::Control control;
    control.announce_stages();
    ledger::Book book{control.vector<ledger::Tie>(), control.vector<ledger::Target>()};
    book.ties.assign({{0, 1, 0}, {0, 1, 0}, {1, 1, 0}});
    book.targets.assign({{0, 2, 0}, {1, 2, 0}, {first, 3, 0}});
    const Ints amounts{5, 7};
    const std::vector<ledger::Sums> sums{{5, 5, 6, 6}, {5, 5, 6, 6}, {7, 7, 8, 8}};
    bool is_due = false;
    const auto list = [&](const ledger::Question& question, const ledger::Receiver& receive,
                          sumfit::Control& same) {
        is_due = is_due || same.stage() == stage;
        return (question.target < 2 || is_due) &&
               ledger::NativePicks{amounts, sums, 1}(question, receive, same);
    };
    ledger::Reconciler reconciler(book, list, control);
    reconciler.run({}, stage.empty() ? 1e-3 : 1e-4, !stage.empty());
    return {reconciler.desk().assignment.matched(), reconciler.doubts().of(0)};
}

TEST_CASE("an alternative that traded one match for another lapses once both are made") {
    const auto [matched, verdict] = with_a_late_match(0, "doubt");
    CHECK((matched == 3 && verdict == ledger::Verdict::certain));
}

TEST_CASE("a match is not certain while another group might make up for its rival") {
    const auto [matched, verdict] = with_a_late_match(2, "");
    CHECK((matched == 2 && verdict == ledger::Verdict::open));
}

TEST_CASE("a target with no list may be matched beside those in the linear program") {
    constexpr ledger::Index size = 14;
    sumfit::Control control;
    ledger::Book book{control.vector<ledger::Tie>(), control.vector<ledger::Target>()};
    Ints amounts;
    std::vector<ledger::Sums> sums;
    for (ledger::Index rank = 0; rank < size; ++rank) {
        const sumfit::Int amount = amounts.emplace_back(1 << rank);
        book.ties.push_back({rank, 1, 0});
        book.targets.push_back({0, size, 0});
        sums.push_back({amount, amount, amount + 1, amount + 1});
    }
    const auto list = [&](const ledger::Question& question, const ledger::Receiver& receive,
                          sumfit::Control& same) {
        return question.target > 0 &&
               ledger::NativePicks{amounts, sums, 1}(question, receive, same);
    };
    Draws draws(0);
    int programs = 0;
    const auto wild = [&](sumfit::Control& /*same*/) {
        ++programs;
        return std::make_unique<WildSolver>(draws);
    };
    ledger::Reconciler reconciler(book, list, control);
    reconciler.run(wild, 1e-3, false);
    CHECK(programs > 0);
    CHECK(reconciler.bound() == size);
}

TEST_CASE("a pick too long to spread over its ties leaves the list short of whole") {
    sumfit::Control control;
    ledger::Book book{control.vector<ledger::Tie>(), control.vector<ledger::Target>()};
    book.ties.assign(2, {0, 1000, 0});
    book.targets.push_back({0, 2, 0});
    const Ints amounts{1};
    const std::vector<ledger::Sums> sums{{1999, 1999, 2000, 2000}};  // either tie keeps one
    ledger::Desk desk(book, ledger::NativePicks{amounts, sums, 2000}, control);
    desk.list(0, 0);
    CHECK(desk.lists[0].size() > 0);
    CHECK(desk.lists[0].is_whole == (desk.lists[0].size() == 2));
}

}  // namespace
