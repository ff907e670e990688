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
    repeat(600, try_reconciling);
}

}  // namespace
