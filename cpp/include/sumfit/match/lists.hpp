// Half of a shelf's picks, as the sum of two sorted lists.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>

#include "codes.hpp"
#include "shelf.hpp"

namespace sumfit::detail::match {

/// A sum's bits from some shift up, modulo 2^64. Keys only filter; sums decide.
using Key = std::uint64_t;

/// Every pick from one quarter of a shelf, in ascending order of sum.
class SortedPicks {
public:
    struct Pick {
        Int sum;
        std::uint32_t code;
        std::uint32_t count;
    };

    static constexpr double pick_bytes = 64;  // at the peak
    static constexpr Work pick_work = 50;     // nanoseconds on a 2 GHz Xeon

    SortedPicks(const Shelf& shelf, const Quarters::List& quarter, int key_shift, Control& control)
        : picks_(merged_picks(shelf, quarter, control)),
          keys_(control.buffer<Key>(size())),
          bucket_shift_(std::max(bit_length(greatest() - least()) - bit_length(size()) + 1, 0)),
          buckets_(control.buffer<std::uint32_t>(bucket(greatest()) + 2)) {
        std::size_t filled = 1;
        polled_for(size(), pick_work / 5, control, [&](std::size_t i) {
            keys_[i] = static_cast<Key>(picks_[i].sum >> key_shift);
            while (filled <= bucket(picks_[i].sum))
                buckets_[filled++] = static_cast<std::uint32_t>(i);
        });
        buckets_[filled] = static_cast<std::uint32_t>(size());
    }

    [[nodiscard]] std::size_t size() const { return picks_.size(); }
    [[nodiscard]] const Pick& operator[](std::size_t index) const { return picks_[index]; }
    [[nodiscard]] const Key* keys() const { return keys_.data(); }
    [[nodiscard]] Int least() const { return picks_[0].sum; }
    [[nodiscard]] Int greatest() const { return picks_[size() - 1].sum; }

    /// How many sums are below `limit`. O(1) unless the sums cluster.
    [[nodiscard]] std::uint32_t below(Int limit) const {
        if (limit <= least()) return 0;
        if (limit > greatest()) return static_cast<std::uint32_t>(size());
        const Pick* const first = picks_.data() + buckets_[bucket(limit)];
        const Pick* const last = picks_.data() + buckets_[bucket(limit) + 1];
        return static_cast<std::uint32_t>(
            std::ranges::lower_bound(first, last, limit, {}, &Pick::sum) - picks_.data());
    }

private:
    static Buffer<Pick> merged_picks(const Shelf& shelf, const Quarters::List& quarter,
                                     Control& control) {
        Buffer<Pick> picks = control.buffer<Pick>(quarter.picks);
        Buffer<Pick> merged = control.buffer<Pick>(quarter.picks);
        std::size_t size = 1;
        for (const std::size_t position : quarter.positions) {
            const auto unit = static_cast<std::uint32_t>(size);
            const auto radix = static_cast<std::uint32_t>(shelf.stock(position)) + 1;
            // The picks so far have under `more` copies. Those that stock allows get `more` more.
            for (std::uint32_t more = 1; more < radix; more *= 2) {
                const std::span<const Pick> so_far = picks.span().first(size);
                auto plain = so_far.begin();
                Pick* out = merged.data();
                for (const Pick& pick : so_far) {
                    if (pick.code >= (radix - more) * unit) continue;
                    const Int sum = pick.sum + shelf.value(position) * more;
                    while (plain != so_far.end() && plain->sum <= sum) *out++ = *plain++;
                    *out++ = {sum, pick.code + more * unit, pick.count + more};
                }
                size =
                    static_cast<std::size_t>(std::copy(plain, so_far.end(), out) - merged.data());
                std::swap(picks, merged);
                control.poll(pick_work * 2 / 5 * static_cast<Work>(size));
            }
        }
        return picks;
    }

    [[nodiscard]] std::size_t bucket(Int sum) const {
        return static_cast<std::size_t>((sum - least()) >> bucket_shift_);
    }

    Buffer<Pick> picks_;
    Buffer<Key> keys_;
    int bucket_shift_;
    Buffer<std::uint32_t> buckets_;  // where each stretch of 2^bucket_shift_ values begins
};

/// Every pick of the long list joined with every pick of the short one. They are never stored.
struct Half {
    /// One outer pick with a stretch of inner ones.
    struct Run {
        std::uint32_t outer;
        std::uint32_t begin;
        std::uint32_t end;
    };

    SortedPicks inner;
    SortedPicks outer;

    [[nodiscard]] std::size_t size() const { return inner.size() * outer.size(); }
    [[nodiscard]] Int least() const { return inner.least() + outer.least(); }
    [[nodiscard]] Int greatest() const { return inner.greatest() + outer.greatest(); }

    /// Sets `runs` to the picks whose sum is in [low, high], and counts those.
    std::size_t select(Int low, Int high, Vector<Run>& runs) const {
        runs.clear();
        std::size_t picks = 0;
        for (std::uint32_t i = 0; i < outer.size(); ++i) {
            const Run run{i, inner.below(low - outer[i].sum), inner.below(high + 1 - outer[i].sum)};
            if (run.begin != run.end) runs.push_back(run);
            picks += run.end - run.begin;
        }
        return picks;
    }

    /// Calls `visit(key, outer, inner)` for each pick of the runs.
    template <class Visit>
    void for_each(std::span<const Run> runs, const Visit visit) const {
        constexpr std::uint32_t line = 64 / sizeof(Key);
        constexpr std::uint32_t ahead = 32 * line;  // the hardware takes over on longer runs
        const Key* const keys = inner.keys();
        for (std::size_t r = 0; r < runs.size(); ++r) {
            const Run next = runs[std::min(r + 1, runs.size() - 1)];
            for (std::uint32_t i = next.begin; i < std::min(next.end, next.begin + ahead);
                 i += line) {
                __builtin_prefetch(keys + i);
            }
            const Run run = runs[r];
            const Key offset = outer.keys()[run.outer];
            for (std::uint32_t i = run.begin; i < run.end; ++i)
                visit(offset + keys[i], run.outer, i);
        }
    }
};

}  // namespace sumfit::detail::match
