// Solves each of the three problems, and prints the pick with what is proved about it.
#include <cstddef>
#include <iostream>
#include <string_view>
#include <vector>

#include <sumfit/sumfit.hpp>

namespace {

void show(std::string_view problem, const std::vector<long>& values, const sumfit::Solution& best) {
    std::cout << problem << ": " << sumfit::to_string(best.total) << " =";
    for (std::size_t i = 0; i < best.indices.size(); ++i) {
        std::cout << (i == 0 ? " " : " + ");
        if (best.counts[i] != 1) std::cout << sumfit::to_string(best.counts[i]) << " x ";
        std::cout << values[best.indices[i]];
    }
    std::cout << ", and no pick exceeds " << sumfit::to_string(best.bound) << '\n';
}

}  // namespace

int main() {
    const std::vector<long> files{1510, 790, 990, 60, 690, 820, 325};
    show("subset sum", files, sumfit::subset_sum(files, 2000));
    show("partition", files, sumfit::partition(files, {.eps = 1e-6}));

    const std::vector<long> stamps{47, 83};
    show("unbounded", stamps, sumfit::unbounded_subset_sum(stamps, 400));
}
