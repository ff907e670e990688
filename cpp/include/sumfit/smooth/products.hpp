// The integers that are a product of one factor from each of several ranges.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <stdexcept>
#include <vector>

#include "../kernel/bitset.hpp"

namespace sumfit {

/// Both ends are included.
struct FactorRange {
    std::int64_t low;
    std::int64_t high;
};

namespace detail {

/// A sieve of the products up to `largest`, each with one of its factorisations.
class Products {
public:
    Products(const std::vector<FactorRange>& leading, std::int64_t largest_last, Int largest,
             Control& control)
        : prefix_of_(make_table(largest, control)), prefixes_(control.vector<Prefix>()) {
        prefixes_.push_back({1, 1, 0});
        std::size_t level = 0;
        for (const FactorRange range : leading) level = add_level(level, range, control);
        for (std::size_t index = level; index < prefixes_.size(); ++index) {
            const std::int64_t base = prefixes_[index].product;
            const auto lasts = std::clamp<std::int64_t>(largest_last, 0, this->largest() / base);
            polled_for(static_cast<std::size_t>(lasts), 2, control, [&](std::size_t i) {
                std::size_t& slot = prefix_of_[static_cast<std::size_t>(base) * (i + 1)];
                if (slot != 0) return;
                slot = index;
                ++count_;
            });
        }
    }

    [[nodiscard]] std::int64_t largest() const {
        return static_cast<std::int64_t>(prefix_of_.size()) - 1;
    }
    [[nodiscard]] double density() const {
        return static_cast<double>(count_) / static_cast<double>(prefix_of_.size());
    }
    [[nodiscard]] bool contains(std::int64_t number) const {
        return number <= largest() && prefix_of_[static_cast<std::size_t>(number)] != 0;
    }

    /// Writes the factors of `number`, or returns false if it is no product.
    [[nodiscard]] bool factorise(std::int64_t number, std::span<std::int64_t> factors) const {
        if (!contains(number)) return false;
        std::size_t index = prefix_of_[static_cast<std::size_t>(number)];
        factors.back() = number / prefixes_[index].product;
        for (std::size_t place = factors.size() - 1; place-- > 0; index = prefixes_[index].parent) {
            factors[place] = prefixes_[index].factor;
        }
        return true;
    }

private:
    struct Prefix {
        std::int64_t product;
        std::int64_t factor;
        std::size_t parent;
    };

    static Buffer<std::size_t> make_table(Int largest, const Control& control) {
        control.memory().require(8 * static_cast<double>(largest));
        return control.buffer<std::size_t>(static_cast<std::size_t>(largest) + 1);
    }

    /// Extends the prefixes from `start` on by one factor; returns where the new ones start.
    std::size_t add_level(std::size_t start, FactorRange range, Control& control) {
        if (range.low < 1 || range.high < range.low) {
            throw std::invalid_argument("a factor range must have 1 <= low <= high");
        }
        const std::size_t end = prefixes_.size();
        Bitset seen(largest() + 1, control);
        for (std::size_t parent = start; parent < end; ++parent) {
            const std::int64_t base = prefixes_[parent].product;
            for (auto factor = std::min(range.high, largest() / base); factor >= range.low;
                 --factor) {
                control.poll(8);
                if (seen.test(static_cast<std::size_t>(base * factor))) continue;
                seen.set(static_cast<std::size_t>(base * factor));
                prefixes_.push_back({base * factor, factor, parent});
            }
        }
        return end;
    }

    Buffer<std::size_t> prefix_of_;  // 0: no product
    Vector<Prefix> prefixes_;
    std::size_t count_ = 0;
};

}  // namespace detail
}  // namespace sumfit
