// The exact meet-in-the-middle engine, for few items or few that fit.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <utility>

#include "aim.hpp"

namespace sumfit::detail {

/// About how many subsets of every `stride`-th item fit `room`: Chernoff's bound at its best tilt.
inline double subsets_that_fit(Items items, std::size_t stride, Int room) {
    const std::size_t thinning = items.size() / 256 + 1;
    double least = unlimited;
    for (double tilt = 0;; tilt = 1.5 * tilt + 0.5) {
        double logarithm = tilt;
        for (std::size_t i = 0; i < items.size(); i += stride * thinning) {
            const double share = static_cast<double>(items[i]) / static_cast<double>(room + 1);
            logarithm += static_cast<double>(thinning) * std::log1p(std::exp(-tilt * share));
        }
        if (logarithm >= least) return std::exp(least);
        least = logarithm;
    }
}

/// Equal items as one group, whose options are how many of them to take.
class EqualGroups {
public:
    struct Group {
        std::size_t first;
        std::size_t size;
        std::size_t quarter;
    };

    /// Each group goes to the quarter with the fewest choices so far, the largest groups first.
    EqualGroups(Items items, Int room, Control& control) : groups_(control.vector<Group>()) {
        for (std::size_t first = 0; first < items.size() && items[first] <= room;) {
            std::size_t last = first + 1;
            while (last < items.size() && items[last] == items[first]) ++last;
            const Int usable = last - first == 1 ? 1 : room / items[first];
            groups_.push_back(
                {first, static_cast<std::size_t>(std::min<Int>(usable, last - first)), 0});
            first = last;
            control.poll(20);
        }
        polled_sort(groups_, control, [](const Group& a, const Group& b) {
            return a.size != b.size ? a.size > b.size : a.first < b.first;
        });
        for (Group& group : groups_) {
            // Ties go to the two sides in turn.
            for (const std::size_t quarter : {2U, 1U, 3U}) {
                if (bits_[quarter] < bits_[group.quarter]) group.quarter = quarter;
            }
            bits_[group.quarter] +=
                group.size == 1 ? 1 : std::log2(static_cast<double>(group.size + 1));
        }
    }

    [[nodiscard]] const Vector<Group>& groups() const { return groups_; }
    /// Choices on the two sides together.
    [[nodiscard]] double choices() const {
        return std::exp2(bits_[0] + bits_[1]) + std::exp2(bits_[2] + bits_[3]);
    }

private:
    Vector<Group> groups_;
    std::array<double, 4> bits_{};
};

/// Predicted work to see every subset.
inline Work mitm_work(const Instance& instance, Control& control) {
    constexpr double overestimate = 4;      // of Chernoff's bound, on uniform items
    constexpr std::size_t countable = 200;  // with more groups, only the cap can make choices few
    const Items items = instance.items();
    std::size_t distinct = 0;
    for (std::size_t i = 0; i < items.size() && distinct <= countable; ++distinct)
        i = up_to(items, items[i]).size();
    const double all =
        distinct > countable ? unlimited : EqualGroups(items, instance.bound(), control).choices();
    const double capped = items.size() <= 24
                              ? unlimited
                              : 2 * subsets_that_fit(items, 2, instance.bound()) / overestimate;
    return 200 * static_cast<double>(items.size()) + listed_sum_work * std::min(all, capped);
}

inline void run_mitm(Instance& instance, Control& control) {
    const Items items = instance.items();
    const EqualGroups equal(items, instance.bound(), control);
    // Each group makes its list longer, and every stage of a list is kept.
    const auto groups = static_cast<double>(equal.groups().size());
    control.memory().require(groups * (groups + 160) + 16 * static_cast<double>(items.size()));
    ChoiceProblem problem;
    for (const EqualGroups::Group& group : equal.groups()) {
        Options& options = problem.quarters[group.quarter].emplace_back(group.size + 1);
        for (std::size_t i = 0; i <= group.size; ++i) options[i] = i * items[group.first];
        control.poll(50 + static_cast<Work>(group.size));
    }
    const bool seen_all =
        aim(instance, std::move(problem), 0, unlimited, control, [&](const Choices& choices) {
            Marks marks = instance.no_marks(control);
            std::array<std::size_t, 4> seen{};
            for (const auto& [first, size, quarter] : equal.groups())
                std::fill_n(marks.data() + first, choices[quarter][seen[quarter]++], 1);
            return marks;
        });
    if (seen_all) instance.tighten(instance.total());
}

}  // namespace sumfit::detail
