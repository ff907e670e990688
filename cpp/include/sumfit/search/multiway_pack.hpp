// Exact search for a split whose totals all stay within a capacity.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <utility>

#include "../kernel/control.hpp"
#include "../kernel/integer.hpp"
#include "multiway_bound.hpp"

namespace sumfit::detail {

struct Packing {
    std::optional<Owners> owners;
    bool complete;  ///< false if work ran out, so that no owners proves nothing
};

/// Fills one part at a time, each around the largest item left. A part must take at least what
/// the later parts cannot, which leaves a narrow window for its total. Recursion is n deep.
class MultiwayPacker {
public:
    MultiwayPacker(const MultiwayProblem& problem, Int capacity, Work allowance, Control& control)
        : problem_(problem),
          capacity_(capacity),
          allowance_(allowance),
          control_(control),
          owners_(control.buffer<std::uint32_t>(problem.items.size())),
          left_(control.buffer<Left>((problem.items.size() + 1) * problem.parts)) {}

    Packing run() && {
        const std::size_t size = problem_.items.size();
        for (std::size_t i = 0; i < size; ++i) {
            owners_[i] = unowned;
            left_[i].item = static_cast<std::uint32_t>(i);
        }
        if (open_part(0, size)) return {std::move(owners_), true};
        return {std::nullopt, allowance_ >= 0};
    }

private:
    static constexpr std::uint32_t unowned = ~std::uint32_t{0};
    static constexpr Work step_work = 12;  // nanoseconds, on 30 to 100 items
    static constexpr Work poll_every = 1 << 14;

    struct Left {
        Int before;  // the sum of the smaller items left
        std::uint32_t item;
    };
    struct Part {
        std::uint32_t number;
        std::span<const Left> left;  // ascending, and one more entry for the total
        Int slack;                   // how far below the capacity it may end
        std::size_t fewest;
        std::size_t most;
    };

    [[nodiscard]] std::span<Left> row(std::size_t part, std::size_t count) {
        return left_.span().subspan(part * (problem_.items.size() + 1), count + 1);
    }

    bool spend(Work work) {
        allowance_ -= work;
        unpolled_ += work;
        if (unpolled_ >= poll_every) control_.poll(std::exchange(unpolled_, 0));
        return allowance_ >= 0;
    }

    /// Packs the `count` items of the part's row into it and the parts after it.
    bool open_part(std::uint32_t number, std::size_t count) {
        if (count == 0) return true;
        const std::span<Left> left = row(number, count);
        for (std::size_t i = 0; i < count; ++i) {
            left[i + 1].before = left[i].before + problem_.items[left[i].item];
        }
        const std::size_t parts = problem_.parts - number;
        if (!spend(step_work + 4 * static_cast<Work>(count)) || !may_fit(left, parts)) return false;
        if (parts == 1) {
            for (const Left& each : left.first(count)) owners_[each.item] = number;
            return true;
        }
        // No product is formed that could pass the total.
        const Int total = left[count].before;
        const bool roomy = capacity_ >= ceil_div(total, static_cast<Int>(parts - 1));
        const Int slack = roomy ? capacity_ : capacity_ * static_cast<Int>(parts) - total;
        const Part part{number, left, slack, problem_.equal_sizes ? count / parts : 0,
                        problem_.equal_sizes ? (count + parts - 1) / parts : count};
        return take(part, count - 1, capacity_, 0, part.slack);
    }

    /// The first of multiway_bound's counting arguments, for one part and for all.
    [[nodiscard]] bool may_fit(std::span<const Left> left, std::size_t parts) const {
        const std::size_t count = left.size() - 1;
        if (ceil_div(left[count].before, static_cast<Int>(parts)) > capacity_) return false;
        for (std::size_t extra = 0; extra * parts < count; ++extra) {
            const std::size_t first = count - extra * parts - 1;
            if (left[first + extra + 1].before - left[first].before > capacity_) return false;
        }
        return true;
    }

    /// Puts left[chosen] in the part, and tries every way on with smaller items.
    /// The part must end with at most `slack` of its `room` unused.
    bool take(const Part& part, std::size_t chosen, Int room, std::size_t size, Int slack) {
        std::uint32_t& owner = owners_[part.left[chosen].item];
        owner = part.number;
        room -= amount(part, chosen);
        if (extend(part, chosen, room, size + 1, slack) ||
            close(part, chosen, room, size + 1, slack)) {
            return true;
        }
        owner = unowned;
        return false;
    }

    bool extend(const Part& part, std::size_t end, Int room, std::size_t size, Int slack) {
        if (size == part.most) return false;
        const std::size_t needed = part.fewest > size + 1 ? part.fewest - size - 1 : 0;
        if (needed >= end) return false;
        const Int largest = room - part.left[needed].before;
        const auto fits = [&](const Left& each) { return problem_.items[each.item] <= largest; };
        const auto candidates = part.left.first(end);
        auto next = static_cast<std::size_t>(
            std::partition_point(candidates.begin(), candidates.end(), fits) - candidates.begin());
        while (next > needed && spend(step_work)) {
            const std::size_t most = std::min(next, part.most - size);
            if (part.left[next].before - part.left[next - most].before < room - slack) break;
            const Int value = amount(part, --next);
            if (take(part, next, room, size, slack)) return true;
            // With free sizes, a part that leaves out `value` must put its place to better use:
            // otherwise swapping the rest of the part for `value` would do as well.
            if (!problem_.equal_sizes) slack = std::min(slack, room - value - 1);
            if (slack < 0) break;
            while (next > 0 && amount(part, next - 1) == value) --next;
        }
        return false;
    }

    bool close(const Part& part, std::size_t end, Int room, std::size_t size, Int slack) {
        if (room > slack || size < part.fewest || allowance_ < 0) return false;
        if (!problem_.equal_sizes && end > 0 && amount(part, 0) <= room) return false;
        const std::size_t count = part.left.size() - 1;
        Left* next = row(part.number + 1, count - size).data();
        for (const Left& each : part.left.first(count)) {
            if (owners_[each.item] == unowned) (next++)->item = each.item;
        }
        return open_part(part.number + 1, count - size);
    }

    [[nodiscard]] Int amount(const Part& part, std::size_t position) const {
        return problem_.items[part.left[position].item];
    }

    MultiwayProblem problem_;
    Int capacity_;
    Work allowance_;
    Work unpolled_ = 0;
    Control& control_;
    Owners owners_;
    Buffer<Left> left_;  // for each part, the items left when it was opened
};

/// A split with no total above `capacity`, or proof that there is none, within `allowance` work.
/// The items' sum is at most 2^124.
inline Packing multiway_pack(const MultiwayProblem& problem, Int capacity, Work allowance,
                             Control& control) {
    return MultiwayPacker(problem, capacity, allowance, control).run();
}

}  // namespace sumfit::detail
