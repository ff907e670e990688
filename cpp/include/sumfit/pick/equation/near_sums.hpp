// A list in the k-tree: picks among some items whose sums come near their share of the target.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <span>
#include <tuple>
#include <utility>

#include "../../kernel/sorting.hpp"
#include "equation.hpp"

namespace sumfit::detail::equation {

inline constexpr Work near_sum_work = 60;   // finding, adding and sorting one
inline constexpr Work sampling_work = 1e5;  // of a join of two lists as long as its own

/// A pick is a row of words: the digits of its excess over the share, and then a bit for each item.
/// The excess is exact, and the double that it is sorted by is rounded.
class NearSums {
public:
    struct Entry {
        double excess;
        std::size_t row;
    };

    /// Leaving and taking the item at `position`.
    NearSums(std::size_t position, Digits item, std::span<const std::int64_t> share,
             Control& control)
        : NearSums(item.size(), position / 64, position / 64 + 1, 2, control) {
        for (std::size_t taken = 0; taken < 2; ++taken) {
            std::uint64_t* row = &rows_[taken * stride_];
            for (std::size_t i = 0; i < digits_; ++i)
                row[i] = taken * item[i] - static_cast<std::uint64_t>(share[i]);
            row[digits_] = std::uint64_t{taken} << position % 64;
            keep(row);
        }
    }

    /// About `wanted` sums of one pick from each, those with the least excess either way. The items
    /// of `right` follow those of `left`.
    static NearSums join(const NearSums& left, const NearSums& right, std::size_t wanted,
                         Control& control) {
        constexpr double rounding = 0x1p-48;
        constexpr double top_digit = 0x1p50;
        const std::size_t pairs = left.entries_.size() * right.entries_.size();
        const double widest = left.reach() + right.reach();
        const double reach = pairs <= wanted ? widest : reach_for(left, right, wanted, control);
        std::size_t digits = 1;
        for (double most = top_digit; most < reach + rounding * widest; most *= radix) ++digits;
        const std::size_t room = std::min(pairs, wanted + wanted / 4);
        NearSums sums(std::min(digits, std::max(left.digits_, right.digits_)), left.first_word_,
                      right.end_word_, room, control);
        const std::span<const Entry> others = right.entries_;
        std::size_t end = others.size();
        polled_for(left.entries_.size(), 5, control, [&](std::size_t i) {
            const auto [excess, row] = left.entries_[i];
            left.prefetch(std::min(i + ahead, left.entries_.size() - 1));
            while (end > 0 && excess + others[end - 1].excess > reach) {
                if (--end >= ahead) right.prefetch(end - ahead);
            }
            for (std::size_t j = end; j > 0 && excess + others[j - 1].excess >= -reach; --j) {
                if (sums.entries_.size() == room) return;
                sums.add(left, row, right, others[j - 1].row);
                if (sums.entries_.size() % batch == 0) control.poll(batch * near_sum_work / 2);
            }
        });
        sums.sort(control);
        return sums;
    }

    [[nodiscard]] std::span<const Entry> entries() const { return entries_; }

    /// Calls `take(position)` for each item of a pick.
    template <class Take>
    void read(const Entry& entry, const Take& take) const {
        const std::uint64_t* bits = &rows_[entry.row * stride_ + digits_];
        for (std::size_t i = 0; i < 64 * (end_word_ - first_word_); ++i) {
            if ((bits[i / 64] >> i % 64 & 1) != 0) take(64 * first_word_ + i);
        }
    }

private:
    static constexpr std::size_t batch = 1 << 8;
    static constexpr std::size_t ahead = 16;  // entries, whose rows are fetched before their turn
    static constexpr std::uint32_t most_in_bucket = 64;

    NearSums(std::size_t digits, std::size_t first_word, std::size_t end_word, std::size_t room,
             Control& control)
        : digits_(digits),
          first_word_(first_word),
          end_word_(end_word),
          stride_(digits + end_word - first_word),
          rows_(control.buffer<std::uint64_t>(room * stride_)),
          entries_(control.vector<Entry>()) {
        entries_.reserve(room);
    }

    [[gnu::always_inline]] void prefetch(std::size_t entry) const {
        const std::uint64_t* row = &rows_[entries_[entry].row * stride_];
        __builtin_prefetch(row);
        __builtin_prefetch(row + stride_ - 1);
    }

    [[nodiscard]] double reach() const {
        return entries_.empty() ? 0 : std::max(-entries_.front().excess, entries_.back().excess);
    }

    /// The excess that about `wanted` pairs stay within, from the partners of a sample of `left`.
    static double reach_for(const NearSums& left, const NearSums& right, std::size_t wanted,
                            Control& control) {
        constexpr std::size_t sampled_pairs = 512;  // so it errs by about 5%
        constexpr std::size_t fewest_samples = 64;
        const std::size_t size = left.entries_.size();
        const std::size_t samples =
            std::min(size, std::max(fewest_samples, sampled_pairs * size / wanted));
        const std::size_t partners = 3 * wanted / size + 2;  // on each side
        const std::span<const Entry> others = right.entries_;
        auto misses = control.vector<double>();
        for (std::size_t i = 0; i < samples; ++i) {
            const double excess = left.entries_[(2 * i + 1) * size / (2 * samples)].excess;
            const auto best = static_cast<std::size_t>(
                std::ranges::lower_bound(others, -excess, {}, &Entry::excess) - others.begin());
            const std::size_t end = std::min(others.size(), best + partners);
            for (std::size_t j = best - std::min(best, partners); j < end; ++j)
                misses.push_back(std::abs(excess + others[j].excess));
            control.poll(100 + 20 * real(partners));
        }
        const std::size_t rank = std::min(misses.size() - 1, samples * wanted / size);
        std::ranges::nth_element(misses, misses.begin() + static_cast<std::ptrdiff_t>(rank));
        return misses[rank];
    }

    void add(const NearSums& left, std::size_t left_row, const NearSums& right,
             std::size_t right_row) {
        std::uint64_t* row = &rows_[entries_.size() * stride_];
        add_part(row, left, left_row);
        add_part(row, right, right_row);
        keep(row);
    }

    /// The sum fits the digits that are kept, so those above them count only modulo 2^64.
    void add_part(std::uint64_t* row, const NearSums& part, std::size_t part_row) const {
        const std::uint64_t* from = &part.rows_[part_row * part.stride_];
        const std::size_t shared = std::min(digits_, part.digits_);
        for (std::size_t i = 0; i < shared; ++i) row[i] += from[i];
        if (part.digits_ > digits_) row[digits_ - 1] += from[digits_] << digit_bits;
        std::uint64_t* bits = row + digits_ + (part.first_word_ - first_word_);
        const std::size_t words = part.stride_ - part.digits_;
        for (std::size_t i = 0; i < words; ++i) bits[i] |= from[part.digits_ + i];
    }

    void keep(const std::uint64_t* row) {
        entries_.push_back({value_of(std::span(row, digits_)), entries_.size()});
    }

    /// Deals the entries to as many buckets, sorts those, and keeps one entry of each excess.
    void sort(Control& control) {
        if (entries_.empty()) return;
        const std::size_t size = entries_.size();
        const auto [least, greatest] = std::ranges::minmax(entries_, {}, &Entry::excess);
        const double low = least.excess;
        const double scale = real(size - 1) / std::max(1.0, greatest.excess - low);
        const auto bucket = [&](const Entry& entry) {
            return static_cast<std::uint32_t>((entry.excess - low) * scale);
        };
        auto ends = control.buffer<std::uint32_t>(size + 1);
        polled_for(size, 3, control, [&](std::size_t i) { ++ends[bucket(entries_[i]) + 1]; });
        const auto less = [](const Entry& a, const Entry& b) {
            return std::tie(a.excess, a.row) < std::tie(b.excess, b.row);
        };
        std::uint32_t fullest = 0;
        for (std::size_t i = 0; i < size; ++i) {
            fullest = std::max(fullest, ends[i + 1]);
            ends[i + 1] += ends[i];
        }
        if (fullest > most_in_bucket) {
            polled_sort(entries_, control, less);
        } else {
            auto dealt = control.buffer<Entry>(size);
            polled_for(size, 5, control,
                       [&](std::size_t i) { dealt[ends[bucket(entries_[i])]++] = entries_[i]; });
            polled_for(size, near_sum_work / 2 - 13, control, [&](std::size_t i) {
                std::size_t place = i;
                for (; place > 0 && entries_[place - 1].excess > dealt[i].excess; --place)
                    entries_[place] = entries_[place - 1];
                entries_[place] = dealt[i];
            });
        }
        const auto alike = [](const Entry& a, const Entry& b) { return a.excess == b.excess; };
        entries_.erase(std::unique(entries_.begin(), entries_.end(), alike), entries_.end());
    }

    std::size_t digits_;
    std::size_t first_word_;
    std::size_t end_word_;
    std::size_t stride_;
    Buffer<std::uint64_t> rows_;
    Vector<Entry> entries_;  // ascending
};

}  // namespace sumfit::detail::equation
