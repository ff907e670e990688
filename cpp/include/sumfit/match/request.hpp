// What the matcher is asked, what can be cut from that unseen, and the loop that runs it.
#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <span>
#include <stdexcept>

#include "matcher.hpp"

namespace sumfit::detail::match {

/// Stands for every count that is too large for a Shelf.
inline constexpr Count countless = Shelf::max_units + 1;

/// `values` ascend strictly. Each stock is from 1 to `countless`, and no count in the query is
/// larger. The window lies within twice a Shelf's max_magnitude.
struct Request {
    std::span<const Int> values;
    std::span<const Count> stock;
    Query query;
};

/// A match, or nothing after a turn that found none, so that the receiver can stop.
using Turn = std::optional<std::span<const Take>>;

/// The magnitudes of the negative items and of the positive ones, and how many items there are.
/// A sum of max_total, like a count of `countless`, stands for that or more.
struct Totals {
    Int negative = 0;
    Int positive = 0;
    Count units = 0;

    void add(Int value, Count stock) {
        units = std::min(units + stock, countless);
        if (value == 0) return;
        Int& side = value < 0 ? negative : positive;
        const Int size = magnitude(value);
        const Int room = max_total - side;
        const bool fits = stock < countless &&
                          (fits_word(size) || stock == 1 || size <= room / stock) &&
                          size * stock <= room;
        side = fits ? side + size * stock : max_total;
    }
};

/// The greatest common divisor of values of either sign; 0 if all are 0.
inline Int divisor_of(std::span<const Int> values, Control& control) {
    Int divisor = 0;
    polled_for(values.size(), 2, control, [&](std::size_t i) {
        if (divisor != 1) divisor = gcd(magnitude(values[i]), divisor);
    });
    return divisor;
}

/// The same matches from less stock and smaller numbers.
class Trimmed {
public:
    /// Throws std::invalid_argument if what is left is too much for a Shelf.
    Trimmed(const Request& request, Control& control)
        : values_(control.vector<Int>()),
          stock_(control.vector<Count>()),
          origins_(control.vector<std::size_t>()),
          query_(request.query) {
        Totals all;
        polled_for(request.values.size(), 3, control,
                   [&](std::size_t i) { all.add(request.values[i], request.stock[i]); });
        if (!narrow_to(all)) return;
        const Totals kept = keep_usable(request, all, control);
        if (!narrow_to(kept)) return;
        if (kept.units == countless)
            throw std::invalid_argument("the values that a match may use number over 2^60 copies");
        if (kept.positive > Shelf::max_magnitude - kept.negative) {
            throw std::invalid_argument(
                "the magnitudes of the values that a match may use add up to over 2^124");
        }
        divide(control);
        possible_ = query_.low <= query_.high;
    }

    /// False if there plainly is no match.
    [[nodiscard]] bool possible() const { return possible_; }
    [[nodiscard]] Request request() const { return {values_, stock_, query_}; }
    /// Where a value that is kept stood in the first request.
    [[nodiscard]] std::size_t origin(std::size_t position) const { return origins_[position]; }

private:
    bool narrow_to(const Totals& totals) {
        query_.low = std::max(query_.low, -totals.negative);
        query_.high = std::min(query_.high, totals.positive);
        query_.most = std::min(query_.most, totals.units);
        return query_.low <= query_.high && query_.fewest <= query_.most;
    }

    /// No match has more copies of a value than all the items of the other sign can make up for.
    Totals keep_usable(const Request& request, const Totals& all, Control& control) {
        Totals kept;
        values_.reserve(request.values.size());
        stock_.reserve(request.values.size());
        origins_.reserve(request.values.size());
        polled_for(request.values.size(), 5, control, [&](std::size_t i) {
            const Int value = request.values[i];
            const Int opposite = value < 0 ? all.positive : all.negative;
            Count stock = std::min(request.stock[i], query_.most);
            if (value != 0 && opposite < max_total) {
                const Int room = opposite + (value < 0 ? -query_.low : query_.high);
                const Int size = magnitude(value);
                if (size > room) return;
                if (stock > 1) stock = static_cast<Count>(std::min<Int>(stock, room / size));
            }
            if (stock == 0) return;
            values_.push_back(value);
            stock_.push_back(stock);
            origins_.push_back(i);
            kept.add(value, stock);
        });
        return kept;
    }

    void divide(Control& control) {
        const Int divisor = divisor_of(values_, control);
        if (divisor <= 1) return;
        polled_for(values_.size(), 10, control, [&](std::size_t i) { values_[i] /= divisor; });
        query_.low = ceil_div(query_.low, divisor);
        query_.high = floor_div(query_.high, divisor);
    }

    Vector<Int> values_;
    Vector<Count> stock_;
    Vector<std::size_t> origins_;
    Query query_;
    bool possible_ = false;
};

/// Hands every match once to `receive(Turn)`, until that returns false. True if it never did.
template <class Receiver>
bool list_matches(const Request& request, Control& control, const Receiver& receive) {
    const Trimmed trimmed(request, control);
    if (!trimmed.possible()) return true;
    const auto [values, stock, query] = trimmed.request();
    Matcher matcher(values, stock, query, control);
    auto match = control.vector<Take>();
    while (!matcher.finished()) {
        if (!matcher.advance()) {
            if (!matcher.finished() && !receive(Turn{})) return false;
            continue;
        }
        match.assign(matcher.match().begin(), matcher.match().end());
        for (Take& take : match) take.position = trimmed.origin(take.position);
        if (!receive(Turn{match})) return false;
    }
    return true;
}

}  // namespace sumfit::detail::match
