// Decides exactly whether some split keeps all its totals within a capacity.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <utility>

#include "../kernel/control.hpp"
#include "../kernel/integer.hpp"
#include "problem.hpp"

namespace sumfit::detail::bins {

struct Fit {
    std::optional<Owners> owners;
    bool complete;  ///< false if work ran out, so that no owners proves nothing
};

/// Fills one part at a time, each around the largest item left. A part must take at least what
/// the later parts cannot, which leaves a small window for its total. Memory is O(n).
///
/// `Number` is a signed integer type, whose arithmetic takes `slowness` times as long as Int's.
template <class Number>
class Fitter {
public:
    /// `items`, `parts` and `equal_sizes` are as in SplitProblem.
    Fitter(std::span<const Number> items, std::size_t parts, bool equal_sizes, Number capacity,
           Work slowness, Control& control)
        : items_(items),
          parts_(parts),
          equal_sizes_(equal_sizes),
          capacity_(std::move(capacity)),
          slowness_(slowness),
          control_(control),
          left_(control.vector<Left>(items.size() + 1)),
          path_(control.vector<Choice>()) {}

    Fit run(Work allowance) && {
        allowance_ = allowance;
        for (std::size_t i = 0; i < items_.size(); ++i) {
            left_[i].item = static_cast<std::uint32_t>(i);
            left_[i + 1].before = left_[i].before + items_[i];
        }
        bool fitted = open_part(0, items_.size());
        while (!fitted && !path_.empty() && allowance_ >= 0) {
            if (extend()) continue;
            Choice& last = path_.back();
            if (!last.closed && may_close(last)) {
                last.closed = true;
                take_out_part();
                fitted = open_part(last.part.number + 1, last.part.count - last.size);
            } else {
                if (last.closed) put_back_part();
                path_.pop_back();
            }
        }
        if (fitted) return {owners(), true};
        if (allowance_ < 0) control_.poll(unpolled_);  // or the caller's own limit never comes
        return {std::nullopt, allowance_ >= 0};
    }

private:
    static constexpr Work step_work = 12;  // nanoseconds, on 30 to 100 items
    static constexpr Work poll_every = 1 << 14;

    struct Left {
        Number before;  // the sum of the smaller items left
        std::uint32_t item;
    };
    struct Opened {
        std::uint32_t number;
        std::size_t count;  // of the items left when it was opened
        std::size_t fewest;
        std::size_t most;
    };
    /// One item put in a part, and how far the hunt for smaller ones to join it has got.
    struct Choice {
        Opened part;
        std::size_t position;  // in left_, while the part is open
        std::uint32_t item;
        bool closed;         // the part ends with this item, and is out of left_
        std::size_t size;    // of the part, with this item
        std::size_t needed;  // how many more must follow the next item
        std::size_t next;    // the positions from `needed` up to here are yet to be tried
        Number room;
        Number slack;       // how much of the room the part may leave unused
        Number next_slack;  // the same, if it goes on with an item yet to be tried
    };

    bool spend(Work work) {
        allowance_ -= work * slowness_;
        unpolled_ += work * slowness_;
        if (unpolled_ >= poll_every) control_.poll(std::exchange(unpolled_, 0));
        return allowance_ >= 0;
    }

    /// Starts a part on the `count` items left, if they may fit. True if that places them all.
    bool open_part(std::uint32_t number, std::size_t count) {
        if (count == 0) return true;
        const std::size_t parts = parts_ - number;
        if (!spend(step_work + 4 * static_cast<Work>(count)) || !may_fit(count, parts))
            return false;
        if (parts == 1) return true;
        // No product is formed that could pass the total.
        const Number& total = left_[count].before;
        const bool roomy = share(total, parts - 1) <= capacity_;
        const Opened part{number, count, equal_sizes_ ? count / parts : 0,
                          equal_sizes_ ? (count + parts - 1) / parts : count};
        take(part, count - 1, 1, capacity_,
             roomy ? capacity_ : capacity_ * static_cast<Number>(parts) - total);
        return false;
    }

    /// The first of counting_bound's counting arguments, for one part and for all.
    [[nodiscard]] bool may_fit(std::size_t count, std::size_t parts) const {
        if (share(left_[count].before, parts) > capacity_) return false;
        for (std::size_t extra = 0; extra * parts < count; ++extra) {
            const std::size_t first = count - extra * parts - 1;
            if (left_[first + extra + 1].before - left_[first].before > capacity_) return false;
        }
        return true;
    }

    /// Makes left_[position] the part's item number `size`.
    [[gnu::always_inline]] void take(const Opened& part, std::size_t position, std::size_t size,
                                     Number room, const Number& slack) {
        room = room - amount(position);
        const std::size_t needed = part.fewest > size + 1 ? part.fewest - size - 1 : 0;
        std::size_t next = 0;
        if (size < part.most && needed < position) {
            const Number largest = room - left_[needed].before;
            next = count_while(position, [&](const Number& each) { return each <= largest; });
        }
        if (next <= needed && room > slack) return;  // the part can neither grow nor end
        path_.push_back(
            {part, position, left_[position].item, false, size, needed, next, room, slack, slack});
    }

    /// Adds the largest item not yet tried after the last choice, if one can fill the part.
    bool extend() {
        Choice& last = path_.back();
        std::size_t next = std::exchange(last.next, 0);
        if (next <= last.needed || !spend(step_work)) return false;
        const Number slack = last.next_slack;
        const std::size_t most = std::min(next, last.part.most - last.size);
        if (left_[next].before - left_[next - most].before < last.room - slack) return false;
        const std::size_t position = --next;
        const Number& value = amount(position);
        // With free sizes, a part that leaves out `value` must put its place to better use:
        // otherwise swapping the rest of the part for `value` would do as well.
        if (!equal_sizes_) last.next_slack = std::min(slack, last.room - value - one_);
        if (equal_sizes_ || value < last.room) {
            if (next > 0 && amount(next - 1) == value) {
                next = count_while(next, [&](const Number& each) { return each < value; });
            }
            last.next = next;
        }
        take(last.part, position, last.size + 1, last.room, slack);
        return true;
    }

    [[nodiscard]] bool may_close(const Choice& last) const {
        if (last.room > last.slack || last.size < last.part.fewest || allowance_ < 0) return false;
        return equal_sizes_ || last.position == 0 || amount(0) > last.room;
    }

    /// Closes the gaps that the last part's items leave in left_.
    void take_out_part() {
        const auto taken = std::span(path_).last(path_.back().size);  // positions descend
        std::size_t to = taken.back().position;
        Number removed{};
        for (std::size_t i = taken.size(); i-- > 0;) {
            removed = removed + items_[taken[i].item];
            const std::size_t end = i > 0 ? taken[i - 1].position : taken[i].part.count + 1;
            for (std::size_t from = taken[i].position + 1; from < end; ++from) {
                left_[to++] = {left_[from].before - removed, left_[from].item};
            }
        }
    }

    void put_back_part() {
        std::size_t gone = path_.back().size;
        std::size_t to = path_.back().part.count;
        Number removed = capacity_ - path_.back().room;
        for (const Choice& each : std::span(path_).last(gone)) {
            for (; to > each.position; --to) {
                left_[to] = {left_[to - gone].before + removed, left_[to - gone].item};
            }
            left_[to] = {left_[to + 1].before - items_[each.item], each.item};
            removed = removed - items_[each.item];
            --gone;
            --to;
        }
    }

    /// Items that were never chosen make up the last part.
    [[nodiscard]] Owners owners() const {
        Owners owners = control_.buffer<std::uint32_t>(items_.size());
        std::ranges::fill(owners.span(), static_cast<std::uint32_t>(parts_ - 1));
        for (const Choice& each : path_) owners[each.item] = each.part.number;
        return owners;
    }

    /// How many of the first `count` amounts left pass a test that only the smaller ones do.
    template <class Test>
    [[nodiscard]] std::size_t count_while(std::size_t count, const Test& passes) const {
        const auto first = std::span(left_).first(count);
        const auto end = std::partition_point(first.begin(), first.end(), [&](const Left& each) {
            return passes(items_[each.item]);
        });
        return static_cast<std::size_t>(end - first.begin());
    }

    /// `total / parts`, rounded up.
    static Number share(const Number& total, std::size_t parts) {
        return (total + static_cast<Number>(parts - 1)) / static_cast<Number>(parts);
    }

    [[nodiscard]] const Number& amount(std::size_t position) const {
        return items_[left_[position].item];
    }

    std::span<const Number> items_;
    std::size_t parts_;
    bool equal_sizes_;
    Number capacity_;
    Number one_ = static_cast<Number>(std::size_t{1});
    Work slowness_;
    Work allowance_ = 0;
    Work unpolled_ = 0;
    Control& control_;
    Vector<Left> left_;  // the items in no closed part, ascending, and one entry for their total
    Vector<Choice> path_;
};

/// A split with no total above `capacity`, or proof that there is none, within `allowance` work.
inline Fit fit_within(const SplitProblem& problem, Int capacity, Work allowance, Control& control) {
    return Fitter<Int>(problem.items, problem.parts, problem.equal_sizes, capacity, 1, control)
        .run(allowance);
}

}  // namespace sumfit::detail::bins
