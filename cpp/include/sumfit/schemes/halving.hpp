// Sums of coins by halving: any of them splits into two nearly equal sums (after Jansen and
// Rohwedder). So each stage is one square, of a set no wider than two coins if one target is
// wanted.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <map>
#include <memory>
#include <utility>
#include <vector>

#include "../sets/repeats.hpp"
#include "summands.hpp"

namespace sumfit::detail {

/// A set without its cells between 0 and `from`. It covers the sums from there on.
class Trimmed final : public SumSet {
public:
    Trimmed(SetPtr inner, Int from, Control& control)
        : SumSet(tail(*inner, from, control), inner->grid(), inner->error()),
          inner_(std::move(inner)) {}

private:
    static Bitset tail(const SumSet& set, Int from, Control& control) {
        const Int first =
            std::clamp<Int>((from - set.error().hi) / set.grid(), 0, set.cells().size());
        Bitset cells(set.cells().size(), control);
        or_shifted(set.cells().words(), 0, cells.words(), static_cast<std::size_t>(first / 64),
                   cells.words().size(), control);
        cells.set(0);
        return cells;
    }

    /// A deep stage is asked for the same few cells thousands of times.
    void trace(std::size_t cell, Witness& out) const override {
        if (out.is_varied()) return inner_->witness(cell, out);
        auto known = known_.find(cell);
        if (known == known_.end()) {
            Witness own(out.control());
            inner_->witness(cell, own);
            known = known_.emplace(cell, std::move(own.positions())).first;
        }
        out.control().poll(real(known->second.size()));
        out.positions().insert(out.positions().end(), known->second.begin(), known->second.end());
    }

    SetPtr inner_;
    mutable std::map<std::size_t, Positions> known_;
};

/// The sums from `from` to `cap` that have at most `terms` coins.
struct CoinRange {
    Int from;
    Int cap;
    Int terms;
};

class Halving {
public:
    /// There is a coin within the cap. The coins must outlive this.
    Halving(Items coins, CoinRange range, Int budget, Control& control)
        : coins_(coins), divisor_(common_divisor(coins, control)) {
        constexpr Int few = 8;  // one term more than these is not worth its error
        for (;;) {
            const Int largest = up_to(coins, range.cap).back();
            range.terms = std::min(range.terms, range.cap / coins.front());
            range.cap = range.terms <= range.cap / largest ? range.terms * largest : range.cap;
            range.from = std::clamp<Int>(range.from, 0, range.cap);
            const auto [from, cap, terms] = range;
            const bool is_lopsided = terms > few && largest > cap / 4;
            const bool adds_coin = is_lopsided || (terms <= few && terms % 2 == 1);
            stages_.push_back({range, largest, adds_coin});
            if (terms == 1) break;
            // Around the coin at the middle of a sum, or else dealt out by turns in order of size.
            range = is_lopsided ? CoinRange{from / 2 - largest, cap / 2, terms}
                                : CoinRange{(from - (adds_coin ? 2 : 1) * largest) / 2,
                                            (cap + largest) / 2, (terms + (adds_coin ? 0 : 1)) / 2};
        }
        assign_grids(budget);
    }

    [[nodiscard]] std::size_t stages() const { return stages_.size(); }

    [[nodiscard]] Work work() const {
        constexpr double square_share = 0.7;  // a square takes two transforms, not three
        Work work = 40 * real(coins_.size());
        for (std::size_t i = 0; i + 1 < stages_.size(); ++i) {
            const double grid = real(stages_[i].grid);
            const double cap = real(stages_[i].range.cap) / grid;
            const double half = width(i + 1) / grid;
            work += cap / 4;
            if (i > 0) work += square_share * transform_work(half, half, cap);
            if (!stages_[i].adds_coin) continue;
            const double coins = real(stages_[i].largest - coins_.front()) / grid;
            work += std::min(transform_work(half, coins, cap),
                             real(coins_.size()) * shift_or_work(half / 64));
        }
        return work;
    }

    /// One or two sets, with errors of at most the budget. A witness lists a coin for each use.
    [[nodiscard]] std::vector<SetPtr> sums(Context& context) const {
        Control& control = context.control;
        const auto one_coin = [&](const Stage& stage) {
            return OneOf::of(up_to(coins_, stage.largest), stage.grid, control);
        };
        SetPtr half = one_coin(stages_.back());
        for (std::size_t i = stages_.size() - 1; i-- > 0;) {
            const Stage& stage = stages_[i];
            const Scope scope = context.scope(stage.range.cap);
            half = regrid(std::make_shared<Trimmed>(half, stages_[i + 1].range.from, control),
                          stage.grid, control);
            const auto with_coin = [&](const SetPtr& set) {
                return stage.adds_coin
                           ? merge({set, one_coin(stage), stage.grid, control}, scope, control)
                           : set;
            };
            if (i == 0) return {with_coin(half), half};
            half = with_coin(merge({half, half, stage.grid, control}, scope, control));
        }
        return {half};
    }

private:
    struct Stage {
        CoinRange range;
        Int largest;  // of the coins within its cap
        bool adds_coin;
        Int grid = 1;  // on which its halves are added
    };

    [[nodiscard]] double width(std::size_t stage) const {
        const CoinRange& range = stages_[stage].range;
        return real(range.cap - std::min(std::max(range.from, coins_.front()), range.cap)) + 1;
    }

    /// Stage i is used 2^i times, so its grid goes as the root of its width over that. Grids are
    /// one base times powers of two, and a move between two of them costs their difference.
    void assign_grids(Int budget) {
        const std::size_t last = stages_.size() - 1;
        const auto ideal = [&](std::size_t i) {
            constexpr double empty_share = 1.0 / 32;  // what a cell costs outside the transform
            const double cells = width(i + 1) + empty_share * real(stages_[i].range.cap);
            return std::sqrt(
                std::ldexp(cells * (stages_[i].adds_coin ? 1.5 : 1), -static_cast<int>(i)));
        };
        double units = std::ldexp(1, static_cast<int>(last));  // the whole error, in bases
        for (std::size_t i = last; i-- > 0;) {
            const Int below = stages_[i + 1].grid;
            // The top stage is never merged, so it gains nothing from a coarser grid.
            const double ratio =
                i == 0 ? 1 : std::min(std::sqrt(2) * ideal(i) / ideal(last - 1), 0x1p40);
            stages_[i].grid =
                std::max(below, Int{1} << static_cast<int>(std::log2(std::max(ratio, 1.0))));
            const Int lost =
                2 * (stages_[i].grid - below) + (stages_[i].adds_coin ? stages_[i].grid : 0);
            units += std::ldexp(real(lost), static_cast<int>(i));
        }
        const Int base = budget / rounded_outward(std::min(units, 0x1p126));
        for (Stage& stage : stages_) stage.grid = std::max(stage.grid * base, divisor_);
    }

    Items coins_;
    Int divisor_;
    std::vector<Stage> stages_;  // from the whole sum down to one coin
};

}  // namespace sumfit::detail
