// find_subsets against a count of the matches of each length. A list of that many different
// matches is complete.
#pragma once

#include <algorithm>
#include <cstddef>
#include <functional>
#include <map>
#include <optional>
#include <set>
#include <span>
#include <tuple>
#include <utility>
#include <vector>

#include "trial.hpp"

namespace sumfit::trials {

struct MatchCall {
    Ints values;
    Ints stock;  ///< with repeats, enough for every match
    Int target = 0;
    MatchSettings settings;
};

/// The number of picks with one sum and length.
struct Ways {
    Int sum;
    Int length;
    Int picks;
};

using Stocked = std::vector<std::pair<Int, Int>>;  // amounts, each with its stock

inline std::vector<Ways> ways_of(std::span<const std::pair<Int, Int>> amounts) {
    const auto key = [](const Ways& each) { return std::tie(each.sum, each.length); };
    std::vector<Ways> ways{{0, 0, 1}};
    for (const auto& [amount, stock] : amounts) {
        std::vector<Ways> all = ways;
        for (Int copies = 1; copies <= stock; ++copies) {
            for (const Ways& each : ways)
                all.push_back({each.sum + copies * amount, each.length + copies, each.picks});
            std::ranges::inplace_merge(all, all.end() - std::ssize(ways), {}, key);
        }
        ways.clear();
        for (const Ways& each : all) {
            if (ways.empty() || key(ways.back()) != key(each)) {
                ways.push_back(each);
            } else {
                ways.back().picks += each.picks;
            }
        }
    }
    return ways;
}

/// With `distinct`, equal amounts are one amount with all their stock.
inline Stocked told_apart(const MatchCall& call, const Ints& stock) {
    Stocked amounts;
    for (std::size_t i = 0; i < stock.size(); ++i) {
        const auto same = std::ranges::find(amounts, call.values[i], &std::pair<Int, Int>::first);
        if (call.settings.distinct && same != amounts.end()) {
            same->second += stock[i];
        } else {
            amounts.emplace_back(call.values[i], stock[i]);
        }
    }
    return amounts;
}

inline std::map<Int, Int> matches_by_length(const MatchCall& call) {
    const MatchSettings& settings = call.settings;
    const Stocked amounts = told_apart(call, call.stock);
    const std::vector<Ways> right = ways_of(std::span(amounts).subspan(amounts.size() / 2));
    std::map<Int, Int> matches;
    for (const Ways& left : ways_of(std::span(amounts).first(amounts.size() / 2))) {
        const Int wanted = call.target - left.sum;
        for (auto at = std::ranges::lower_bound(right, wanted - settings.tolerance, {}, &Ways::sum);
             at != right.end() && at->sum <= wanted + settings.tolerance; ++at) {
            const Int length = left.length + at->length;
            if (length >= settings.min_items && length <= settings.max_items.value_or(length))
                matches[length] += left.picks * at->picks;
        }
    }
    return matches;
}

inline MatchCall draw_match_call(Trial& trial) {
    MatchCall call;
    MatchSettings& settings = call.settings;
    settings.repeat = trial.one_in(6);
    settings.distinct = !trial.one_in(3);
    settings.min_items = trial.among({0, 1, 1, 1, 2, 4});
    if (trial.one_in(2)) settings.max_items = settings.min_items + trial.up_to(5);
    const bool has_counts = !settings.repeat && trial.one_in(3);
    const bool only_sums_limit_copies = settings.repeat && !settings.max_items;
    const std::size_t most = settings.repeat ? 5 : has_counts ? 9 : trial.one_in(8) ? 26 : 18;
    const std::size_t count = trial.between(trial.one_in(10) ? 0 : most / 3, most);
    const int bits = draw_bits(trial, 255, 124);
    call.values = draw_values(trial, count, bits);
    const int negative_in = only_sums_limit_copies ? 0 : trial.among({0, 0, 1, 2, 5});
    const int taken_in = trial.among({2, 2, 4});
    for (Int& value : call.values) {
        if (only_sums_limit_copies) value += Int{1} << bits;
        if (negative_in > 0 && trial.one_in(negative_in)) value = -value;
        call.stock.push_back(settings.repeat ? settings.max_items.value_or(2)
                             : has_counts    ? trial.up_to(4)
                                             : 1);
        if (trial.one_in(taken_in) && call.stock.back() > 0)
            call.target += value * (1 + trial.up_to(std::min<Int>(call.stock.back() - 1, 2)));
    }
    if (has_counts) settings.counts = call.stock;
    call.target += trial.among({0, 0, 0, 0, 1, -2});
    settings.tolerance = trial.among<Int>({0, 0, 1, trial.scaled(Int{1} << bits >> 3, 12)});
    for (std::size_t i = 0; only_sums_limit_copies && i < count; ++i)
        call.stock[i] = std::max<Int>(call.target + settings.tolerance, 0) / call.values[i];
    return call;
}

inline void show_call(const Trial& trial, const MatchCall& call) {
    trial.show("values", call.values);
    trial.show("target", call.target);
    trial.show("tolerance", call.settings.tolerance);
    trial.show("min_items", call.settings.min_items);
    trial.show("max_items", call.settings.max_items);
    trial.show("counts", call.settings.counts.given.value_or(Ints{}));
    trial.show("repeat", call.settings.repeat);
    trial.show("distinct", call.settings.distinct);
    trial.show("limit", call.settings.limit);
}

/// Takes each match off `unseen`, the number of those of each length.
inline void check_matches(const std::vector<Match>& found, const MatchCall& call,
                          std::map<Int, Int>& unseen) {
    std::set<Stocked> seen;
    for (const Match& match : found) {
        const Ints copies = copies_in(match, call.values);
        expect(std::ranges::equal(copies, call.stock, std::less_equal()), "a match is in stock");
        expect(detail::magnitude(match.total - call.target) <= call.settings.tolerance,
               "a match is within the tolerance");
        expect(seen.insert(told_apart(call, copies)).second, "each match comes once");
        const auto length = unseen.find(detail::sum(copies));
        expect(length != unseen.end(), "a match has an allowed length");
        expect(!call.settings.max_items || length == unseen.begin(), "the shortest come first");
        if (--length->second == 0) unseen.erase(length);
    }
}

inline Int number_of(const std::map<Int, Int>& matches) {
    Int all = 0;
    for (const auto& [length, picks] : matches) all += picks;
    return all;
}

/// Too many values to count the matches, but a few of them are known to be one.
inline void soak_long_match(Trial& trial) {
    MatchCall call{
        draw_values(trial, trial.between(25, 150), draw_bits(trial, 255, 124)), {}, 0, {}};
    call.stock.resize(call.values.size(), 1);
    const Int length = 1 + trial.up_to(3);
    const bool has_signs = trial.one_in(3);
    for (Int& value : call.values) value = has_signs && trial.one_in(3) ? -value : value;
    call.target = detail::sum(std::span(call.values).first(static_cast<std::size_t>(length)));
    trial.shuffle(call.values);
    call.settings.max_items = length + trial.up_to(2);
    show_call(trial, call);
    const Matches found = find_subsets(call.values, call.target, call.settings);
    expect(found.size() == 1 && found[0].total == call.target, "a match is found");
    const Ints copies = copies_in(found[0], call.values);
    expect(std::ranges::max(copies) == 1, "a match is in stock");
    expect(detail::sum(copies) <= length, "the shortest come first");
}

inline void soak_find_subsets(Trial& trial) {
    if (trial.one_in(30)) return soak_long_match(trial);
    constexpr Int most_listed = 300;
    MatchCall call = draw_match_call(trial);
    std::map<Int, Int> unseen = matches_by_length(call);
    const Int all = number_of(unseen);
    MatchSettings& settings = call.settings;
    settings.limit = trial.among<std::optional<Int>>({std::nullopt, std::nullopt, 1, 2, 7});
    if (!settings.limit && all > most_listed) settings.limit = 1 + trial.up_to(most_listed);
    settings.limits = draw_limits(trial);
    show_call(trial, call);
    const auto found = within_limits(
        trial, settings.limits, [&] { return find_subsets(call.values, call.target, settings); });
    if (!found) return;
    check_matches(found->matches, call, unseen);
    expect(!found->complete || unseen.empty(), "a complete list lacks no match");
    if (found->stopped) return;
    expect(Int{found->size()} == std::min(all, settings.limit.value_or(all)), "no match is lost");
    expect(found->complete || settings.limit == Int{found->size()}, "a short list is complete");
}

}  // namespace sumfit::trials
