// The best split so far, and the bound on its largest total. Every step improves one.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <span>
#include <utility>

#include "../kernel/control.hpp"
#include "../sets/divisor.hpp"
#include "number.hpp"
#include "problem.hpp"

namespace sumfit::detail::bins {

template <class Number>
struct Part {
    Vector<std::uint32_t> members;  ///< ascending positions among the items
    Number total;
};

template <class Number>
struct SplitRequest {
    std::span<const Number> items;  ///< non-negative and ascending; they must outlive the split
    std::size_t parts;              ///< from 1 to the number of items
    bool equal_sizes;
    Eps eps;
    Number offset;  ///< eps is a share of the bound plus this
};

/// The largest sum of `size` items that a Split<Int> takes. To halve a pair into equal sizes, each
/// item is raised by up to three times the sum.
inline Int most_native_total(std::size_t size, bool equal_sizes) {
    return equal_sizes ? max_total / (4 * (Int{size} + 1)) - 1 : max_total;
}

/// The parts hold every item and no split has a largest total below bound(), whenever a step
/// returns or throws.
template <class Number>
class Split {
public:
    /// Deals the items out back and forth, even if time is up.
    Split(SplitRequest<Number> request, Control& control)
        : request_(std::move(request)), whole_(total_of(items())), parts_(no_parts(control)) {
        const std::size_t size = items().size();
        const std::size_t count = request_.parts;
        try {
            step_ = common_divisor(positive_items(), control);
        } catch (const TimeUp&) {  // NOLINT(bugprone-empty-catch): 1 divides them too
        }
        raise_bound(std::max((whole_ + Number(count - 1)) / Number(count), items().back()));
        Owners dealt = control.buffer<std::uint32_t>(size);
        std::size_t turn = 0;
        const auto deal = [&](std::size_t i) {
            dealt[size - 1 - i] = static_cast<std::uint32_t>(std::min(turn, 2 * count - 1 - turn));
            if (++turn == 2 * count) turn = 0;
        };
        control.unhurried([&] { polled_for(size, 1, control, deal); });
        parts_ = parts_of(dealt, control);
    }

    [[nodiscard]] std::span<const Number> items() const { return request_.items; }
    [[nodiscard]] std::span<const Number> positive_items() const {
        return {std::upper_bound(items().begin(), items().end(), Number{}), items().end()};
    }
    [[nodiscard]] std::span<const Part<Number>> parts() const { return parts_; }
    [[nodiscard]] bool equal_sizes() const { return request_.equal_sizes; }
    [[nodiscard]] Eps eps() const { return request_.eps; }
    [[nodiscard]] const Number& whole() const { return whole_; }
    /// Every total is a multiple of this.
    [[nodiscard]] const Number& step() const { return step_; }
    [[nodiscard]] const Number& bound() const { return bound_; }
    [[nodiscard]] Number largest() const { return extremes(parts_).first; }

    /// How far above the bound eps lets the largest total be.
    [[nodiscard]] Number slack() const {
        return share_of(eps().value_or(0), bound_ + request_.offset);
    }
    [[nodiscard]] bool is_open() const { return largest() - bound_ > slack(); }
    [[nodiscard]] double gap() const {
        const Number excess = largest() - bound_;
        if (excess == Number{}) return 0;
        return std::max(ratio_of(excess, bound_ + request_.offset),
                        std::numeric_limits<double>::denorm_min());
    }

    void raise_bound(const Number& bound) {
        bound_ = std::max(bound_, (bound + (step_ - Number(1))) / step_ * step_);
    }

    /// Takes the split that `owners` describes if it is more even, and says whether it was.
    bool offer(const Owners& owners, Control& control) {
        Vector<Part<Number>> offered = parts_of(owners, control);
        const auto [largest, smallest] = extremes(parts_);
        const auto [new_largest, new_smallest] = extremes(offered);
        if (new_largest == largest ? new_smallest <= smallest : new_largest > largest) return false;
        parts_ = std::move(offered);
        return true;
    }

    /// The new parts hold the items of the old two.
    void replace_pair(std::size_t heavy, Part<Number> larger, std::size_t light,
                      Part<Number> smaller) {
        parts_[heavy] = std::move(larger);
        parts_[light] = std::move(smaller);
    }

    std::size_t pairs_solved = 0;
    std::size_t fits_tried = 0;

private:
    static Vector<Part<Number>> no_parts(const Control& control) {
        return Vector<Part<Number>>(control.vector<char>().get_allocator());
    }

    /// The largest total and the smallest.
    static std::pair<Number, Number> extremes(const Vector<Part<Number>>& parts) {
        const auto [smallest, largest] = std::minmax_element(
            parts.begin(), parts.end(),
            [](const Part<Number>& a, const Part<Number>& b) { return a.total < b.total; });
        return {largest->total, smallest->total};
    }

    Vector<Part<Number>> parts_of(const Owners& owners, Control& control) const {
        auto sizes = control.vector<std::uint32_t>(request_.parts);
        for (const std::uint32_t owner : owners.span()) ++sizes[owner];
        auto parts = no_parts(control);
        parts.reserve(sizes.size());
        for (const std::uint32_t size : sizes) {
            parts.push_back({control.vector<std::uint32_t>(), Number{}});
            parts.back().members.reserve(size);
        }
        const auto place = [&](std::size_t i) {
            Part<Number>& part = parts[owners[i]];
            part.members.push_back(static_cast<std::uint32_t>(i));
            part.total = part.total + items()[i];
        };
        control.unhurried(
            [&] { polled_for(owners.size(), 3 * slowness_of(whole_), control, place); });
        return parts;
    }

    SplitRequest<Number> request_;
    Number whole_;
    Number step_ = Number(1);
    Number bound_{};
    Vector<Part<Number>> parts_;
};

}  // namespace sumfit::detail::bins
