// All matches of a few items, by plain nested loops in machine words. A step costs a twentieth of
// one of the walk's, so small questions are over before its tables would pay.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>

#include "shelf.hpp"

namespace sumfit::detail::match {

class ShortPicks {
public:
    static constexpr Count most_items = 8;

    static bool suits(const Shelf& shelf) {
        constexpr std::size_t most_amounts = 1 << 14;
        constexpr int most_bits = 44;  // so that most_items copies of them all fit a word
        return shelf.size() > 0 && shelf.size() <= most_amounts &&
               bit_length(magnitude(shelf.value(0)) + shelf.width()) <= most_bits;
    }

    ShortPicks(const Shelf& shelf, Control& control)
        : control_(&control),
          width_(static_cast<Word>(shelf.width())),
          items_(control.vector<Word>()),
          before_(control.vector<Word>(1)),
          positions_(control.vector<std::size_t>()),
          found_(control.vector<Pick>()) {
        auto by_rank = control.vector<std::size_t>(shelf.size());
        for (std::size_t position = 0; position < shelf.size(); ++position)
            by_rank[shelf.index(position)] = position;
        for (const std::size_t position : by_rank) {
            for (Count copy = std::min(shelf.stock(position), most_items); copy > 0; --copy) {
                items_.push_back(static_cast<Word>(shelf.value(position)));
                before_.push_back(before_.back() + items_.back());
                positions_.push_back(position);
            }
        }
        control.poll(10 * real(items_.size()));
    }

    /// Lists the matches of `count` items, from 1 to most_items, whose window ends at `high` and
    /// meets their range of sums. False, with none listed, if they take too long or are too many.
    bool list(Count count, Int high) {
        count_ = static_cast<std::size_t>(count);
        steps_ = 0;
        choose(count_, items_.size(), static_cast<Word>(high));
        control_->poll(real(steps_));
        if (is_over()) {
            found_.clear();
            return false;
        }
        std::ranges::reverse(found_);
        return true;
    }

    /// Moves the next match into `takes`, if one is left. Those with larger items come first.
    bool next(Vector<Take>& takes) {
        if (found_.empty()) return false;
        takes.clear();
        for (std::size_t i = count_; i-- > 0;) {
            const std::size_t position = positions_[found_.back()[i]];
            if (takes.empty() || takes.back().position != position) takes.push_back({position, 0});
            ++takes.back().copies;
        }
        found_.pop_back();
        return true;
    }

private:
    using Word = std::int64_t;
    using Pick = std::array<std::size_t, most_items>;  // ascending places among the items

    static constexpr std::size_t most_steps = 1 << 20;
    static constexpr std::size_t most_matches = 64;
    static constexpr std::size_t search_steps = 8;

    [[nodiscard]] bool is_over() const {
        return steps_ > most_steps || found_.size() > most_matches;
    }

    /// Of the first `end` items. It has no branch to mispredict.
    [[nodiscard]] std::size_t count_up_to(Word limit, std::size_t end) {
        steps_ += search_steps;
        std::size_t count = 0;
        for (; end > 0; end /= 2) count += items_[count + end / 2] <= limit ? (end + 1) / 2 : 0;
        return count;
    }

    /// `left` more of the first `end` items. Of equal items it takes the last ones.
    void choose(std::size_t left, std::size_t end, Word high) {
        if (left > end) return;
        const std::size_t top = count_up_to(high - before_[left - 1], end);
        std::size_t partners = 0;
        for (std::size_t place = top; place-- >= left && !is_over();) {
            if (before_[place + 1] - before_[place + 1 - left] < high - width_) return;
            ++steps_;
            if (place + 1 < top && items_[place] == items_[place + 1]) continue;
            pick_[left - 1] = place;
            const Word rest = high - items_[place];
            if (left == 1) {
                found_.push_back(pick_);
                continue;
            }
            if (left == 2) {  // the partner only moves up, as this item moves down
                const std::size_t from = partners;
                if (place + 1 == top) partners = count_up_to(rest, place);
                while (partners < place && items_[partners] <= rest) ++partners;
                steps_ += place + 1 == top ? 0 : partners - from;
                if (items_[std::min(partners, place) - 1] < rest - width_) continue;
            }
            choose(left - 1, place, rest);
        }
    }

    Control* control_;
    Word width_;
    Vector<Word> items_;   // ascending
    Vector<Word> before_;  // the sum of the items before each
    Vector<std::size_t> positions_;
    Vector<Pick> found_;
    Pick pick_{};
    std::size_t count_ = 0;
    std::size_t steps_ = 0;
};

}  // namespace sumfit::detail::match
