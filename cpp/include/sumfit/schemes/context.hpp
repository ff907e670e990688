// What every stage of Wu and Chen's schemes shares: the settings, and the record of what ran.
#pragma once

#include <cstddef>
#include <optional>
#include <string_view>
#include <vector>

#include "../sets/sum_set.hpp"
#include "../smooth/near_divisors.hpp"
#include "../smooth/products.hpp"

namespace sumfit::detail {

using Positions = Vector<std::size_t>;

/// The planner chooses whatever is not set. Settings change the cost, never the guarantee.
struct SchemeSettings {
    std::optional<std::size_t> factors = {};
    std::optional<std::vector<FactorRange>> ranges = {};
    std::optional<std::size_t> depth = {};
    std::optional<std::size_t> scales = {};
    std::optional<double> rounding_share = {};
    bool smooth = true;
    bool dense = true;
    bool pool = true;

    /// Whether routes that the paper lacks may be taken.
    [[nodiscard]] bool leaves_the_route_open() const {
        return smooth && dense && pool && !factors && !ranges;
    }
};

/// What each stage added to the width of the error.
struct Spending {
    Int scaling = 0;
    Int bundling = 0;
    Int rounding = 0;
    Int trie = 0;
    Int dense = 0;
    Int squaring = 0;
    Int merging = 0;
};

struct SchemeStats {
    std::string_view route;
    std::size_t groups = 0;
    std::size_t large_value_groups = 0;
    std::size_t small_value_groups = 0;
    std::size_t sparse_groups = 0;
    std::size_t dense_groups = 0;
    std::size_t dense_low_ends = 0;
    std::size_t scales = 0;
    std::size_t factors = 0;
    std::size_t depth = 0;
    std::size_t leaves = 0;
    std::size_t bundles = 0;
    std::size_t small_items = 0;
    std::size_t levels = 0;
    std::size_t lattice_groups = 0;
    std::size_t relaxations = 0;
    Spending spent;
    Int budget = 0;  ///< the whole run's, in the units of `spent`
};

/// Below this, looking for a cheaper route takes about as long as the one at hand.
inline constexpr Work not_worth_planning = 1e7;

struct Context {
    Control& control;  // NOLINT(*-avoid-const-or-ref-data-members): a context is never assigned
    SchemeSettings settings = {};
    SchemeStats stats = {};
    std::vector<Step> steps = {};  ///< of the items, in the working unit

    [[nodiscard]] Scope scope(Int cap) const { return {cap, settings.dense}; }
};

/// No less than any whole number up to what a few floating-point operations rounded to `amount`.
inline Int rounded_outward(double amount) {
    return amount > 0 ? static_cast<Int>(amount * (1 + 1e-9)) : 0;
}

/// The error of rounding coins, of which a sum may have any number: a share of that sum.
class RelativeRounding {
public:
    void note(Int coin, Int rounded) {
        const double share = real(coin - rounded) / real(rounded);
        below_ = std::max(below_, -share);
        above_ = std::max(above_, share);
    }
    /// For rounded sums up to `reach`.
    [[nodiscard]] Error error(Int reach) const {
        const auto of = [&](double share) { return rounded_outward(share * real(reach)); };
        return {-of(below_), of(above_)};
    }

private:
    double below_ = 0;
    double above_ = 0;
};

inline Int share_of(Int amount, double share) {
    return std::min(amount, static_cast<Int>(share * real(amount)));
}

template <class Places>
Vector<Int> items_at(Items items, const Places& places, const Control& control) {
    auto chosen = control.vector<Int>();
    chosen.reserve(places.size());
    for (const std::size_t place : places) chosen.push_back(items[place]);
    return chosen;
}

}  // namespace sumfit::detail
