// Meet in the middle that lists every match, in the memory of a third of the amounts' subsets.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <utility>

#include "../kernel/parallel.hpp"
#include "codes.hpp"
#include "lists.hpp"
#include "shelf.hpp"

namespace sumfit::detail::match {

struct Met {
    Code code;
    Count count;
};

/// The two halves of a shelf, and the window that a left and a right pick must reach together.
struct Halves {
    static constexpr int window_bits = 16;  // of a key, at most

    const Quarters& quarters;
    Int high;
    Int width;
    int key_shift;
    Half left;
    Half right;

    Halves(const Shelf& shelf, const Quarters& dealt, Int window_top, Control& control)
        : quarters(dealt),
          high(window_top),
          width(shelf.width()),
          key_shift(std::max(bit_length(width) - window_bits, 0)),
          left{{shelf, dealt[0], key_shift, control}, {shelf, dealt[1], key_shift, control}},
          right{{shelf, dealt[2], key_shift, control}, {shelf, dealt[3], key_shift, control}} {}

    /// The window in keys, with a unit for each of the four sums and the one end that were rounded.
    [[nodiscard]] Key key_width() const {
        return static_cast<Key>(width >> key_shift) + (key_shift == 0 ? 0 : 5);
    }
};

/// Goes through a range of left sums in slices that fit the cache, and joins each slice with the
/// right sums that could complete it.
class Sweep {
public:
    /// Covers `length` values of the left sum, from `edge` up or from just below it down.
    Sweep(const Halves& halves, Int edge, Int length, bool upward, Control& control)
        : halves_(halves),
          control_(control),
          edge_(edge),
          length_(length),
          upward_(upward),
          slice_sums_(
              std::clamp<std::size_t>(std::bit_ceil(halves.left.size() / 16), 64, most_slice_sums)),
          stride_(length / (8 * static_cast<Int>(halves.left.size() / slice_sums_ + 1)) + 1),
          cell_shift_(bit_length(halves.key_width())),
          left_(control.vector<Half::Run>()),
          right_(control.vector<Half::Run>()),
          filter_(control.vector<Key>()),
          survivors_(control.vector<Survivor>()),
          heads_(control.vector<std::uint32_t>()),
          met_(control.vector<Met>()) {}

    [[nodiscard]] bool finished() const { return length_ == 0; }
    /// So many sums crowd into one window that this method is the wrong one. It has missed matches.
    [[nodiscard]] bool overrun() const { return pairs_ > most_pairs; }
    [[nodiscard]] bool long_slices() const { return slice_sums_ == most_slice_sums; }
    /// The matches found, for the caller to take away.
    [[nodiscard]] Vector<Met>& met() { return met_; }

    /// Joins one slice, or finds it too large and halves the stride.
    void advance(Count fewest, Count most) {
        const Int stride = std::min(stride_, length_);
        const Int low = upward_ ? edge_ : edge_ - stride;
        const Int high = low + stride - 1;
        const std::size_t left = halves_.left.select(low, high, left_);
        const std::size_t right =
            halves_.right.select(halves_.high - halves_.width - high, halves_.high - low, right_);
        control_.poll(run_work *
                      static_cast<Work>(halves_.left.outer.size() + halves_.right.outer.size()));
        const std::size_t sums = std::max(left, right);
        if (sums > 2 * slice_sums_ && stride > halves_.width / 4 + 1) {
            stride_ = stride / 2;
            return;
        }
        edge_ += upward_ ? stride : -stride;
        length_ -= stride;
        if (3 * sums < 2 * slice_sums_) stride_ = 2 * stride;
        if (left == 0 || right == 0) return;
        pairs_ = sums;
        if (overrun()) return;
        sift_right();
        join_left(fewest, most);
        control_.poll(sum_work * static_cast<Work>(2 * left + right) +
                      pair_work * static_cast<Work>(pairs_ - sums + survivors_.size()));
    }

private:
    /// A right pick, under one of the cells in which its partner's key may lie.
    struct Survivor {
        Key cell;
        std::uint32_t outer;
        std::uint32_t inner;
        std::uint32_t next;  // in the same hash chain, plus one
    };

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

    // Nanoseconds on a 2 GHz Xeon.
    static constexpr Work sum_work = 3;
    static constexpr Work run_work = 150;
    static constexpr Work pair_work = 20;
    static constexpr std::size_t most_slice_sums = 1 << 17;  // its filter takes half a 1 MiB cache
    static constexpr std::size_t filter_bits_per_sum = 32;
    static constexpr std::size_t most_pairs = 1 << 20;  // in one slice

    Filter empty_filter(std::size_t cells, Key factor) {
        const std::size_t bits =
            std::bit_ceil(std::max<std::size_t>(cells, 2) * filter_bits_per_sum);
        filter_.assign(bits / 64, 0);
        return {filter_.data(), 64 - std::countr_zero(bits), factor};
    }

    /// Keeps the right picks that may have a partner.
    void sift_right() {
        const Filter filter = empty_filter(slice_sums_, 0x9E3779B97F4A7C15);
        const int shift = cell_shift_;
        halves_.left.for_each(left_, [=](Key key, auto, auto) { filter.set(key >> shift); });
        survivors_.clear();
        const auto top = static_cast<Key>(halves_.high >> halves_.key_shift);
        const Key width = halves_.key_width();
        halves_.right.for_each(right_, [=, this](Key key, auto outer, auto inner) {
            const Key upper = (top - key) >> shift;
            if (filter.has(upper)) [[unlikely]]
                keep({upper, outer, inner, 0});
        });
        if (width == 0) return;
        halves_.right.for_each(right_, [=, this](Key key, auto outer, auto inner) {
            const Key lower = (top - key - width) >> shift;
            if (filter.has(lower) && lower != (top - key) >> shift) keep({lower, outer, inner, 0});
        });
    }

    [[gnu::noinline]] void keep(Survivor survivor) { survivors_.push_back(survivor); }
    std::uint32_t& head(Key cell) { return heads_[scramble(cell) & (heads_.size() - 1)]; }

    void join_left(Count fewest, Count most) {
        const Filter filter = empty_filter(4 * survivors_.size(), 0xD1B54A32D192ED03);
        heads_.assign(std::bit_ceil(survivors_.size() + 1), 0);
        for (std::uint32_t i = 0; i < survivors_.size(); ++i) {
            filter.set(survivors_[i].cell);
            survivors_[i].next = std::exchange(head(survivors_[i].cell), i + 1);
        }
        const int shift = cell_shift_;
        halves_.left.for_each(left_, [=, this](Key key, auto outer, auto inner) {
            if (filter.has(key >> shift)) [[unlikely]]
                pair_up(key >> shift, outer, inner, fewest, most);
        });
    }

    [[gnu::noinline]] void pair_up(Key cell, std::uint32_t outer, std::uint32_t inner, Count fewest,
                                   Count most) {
        for (std::uint32_t next = head(cell); next != 0 && !overrun(); ++pairs_) {
            const Survivor& partner = survivors_[next - 1];
            next = partner.next;
            if (partner.cell != cell) continue;
            const std::array picks{halves_.left.inner[inner], halves_.left.outer[outer],
                                   halves_.right.inner[partner.inner],
                                   halves_.right.outer[partner.outer]};
            Int shortfall = halves_.high;
            Met whole{0, 0};
            for (std::size_t quarter = 0; quarter < picks.size(); ++quarter) {
                shortfall -= picks[quarter].sum;
                whole.count += picks[quarter].count;
                whole.code += picks[quarter].code * halves_.quarters[quarter].unit;
            }
            if (shortfall >= 0 && shortfall <= halves_.width && whole.count >= fewest &&
                whole.count <= most) {
                met_.push_back(whole);
            }
        }
    }

    const Halves& halves_;
    Control& control_;
    Int edge_;
    Int length_;  // yet to be covered
    bool upward_;
    std::size_t slice_sums_;
    Int stride_;
    int cell_shift_;         // a window meets two cells at most
    std::size_t pairs_ = 0;  // sums and pairs looked at in the last slice
    Vector<Half::Run> left_;
    Vector<Half::Run> right_;
    Vector<Key> filter_;
    Vector<Survivor> survivors_;
    Vector<std::uint32_t> heads_;
    Vector<Met> met_;
};

/// Schroeppel and Shamir's split into four lists, swept outward from the likeliest left sum in
/// both directions at once. O(2^(n/2)) time and O(2^(n/3)) memory.
class Meet {
public:
    Meet(const Shelf& shelf, const Quarters& quarters, Int high, Control& control)
        : control_(control), halves_(shelf, quarters, high, control), sweeps_(sweeps()) {}
    Meet(const Meet&) = delete;  // the sweeps refer to the halves
    Meet& operator=(const Meet&) = delete;
    ~Meet() = default;

    [[nodiscard]] bool finished() const { return sweeps_[0].finished() && sweeps_[1].finished(); }

    /// Appends some more matches of `fewest` to `most` items. False if it must be given up.
    bool advance(Count fewest, Count most, Vector<Met>& met) {
        const bool threaded = sweeps_[0].long_slices();
        parallel_for(sweeps_.size(), threaded ? control_.threads() : 1, [&](std::size_t side) {
            Sweep& sweep = sweeps_[side];
            for (int slices = threaded ? slices_per_thread : 1; slices > 0; --slices) {
                if (sweep.finished() || sweep.overrun() || !sweep.met().empty()) break;
                sweep.advance(fewest, most);
            }
        });
        for (Sweep& sweep : sweeps_) {
            met.insert(met.end(), sweep.met().begin(), sweep.met().end());
            sweep.met().clear();
        }
        return !sweeps_[0].overrun() && !sweeps_[1].overrun();
    }

private:
    static constexpr int slices_per_thread = 4;  // about 5 ms, against 0.1 ms to start a thread

    [[nodiscard]] std::array<Sweep, 2> sweeps() const {
        const Halves& h = halves_;
        const Int first = std::max(h.left.least(), h.high - h.width - h.right.greatest());
        const Int end = std::max(first, std::min(h.left.greatest(), h.high - h.right.least()) + 1);
        const Int centre = first + (end - first) / 2;
        return {Sweep(h, centre, end - centre, true, control_),
                Sweep(h, centre, centre - first, false, control_)};
    }

    Control& control_;
    Halves halves_;
    std::array<Sweep, 2> sweeps_;
};

}  // namespace sumfit::detail::match
