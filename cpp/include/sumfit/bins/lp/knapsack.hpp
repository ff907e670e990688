// A table of the most weight that fits a room, for each tail of a list of lots.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <span>

#include "../../kernel/cpu.hpp"
#include "../pack/order.hpp"

namespace sumfit::detail::bins {

/// Copies of one kind. Weights are whole numbers that add up to 2^52 at most, so their sums are
/// exact in doubles.
struct Lot {
    Kind whole;
    double weight;
    Entry entry;
};

/// to = max(kept, moved + gain). It writes whole fours.
[[gnu::always_inline]] inline void take_better_in_fours(double* to, const double* kept,
                                                        const double* moved, double gain,
                                                        std::size_t size) {
    // NOLINTNEXTLINE(modernize-use-using): GCC drops the alignment from an alias declaration
    typedef double Four __attribute__((vector_size(32), aligned(8), may_alias));
    for (std::size_t i = 0; i < size; i += 4) {
        const Four without = *reinterpret_cast<const Four*>(kept + i);
        const Four with = *reinterpret_cast<const Four*>(moved + i) + gain;
        *reinterpret_cast<Four*>(to + i) = with > without ? with : without;
    }
}

#ifdef SUMFIT_X86
SUMFIT_AVX2 inline void take_better_avx2(double* to, const double* kept, const double* moved,
                                         double gain, std::size_t size) {
    take_better_in_fours(to, kept, moved, gain, size);
}
#endif

inline void take_better(double* to, const double* kept, const double* moved, double gain,
                        std::size_t size) {
#ifdef SUMFIT_X86
    if (use_avx2()) return take_better_avx2(to, kept, moved, gain, size);
#endif
    take_better_in_fours(to, kept, moved, gain, size);
}

/// Never too low. Sizes are rounded down to a grid, and the limit on pieces becomes a toll on each,
/// which is refunded for all the pieces that the room has (a Lagrangian relaxation).
class KnapsackTable {
public:
    explicit KnapsackTable(Control& control)
        : control_(&control), best_(control.buffer<double>(0)) {}

    /// Only choices that leave at most `waste` free count. Rooms are up to `largest`.
    void build(std::span<const Lot> lots, Room largest, Int waste, std::size_t most_cells) {
        shift_ = 0;
        while ((largest.size >> shift_) >= static_cast<Int>(most_cells)) ++shift_;
        cells_ = cell_of(largest.size) + 1;
        stride_ = cells_ + 3;
        toll_ = best_toll(lots, largest);
        if (const std::size_t size = (lots.size() + 1) * stride_; best_.size() < size) {
            best_ = control_->buffer<double>(0);
            best_ = control_->buffer<double>(size);
        }
        // Each lot that is rounded leaves up to a cell more free than it should.
        const std::size_t free = cell_of(std::min(waste, largest.size)) +
                                 (shift_ == 0 ? 0 : most_lots(lots, largest) + 1);
        double* row = best_.data() + lots.size() * stride_;
        std::fill_n(row, stride_, -unlimited);
        std::fill_n(row, std::min(free + 1, cells_), 0.0);
        for (std::size_t i = lots.size(); i-- > 0; row -= stride_) {
            const std::size_t width = cell_of(lots[i].whole.size);
            const double gain = lots[i].weight - toll_ * real(lots[i].whole.pieces);
            std::copy_n(row, width, row - stride_);
            take_better(row - stride_ + width, row + width, row, gain, cells_ - width);
            control_->poll(cell_work * real(cells_));
        }
        work_ = cell_work * real(cells_ * lots.size());
    }

    /// With the lots from `first` on.
    [[nodiscard]] double most_weight(std::size_t first, Room room) const {
        return best_[first * stride_ + cell_of(room.size)] + toll_ * real(room.pieces);
    }
    [[nodiscard]] bool is_coarse() const { return shift_ > 0; }
    [[nodiscard]] Work work() const { return work_; }

private:
    static constexpr Work cell_work = 0.3;

    [[nodiscard]] std::size_t cell_of(Int size) const {
        return static_cast<std::size_t>(size >> shift_);
    }

    /// The lots descend in size.
    static std::size_t most_lots(std::span<const Lot> lots, Room room) {
        std::size_t count = 0;
        while (count < lots.size() && (room.size -= lots[lots.size() - 1 - count].whole.size) >= 0)
            ++count;
        return count;
    }

    /// The toll at which a fractional knapsack takes as many pieces as the room has.
    [[nodiscard]] double best_toll(std::span<const Lot> lots, Room room) const {
        constexpr int halvings = 24;
        if (room.pieces == most_count) return 0;
        auto rates = control_->vector<std::pair<double, std::size_t>>();
        const auto has_too_many = [&](double toll) {
            rates.clear();
            for (std::size_t i = 0; i < lots.size(); ++i) {
                const double gain = lots[i].weight - toll * real(lots[i].whole.pieces);
                if (gain > 0) rates.emplace_back(gain / (real(lots[i].whole.size) + 1e-9), i);
            }
            std::ranges::make_heap(rates);
            control_->poll(10 * real(lots.size()));
            double pieces = 0;
            for (double left = real(room.size); left >= 0 && !rates.empty(); rates.pop_back()) {
                std::ranges::pop_heap(rates);
                const Kind& lot = lots[rates.back().second].whole;
                pieces += real(lot.pieces) * (real(lot.size) > left ? left / real(lot.size) : 1);
                left -= real(lot.size);
            }
            return pieces > real(room.pieces);
        };
        if (!has_too_many(0)) return 0;
        double low = 0;
        double high = 0;
        for (const Lot& lot : lots) high = std::max(high, lot.weight / real(lot.whole.pieces));
        for (int i = 0; i < halvings; ++i)
            (has_too_many((low + high) / 2) ? low : high) = (low + high) / 2;
        return std::floor(std::min(high, 0x1p52 / real(2 * room.pieces + 1)));
    }

    Control* control_;
    Buffer<double> best_;
    int shift_ = 0;
    std::size_t cells_ = 0;
    std::size_t stride_ = 0;
    double toll_ = 0;
    Work work_ = 0;
};

}  // namespace sumfit::detail::bins
