// What the two transforms that work row by row share in managing their memory.
#pragma once

#include <algorithm>
#include <array>
#include <atomic>
#include <cstddef>
#include <cstdint>

namespace sumfit::detail {

/// The first place at or after `block` where a cache line begins.
template <class T>
T* line_aligned(T* block) {
    const std::size_t skipped = (0 - reinterpret_cast<std::uintptr_t>(block)) % 64 / sizeof(T);
    return block + skipped;
}

/// Lends each thread a row for the second operand. `rows` is at most `max_rows`.
template <std::size_t max_rows>
class SpareRows {
public:
    SpareRows(std::size_t rows, unsigned threads) : count_(std::min<std::size_t>(threads, rows)) {}

    [[nodiscard]] std::size_t count() const { return count_; }

    std::size_t take() {
        std::size_t spare = 0;
        while (taken_[spare].test_and_set()) spare = (spare + 1) % count_;
        return spare;
    }
    void give_back(std::size_t spare) { taken_[spare].clear(); }

private:
    std::size_t count_;
    std::array<std::atomic_flag, max_rows> taken_{};
};

}  // namespace sumfit::detail
