#include <cassert>
#include <sumfit/sumfit.hpp>
#include <vector>

int main() {
    std::vector<sumfit::Int> items;
    for (int i = 0; i < 40; ++i) items.push_back(1'000'000'000 + 600'011 * i * i);
    sumfit::Control control;
    const auto rounding = sumfit::smooth_round(items, 100'000, {.leading = {{4, 8}}}, control);
    for (std::size_t i = 0; i < items.size(); ++i) {
        const sumfit::Int scale = rounding.scales[rounding.scale_of[i]];
        const sumfit::Int value = scale * rounding.factors[2 * i] * rounding.factors[2 * i + 1];
        assert(items[i] - 100'000 <= value && value <= items[i] + 100'000);
    }

    const sumfit::Scope scope{.cap = 5'000'000'000};
    const auto trie = sumfit::trie_sums(rounding, 1, scope, 1'000'000, control);
    const sumfit::SetPtr sums = sumfit::merge_all(trie.sets, scope, 1'000'000, control);
    assert(sums->error().width() <= 2'000'000);  // against the rounded values
}
