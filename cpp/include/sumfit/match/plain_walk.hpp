// The walk at its plainest, for positive amounts in machine words and any number of items. It ends
// a small question, or finds its first matches, before the real walk would have its tables.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>

#include "shelf.hpp"

namespace sumfit::detail::match {

/// A match may come twice, if it has some of several copies.
class PlainWalk {
public:
    /// The empty pick is no match.
    static bool suits(const Shelf& shelf, Int high) {
        constexpr Count most_items = 256;
        constexpr int most_bits = 50;  // so that an ending's sum fits a word, above its bits
        if (high <= shelf.width() || bit_length(high) > most_bits || shelf.units(0) > most_items)
            return false;
        for (std::size_t position = 0; position < shelf.size(); ++position) {
            if (shelf.value(position) <= 0 || shelf.value(position) > high) return false;
        }
        return true;
    }

    PlainWalk(const Shelf& shelf, Int high, Control& control)
        : control_(&control),
          width_(static_cast<Word>(shelf.width())),
          room_(static_cast<Word>(high)),
          items_(control.vector<Item>()),
          path_(control.vector<std::size_t>()),
          endings_(control.vector<Word>(1)) {
        items_.reserve(static_cast<std::size_t>(shelf.units(0)));
        for (std::size_t position = 0; position < shelf.size(); ++position) {
            items_.insert(items_.end(), static_cast<std::size_t>(shelf.stock(position)),
                          {static_cast<Word>(shelf.value(position)), 0, position});
        }
        Word rest = 0;
        for (std::size_t i = items_.size(); i-- > 0;) items_[i].rest = rest += items_[i].value;
        tail_ = items_.size() - std::min(items_.size(), ending_bits);
        auto merged = control.vector<Word>();
        for (std::size_t i = tail_; i < items_.size(); ++i) {
            merged.resize(2 * endings_.size());
            const Word added = items_[i].value << ending_bits | Word{1} << (i - tail_);
            for (std::size_t k = 0, left = 0, taken = 0; k < merged.size(); ++k) {
                const bool leaves =
                    left < endings_.size() && endings_[left] < endings_[taken] + added;
                merged[k] = leaves ? endings_[left++] : endings_[taken++] + added;
            }
            endings_.swap(merged);
        }
        find_endings();
    }

    /// No match is left.
    [[nodiscard]] bool finished() const { return finished_; }

    /// Goes on to the next match, and returns true with it in `takes`, unless it finishes or gives
    /// up.
    bool advance(Vector<Take>& takes) {
        const std::size_t before = steps_;
        while (!has_ending() && !finished_ && steps_ < most_steps) step();
        control_->poll(step_work * real(steps_ - before) + 100);
        if (!has_ending()) return false;
        takes.clear();
        const auto take = [&](std::size_t i) {
            if (takes.empty() || takes.back().position != items_[i].position)
                takes.push_back({items_[i].position, 0});
            ++takes.back().copies;
        };
        std::ranges::for_each(path_, take);
        const Word ending = endings_[--endings_left_];
        for (std::size_t i = tail_; i < items_.size(); ++i) {
            if ((ending >> (i - tail_) & 1) != 0) take(i);
        }
        steps_ += match_steps;
        return true;
    }

private:
    using Word = std::int64_t;
    struct Item {
        Word value;
        Word rest;  ///< with all later items
        std::size_t position;
    };

    static constexpr std::size_t ending_bits = 8;
    static constexpr std::size_t most_steps = 1 << 13;
    static constexpr std::size_t match_steps = 1 << 8;  // the real walk will have to pass it again
    static constexpr Work step_work = 10;

    [[nodiscard]] bool has_ending() const {
        return endings_left_ > 0 && endings_[endings_left_ - 1] >> ending_bits >= room_ - width_;
    }

    void find_endings() {
        endings_left_ = 0;
        if ((endings_.back() >> ending_bits) < room_ - width_) return;
        const Word limit = (room_ + 1) << ending_bits;
        for (std::size_t half = endings_.size() / 2; half > 0; half /= 2)
            endings_left_ += endings_[endings_left_ + half] < limit ? half : 0;
        ++endings_left_;
    }

    /// Takes the largest item that fits and can still lead to a match, after leaving what it must.
    void step() {
        ++steps_;
        for (;;) {
            while (next_ < tail_ && items_[next_].value > room_) ++next_;
            if (next_ < tail_ && items_[next_].rest >= room_ - width_) break;
            finished_ = path_.empty();
            if (finished_) {
                endings_left_ = 0;
                return;
            }
            const Item& left = items_[next_ = path_.back()];
            path_.pop_back();
            room_ += left.value;
            while (next_ < tail_ && items_[next_].position == left.position) ++next_;
        }
        room_ -= items_[next_].value;
        path_.push_back(next_++);
        find_endings();
    }

    Control* control_;
    Word width_;
    Word room_;
    Vector<Item> items_;  // descending
    Vector<std::size_t> path_;
    // Each sum of the items from `tail_` on, above a bit for each of them; ascending.
    Vector<Word> endings_;
    std::size_t tail_ = 0;
    std::size_t next_ = 0;
    std::size_t endings_left_ = 0;  // that are within the room, and not yet looked at
    std::size_t steps_ = 0;
    bool finished_ = false;
};

}  // namespace sumfit::detail::match
