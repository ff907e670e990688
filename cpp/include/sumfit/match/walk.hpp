// Depth-first enumeration of matches, with tables that may be replaced while it runs.
#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>

#include "endings.hpp"
#include "reach.hpp"
#include "shelf.hpp"

namespace sumfit::detail::match {

/// Any of them may be missing. They change how soon matches come, and in what order, but not which.
struct Tables {
    std::optional<Reach> by_sum;
    std::optional<Reach> by_count;
    std::optional<Endings> endings;

    [[nodiscard]] bool allow(const Need& need, bool exact_only = false) const {
        const auto rules_out = [&](const std::optional<Reach>& reach) {
            return reach && (!exact_only || reach->shape().shift == 0) && !reach->allows(need);
        };
        return !rules_out(by_count) && !rules_out(by_sum);
    }
};

/// Decides the copies of one amount after another, largest magnitude first. The greedy choice is
/// tried first, which leaves a small rest for the small amounts and keeps matches short.
class Walk {
public:
    Walk(const Shelf& shelf, const Tables& tables, Control& control)
        : shelf_(shelf), tables_(tables), control_(control), stack_(control.vector<Frame>()) {}

    void start(const Need& root) {
        stack_.clear();
        cursor_.reset();
        root_ = root;
    }

    [[nodiscard]] bool finished() const { return !root_ && !cursor_ && stack_.empty(); }
    /// The endings may be replaced only while this is false.
    [[nodiscard]] bool reading_endings() const { return cursor_.has_value(); }

    /// Takes about `work` of steps. Stops at a match and returns true, with it in `takes`.
    bool advance(Work work, Vector<Take>& takes) {
        const auto most_steps = static_cast<std::size_t>(work / step_work);
        steps_ = 0;
        bool found = false;
        while (!found && steps_ <= most_steps && !finished()) found = step(takes);
        control_.poll(static_cast<Work>(steps_) * step_work);
        return found;
    }

    /// Drops the open branches that new tables rule out.
    void prune() {
        const auto open = [&](const Frame& frame) { return tables_.allow(frame.need); };
        stack_.erase(std::ranges::find_if_not(stack_, open), stack_.end());
    }

private:
    /// Copies are tried from `greedy` down to `low`, then upward to `high`.
    struct Frame {
        Need need;
        Count low;
        Count high;
        Count greedy;
        Count tried;
        Count copies;
    };

    static constexpr Work step_work = 50;  // nanoseconds on a 2 GHz Xeon, tables in cache

    bool step(Vector<Take>& takes) {
        ++steps_;
        if (cursor_) {
            const std::uint32_t ending = tables_.endings->advance(*cursor_, steps_);
            if (ending == 0) {
                cursor_.reset();
                return false;
            }
            collect(takes);
            tables_.endings->append(ending, takes);
            return true;
        }
        Need need{};
        if (root_) {
            need = *std::exchange(root_, std::nullopt);
        } else if (!next_branch(need)) {
            return false;
        }
        if (!enter(need)) return false;
        collect(takes);
        return true;
    }

    bool next_branch(Need& need) {
        Frame& frame = stack_.back();
        const Count branches = frame.high - frame.low + 1;
        if (frame.tried == branches) {
            stack_.pop_back();
            return false;
        }
        const bool downward = frame.greedy - frame.tried >= frame.low;
        frame.copies = downward ? frame.greedy - frame.tried : frame.low + frame.tried;
        need = shelf_.after(frame.need, frame.copies);
        // A frame that takes nothing and has no branch left is of no further use.
        if (++frame.tried == branches && frame.copies == 0) stack_.pop_back();
        return true;
    }

    /// True if `need` is met as it stands. Otherwise opens a frame or a cursor for it, or drops it.
    bool enter(Need need) {
        while (true) {
            if (!shelf_.tighten(need)) return false;
            if (need.most == 0) return true;
            if (covered(need.position, need.most)) {
                if (tables_.allow(need, true)) cursor_ = tables_.endings->find(need);
                return false;
            }
            const std::size_t usable = shelf_.first_usable(need);
            if (usable == need.position) break;
            need.position = usable;
        }
        // Next to the endings, a look at a coarse table costs more than it is likely to save.
        if (!tables_.allow(need, covered(need.position + 1, need.most - 1))) return false;
        Frame frame{need, 0, 0, 0, 0, 0};
        if (!shelf_.copies_range(need, frame.low, frame.high)) return false;
        frame.greedy = greedy_copies(frame);
        stack_.push_back(frame);
        return false;
    }

    [[nodiscard]] bool covered(std::size_t position, Count most) const {
        return tables_.endings && tables_.endings->covers(position, most);
    }

    /// The most copies that bring the sum towards the window without passing it.
    [[nodiscard]] Count greedy_copies(const Frame& frame) const {
        const Int value = shelf_.value(frame.need.position);
        const Int room = value < 0 ? shelf_.width() - frame.need.high : frame.need.high;
        const Int size = magnitude(value);
        if (size == 0 || room < size * (frame.low + 1)) return frame.low;
        return room >= size * frame.high ? frame.high : static_cast<Count>(room / size);
    }

    void collect(Vector<Take>& takes) {
        takes.clear();
        for (const Frame& frame : stack_) {
            if (frame.copies > 0) takes.push_back({frame.need.position, frame.copies});
        }
        steps_ += stack_.size() / 8;
    }

    const Shelf& shelf_;
    const Tables& tables_;
    Control& control_;
    Vector<Frame> stack_;
    std::optional<Need> root_;
    std::optional<Endings::Cursor> cursor_;
    std::size_t steps_ = 0;
};

}  // namespace sumfit::detail::match
