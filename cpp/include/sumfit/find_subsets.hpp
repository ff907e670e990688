// The picks that add up to a target, or a proof that there is none:
//
//     const sumfit::Matches found = sumfit::find_subsets({10, 20, 30, 40, 50}, 130, {.limit = 2});
//     // found.size() == 1 and found.complete: only 10 + 30 + 40 + 50 makes 130
//
// Bad arguments throw std::invalid_argument, and work too big for the memory limit ResourceError.
#pragma once

#include <algorithm>
#include <cstddef>
#include <initializer_list>
#include <optional>
#include <ranges>
#include <span>
#include <stdexcept>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

#include "match/repeat.hpp"
#include "match/ties.hpp"

namespace sumfit {

namespace detail::match {

template <class Range>
concept Integers =
    std::ranges::input_range<Range> && (std::is_integral_v<std::ranges::range_value_t<Range>> ||
                                        std::is_same_v<std::ranges::range_value_t<Range>, Int>);

}  // namespace detail::match

/// The stock of each value, from a braced list or a container of integers. By default one of each.
struct Counts {
    Counts() = default;
    Counts(std::initializer_list<Int> counts) : given(counts) {}
    template <detail::match::Integers Range>
    Counts(const Range& counts) : given(std::in_place) {
        for (const auto count : counts) given->push_back(count);
    }

    std::optional<std::vector<Int>> given;
};

struct MatchSettings {
    Int tolerance = 0;                  ///< how far a sum may lie from the target, on either side
    Int min_items = 1;                  ///< every copy counts as an item
    std::optional<Int> max_items = {};  ///< when it is given, the shortest matches come first
    Counts counts = {};
    bool repeat = false;           ///< let each value be used any number of times
    bool distinct = true;          ///< count picks that only swap equal amounts once
    std::optional<Int> limit = 1;  ///< the most matches to return; std::nullopt for all
    Limits limits = {};
    Control::Observer progress = {};
};

struct Match {
    std::vector<std::size_t> indices;  ///< ascending positions in the values
    std::vector<Int> counts;           ///< copies of each
    Int total = 0;
};

struct Matches {
    std::vector<Match> matches;
    bool complete = false;  ///< no other match exists, so empty and complete means impossible
    bool stopped = false;   ///< the time limit came before `limit` or the last match was reached

    [[nodiscard]] std::size_t size() const { return matches.size(); }
    [[nodiscard]] bool empty() const { return matches.empty(); }
    [[nodiscard]] auto begin() const { return matches.begin(); }
    [[nodiscard]] auto end() const { return matches.end(); }
    const Match& operator[](std::size_t index) const { return matches[index]; }
};

namespace detail::match {

inline void check_range(Int number, Int least, int bits, const std::string& name) {
    const Int most = Int{1} << bits;
    if (number >= least && number <= most) return;
    const std::string top = "2^" + std::to_string(bits);
    throw std::invalid_argument(name + " must be from " +
                                (least == -most ? "-" + top : to_string(least)) + " to " + top +
                                ", not " + to_string(number));
}

inline void check_arguments(std::span<const Int> values, Int target,
                            const MatchSettings& settings) {
    check_range(target, -Shelf::max_magnitude, 124, "the target");
    check_range(settings.tolerance, 0, 124, "tolerance");
    check_range(settings.min_items, 0, 60, "min_items");
    if (settings.limit) check_range(*settings.limit, 1, 126, "limit");
    if (settings.max_items && *settings.max_items < settings.min_items) {
        throw std::invalid_argument("max_items is " + to_string(*settings.max_items) +
                                    ", but min_items is " + to_string(settings.min_items));
    }
    const auto check_each = [](std::span<const Int> numbers, Int least, const char* name) {
        for (std::size_t i = 0; i < numbers.size(); ++i) {
            if (numbers[i] < least || numbers[i] > max_total)
                check_range(numbers[i], least, 126, name + ("[" + std::to_string(i) + "]"));
        }
    };
    check_each(values, -max_total, "values");
    const auto& counts = settings.counts.given;
    if (!counts) return;
    if (settings.repeat)
        throw std::invalid_argument("repeat lets a value be used freely, but counts limits it");
    if (counts->size() != values.size()) {
        throw std::invalid_argument("there are " + std::to_string(counts->size()) + " counts for " +
                                    std::to_string(values.size()) + " values");
    }
    check_each(*counts, 0, "counts");
}

inline Count capped(Int count) { return static_cast<Count>(std::min<Int>(count, countless)); }

/// Re-adds a match from the caller's values, and charges the memory that it takes.
inline Match checked_match(std::span<Take> takes, std::span<const Int> values, const Query& query,
                           const Control& control) {
    constexpr std::size_t block_bytes = 16;  // what the heap adds to each of the two arrays
    control.memory().charge(2 * (sizeof(Match) + block_bytes) +
                            takes.size() * (sizeof(std::size_t) + sizeof(Int)));
    std::ranges::sort(takes, {}, &Take::position);
    Match match;
    match.indices.reserve(takes.size());
    match.counts.reserve(takes.size());
    Count count = 0;
    for (const auto& [position, copies] : takes) {
        match.indices.push_back(position);
        match.counts.push_back(copies);
        match.total += copies * values[position];
        count += copies;
    }
    if (match.total < query.low || match.total > query.high || count < query.fewest ||
        count > query.most) {
        throw std::logic_error("sumfit: a pick is no match");
    }
    return match;
}

/// Adds matches to `found` as they come, so that it holds them when a limit ends the run. True if
/// no other exists.
inline bool gather(std::span<const Int> values, Int target, const MatchSettings& settings,
                   std::vector<Match>& found, Control& control) {
    constexpr Work lookahead = 2e6;  // past the limit, about 2 ms go into learning if that was all
    constexpr Int most_stored = Int{1} << 48;  // no memory holds more matches
    const auto& counts = settings.counts.given;
    const Count each = settings.repeat ? countless : 1;
    Ties ties(values, [&](std::size_t i) { return counts ? capped((*counts)[i]) : each; }, control);
    const Query query{target - settings.tolerance, target + settings.tolerance,
                      capped(settings.min_items), capped(settings.max_items.value_or(countless)),
                      settings.max_items.has_value()};
    const bool endless =
        settings.repeat && !settings.max_items && !settings.limit && can_cancel(ties.values());
    Work last_look = unlimited;
    const auto keep = [&](std::span<Take> takes) {
        if (last_look != unlimited) return false;
        if (endless) {
            throw std::invalid_argument(
                "there are infinitely many matches, since repeat is set and the values hold a zero "
                "or both signs; set limit or max_items");
        }
        found.push_back(checked_match(takes, values, query, control));
        if (settings.limit == Int{found.size()}) last_look = control.work() + lookahead;
        return true;
    };
    const auto receive = [&](Turn turn) {
        return turn ? ties.hand_out(*turn, !settings.distinct, keep) : control.work() <= last_look;
    };
    if (!settings.repeat)
        return list_matches({ties.values(), ties.stock(), query}, control, receive);
    const Int wanted =
        endless ? 1 : std::min(settings.limit.value_or(most_stored), most_stored) + 1;
    return list_with_repeat(ties.values(), query, capped(wanted), control, receive);
}

}  // namespace detail::match

/// Picks of `values`, of either sign, whose sum is within the tolerance of `target`. When as many
/// as `limit` come back, a false `complete` leaves open whether there are more: ask for two to test
/// whether a match is unique. The values that a match may use, with their stock, must number at
/// most 2^60, and their magnitudes add up to at most 2^124.
template <detail::match::Integers Values = std::initializer_list<Int>>
Matches find_subsets(const Values& values, Int target, const MatchSettings& settings = {}) {
    Control control(settings.limits, settings.progress);
    auto amounts = control.vector<Int>();
    if constexpr (std::ranges::sized_range<Values>) amounts.reserve(std::ranges::size(values));
    for (const auto value : values) amounts.push_back(value);
    detail::match::check_arguments(amounts, target, settings);
    Matches found;
    const auto has_enough = [&] { return settings.limit == Int{found.size()}; };
    try {
        control.begin_stage("match", unlimited, unlimited);
        found.complete = detail::match::gather(amounts, target, settings, found.matches, control);
    } catch (const TimeUp&) {
        found.stopped = !has_enough();
    } catch (const ResourceError&) {
        if (!has_enough()) throw;
    }
    return found;
}

}  // namespace sumfit
