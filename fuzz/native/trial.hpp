// What the trials of the public functions share: amounts, settings, and a way to print the problem.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <iostream>
#include <optional>
#include <string>
#include <vector>

#include <sumfit/sumfit.hpp>

#include "../../cpp/tests/oracle.hpp"

namespace sumfit::trials {

inline std::string text_of(Int number) { return to_string(number); }

template <class T>
std::string text_of(const std::optional<T>& number) {
    return number ? text_of(*number) : "none";
}

template <class T>
std::string text_of(const std::vector<T>& list) {
    std::string text;
    for (const T& each : list) text += (text.empty() ? "" : ", ") + text_of(each);
    return "{" + text + "}";
}

/// Draws that can print the problem as it is drawn, so that it is seen even if the call crashes.
class Trial : public Draws {
public:
    explicit Trial(const Draws& draws, bool is_shown = false) : Draws(draws), is_shown_(is_shown) {}

    template <class T>
    void show(const char* name, const T& value) const {
        if (is_shown_) std::cout << "    " << name << " = " << text_of(value) << std::endl;
    }
    template <class T>
    void shuffle(std::vector<T>& list) {
        for (std::size_t i = 1; i < list.size(); ++i) std::swap(list[i], list[between(0, i)]);
    }

    bool was_cut_short = false;  ///< a limit ended the call, so less could be checked

private:
    bool is_shown_;
};

/// In any order, and now and then with ties and zeros. Each is below 2^(bits + 1).
inline Ints draw_values(Trial& trial, std::size_t count, int bits) {
    Ints values = draw_items(trial, count, bits);
    const bool has_ties = trial.one_in(4);
    const bool has_zeros = trial.one_in(8);
    for (Int& value : values) {
        if (has_ties && trial.one_in(3)) value = values[trial.between(0, count - 1)];
        if (has_zeros && trial.one_in(6)) value = 0;
    }
    trial.shuffle(values);
    return values;
}

/// The width of `count` values: small, or such that they or their total lie near 2^63 or 2^`most`.
inline int draw_bits(Trial& trial, std::size_t count, int most) {
    const int spare = detail::bit_length(Int{count});
    return trial.among(
        {3, 6, 10, 16, 24, 32, 45, 63 - spare, 64 - spare, 63, 64, 90, most - 1 - spare});
}

/// `total` cut at random into `count` pieces.
inline Ints cut_up(Trial& trial, Int total, std::size_t count) {
    Ints pieces(count, total);
    for (std::size_t i = 1; i < count; ++i) pieces[i] = trial.up_to(total);
    std::ranges::sort(pieces);
    for (std::size_t i = count; i-- > 1;) pieces[i] -= pieces[i - 1];
    return pieces;
}

/// eps as units / 2^bits, so that a promise can be checked in integers.
struct Share {
    Int units = 0;
    int bits = 0;

    [[nodiscard]] double real() const { return std::ldexp(static_cast<double>(units), -bits); }
    [[nodiscard]] Int of(Int amount) const {
        return (amount >> bits) * units + (amount % (Int{1} << bits) * units >> bits);
    }
};

inline Share draw_eps(Trial& trial, std::size_t finest_bits, bool may_be_zero = true) {
    const Share eps{may_be_zero && trial.one_in(2) ? 0 : 1 + trial.up_to(6),
                    static_cast<int>(trial.between(3, finest_bits))};
    trial.show("eps units, bits", Ints{eps.units, eps.bits});
    return eps;
}

/// Now and then there is no time at all, or little memory.
inline Limits draw_limits(Trial& trial) {
    Limits limits{.threads = trial.among({1U, 1U, 1U, 2U, 0U})};
    if (trial.one_in(100)) limits.seconds = 0;
    if (trial.one_in(100)) {
        limits.bytes = static_cast<std::size_t>(trial.scaled(100'000, 6));
        limits.seconds = 0.02;  // with no room for tables, a search may take for ever
    }
    trial.show("has time, bytes, threads", Ints{limits.seconds > 0, limits.bytes, limits.threads});
    return limits;
}

/// Nothing if a memory limit that was set refused the call.
template <class Call>
auto within_limits(Trial& trial, const Limits& limits, const Call& call)
    -> std::optional<decltype(call())> {
    try {
        auto result = call();
        expect(!result.stopped || limits.seconds < unlimited, "only a time limit stops it");
        trial.was_cut_short = result.stopped;
        return result;
    } catch (const ResourceError&) {
        expect(limits.bytes < Limits{}.bytes, "only a memory limit refuses it");
        trial.was_cut_short = true;
        return std::nullopt;
    }
}

/// The copies at each position, from the `indices` and `counts` of a result.
template <class Pick>
Ints copies_in(const Pick& pick, const Ints& values) {
    expect(pick.indices.size() == pick.counts.size(), "each index has a count");
    Ints copies(values.size());
    Int total = 0;
    for (std::size_t i = 0; i < pick.indices.size(); ++i) {
        expect(i == 0 || pick.indices[i - 1] < pick.indices[i], "indices ascend");
        expect(pick.counts[i] > 0, "counts are positive");
        copies.at(pick.indices[i]) = pick.counts[i];
        total += values[pick.indices[i]] * pick.counts[i];
    }
    expect(total == pick.total, "the total is that of the pick");
    return copies;
}

}  // namespace sumfit::trials
