#include <cassert>
#include <sumfit/sumfit.hpp>

int main() {
    const sumfit::Solution best = sumfit::subset_sum({15, 79, 99, 6, 69, 82, 32}, 150);
    assert(best.total == 148 && best.bound == 148);  // no subset comes closer to 150
}
