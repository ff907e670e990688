// The linear program over the patterns found so far (Gilmore and Gomory).
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>
#include <unordered_set>
#include <utility>

#include "bans.hpp"
#include "program.hpp"

namespace sumfit::detail::bins {

/// A row for each kind that is wanted at the start. With several types, two more for each: its
/// stock, and the bins that are paid for. Stand-ins keep it feasible: a column for each kind, at a
/// penalty, and an empty bin of each type. Costs are shares of the dearest type's.
class Master {
public:
    /// `order` outlives it, and its demand and stock never pass what they are now.
    Master(const Order& order, std::unique_ptr<ProgramSolver> solver, Control& control)
        : order_(&order),
          control_(&control),
          kinds_(control.vector<std::uint32_t>()),
          row_of_(control.vector<std::uint32_t>(order.kinds.size())),
          row_scales_(control.vector<double>()),
          program_(control),
          patterns_(control),
          notes_(control.vector<Note>()),
          known_(Metered<std::uint64_t>(notes_.get_allocator())),
          solver_(std::move(solver)),
          values_(control.vector<double>()),
          prices_(control.vector<double>()) {
        for (std::uint32_t kind = 0; kind < order.kinds.size(); ++kind) {
            if (order.demand[kind] == 0) continue;
            row_of_[kind] = static_cast<std::uint32_t>(kinds_.size());
            kinds_.push_back(kind);
            const Count most = order.largest_room().fitting(order.kinds[kind], order.demand[kind]);
            row_scales_.push_back(std::ldexp(1, -bit_length(most / 16)));
            program_.terms.push_back({row_of_[kind], 1});
            program_.end_column(0);
        }
        for (const BinType& type : order.types) dearest_ = std::max(dearest_, real(type.cost));
        const std::size_t limited = has_type_rows() ? order.types.size() : 0;
        for (std::uint32_t type = 0; type < limited; ++type) append({type, {}});
        stand_ins_ = program_.costs.size();
        prices_.resize(kinds_.size() + 2 * limited);
        program_.needs.resize(prices_.size());
    }

    [[nodiscard]] std::span<const std::uint32_t> kinds() const { return kinds_; }
    [[nodiscard]] const Layout& patterns() const { return patterns_; }
    [[nodiscard]] double cost_of(std::size_t type) const {
        return real(order_->types[type].cost) / dearest_;
    }

    /// False if the program has it already.
    bool add(Pattern pattern) {
        const std::uint64_t hash = hash_of(pattern);
        if (!known_.insert(hash).second) return false;
        patterns_.add(pattern);
        notes_.push_back({order_->room_after(pattern).size, hash, {}});
        append(pattern);
        control_->poll(300);
        return true;
    }

    /// Takes up the order as it is now, with the patterns that a Pricer would know.
    void restrict(std::span<const Count> least, const Bans& bans, Int waste) {
        double largest = 1;
        for (std::size_t row = 0; row < kinds_.size(); ++row) {
            program_.needs[row] = real(order_->demand[kinds_[row]]) * row_scales_[row];
            largest = std::max(largest, program_.needs[row]);
        }
        for (std::size_t type = 0; type < least.size() && has_type_rows(); ++type) {
            program_.needs[stock_row(type)] =
                -std::min(real(order_->stock[type]), 0x1p10 * largest * real(kinds_.size()));
            program_.needs[stock_row(type) + 1] = real(least[type]);
        }
        unit_ = std::ldexp(1, std::max(std::ilogb(largest) - 12, 0));
        for (std::size_t row = 0; row < prices_.size(); ++row) {
            const double against_ties = 1e-7 * (1 + real(scramble(row) >> 44) * 0x1p-20);
            program_.needs[row] = program_.needs[row] / unit_ - against_ties;
        }
        for (std::size_t i = 0; i < patterns_.size(); ++i) {
            program_.is_open[stand_ins_ + i] = notes_[i].waste <= waste &&
                                               order_->repeats_of(patterns_[i]) > 0 &&
                                               !bans.covers(patterns_[i], notes_[i].memo);
        }
        control_->poll(20 * real(program_.costs.size()));
    }

    /// `penalty` is the cost of a stand-in for an item.
    void solve(double penalty, Work effort) {
        std::fill_n(program_.costs.begin(), kinds_.size(), penalty);
        values_.resize(program_.costs.size());
        solver_->solve(program_, effort, values_, prices_);
        for (double& value : values_) value = value > least_value && value < 1e30 ? value : 0;
        for (double& price : prices_) price = price > 0 && price < 1e30 ? price : 0;
    }

    /// These describe the last solution.
    [[nodiscard]] double bins_of(std::size_t pattern) const {
        return stand_ins_ + pattern < values_.size() ? values_[stand_ins_ + pattern] * unit_ : 0;
    }
    [[nodiscard]] double empty_bins_of(std::size_t type) const {
        return values_[kinds_.size() + type] * unit_;
    }
    [[nodiscard]] double price_of_kind(std::size_t row) const {
        return prices_[row] * row_scales_[row];
    }
    /// A pattern helps if the prices of its items add up to more.
    [[nodiscard]] double price_of_type(std::size_t type) const {
        return cost_of(type) +
               (has_type_rows() ? prices_[stock_row(type)] - prices_[stock_row(type) + 1] : 0);
    }
    [[nodiscard]] double gain_of(Pattern pattern) const {
        double gain = -price_of_type(pattern.type);
        for (const auto [kind, copies] : pattern.entries)
            gain += price_of_kind(row_of_[kind]) * real(copies);
        return gain;
    }
    [[nodiscard]] bool uses_stand_ins() const {
        return std::ranges::any_of(std::span(values_).first(kinds_.size()),
                                   [](double value) { return value > 0; });
    }
    /// In the order's own unit.
    [[nodiscard]] double cost() const {
        double total = 0;
        for (std::size_t i = 0; i < values_.size(); ++i) total += values_[i] * program_.costs[i];
        return total * unit_ * dearest_;
    }

    /// Once there are many patterns, drops those that the last prices make least attractive.
    void drop_unpromising() {
        const std::size_t usual = 3 * kinds_.size() + 100;
        const auto open =
            static_cast<std::size_t>(std::ranges::count(program_.is_open, 1)) - stand_ins_;
        const bool drops_closed = patterns_.size() - open > 8 * usual;
        if (open <= usual + usual / 2 && !drops_closed) return;
        auto losses = control_->vector<std::pair<double, std::size_t>>();
        auto kept = control_->vector<std::uint8_t>();
        kept.resize(program_.costs.size(), 1);
        for (std::size_t i = stand_ins_; i < kept.size(); ++i) {
            double loss = program_.costs[i];
            for (const auto [row, factor] : program_.column(i)) loss -= prices_[row] * factor;
            if (program_.is_open[i] != 0)
                losses.emplace_back(loss, i);
            else if (drops_closed && std::abs(loss) > least_value)
                kept[i] = 0;
        }
        std::ranges::sort(losses);
        for (std::size_t rank = usual; rank < losses.size(); ++rank)
            kept[losses[rank].second] = losses[rank].first > least_value ? 0 : 1;
        control_->poll(100 * real(kept.size()));
        keep(kept);
    }

private:
    static constexpr double least_value = 1e-6;

    struct Note {
        Int waste;
        std::uint64_t hash;
        Bans::Memo memo;
    };

    [[nodiscard]] bool has_type_rows() const { return order_->types.size() > 1; }
    [[nodiscard]] std::uint32_t stock_row(std::size_t type) const {
        return static_cast<std::uint32_t>(kinds_.size() + 2 * type);
    }

    void append(Pattern pattern) {
        for (const auto [kind, copies] : pattern.entries)
            program_.terms.push_back({row_of_[kind], real(copies) * row_scales_[row_of_[kind]]});
        if (has_type_rows()) {
            program_.terms.push_back({stock_row(pattern.type), -1});
            program_.terms.push_back({stock_row(pattern.type) + 1, 1});
        }
        program_.end_column(cost_of(pattern.type));
    }

    void keep(std::span<const std::uint8_t> kept) {
        solver_->keep(kept);
        const Layout patterns = std::exchange(patterns_, Layout(*control_));
        const Vector<std::uint8_t> was_open = program_.is_open;
        program_.truncate(stand_ins_);
        for (std::size_t i = 0; i < patterns.size(); ++i) {
            if (kept[stand_ins_ + i] == 0) {
                known_.erase(notes_[i].hash);
                continue;
            }
            notes_[patterns_.size()] = notes_[i];
            patterns_.add(patterns[i]);
            append(patterns[i]);
            program_.is_open.back() = was_open[stand_ins_ + i];
        }
        notes_.resize(patterns_.size());
        values_.clear();
    }

    const Order* order_;
    Control* control_;
    Vector<std::uint32_t> kinds_;   // of each row
    Vector<std::uint32_t> row_of_;  // each kind
    Vector<double> row_scales_;     // keep the factors of small items near 1
    double dearest_ = 1;
    double unit_ = 1;  // the bins that a value of 1 stands for, which keeps the needs small
    Program program_;
    std::size_t stand_ins_ = 0;  // the leading columns
    Layout patterns_;            // the others
    Vector<Note> notes_;
    std::unordered_set<std::uint64_t, std::hash<std::uint64_t>, std::equal_to<>,
                       Metered<std::uint64_t>>
        known_;
    std::unique_ptr<ProgramSolver> solver_;
    Vector<double> values_;
    Vector<double> prices_;
};

}  // namespace sumfit::detail::bins
