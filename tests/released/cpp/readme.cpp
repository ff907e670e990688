#include <cassert>
#include <sumfit/sumfit.hpp>  // g++ -std=c++20 -I cpp/include

int main() {
    const sumfit::Solution split = sumfit::partition({18, 12, 22, 22}, {.eps = 1e-6});
    assert(split.total == 34 && split.optimal());  // the smaller side
}
