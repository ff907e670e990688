// subset_sum, partition in two and unbounded_subset_sum, against their optima.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "../../cpp/tests/pick_trials.hpp"
#include "trial.hpp"

namespace sumfit::trials {

struct KnownPick {
    Ints values;
    Int target = 0;
    Int best = 0;
    Share eps;
};

inline Int draw_target(Trial& trial, const Ints& values) {
    const Int total = detail::sum(values);
    Int reached = 0;
    for (const Int value : values) reached += trial.one_in(2) ? value : 0;
    const Int edge = trial.among<Int>({0, 1, total - 1, total, total + 1, max_total});
    return std::clamp<Int>(
        trial.among({reached, reached - 1, reached + 1, total / 2, trial.up_to(total),
                     trial.scaled(total, 4), total - trial.scaled(total, 4), edge}),
        0, max_total);
}

inline KnownPick few_of_any_width(Trial& trial, bool halves) {
    const std::size_t count = trial.one_in(8)    ? trial.between(21, 30)
                              : trial.one_in(10) ? trial.between(0, 5)
                                                 : trial.between(6, 20);
    Ints values = draw_values(trial, count, draw_bits(trial, count, 126));
    if (count > 0 && trial.one_in(30)) values = cut_up(trial, max_total - trial.up_to(1), count);
    const Int target = halves ? detail::sum(values) / 2 : draw_target(trial, values);
    return {values, target, optimum(values, target), draw_eps(trial, 60)};
}

inline std::size_t optimum_by_table(const std::vector<std::size_t>& values, std::size_t target) {
    std::vector<std::uint64_t> words(target / 64 + 1);
    words[0] = 1;
    for (const std::size_t value : values) {
        const std::size_t skip = value / 64;
        for (std::size_t i = words.size(); i-- > skip;) {
            const std::uint64_t below = i > skip ? words[i - skip - 1] : 0;
            words[i] |= words[i - skip] << value % 64 | below >> 1 >> (63 - value % 64);
        }
    }
    while ((words[target / 64] >> target % 64 & 1) == 0) --target;
    return target;
}

/// Multiples of a step, plus remainders that add up to less than it. Sums keep their order when the
/// step shrinks to just that, so a table gives the optimum at any width.
inline KnownPick many_near_multiples(Trial& trial, bool halves) {
    const bool has_remainders = !trial.one_in(3);
    const std::size_t count = trial.between(20, has_remainders ? 60 : 200);
    const Ints multiples = draw_values(trial, count, has_remainders ? 4 : trial.among({5, 8, 10}));
    Ints remainders(count);
    const int rarity = trial.among({1, 1, 10});
    for (Int& each : remainders) each = has_remainders && trial.one_in(rarity) ? trial.up_to(7) : 0;
    const Int least_step = detail::sum(remainders) + 1;
    const Int step = least_step + trial.up_to(Int{1} << trial.among({0, 10, 30, 52, 62, 106}));
    Ints values;
    std::vector<std::size_t> shrunk;
    for (std::size_t i = 0; i < count; ++i) {
        values.push_back(multiples[i] * step + remainders[i]);
        shrunk.push_back(static_cast<std::size_t>(multiples[i] * least_step + remainders[i]));
    }
    const Int total = detail::sum(values);
    const Int target = halves ? total / 2 : draw_target(trial, values);
    const Int cap = std::min(target, total);
    const Int best = optimum_by_table(
        shrunk,
        static_cast<std::size_t>(cap / step * least_step + std::min(cap % step, least_step - 1)));
    return {values, target, best / least_step * step + best % least_step, draw_eps(trial, 60)};
}

/// Too many and too wide for any oracle, but a pick is known to meet the target.
inline KnownPick many_with_a_match(Trial& trial, bool halves) {
    const std::size_t count = trial.between(30, trial.one_in(8) ? 1000 : 100);
    Ints values = draw_values(trial, count, draw_bits(trial, count, 125));
    const int rarity = halves ? 2 : trial.among({2, 3, 10});
    Int target = 0;
    for (const Int value : values) target += trial.one_in(rarity) ? value : 0;
    if (halves) {
        values.push_back(detail::magnitude(detail::sum(values) - 2 * target));
        target = detail::sum(values) / 2;
    }
    return {values, target, target, draw_eps(trial, 22, false)};
}

inline KnownPick draw_known_pick(Trial& trial, bool halves) {
    if (trial.one_in(5)) return many_near_multiples(trial, halves);
    if (trial.one_in(8)) return many_with_a_match(trial, halves);
    return few_of_any_width(trial, halves);
}

/// From the least sum in each residue of the first coin, which is relaxed until nothing changes.
inline Int optimum_by_residues(const Ints& coins, Int target) {
    const auto modulus = static_cast<std::size_t>(coins[0]);
    std::vector<std::size_t> least(modulus, SIZE_MAX);
    least[0] = 0;
    std::vector<std::size_t> changed{0};
    for (std::size_t i = 0; i < changed.size(); ++i) {
        for (const Int coin : coins) {
            const std::size_t sum = least[changed[i]] + static_cast<std::size_t>(coin);
            if (sum >= least[sum % modulus]) continue;
            least[sum % modulus] = sum;
            changed.push_back(sum % modulus);
        }
    }
    Int best = 0;
    for (const Int sum : least) {
        if (sum != SIZE_MAX && sum <= target)
            best = std::max(best, target - (target - sum) % coins[0]);
    }
    return best;
}

inline KnownPick small_coins_times_a_factor(Trial& trial) {
    Ints coins = draw_items(trial, trial.between(1, 20), trial.among({3, 6, 8, 10, 12}));
    const Int most =
        trial.among({4 * coins.back(), 30 * coins.back(), coins[0] * coins.back(), max_total});
    const Int whole =
        trial.up_to(std::min(most, Int{1} << 20));  // so that 2^100 times it is allowed
    const Int best = optimum_by_residues(coins, whole);
    const Int factor = magnify(coins, trial);
    if (factor == 1 && trial.one_in(4)) {
        const Int far = trial.up_to(Int{1} << trial.among({40, 63, 64, 120}));
        return {coins, far, optimum_by_residues(coins, far), draw_eps(trial, 60)};
    }
    return {coins, whole * factor + trial.up_to(factor - 1), best * factor, draw_eps(trial, 60)};
}

inline KnownPick few_coins_of_any_width(Trial& trial) {
    const Ints coins = draw_values(trial, trial.between(0, 8), draw_bits(trial, 255, 126));
    Int smallest = coins.empty() ? 1 : std::ranges::max(coins);
    for (const Int coin : coins) smallest = coin > 0 ? std::min(smallest, coin) : smallest;
    const Int target = trial.up_to(14 * smallest);
    Ints doubled;
    for (const Int coin : coins) {
        for (Int lot = coin; lot > 0 && lot <= target; lot *= 2) doubled.push_back(lot);
    }
    return {coins, target, optimum(doubled, target), draw_eps(trial, 60)};
}

template <class Solve>
void check_known_pick(Trial& trial, const KnownPick& known, Int most_copies, const Solve& solve) {
    const Settings settings{known.eps.real(), draw_limits(trial)};
    trial.show("values", known.values);
    trial.show("target", known.target);
    trial.show("optimum", known.best);
    const auto found = within_limits(trial, settings.limits, [&] { return solve(settings); });
    if (!found) return;
    for (const Int copies : copies_in(*found, known.values))
        expect(copies <= most_copies, "each value is used once");
    expect(found->total <= known.target, "the pick is within the target");
    expect(found->total <= known.best, "the oracle is not beaten");
    expect(known.best <= found->bound && found->bound <= known.target, "no pick passes the bound");
    expect(found->stopped || found->bound - found->total <= known.eps.of(found->bound),
           "the gap is within eps");
}

inline void soak_subset_sum(Trial& trial) {
    const KnownPick known = draw_known_pick(trial, false);
    check_known_pick(trial, known, 1, [&](const Settings& settings) {
        return subset_sum(known.values, known.target, settings);
    });
}

inline void soak_halves(Trial& trial) {
    const KnownPick known = draw_known_pick(trial, true);
    check_known_pick(trial, known, 1,
                     [&](const Settings& settings) { return partition(known.values, settings); });
}

inline void soak_unbounded(Trial& trial) {
    KnownPick known =
        trial.one_in(2) ? small_coins_times_a_factor(trial) : few_coins_of_any_width(trial);
    trial.shuffle(known.values);
    check_known_pick(trial, known, max_total, [&](const Settings& settings) {
        return unbounded_subset_sum(known.values, known.target, settings);
    });
}

}  // namespace sumfit::trials
