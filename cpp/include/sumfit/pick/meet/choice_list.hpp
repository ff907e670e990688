// All the sums of one option from each of several groups, sorted.
#pragma once

#include <algorithm>
#include <cstddef>
#include <span>
#include <utility>
#include <vector>

#include "../../kernel/control.hpp"
#include "../../kernel/integer.hpp"

namespace sumfit::detail {

/// Ascending, from 0. An item that may be taken or left is {0, item}.
using Options = std::vector<Int>;

template <class T>
class ChoiceList {
public:
    ChoiceList(T cap, Control& control) : cap_(cap), control_(&control) {
        levels_.push_back({control.buffer<T>(1), 1, nullptr});
    }

    /// `options` must outlive the list.
    void add(const Options& options) {
        Level level = shifted(up_to(options, cap_));
        level.options = &options;
        levels_.push_back(std::move(level));
    }

    /// Distinct, ascending, from 0 up to the cap.
    [[nodiscard]] std::span<const T> sums() const { return levels_.back().sums(); }

    /// For each group in the order added, the option that `total` takes.
    [[nodiscard]] std::vector<std::size_t> choices(T total) const {
        std::vector<std::size_t> chosen(levels_.size() - 1);
        for (std::size_t group = chosen.size(); group-- > 0;) {
            const std::span<const T> before = levels_[group].sums();
            const auto rest = [&] {
                return total - static_cast<T>(levels_[group + 1].options->at(chosen[group]));
            };
            while (!std::binary_search(before.begin(), before.end(), rest())) ++chosen[group];
            total = rest();
        }
        return chosen;
    }

private:
    struct Level {
        Buffer<T> values;
        std::size_t size;
        const Options* options;
        [[nodiscard]] std::span<const T> sums() const { return values.span().first(size); }
    };

    /// The union of the current sums moved by each option.
    [[nodiscard]] Level shifted(Items options) const {
        const auto fitting = [&](Int option) {
            const auto end =
                std::upper_bound(sums().begin(), sums().end(), cap_ - static_cast<T>(option));
            return sums().first(static_cast<std::size_t>(end - sums().begin()));
        };
        if (options.size() <= 2) {
            return merged(fitting(options.front()), static_cast<T>(options.front()),
                          options.size() == 2 ? fitting(options.back()) : std::span<const T>(),
                          static_cast<T>(options.back()));
        }
        const std::size_t middle = options.size() / 2;
        return merged(shifted(options.first(middle)).sums(), 0,
                      shifted(options.subspan(middle)).sums(), 0);
    }

    [[nodiscard]] Level merged(std::span<const T> a, T a_shift, std::span<const T> b,
                               T b_shift) const {
        Level level{control_->buffer<T>(a.size() + b.size()), 0, nullptr};
        T* out = level.values.data();
        std::size_t i = 0;
        std::size_t j = 0;
        while (i < a.size() && j < b.size()) {
            std::size_t steps = 0;
            for (; steps < 65536 && i < a.size() && j < b.size(); ++steps) {
                const T x = a[i] + a_shift;
                const T y = b[j] + b_shift;
                *out++ = std::min(x, y);
                i += static_cast<std::size_t>(x <= y);
                j += static_cast<std::size_t>(y <= x);
            }
            control_->poll(5 * static_cast<Work>(steps));
        }
        for (; i < a.size(); ++i) *out++ = a[i] + a_shift;
        for (; j < b.size(); ++j) *out++ = b[j] + b_shift;
        level.size = static_cast<std::size_t>(out - level.values.data());
        return level;
    }

    T cap_;
    Control* control_;
    std::vector<Level> levels_;
};

}  // namespace sumfit::detail
