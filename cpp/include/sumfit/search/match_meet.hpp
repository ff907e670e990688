// Meet in the middle that lists every match, in the memory of a third of the amounts' subsets.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <utility>

#include "match_codes.hpp"
#include "match_shelf.hpp"

namespace sumfit::detail::match {

/// As in Schroeppel and Shamir's method, each half is the sum of two sorted lists and is never
/// stored. The left half's sums are cut into slices that fit the cache, and each is joined with the
/// right sums that could complete it. Slices go outward from the likeliest sum.
class Meet {
public:
    struct Found {
        Code code;
        Count count;
    };

    static constexpr double pick_bytes = 80;  // for a pick of a list, while that is built
    static constexpr Work pick_work = 40;     // nanoseconds on a 2 GHz Xeon, as is sum_work

    Meet(const Shelf& shelf, const Quarters& quarters, const Need& root, Control& control)
        : quarters_(quarters),
          control_(control),
          root_(root),
          width_(shelf.width()),
          key_shift_(std::max(bit_length(width_) - key_width_bits, 0)),
          key_width_(key_shift_ == 0 ? static_cast<Key>(width_)
                                     : static_cast<Key>(width_ >> key_shift_) + 5),
          cell_shift_(bit_length(key_width_)),
          left_{list(shelf, 0), list(shelf, 1), control.vector<Run>()},
          right_{list(shelf, 2), list(shelf, 3), control.vector<Run>()},
          filter_(control.vector<Key>()),
          survivors_(control.vector<Survivor>()),
          heads_(control.vector<std::uint32_t>()) {
        const Int first = std::max(left_.least(), root.high - width_ - right_.greatest());
        const Int end = std::min(left_.greatest(), root.high - right_.least()) + 1;
        const Int centre = first + (end - first) / 2;
        fronts_ = {Front{centre, std::max(end - centre, Int{0}), 1, true},
                   Front{centre, std::max(centre - first, Int{0}), 1, false}};
        const std::size_t sums = std::max(left_.size(), right_.size());
        slice_sums_ = std::clamp<std::size_t>(std::bit_ceil(sums / 16), 64, most_slice_sums);
        for (Front& front : fronts_)
            front.stride += front.left / (8 * static_cast<Int>(sums / slice_sums_ + 1));
    }

    [[nodiscard]] bool finished() const { return fronts_[0].left == 0 && fronts_[1].left == 0; }

    /// Appends the next slice's matches of `fewest` to `most` items. False if so many sums crowd
    /// into one window that this method is the wrong one; it must not be used further then.
    bool advance(Count fewest, Count most, Vector<Found>& found) {
        if (fronts_[1 - turn_].left != 0) turn_ = 1 - turn_;
        Front& front = fronts_[turn_];
        const Int stride = std::min(front.stride, front.left);
        const Int low = front.upward ? front.edge : front.edge - stride;
        const Int high = low + stride - 1;
        const std::size_t left_sums = select(left_, low, high);
        const std::size_t right_sums = select(right_, root_.high - width_ - high, root_.high - low);
        const std::size_t sums = std::max(left_sums, right_sums);
        if (sums > 4 * slice_sums_) {
            front.stride = stride / 2;
            if (stride > width_ / 4 + 1) return true;
            if (sums > 4 * most_slice_sums) return false;
        }
        front.edge += front.upward ? stride : -stride;
        front.left -= stride;
        front.stride = 2 * sums < slice_sums_ ? 2 * stride : stride;
        if (left_sums == 0 || right_sums == 0) return true;
        control_.poll(sum_work * static_cast<Work>(2 * left_sums + right_sums));
        sift_right();
        return join_left(fewest, most, found);
    }

private:
    /// A sum's bits from key_shift_ up, modulo 2^64. Keys only filter; sums decide.
    using Key = std::uint64_t;

    struct Pick {
        Int sum;
        std::uint32_t code;
        std::uint32_t count;
    };
    struct List {
        Buffer<Pick> picks;  // ascending
        Buffer<Key> keys;
    };
    struct Run {
        std::uint32_t outer;
        std::uint32_t begin;
        std::uint32_t end;
    };
    struct Half {
        List inner;
        List outer;
        Vector<Run> runs;  // the current slice

        [[nodiscard]] std::size_t size() const { return inner.picks.size() * outer.picks.size(); }
        [[nodiscard]] Int least() const { return inner.picks[0].sum + outer.picks[0].sum; }
        [[nodiscard]] Int greatest() const {
            return inner.picks.span().back().sum + outer.picks.span().back().sum;
        }
    };
    struct Front {
        Int edge;
        Int left;  // how many values of the sum it has yet to pass
        Int stride;
        bool upward;
    };
    /// A right sum, under one of the cells in which its partner's key may lie.
    struct Survivor {
        Key cell;
        std::uint32_t outer;
        std::uint32_t inner;
        std::uint32_t next;
    };

    static constexpr Work sum_work = 2;
    static constexpr int key_width_bits = 16;
    static constexpr std::size_t most_slice_sums = 1 << 17;  // its filter takes half a 1 MiB cache
    static constexpr std::size_t filter_bits_per_sum = 32;
    static constexpr std::size_t most_pairs = 1 << 20;  // in one slice

    [[nodiscard]] List list(const Shelf& shelf, std::size_t quarter) const {
        const std::size_t all = quarters_[quarter].picks;
        Buffer<Pick> picks = control_.buffer<Pick>(all);
        Buffer<Pick> merged = control_.buffer<Pick>(all);
        std::size_t size = 1;
        for (const std::size_t position : quarters_[quarter].positions) {
            const Int value = shelf.value(position);
            const auto unit = static_cast<std::uint32_t>(size);
            // Picks with under `have` copies, and those of them that stay in stock with `have`
            // more.
            const auto radix = static_cast<std::uint32_t>(shelf.stock(position)) + 1;
            for (std::uint32_t have = 1; have < radix; have = std::min(2 * have, radix)) {
                const auto in_stock = [&](const Pick& pick) {
                    return pick.code < (radix - have) * unit;
                };
                const auto longer = [&](const Pick& pick) {
                    return Pick{pick.sum + value * have, pick.code + have * unit,
                                pick.count + have};
                };
                const auto sofar = picks.span().first(size);
                Pick* out = merged.data();
                auto plain = sofar.begin();
                for (const Pick& pick : sofar) {
                    if (!in_stock(pick)) continue;
                    const Pick added = longer(pick);
                    while (plain != sofar.end() && plain->sum <= added.sum) *out++ = *plain++;
                    *out++ = added;
                }
                size = static_cast<std::size_t>(std::copy(plain, sofar.end(), out) - merged.data());
                std::swap(picks, merged);
                control_.poll(pick_work / 2 * static_cast<Work>(size));
            }
        }
        Buffer<Key> keys = control_.buffer<Key>(all);
        for (std::size_t i = 0; i < all; ++i)
            keys[i] = static_cast<Key>(picks[i].sum >> key_shift_);
        return {std::move(picks), std::move(keys)};
    }

    /// Makes the half's sums in [low, high] its slice, and counts them.
    std::size_t select(Half& half, Int low, Int high) {
        const Buffer<Pick>& inner = half.inner.picks;
        // How many inner sums are below `limit`, given that no more than `known` are.
        const auto below = [&](Int limit, Count known) {
            return nearest_holding(known, 0, [&](Count count) {
                return inner[static_cast<std::size_t>(count - 1)].sum < limit;
            });
        };
        half.runs.clear();
        std::size_t sums = 0;
        auto end = static_cast<Count>(inner.size());
        for (std::uint32_t outer = 0; outer < half.outer.picks.size() && end > 0; ++outer) {
            const Int offset = half.outer.picks[outer].sum;
            end = below(high + 1 - offset, end);
            const Count begin = below(low - offset, end);
            if (begin == end) continue;
            half.runs.push_back(
                {outer, static_cast<std::uint32_t>(begin), static_cast<std::uint32_t>(end)});
            sums += static_cast<std::size_t>(end - begin);
        }
        control_.poll(100 * static_cast<Work>(half.outer.picks.size()));
        return sums;
    }

    /// Calls `visit(key, outer, inner)` for each sum of the half's slice.
    template <class Visit>
    static void for_each_sum(const Half& half, const Visit& visit) {
        const Key* const keys = half.inner.keys.data();
        for (const Run run : half.runs) {
            const Key offset = half.outer.keys[run.outer];
            for (std::uint32_t i = run.begin; i < run.end; ++i)
                visit(offset + keys[i], run.outer, i);
        }
    }

    /// One bit a cell, with false positives.
    struct Filter {
        Key* words;
        int shift;
        Key factor;

        [[nodiscard]] Key bit(Key cell) const { return cell * factor >> shift; }
        void set(Key cell) const { words[bit(cell) / 64] |= Key{1} << (bit(cell) % 64); }
        [[nodiscard]] bool has(Key cell) const {
            return (words[bit(cell) / 64] >> (bit(cell) % 64) & 1) != 0;
        }
    };

    Filter empty_filter(std::size_t cells, Key factor) {
        const std::size_t bits =
            std::bit_ceil(std::max<std::size_t>(cells, 2) * filter_bits_per_sum);
        filter_.assign(bits / 64, 0);
        return {filter_.data(), 64 - std::countr_zero(bits), factor};
    }

    /// Keeps the right sums that may have a partner.
    void sift_right() {
        const Filter filter = empty_filter(slice_sums_, 0x9E3779B97F4A7C15);
        const int shift = cell_shift_;
        for_each_sum(left_,
                     [=](Key key, std::uint32_t, std::uint32_t) { filter.set(key >> shift); });
        survivors_.clear();
        const auto top = static_cast<Key>(root_.high >> key_shift_);
        const Key key_width = key_width_;
        for_each_sum(right_, [=, this](Key key, std::uint32_t outer, std::uint32_t inner) {
            const Key upper = (top - key) >> shift;
            if (filter.has(upper)) survivors_.push_back({upper, outer, inner, 0});
            if (key_width == 0) return;
            const Key lower = (top - key - key_width) >> shift;
            if (lower != upper && filter.has(lower)) survivors_.push_back({lower, outer, inner, 0});
        });
    }

    bool join_left(Count fewest, Count most, Vector<Found>& found) {
        const Filter filter = empty_filter(4 * survivors_.size(), 0xD1B54A32D192ED03);
        heads_.assign(std::bit_ceil(survivors_.size() + 1), 0);
        const auto head = [&](Key cell) -> auto& {
            return heads_[scramble(cell) & (heads_.size() - 1)];
        };
        for (std::uint32_t i = 0; i < survivors_.size(); ++i) {
            filter.set(survivors_[i].cell);
            survivors_[i].next = std::exchange(head(survivors_[i].cell), i + 1);
        }
        std::size_t pairs = 0;
        const auto pair_up = [&](Key cell, std::uint32_t outer, std::uint32_t inner) {
            for (std::uint32_t next = head(cell); next != 0 && pairs <= most_pairs; ++pairs) {
                const Survivor& partner = survivors_[next - 1];
                next = partner.next;
                if (partner.cell != cell) continue;
                keep_if_match(
                    {left_.inner.picks[inner], left_.outer.picks[outer],
                     right_.inner.picks[partner.inner], right_.outer.picks[partner.outer]},
                    fewest, most, found);
            }
        };
        const int shift = cell_shift_;
        for_each_sum(left_,
                     [&pair_up, filter, shift](Key key, std::uint32_t outer, std::uint32_t inner) {
                         if (filter.has(key >> shift)) pair_up(key >> shift, outer, inner);
                     });
        control_.poll(20 * static_cast<Work>(pairs + survivors_.size()));
        return pairs <= most_pairs;
    }

    void keep_if_match(const std::array<Pick, 4>& parts, Count fewest, Count most,
                       Vector<Found>& found) const {
        Int sum = 0;
        Found whole{0, 0};
        for (std::size_t quarter = 0; quarter < parts.size(); ++quarter) {
            sum += parts[quarter].sum;
            whole.count += parts[quarter].count;
            whole.code += parts[quarter].code * quarters_[quarter].unit;
        }
        if (sum <= root_.high && sum >= root_.high - width_ && whole.count >= fewest &&
            whole.count <= most) {
            found.push_back(whole);
        }
    }

    const Quarters& quarters_;
    Control& control_;
    Need root_;
    Int width_;
    int key_shift_;
    Key key_width_;  // the window in keys, with a unit for each of the five that were rounded
    int cell_shift_;
    Half left_;
    Half right_;
    std::array<Front, 2> fronts_{};
    std::size_t turn_ = 0;
    std::size_t slice_sums_ = 0;
    Vector<Key> filter_;
    Vector<Survivor> survivors_;
    Vector<std::uint32_t> heads_;
};

}  // namespace sumfit::detail::match
