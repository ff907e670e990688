// The matches among distinct amounts, one at a time: the lister's, and the scout's between them.
#pragma once

#include <span>

#include "lister.hpp"
#include "scout.hpp"

namespace sumfit::detail::match {

/// Each match comes once.
class Matcher {
public:
    /// `values` and `stock` are as for Shelf. Both ends of the window are within its max_magnitude.
    Matcher(std::span<const Int> values, std::span<const Count> stock, const Query& query,
            Control& control, Pace pace = {})
        : control_(control),
          lister_(values, stock, query, control),
          scout_(lister_.shelf(), query, pace, control),
          match_(control.vector<Take>()),
          round_end_(control.work() + first_round) {}

    [[nodiscard]] bool finished() const { return lister_.finished() || scout_.proved_impossible(); }
    /// The match that `advance` found, by position in the constructor's `values`.
    [[nodiscard]] std::span<const Take> match() const { return match_; }

    /// Takes one turn. True if it found a match. After an exception the matcher is of no further
    /// use.
    bool advance() {
        if (finished()) return false;
        if (control_.work() >= round_end_) begin_round();
        if (scout_.has_turn()) {
            round_end_ = 0;  // its engines name their own stages
            return scout_.take_turn(lister_.fewest()) && keep(scout_.match());
        }
        return lister_.advance() && scout_.admit(lister_.match()) && keep(lister_.match());
    }

private:
    static constexpr Work first_round = 1e6;  // its stage is the caller's to begin

    /// The whole cost is unknown, so progress is told in rounds that each quadruple the work.
    void begin_round() {
        control_.begin_stage("match", 3 * control_.work(), unlimited);
        round_end_ = 4 * control_.work();
    }

    bool keep(std::span<const Take> takes) {
        match_.assign(takes.begin(), takes.end());
        for (Take& take : match_) take.position = lister_.shelf().index(take.position);
        return true;
    }

    Control& control_;
    Lister lister_;
    Scout scout_;
    Vector<Take> match_;
    Work round_end_;
};

}  // namespace sumfit::detail::match
