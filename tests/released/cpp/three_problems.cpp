#include <cassert>
#include <sumfit/sumfit.hpp>
#include <vector>

int main() {
    std::vector<long> sizes;
    for (long i = 1; i <= 200; ++i) sizes.push_back(i * i * i * 1009 + i * i);
    const auto side = sumfit::partition(sizes, {.eps = 1e-6, .limits = {.seconds = 60}});
    assert(!side.stopped && (side.bound - side.total) * 1'000'000 <= side.bound);

    const auto stamps = sumfit::unbounded_subset_sum({47, 83}, 400);
    assert(stamps.total == 390 && stamps.counts[0] == 3 && stamps.counts[1] == 3);
}
