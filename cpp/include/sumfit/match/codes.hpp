// Picks from a short shelf as single numbers.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <optional>
#include <span>
#include <vector>

#include "shelf.hpp"

namespace sumfit::detail::match {

/// A pick's copies, as the digits of a number in mixed radix.
using Code = UInt;

/// Deals a shelf's positions into four lists, two long and two short, and numbers the picks so
/// that each list has a run of digits of its own.
class Quarters {
public:
    struct List {
        std::vector<std::size_t> positions;
        std::size_t picks = 1;
        Code unit = 1;  // what its lowest digit is worth
    };

    /// Nothing if the shelf has too many picks to go through the halves of.
    static std::optional<Quarters> deal(const Shelf& shelf) {
        if (shelf.size() > most_bits) return std::nullopt;
        const auto radix = [&](std::size_t p) {
            return static_cast<std::size_t>(shelf.stock(p)) + 1;
        };
        Quarters quarters;
        for (std::size_t p = 0; p < shelf.size(); ++p) quarters.bits_ += bit_length(shelf.stock(p));
        const int inner = std::min(quarters.bits_ / 3, long_bits);
        const int outer = quarters.bits_ / 2 - inner;
        std::array<int, 4> room{inner, outer, inner, outer};
        for (std::size_t p = 0; p < shelf.size(); ++p) {
            const auto emptiest = std::ranges::max_element(room);
            List& list = quarters.lists_[static_cast<std::size_t>(emptiest - room.begin())];
            if (radix(p) > (std::size_t{2} << long_bits) / list.picks) return std::nullopt;
            *emptiest -= bit_length(shelf.stock(p));
            list.positions.push_back(p);
            list.picks *= radix(p);
        }
        Code picks = 1;
        quarters.units_.resize(shelf.size());
        for (List& list : quarters.lists_) {
            list.unit = picks;
            for (const std::size_t p : list.positions) {
                quarters.units_[p] = picks;
                picks *= radix(p);
            }
        }
        if (picks > Code{1} << most_bits) return std::nullopt;
        return quarters;
    }

    [[nodiscard]] const List& operator[](std::size_t index) const { return lists_[index]; }
    /// About log2 of the number of picks.
    [[nodiscard]] int bits() const { return bits_; }

    [[nodiscard]] Code encode(std::span<const Take> takes) const {
        Code code = 0;
        for (const Take& take : takes)
            code += units_[take.position] * static_cast<Code>(take.copies);
        return code;
    }

    void decode(Code code, const Shelf& shelf, Vector<Take>& takes) const {
        takes.clear();
        for (const List& list : lists_) {
            auto digits = static_cast<Count>(code / list.unit % list.picks);
            for (const std::size_t position : list.positions) {
                const Count radix = shelf.stock(position) + 1;
                if (digits % radix != 0) takes.push_back({position, digits % radix});
                digits /= radix;
            }
        }
    }

private:
    static constexpr int long_bits = 20;
    static constexpr std::size_t most_bits = 70;  // a full pass then takes minutes

    std::array<List, 4> lists_;
    std::vector<Code> units_;  // by position
    int bits_ = 0;
};

/// A set of codes, by open addressing.
class CodeSet {
public:
    explicit CodeSet(Control& control) : control_(control), slots_(control.buffer<Code>(16)) {}

    /// False if it was there already.
    bool insert(Code code) {
        if (2 * size_ >= slots_.size()) grow();
        Code& slot = slot_for(slots_, code + 1);
        if (slot != 0) return false;
        slot = code + 1;
        ++size_;
        return true;
    }

private:
    static Code& slot_for(Buffer<Code>& slots, Code key) {
        const std::size_t mask = slots.size() - 1;
        std::size_t index = scramble_both_words(key) & mask;
        while (slots[index] != 0 && slots[index] != key) index = (index + 1) & mask;
        return slots[index];
    }

    void grow() {
        Buffer<Code> larger = control_.buffer<Code>(2 * slots_.size());
        polled_for(slots_.size(), 10, control_, [&](std::size_t i) {
            if (slots_[i] != 0) slot_for(larger, slots_[i]) = slots_[i];
        });
        slots_ = std::move(larger);
    }

    Control& control_;
    Buffer<Code> slots_;  // a code plus one; 0 is free
    std::size_t size_ = 0;
};

}  // namespace sumfit::detail::match
