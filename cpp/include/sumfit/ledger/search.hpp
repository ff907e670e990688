// An exact search through the listed candidates of some targets: set packing.
#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <span>
#include <utility>

#include "desk.hpp"

namespace sumfit::detail::ledger {

/// Each step takes the target with the fewest candidates left, and tries them, its present one
/// first.
class Search {
public:
    enum class Outcome { found, none, undecided };

    struct Goal {
        Count matched;  ///< at least
        std::optional<Index> varied =
            {};                   ///< a target that must be matched, and otherwise than now
        double cost = unlimited;  ///< below this
    };

    /// The targets' lists do not change during its life.
    Search(Desk& desk, Vector<Index> targets)
        : desk_(&desk),
          control_(desk.control),
          targets_(std::move(targets)),
          starts_(control_->vector<std::size_t>(1)),
          ties_(control_->vector<Index>()),
          free_(control_->vector<Count>()),
          user_starts_(control_->vector<std::size_t>()),
          users_(control_->vector<User>()),
          rows_(control_->vector<Row>()),
          live_(control_->vector<std::size_t>()),
          choices_(control_->vector<std::size_t>()),
          frames_(control_->vector<Frame>()) {
        for (Index place = 0; place < targets_.size(); ++place) {
            const Candidates& list = desk.lists[targets_[place]];
            polled_for(list.size(), 500, *control_, [&](std::size_t row) {
                for (const auto [tie, copies] : list[row].uses)
                    users_.push_back({tie, copies, static_cast<Index>(rows_.size())});
                rows_.push_back({place, 0});
            });
            starts_.push_back(rows_.size());
        }
        std::ranges::sort(users_, {},
                          [](const User& user) { return std::pair(user.tie, ~user.copies); });
        for (std::size_t i = 0; i < users_.size(); ++i) {
            if (i > 0 && users_[i - 1].tie == users_[i].tie) continue;
            ties_.push_back(users_[i].tie);
            user_starts_.push_back(i);
        }
        user_starts_.push_back(users_.size());
    }

    [[nodiscard]] Count size() const { return std::ssize(targets_); }

    Outcome run(const Goal& goal, Work effort) {
        const Work work_limit = control_->work() + effort;
        begin(goal);
        for (Visit visit = look(); visit != Visit::solved; visit = look()) {
            while (!frames_.empty() && !advance(frames_.back())) frames_.pop_back();
            if (frames_.empty()) return Outcome::none;
            if (control_->work() > work_limit) return Outcome::undecided;
        }
        return Outcome::found;
    }

    /// These describe what the last run found.
    [[nodiscard]] double cost() const { return cost_; }
    void apply() const {
        for (const Index target : targets_) desk_->assignment.unmatch(target);
        for (std::size_t place = 0; place < targets_.size(); ++place) {
            if (choices_[place] < skipped)
                desk_->assignment.give(targets_[place], candidate(choices_[place]));
        }
    }

private:
    static constexpr std::size_t open = SIZE_MAX;
    static constexpr std::size_t skipped = open - 1;

    enum class Visit { solved, dead_end, branched };

    struct User {
        Index tie;
        Index copies;
        Index row;
    };
    struct Row {
        Index place;
        Index blocks;  // how many ties lack the items for it
    };
    struct Frame {
        std::size_t place;
        std::size_t turn;  // its present row, then each row, then none
        double cost;       // before it
    };

    [[nodiscard]] Candidate candidate(std::size_t row) const {
        const Index place = rows_[row].place;
        return desk_->lists[targets_[place]][row - starts_[place]];
    }

    void begin(const Goal& goal) {
        goal_ = goal;
        slack_ = size() - goal.matched;
        cost_ = 0;
        frames_.clear();
        choices_.assign(targets_.size(), open);
        presents_.assign(targets_.size(), open);
        free_.clear();
        for (const Index tie : ties_) free_.push_back(desk_->book.ties[tie].stock);
        live_.assign(targets_.size(), 0);
        for (std::size_t row = 0; row < rows_.size(); ++row) {
            const Index place = rows_[row].place;
            const bool is_present =
                is_same(candidate(row).uses, desk_->assignment.of(targets_[place]).uses);
            if (is_present) presents_[place] = row;
            rows_[row].blocks = is_present && targets_[place] == goal.varied ? 1 : 0;
            live_[place] += 1 - rows_[row].blocks;
        }
        control_->poll(100 + 8 * real(rows_.size() + targets_.size()));
    }

    /// Pushes a frame for the next target, unless this is a dead end or a solution.
    Visit look() {
        std::size_t best = open;
        Count hopeless = 0;
        for (std::size_t place = 0; place < targets_.size(); ++place) {
            if (choices_[place] != open) continue;
            if (targets_[place] == goal_.varied) {
                best = place;
                break;
            }
            hopeless += live_[place] == 0 ? 1 : 0;
            if (live_[place] > 0 && (best == open || live_[place] < live_[best])) best = place;
        }
        control_->poll(20 + 2 * real(targets_.size()));
        if (hopeless > slack_ ||
            (goal_.cost < unlimited && least_cost(slack_ - hopeless) >= goal_.cost))
            return Visit::dead_end;
        if (best == open) return Visit::solved;
        frames_.push_back({best, 0, cost_});
        return Visit::branched;
    }

    /// If `skips` more of the open targets stay unmatched. Lists have the cheapest first.
    [[nodiscard]] double least_cost(Count skips) const {
        double total = 0;
        double dearest = 0;
        for (std::size_t place = 0; place < targets_.size(); ++place) {
            if (choices_[place] != open || live_[place] == 0) continue;
            std::size_t row = starts_[place];
            while (rows_[row].blocks > 0) ++row;
            control_->poll(10 + real(row - starts_[place]));
            total += candidate(row).cost;
            dearest = std::max(dearest, candidate(row).cost);
        }
        return cost_ + std::max(total - real(skips) * dearest, 0.0);
    }

    /// Takes back the frame's choice and makes its next. False if it has no more.
    bool advance(Frame& frame) {
        std::size_t& choice = choices_[frame.place];
        if (choice < skipped) move(choice, 1);
        slack_ += choice == skipped ? 1 : 0;
        choice = open;
        cost_ = frame.cost;
        const std::size_t first = starts_[frame.place];
        const std::size_t rows = starts_[frame.place + 1] - first;
        const std::size_t present = goal_.cost < unlimited ? open : presents_[frame.place];
        while (frame.turn <= rows) {
            const std::size_t turn = frame.turn++;
            const std::size_t row = turn == 0 ? present : first + turn - 1;
            if (row == open || (turn > 0 && row == present) || rows_[row].blocks > 0) continue;
            choice = row;
            cost_ += candidate(row).cost;
            move(row, -1);
            return true;
        }
        if (frame.turn++ > rows + 1 || slack_ == 0 || targets_[frame.place] == goal_.varied)
            return false;
        choice = skipped;
        --slack_;
        return true;
    }

    /// Takes a row's items, or with a `sign` of 1 gives them back.
    void move(std::size_t row, Count sign) {
        std::size_t steps = 0;
        for (const auto [tie, copies] : candidate(row).uses) {
            const auto own =
                static_cast<std::size_t>(std::ranges::lower_bound(ties_, tie) - ties_.begin());
            const Count fewer = std::min(free_[own], free_[own] + sign * copies);
            free_[own] += sign * copies;
            for (std::size_t i = user_starts_[own];
                 i < user_starts_[own + 1] && users_[i].copies > fewer; ++i, ++steps) {
                if (users_[i].copies > fewer + copies) continue;
                Row& other = rows_[users_[i].row];
                live_[other.place] -= other.blocks == 0 ? 1 : 0;
                other.blocks = sign < 0 ? other.blocks + 1 : other.blocks - 1;
                live_[other.place] += other.blocks == 0 ? 1 : 0;
            }
        }
        control_->poll(100 + 3 * real(steps));
    }

    Desk* desk_;
    Control* control_;
    Vector<Index> targets_;       // by place
    Vector<std::size_t> starts_;  // of each place's rows
    Vector<Index> ties_;          // those in use, ascending
    Vector<Count> free_;
    Vector<std::size_t> user_starts_;
    Vector<User> users_;  // by tie, those that want most first
    Vector<Row> rows_;
    Vector<std::size_t> live_;  // rows that nothing blocks, by place
    Vector<std::size_t> choices_;
    Vector<std::size_t> presents_ = choices_;
    Vector<Frame> frames_;
    Goal goal_{};
    Count slack_ = 0;  // how many more targets may be skipped
    double cost_ = 0;
};

}  // namespace sumfit::detail::ledger
