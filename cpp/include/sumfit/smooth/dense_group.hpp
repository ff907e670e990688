// Certifies that a group's sums fill the whole middle of their range (sections 6.2 and 7.2).
#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <stdexcept>
#include <utility>

#include "../sets/divisor.hpp"
#include "../sets/regrid.hpp"
#include "../sets/rounding.hpp"

namespace sumfit {

namespace detail {
class DenseSums;
}

/// A certificate that takes the place of Theorem 2, whose constants no real input meets.
///
/// The sums of a few items, the core, hold a stretch of cells without a gap. An item no longer than
/// the stretch extends it by its own length, and so on through the others, smallest first. The
/// items used that way are the members; the caller must deal with the rest.
class DenseGroup {
public:
    /// Tries ever larger cores until `effort` is spent. The group's dense_sums have an error of at
    /// most `budget`.
    static std::optional<DenseGroup> certify(Items items, Int cap, Int budget, Work effort,
                                             Control& control) {
        detail::check_items(items, control);
        detail::check_at_least(cap, 0, "the cap");
        detail::check_at_least(budget, 0, "the budget");
        items = detail::up_to(items, cap);
        cap = std::min(cap, detail::sum(items));
        // Gaps of a divisor that is below the grid do not show. Above it, it becomes the grid.
        const Int divisor =
            detail::almost_common_divisor(items, std::min(items.size() / 8, most_strays), control);
        const bool exact = divisor >= budget / grids_in_budget;
        const Int grid = exact ? divisor : budget / grids_in_budget;
        auto candidates = control.vector<std::size_t>();
        polled_for(items.size(), 10, control, [&](std::size_t i) {
            if (!exact || items[i] % divisor == 0) candidates.push_back(i);
        });
        double density = 0;
        for (std::size_t size = smallest_core; 2 * size <= candidates.size(); size += size / 2) {
            DenseGroup group(cap, grid, exact ? 0 : grid, control);
            const Vector<Int> core = group.choose_core(items, candidates, size);
            effort -= group.core_work(core);
            if (effort < 0) break;
            group.find_stretch(core, control);
            group.extend(items, candidates, control);
            const bool low_end_is_small = group.low_cap_ <= std::min(cap, group.total_) / 4;
            if (!group.mirrored_ || (low_end_is_small && group.others_.size() >= size))
                return group;
            // Sums that are thin and have stopped thickening lie on some pattern, and stay there.
            const double before = std::exchange(density, group.core_density(control));
            if (density < 0.5 && density < 1.1 * before && size >= 4 * smallest_core) break;
        }
        return std::nullopt;
    }

    /// Positions of the members, ascending.
    [[nodiscard]] const Vector<std::size_t>& members() const { return members_; }
    /// dense_sums needs the members' sums up to low_cap(), with an error of at most low_budget().
    [[nodiscard]] Int low_cap() const { return low_cap_; }
    [[nodiscard]] Int low_budget() const { return slack_; }
    [[nodiscard]] Int grid() const { return grid_; }

    /// Whether the middle holds the last cell at or before `target`.
    [[nodiscard]] bool holds(Int target) const {
        return target >= first_ * grid_ && target / grid_ <= last_;
    }

    /// How far the witness of a middle cell can lie from it.
    [[nodiscard]] Error middle_error() const {
        return core_->error() + (slack_ == 0 ? Error{} : Error{-grid_, grid_});
    }

    /// Appends the subset behind a middle cell: some of the others, and a witness from the core.
    void middle_witness(Int cell, Witness& out) const {
        if (cell < first_ || cell > last_)
            throw std::invalid_argument("the cell is not in the middle");
        Int rest = cell * grid_;
        Int reach = reach_;
        for (std::size_t i = others_.size(); i-- > 0;) {
            reach -= others_[i].value;
            if (rest <= reach) continue;
            // An item may bridge a gap of under a cell. That happens once: nothing is taken after
            // it.
            rest = std::max(rest - others_[i].value, first_ * grid_);
            out.positions().push_back(others_[i].position);
        }
        core_->witness(static_cast<std::size_t>(rest / grid_), out);
    }

private:
    friend class detail::DenseSums;
    struct Other {
        Int value;
        std::size_t position;
    };

    static constexpr std::size_t smallest_core = 8;
    static constexpr std::size_t most_strays = 32;
    // The core's rounding and the extension cost a grid on either side, the core's regridding one.
    static constexpr Int grids_in_budget = 5;

    DenseGroup(Int cap, Int grid, Int slack, const Control& control)
        : cap_(cap),
          grid_(grid),
          slack_(slack),
          core_positions_(control.vector<std::size_t>()),
          members_(control.vector<std::size_t>()),
          others_(control.vector<Other>()) {}

    /// Small items make the stretch start early; spread ones close its gaps.
    Vector<Int> choose_core(Items items, const Vector<std::size_t>& candidates, std::size_t size) {
        const Int small = items[candidates[size - 1]];
        const auto end = std::partition_point(candidates.begin(), candidates.end(),
                                              [&](std::size_t i) { return items[i] / 4 <= small; });
        const auto pool = static_cast<std::size_t>(end - candidates.begin());
        Vector<Int> core(members_.get_allocator());
        for (std::size_t i = 0; i < size; ++i) {
            const std::size_t start = i * pool / size;
            const std::size_t count = (i + 1) * pool / size - start;
            core_positions_.push_back(candidates[start + detail::scramble(i) % count]);
            core.push_back(items[core_positions_.back()]);
        }
        return core;
    }

    [[nodiscard]] Work core_work(Items core) const {
        const auto count = static_cast<double>(core.size());
        const auto fitting = static_cast<double>(detail::most_that_fit(core, cap_));
        const auto grid = static_cast<double>(grid_);
        const double fine = slack_ == 0 ? grid : 2 * detail::even_tolerance(count, fitting, grid);
        const double total = static_cast<double>(detail::sum(core)) / fine;
        const double cells = std::min(total, static_cast<double>(cap_) / fine);
        return detail::exact_work(count, total, cells) + cells / 2;
    }

    [[nodiscard]] double core_density(Control& control) const {
        const Bitset& cells = core_->cells();
        return static_cast<double>(detail::count_bits(cells.words(), control)) /
               static_cast<double>(cells.size());
    }

    /// The stretch that reaches the cap, or else the longest.
    void find_stretch(Items core, Control& control) {
        const Scope scope{std::min(cap_ + 2 * slack_, max_total)};
        core_ = regrid(restated(rounded_sums(core, scope, slack_, control), core_positions_), grid_,
                       control);
        const Bitset& cells = core_->cells();
        for (std::size_t start = 0; start < cells.size() && Int{start} * grid_ <= cap_;) {
            const std::size_t last = cells.next(start, false) - 1;
            if (Int{last - start} > last_ - first_ || covers_cap(last)) {
                first_ = start;
                last_ = last;
            }
            start = cells.next(last + 1);
            control.poll(20);
        }
    }

    [[nodiscard]] bool covers_cap(Int cell) const {
        return cell * grid_ + (slack_ == 0 ? grid_ - 1 : 0) >= cap_;
    }

    void extend(Items items, const Vector<std::size_t>& candidates, Control& control) {
        reach_ = last_ * grid_;
        std::size_t core_seen = 0;
        polled_for(candidates.size(), 20, control, [&](std::size_t place) {
            const std::size_t i = candidates[place];
            if (core_seen < core_positions_.size() && core_positions_[core_seen] == i) {
                ++core_seen;
            } else if (items[i] <= reach_ - (first_ - 1) * grid_) {
                others_.push_back({items[i], i});
                reach_ += items[i];
            } else if (!covers_cap(reach_ / grid_)) {
                return;
            }
            members_.push_back(i);
            total_ += items[i];
        });
        last_ = reach_ / grid_;
        low_cap_ = first_ * grid_;
        mirrored_ = !covers_cap(last_);
        if (mirrored_) low_cap_ = std::max(low_cap_, total_ - last_ * grid_);
    }

    Int cap_;
    Int grid_;
    Int slack_;  // the error allowed to the core and to the low end
    SetPtr core_;
    Vector<std::size_t> core_positions_;
    Vector<std::size_t> members_;
    Vector<Other> others_;
    Int first_ = 0;  // the middle, in cells
    Int last_ = 0;
    Int reach_ = 0;  // the end of the core's stretch plus all the others
    Int total_ = 0;
    Int low_cap_ = 0;
    bool mirrored_ = false;
};

}  // namespace sumfit
