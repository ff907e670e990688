// Searches that the linear program guides: dives for a packing, and branching for a proof.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <utility>

#include "../pack/fill.hpp"
#include "../pack/weights.hpp"
#include "relaxation.hpp"

namespace sumfit::detail::bins {

class PatternSearch {
public:
    /// Some best packing has the bins that `start` has filled.
    PatternSearch(Partial start, Plan& plan, std::unique_ptr<ProgramSolver> solver,
                  Control& control)
        : plan_(&plan),
          control_(&control),
          packing_(std::move(start)),
          decisions_{control.vector<Count>(packing_.rest.types.size()), {packing_.rest, control}},
          relaxation_(packing_.rest, decisions_, std::move(solver), plan.stats, control) {
        if (!plan.layout()) return;
        for (std::size_t row = 0; row < plan.layout()->size(); ++row) {
            if (const Pattern pattern = (*plan.layout())[row];
                packing_.rest.repeats_of(pattern) > 0)
                relaxation_.master().add(pattern);
        }
    }

    /// Whether `effort` lasted. The next call goes on from where this one ended.
    bool bound(Work effort) {
        begin(effort, never);
        plan_->raise_bound(relax(true));
        return control_->work() <= work_limit_;
    }

    void dive(std::size_t detours, Work effort) {
        begin(effort, never);
        dive_on(detours, 0);
    }

    /// Finds the best packing within `budget`, or raises the bound past it, if `effort` lasts.
    bool prove(Int budget, Work effort) {
        begin(effort, budget);
        if (!exhausts(0)) return false;
        plan_->raise_bound(this->budget() + 1);
        return true;
    }

private:
    static constexpr std::size_t most_depth = 2000;
    static constexpr double nearly = 1e-4;

    struct Share {
        std::size_t pattern;
        double bins;
    };

    /// Takes back what was decided during its life.
    class Scope {
    public:
        explicit Scope(PatternSearch& search)
            : search_(&search),
              rows_(search.packing_.filled.size()),
              bans_(search.decisions_.bans.size()) {}
        Scope(const Scope&) = delete;
        Scope& operator=(const Scope&) = delete;
        ~Scope() {
            const Layout& filled = search_->packing_.filled;
            for (std::size_t row = rows_; row < filled.size(); ++row)
                search_->decisions_.least[filled[row].type] += filled.bins(row);
            search_->packing_.back_to(rows_);
            search_->decisions_.bans.truncate(bans_);
        }

    private:
        PatternSearch* search_;
        std::size_t rows_;
        std::size_t bans_;
    };

    void begin(Work effort, Int budget) {
        work_limit_ = control_->work() + effort;
        budget_ = budget;
    }
    [[nodiscard]] Int budget() const { return std::min(budget_, plan_->budget()); }
    [[nodiscard]] bool goes_on(std::size_t depth) const {
        return plan_->bound() <= budget() && control_->work() <= work_limit_ && depth < most_depth;
    }

    Count fill(Pattern pattern, Count most) {
        const Count bins = packing_.fill_up_to(pattern, most);
        decisions_.least[pattern.type] -= bins;
        return bins;
    }

    /// Offers the packings that it comes by. No other one within the budget costs less than the
    /// result.
    Int relax(bool converges) {
        ++plan_->stats.nodes;
        for (;;) {
            plan_->offer(packing_);
            const Int allowed = budget();
            if (packing_.cost > allowed) return allowed + 1;
            const Int bound = packing_.cost +
                              relaxation_.solve({allowed - packing_.cost, converges, work_limit_});
            if (bound > allowed) return allowed + 1;
            round_off();
            if (budget() == allowed || bound > budget()) return std::min(bound, budget() + 1);
        }
    }

    /// The patterns of the last solution, those with the most bins first.
    [[nodiscard]] Vector<Share> shares() {
        const Master& master = relaxation_.master();
        auto shares = control_->vector<Share>();
        for (std::size_t i = 0; i < master.patterns().size(); ++i) {
            if (master.bins_of(i) > 0 && packing_.rest.repeats_of(master.patterns()[i]) > 0)
                shares.push_back({i, master.bins_of(i)});
        }
        std::ranges::stable_sort(shares, std::greater{}, &Share::bins);
        control_->poll(5 * real(master.patterns().size()) + 100 * real(shares.size()));
        return shares;
    }
    [[nodiscard]] Pattern pattern_of(const Share& share) {
        return relaxation_.master().patterns()[share.pattern];
    }
    static Count whole_bins(double bins) {
        return static_cast<Count>(std::min(bins + nearly, 0x1p61));
    }

    /// Takes the whole bins of the solution and its largest parts of bins, and fills the rest.
    void round_off() {
        constexpr double lift = 0.45;  // under a half, so that two rival halves do not both go up
        const Scope scope(*this);
        const Vector<Share> all = shares();
        for (const Share& share : all) fill(pattern_of(share), whole_bins(share.bins + lift));
        Partial packing = packing_;
        const Int waste = most_waste(packing.rest, budget() - packing.cost, {}, *control_);
        if (waste < 0 && plan_->layout()) return;
        Filler(packing, {.steps = 100, .waste = std::max<Int>(waste, 0)}, *control_).run();
        plan_->offer(packing);
    }

    /// Fills the whole bins of the solution, or else one more. It goes back on `detours` such
    /// choices.
    void dive_on(std::size_t detours, std::size_t depth) {
        const Scope scope(*this);
        for (std::size_t taken = 0; goes_on(depth) && relax(false) <= budget();) {
            const Vector<Share> all = shares();
            if (all.empty()) return;
            if (whole_bins(all.front().bins) > 0) {
                for (const Share& share : all) fill(pattern_of(share), whole_bins(share.bins));
                continue;
            }
            Layout chosen(*control_);
            chosen.add(pattern_of(all.front()));
            {
                const Scope inner(*this);
                fill(chosen[0], 1);
                dive_on(detours - taken, depth + 1);
            }
            if (taken++ == detours) return;
            decisions_.bans.add(chosen[0]);
        }
    }

    /// Whether it has seen every packing within the budget. Either a pattern fills a bin, or none.
    bool exhausts(std::size_t depth) {
        const Scope scope(*this);
        while (relax(false) <= budget()) {
            if (!goes_on(depth)) return false;
            const Vector<Share> all = shares();
            if (const auto split = type_to_split(all))
                return exhausts_both(split->first, split->second, depth);
            if (all.empty()) return false;
            Layout chosen(*control_);
            chosen.add(pattern_of(to_branch_on(all)));
            {
                const Scope inner(*this);
                fill(chosen[0], 1);
                if (!exhausts(depth + 1)) return false;
            }
            decisions_.bans.add(chosen[0]);
        }
        return true;
    }

    [[nodiscard]] static const Share& to_branch_on(const Vector<Share>& all) {
        const auto score = [&](const Share& share) {
            const double part = share.bins - real(whole_bins(share.bins));
            if (part < nearly) return -1.0;
            return part / (1 + std::floor(share.bins));
        };
        return *std::ranges::max_element(all, {}, score);
    }

    /// A type of which the solution has a broken number of bins, and that number.
    [[nodiscard]] std::optional<std::pair<std::size_t, double>> type_to_split(
        const Vector<Share>& all) {
        const Order& order = packing_.rest;
        if (order.types.size() == 1) return std::nullopt;
        auto bins = control_->vector<double>(order.types.size());
        for (const Share& share : all) bins[pattern_of(share).type] += share.bins;
        std::optional<std::pair<std::size_t, double>> best;
        for (std::size_t type = 0; type < bins.size(); ++type) {
            const double total = bins[type] + relaxation_.master().empty_bins_of(type);
            const Count whole = whole_bins(total);
            if (total - real(whole) < 10 * nearly || whole < decisions_.least[type] ||
                whole >= order.stock[type])
                continue;
            if (!best || order.types[type].cost > order.types[best->first].cost)
                best = {type, total};
        }
        return best;
    }

    bool exhausts_both(std::size_t type, double bins, std::size_t depth) {
        const Count whole = whole_bins(bins);
        const auto with = [&](Count& limit, Count value) {
            const Count before = std::exchange(limit, value);
            const bool is_exhausted = exhausts(depth + 1);
            limit = before;
            return is_exhausted;
        };
        const auto fewer = [&] { return with(packing_.rest.stock[type], whole); };
        const auto more = [&] { return with(decisions_.least[type], whole + 1); };
        return bins - real(whole) < 0.5 ? fewer() && more() : more() && fewer();
    }

    Plan* plan_;
    Control* control_;
    Partial packing_;
    Decisions decisions_;
    PatternRelaxation relaxation_;
    Int budget_ = never;
    Work work_limit_ = 0;
};

}  // namespace sumfit::detail::bins
