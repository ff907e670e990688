#include <cassert>
#include <sumfit/sumfit.hpp>
#include <vector>

int main() {
    const std::vector<sumfit::Int> items{1'000'003, 2'500'009, 4'000'037, 9'000'011};
    sumfit::Control control;
    const sumfit::SetPtr sums = sumfit::rounded_sums(items, {.cap = 12'000'000}, 1000, control);
    assert(sums->error().width() <= 1000);

    // The last cell at or before 8,000,000, and the subset behind it.
    const auto cell = sums->cells().previous(static_cast<std::size_t>(8'000'000 / sums->grid()));
    sumfit::Witness subset(control);
    sums->witness(cell, subset);
    sumfit::Int total = 0;
    for (const std::size_t i : subset.positions()) total += items[i];
    assert(total == 1'000'003 + 2'500'009 + 4'000'037);
}
