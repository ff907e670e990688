#include <cassert>
#include <sumfit/sumfit.hpp>
#include <vector>

int main() {
    std::vector<sumfit::Int> items;
    for (int i = 0; i < 1000; ++i) items.push_back(2000 + 2 * i + i * i % 7 / 4);
    sumfit::Control control;
    const auto group = sumfit::DenseGroup::certify(items, sumfit::max_total, 0, 1e9, control);
    assert(group && group->holds(1'500'000));

    std::vector<sumfit::Int> members;
    for (const std::size_t i : group->members()) members.push_back(items[i]);
    const auto low =
        sumfit::rounded_sums(members, {group->low_cap()}, group->low_budget(), control);
    const sumfit::SetPtr sums = sumfit::dense_sums(*group, low, control);
    assert(sums->grid() == 1 && sums->cells().test(1'500'000));
}
