// A set of subset sums that carries its own proven error (Definitions 12 and 13 of the paper).
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <stdexcept>
#include <utility>

#include "../kernel/bitset.hpp"
#include "checks.hpp"

namespace sumfit {

/// Offsets of a true sum from its cell, with lo <= 0 <= hi. They add up when sets merge.
struct Error {
    Int lo = 0;
    Int hi = 0;

    [[nodiscard]] Int width() const { return hi - lo; }
    Error operator+(Error other) const { return {lo + other.lo, hi + other.hi}; }
};

/// Which sums a set must cover, and whether work on stretches that are already full is skipped.
struct Scope {
    Int cap = max_total;
    bool skip_full = true;
};

/// Collects the positions of a subset. A `variant` other than 0 asks for another subset, where a
/// cell has several.
class Witness {
public:
    explicit Witness(Control& control, std::uint64_t variant = 0)
        : control_(&control), positions_(control.vector<std::size_t>()), variant_(variant) {}

    [[nodiscard]] Control& control() const { return *control_; }
    [[nodiscard]] Vector<std::size_t>& positions() { return positions_; }

    [[nodiscard]] bool is_varied() const { return variant_ != 0; }

    /// Where among `count` choices to start looking.
    std::size_t start_among(std::size_t count) {
        if (variant_ == 0) return 0;
        variant_ = detail::scramble(variant_) | 1;
        return (variant_ >> 1) % count;
    }

private:
    Control* control_;
    Vector<std::size_t> positions_;
    std::uint64_t variant_;
};

/// Cells on a grid. Cell 0 is always set, and:
///  - cover: each subset sum s up to the cap has a cell c with s - c * grid within error();
///  - witness: each cell c gives back a subset whose sum - c * grid is within error().
class SumSet {
public:
    SumSet(const SumSet&) = delete;
    SumSet& operator=(const SumSet&) = delete;
    virtual ~SumSet() = default;

    [[nodiscard]] const Bitset& cells() const { return *cells_; }
    [[nodiscard]] Int grid() const { return grid_; }
    [[nodiscard]] Error error() const { return error_; }
    /// No cell lies further out than this.
    [[nodiscard]] Int extent() const { return Int{cells_->size() - 1} * grid_; }

    /// Appends the subset behind `cell`. Throws std::invalid_argument when the cell is not set.
    void witness(std::size_t cell, Witness& out) const {
        if (!cells_->test(cell)) throw std::invalid_argument("the cell is not in the set");
        trace(cell, out);
    }

protected:
    SumSet(Bitset cells, Int grid, Error error)
        : cells_(std::make_shared<const Bitset>(std::move(cells))), grid_(grid), error_(error) {}
    /// The same cells as `other`.
    SumSet(const SumSet& other, Error error) : SumSet(other, other.grid_, error) {}
    /// The same cells in another unit.
    SumSet(const SumSet& other, Int grid, Error error)
        : cells_(other.cells_), grid_(grid), error_(error) {}

private:
    virtual void trace(std::size_t cell, Witness& out) const = 0;

    std::shared_ptr<const Bitset> cells_;
    Int grid_;
    Error error_;
};

using SetPtr = std::shared_ptr<SumSet>;

namespace detail {

/// Cells enough to cover every sum up to `cap`.
inline Int cells_to_cover(Int cap, Int grid, Error error) { return (cap - error.lo) / grid + 1; }

class Restated final : public SumSet {
public:
    Restated(SetPtr inner, std::shared_ptr<const Vector<std::size_t>> names, Error extra)
        : SumSet(*inner, inner->error() + extra),
          inner_(std::move(inner)),
          names_(std::move(names)) {}

private:
    void trace(std::size_t cell, Witness& out) const override {
        Vector<std::size_t>& positions = out.positions();
        const std::size_t start = positions.size();
        inner_->witness(cell, out);
        for (std::size_t i = start; i < positions.size(); ++i)
            positions[i] = names_->at(positions[i]);
    }

    SetPtr inner_;
    std::shared_ptr<const Vector<std::size_t>> names_;
};

}  // namespace detail

/// The same cells as a set of other items: position i becomes names[i]. If those items were
/// rounded to build `set`, `rounding` is what that costs any one subset.
inline SetPtr restated(SetPtr set, Vector<std::size_t> names, Error rounding = {}) {
    return std::make_shared<detail::Restated>(
        std::move(set), std::make_shared<const Vector<std::size_t>>(std::move(names)), rounding);
}

}  // namespace sumfit
