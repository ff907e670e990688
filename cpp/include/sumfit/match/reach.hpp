// The sum sets of every suffix of a shelf, by item count, in the space of one.
#pragma once

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <optional>

#include "shelf.hpp"

namespace sumfit::detail::match {

/// For each count and each value of Need::high, the last position from which it can be met.
///
/// Layer k stands for picks of exactly k items, and the top layer for that many or more. Values
/// are grouped in cells of 2^shift. With shift 0 the table is exact. Otherwise every addition is
/// rounded outward, so the table may allow what is impossible, but never the reverse.
class Reach {
public:
    struct Shape {
        Int origin;  // the lowest value that Need::high can take on the way to a match
        Int span;    // how far the highest lies above it
        Count top;
        int shift;

        [[nodiscard]] std::size_t cells() const {
            return static_cast<std::size_t>(span >> shift) + 1;
        }
    };

    /// The finest table with layers 0 to `top` that fits `effort` and `bytes`, if any is worth it.
    static std::optional<Shape> plan(const Shelf& shelf, const Need& root, Count top, Work effort,
                                     double bytes) {
        const Need any_subset{root.high, 0, root.most, 0};
        const Int least = shelf.least(any_subset);
        const Int greatest = shelf.greatest(any_subset);
        const Int origin = std::max(least, root.high - greatest);
        const Int span = std::min(greatest + shelf.width(), root.high - least) - origin;
        // Stock is added in doubling lots, and an even spread of it makes the most lots.
        const auto size = static_cast<Count>(shelf.size());
        const int lots = bit_length(std::min(root.most, (shelf.units(0) + size - 1) / size));
        const Work cell_work = record_work + static_cast<Work>(size * lots) * word_work / 64;
        const double cells =
            std::min(effort / cell_work, bytes / cell_bytes) / (static_cast<double>(top) + 1);
        if (cells < 64) return std::nullopt;
        Shape shape{origin, span, top, 0};
        while (static_cast<double>(span >> shape.shift) > cells) ++shape.shift;
        if (shape.shift > 0 && cells < fewest_coarse_cells) return std::nullopt;
        return shape;
    }

    /// O(layers * cells * (1 + lots / 64)).
    Reach(const Shelf& shelf, const Need& root, const Shape& shape, Control& control)
        : shape_(shape),
          words_(shape.cells() / 64 + 1),
          last_(control.buffer<std::uint32_t>(layers() * words_ * 64)) {
        Sets sets{control.buffer<Word>(layers() * words_), control.vector<Extent>(layers()),
                  control.buffer<Word>(words_)};
        seed(sets, shelf, control);
        for (std::size_t position = shelf.size(); position-- > 0;) {
            Count left = std::min(shelf.stock(position), root.most);
            for (Count lot = 1; left > 0; lot *= 2) {
                const Count copies = std::min(lot, left);
                left -= copies;
                for (Count from = shape.top; from >= 0; --from) {
                    add(sets, from, std::min(from + copies, shape.top),
                        copies * shelf.value(position), position, control);
                }
            }
        }
    }

    [[nodiscard]] const Shape& shape() const { return shape_; }

    /// False only if nothing meets `need`.
    [[nodiscard]] bool allows(const Need& need) const {
        const Int offset = need.high - shape_.origin;
        if (offset < 0 || offset > shape_.span) return false;
        const auto cell = static_cast<std::size_t>(offset >> shape_.shift);
        const auto end = static_cast<std::size_t>(std::min(need.most, shape_.top));
        for (auto k = static_cast<std::size_t>(std::min(need.fewest, shape_.top)); k <= end; ++k) {
            if (last_[k * words_ * 64 + cell] > need.position) return true;
        }
        return false;
    }

private:
    using Word = std::uint64_t;
    struct Extent {  // the words of a layer that may hold a bit
        std::ptrdiff_t begin = 0;
        std::ptrdiff_t end = 0;
    };
    struct Sets {
        Buffer<Word> bits;
        Vector<Extent> extents;
        Buffer<Word> moved;
    };

    // Nanoseconds on a 2 GHz Xeon, rounded: to record a cell, and to shift and merge a word.
    static constexpr Work record_work = 3;
    static constexpr Work word_work = 1;
    static constexpr double cell_bytes = 4.25;
    static constexpr double fewest_coarse_cells = 4096;  // rounding blurs a smaller table away
    static constexpr std::ptrdiff_t words_per_poll = 1 << 14;

    [[nodiscard]] std::size_t layers() const { return static_cast<std::size_t>(shape_.top) + 1; }

    /// The empty pick meets every need whose window holds zero.
    void seed(Sets& sets, const Shelf& shelf, Control& control) {
        const Int low = std::max<Int>(-shape_.origin, 0);
        const Int high = std::min(shelf.width() - shape_.origin, shape_.span);
        if (low > high) return;
        const auto first = static_cast<std::size_t>(low >> shape_.shift);
        const auto last = static_cast<std::size_t>(high >> shape_.shift);
        polled_for(last - first + 1, record_work, control, [&](std::size_t i) {
            sets.bits[(first + i) / 64] |= Word{1} << ((first + i) % 64);
            last_[first + i] = static_cast<std::uint32_t>(shelf.size() + 1);
        });
        sets.extents[0] = {static_cast<std::ptrdiff_t>(first / 64),
                           static_cast<std::ptrdiff_t>(last / 64 + 1)};
    }

    /// Adds layer `from`, moved by `amount`, to layer `to`, and records what is new.
    void add(Sets& sets, Count from, Count to, Int amount, std::size_t position, Control& control) {
        control.poll(10);
        const Extent source = sets.extents[static_cast<std::size_t>(from)];
        if (source.begin == source.end || magnitude(amount) > shape_.span) return;
        const auto cells = static_cast<std::ptrdiff_t>(amount >> shape_.shift);
        const bool rounded = (Int{cells} << shape_.shift) != amount;
        const auto words = static_cast<std::ptrdiff_t>(words_);
        const Extent moved{std::max<std::ptrdiff_t>(source.begin + (cells >> 6), 0),
                           std::min(source.end + (cells >> 6) + 1, words)};
        if (moved.begin >= moved.end) return;
        Word* const scratch = sets.moved.data();
        const Word* const bits = sets.bits.data() + from * words;
        in_blocks(moved, control, [&](Extent block) {
            std::fill(scratch + block.begin, scratch + block.end, 0);
            or_shifted(scratch, block, bits, cells);
            if (rounded) or_shifted(scratch, block, bits, cells + 1);
        });
        Word* const target = sets.bits.data() + to * words;
        std::uint32_t* const last = last_.data() + to * words * 64;
        in_blocks(moved, control, [&](Extent block) {
            for (std::ptrdiff_t word = block.begin; word < block.end; ++word) {
                Word fresh = scratch[word] & ~target[word];
                if (fresh == 0) continue;
                target[word] |= fresh;
                for (; fresh != 0; fresh &= fresh - 1) {
                    last[word * 64 + std::countr_zero(fresh)] =
                        static_cast<std::uint32_t>(position + 1);
                }
            }
        });
        Extent& grown = sets.extents[static_cast<std::size_t>(to)];
        grown = grown.begin == grown.end
                    ? moved
                    : Extent{std::min(grown.begin, moved.begin), std::max(grown.end, moved.end)};
    }

    template <class Body>
    static void in_blocks(Extent all, Control& control, const Body& body) {
        for (std::ptrdiff_t begin = all.begin; begin < all.end; begin += words_per_poll) {
            const std::ptrdiff_t end = std::min(begin + words_per_poll, all.end);
            body(Extent{begin, end});
            control.poll(static_cast<Work>(end - begin) * word_work / 2);
        }
    }

    /// Within `block`, out |= bits << cells, where `cells` has either sign.
    void or_shifted(Word* out, Extent block, const Word* bits, std::ptrdiff_t cells) const {
        const std::ptrdiff_t whole = cells >> 6;
        const auto offset = static_cast<int>(cells & 63);
        const auto words = static_cast<std::ptrdiff_t>(words_);
        const std::ptrdiff_t low_end = std::min(block.end, words + whole);
        for (std::ptrdiff_t word = std::max(block.begin, whole); word < low_end; ++word) {
            out[word] |= bits[word - whole] << offset;
        }
        if (offset == 0) return;
        const std::ptrdiff_t high_end = std::min(block.end, words + whole + 1);
        for (std::ptrdiff_t word = std::max(block.begin, whole + 1); word < high_end; ++word) {
            out[word] |= bits[word - whole - 1] >> (64 - offset);
        }
    }

    Shape shape_;
    std::size_t words_;           // in a layer
    Buffer<std::uint32_t> last_;  // the position plus one; 0 where no position serves
};

}  // namespace sumfit::detail::match
