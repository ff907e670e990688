// Patterns that a search has ruled out, and with them those that are no better.
#pragma once

#include <cstddef>
#include <cstdint>

#include "../pack/dominance.hpp"

namespace sumfit::detail::bins {

/// A stack. If no packing has a bin with some pattern, none has one whose items are each matched by
/// an item of that pattern which is no smaller: swapping them would give the pattern.
class Bans {
public:
    /// What is known of one pattern, so that each ban is compared with it once.
    struct Memo {
        std::uint64_t seen = 0;   // the last stamp compared
        std::uint64_t stamp = 0;  // of the ban that covers it
        std::size_t place = 0;
    };

    Bans(const Order& order, const Control& control)
        : may_swap_(sizes_decide(order)),
          patterns_(control),
          stamps_(control.vector<std::uint64_t>()) {}

    [[nodiscard]] std::size_t size() const { return stamps_.size(); }
    void add(Pattern pattern) {
        patterns_.add(pattern);
        stamps_.push_back(++clock_);
    }
    void truncate(std::size_t size) {
        patterns_.truncate(size);
        stamps_.resize(size);
    }

    [[nodiscard]] bool covers(Pattern pattern, Memo& memo) const {
        if (memo.place < size() && stamps_[memo.place] == memo.stamp) return true;
        std::size_t place = size();
        while (place > 0 && stamps_[place - 1] > memo.seen) --place;
        for (; place < size(); ++place) {
            memo.seen = stamps_[place];
            if (!dominates(patterns_[place], pattern)) continue;
            memo = {stamps_[place], stamps_[place], place};
            return true;
        }
        return false;
    }
    [[nodiscard]] bool covers(Pattern pattern) const {
        Memo memo;
        return covers(pattern, memo);
    }

private:
    [[nodiscard]] bool dominates(Pattern banned, Pattern other) const {
        if (banned.type != other.type) return false;
        auto next = banned.entries.begin();
        Count unmatched = 0;
        for (const auto [kind, copies] : other.entries) {
            if (!may_swap_) unmatched = 0;
            for (; next != banned.entries.end() && next->kind >= kind; ++next) {
                if (may_swap_ || next->kind == kind) unmatched += next->copies;
            }
            unmatched -= copies;
            if (unmatched < 0) return false;
        }
        return true;
    }

    bool may_swap_;
    Layout patterns_;
    Vector<std::uint64_t> stamps_;  // ascending
    std::uint64_t clock_ = 0;
};

}  // namespace sumfit::detail::bins
