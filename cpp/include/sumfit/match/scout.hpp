// Asks the optimiser for matches, which it finds among many amounts of many digits where a walk
// cannot.
#pragma once

#include <algorithm>
#include <cstddef>
#include <set>
#include <span>
#include <string_view>
#include <tuple>
#include <utility>

#include "../pick/rounds.hpp"
#include "shelf.hpp"

namespace sumfit::detail::match {

/// How much work the walk may spend without a match before the scout's first turn, and how much of
/// that the optimiser gets as its effort.
struct Pace {
    Work first_patience = 4e6;   // the walk has answered most questions by then
    Work setup_work = 300;       // for each amount
    double effort_share = 0.25;  // a round's engines take several times its effort together
    Count fewest_counted = 8;    // items in a match; the walk does better with fewer
};

/// Takes a turn whenever the walk has gone long without a match. After each pick it gives up one of
/// that pick's copies, so that the next pick is another. It first ignores item counts, so its proof
/// that no sum lies in the window holds for any. If that gives a pick of the wrong count, it goes
/// on with one count: every amount is lifted by more than all add up to, and the window that many
/// times.
class Scout {
public:
    Scout(const Shelf& shelf, const Query& query, Pace pace, Control& control)
        : shelf_(shelf),
          query_(query),
          control_(control),
          effort_share_(pace.effort_share),
          fewest_counted_(pace.fewest_counted),
          patience_(pace.first_patience + pace.setup_work * static_cast<Work>(shelf.size())),
          next_turn_(control.work() + patience_),
          retired_(shelf.size() > most_amounts),
          stock_(control.vector<Count>()),
          match_(control.vector<Take>()) {
        if (query.fewest == query.most && query.fewest >= fewest_counted_) keep_to(query.fewest);
    }

    [[nodiscard]] bool has_turn() const { return !retired_ && control_.work() >= next_turn_; }
    [[nodiscard]] bool proved_impossible() const { return proved_impossible_; }
    /// The match that `take_turn` found.
    [[nodiscard]] std::span<const Take> match() const { return match_; }

    /// True if it found a match that neither it nor the walk has reported. None is left to report
    /// that has under `fewest` items.
    bool take_turn(Count fewest) {
        bool found = false;
        if (lift_ > 0 && query_.fewest_first) count_ = fewest;
        try {
            if ((lift_ == 0 || (count_ >= fewest_counted_ && count_ != barren_count_)) && look()) {
                found = accept();
            } else {
                patience_ *= growth;
            }
        } catch (const ResourceError&) {  // the walk goes on in whatever memory there is
            retire();
        }
        next_turn_ = control_.work() + patience_;
        return found;
    }

    /// Notes a match of the walk. False if the scout has reported it.
    bool admit(std::span<const Take> walked) {
        if (retired_ && own_.empty()) return true;
        next_turn_ = control_.work() + patience_;
        sorted_.assign(walked.begin(), walked.end());
        if (!std::ranges::is_sorted(sorted_)) std::ranges::sort(sorted_);
        if (own_.contains(sorted_)) return false;
        if (retired_) return true;
        walked_takes_ += sorted_.size();
        const bool crowded = walked_takes_ * sizeof(Take) > control_.memory().available() / 4;
        if (walked_.size() == most_remembered || crowded) {
            retire();
        } else {
            walked_.insert(sorted_);
        }
        return true;
    }

private:
    /// `copies` of the amount at `position`, taken together or not at all.
    struct Lot {
        Int magnitude;
        std::size_t position;
        Count copies;
    };

    static constexpr Work growth = 4;
    static constexpr double seeking_share = 16;           // in efforts of the optimiser
    static constexpr std::size_t most_amounts = 1 << 20;  // the walk does better among more
    static constexpr std::size_t most_remembered = 1000;  // a walk with this many needs no help

    void retire() {
        retired_ = true;
        walked_.clear();
        notes_ = {};
    }

    [[nodiscard]] Int lifted(std::size_t position) const { return shelf_.value(position) + lift_; }

    void keep_to(Count count) {
        Int span = shelf_.width() + 1;
        polled_for(shelf_.size(), 3, control_, [&](std::size_t position) {
            span += magnitude(shelf_.value(position)) * shelf_.stock(position);
        });
        if (bit_length(span) + bit_length(shelf_.units(0)) > 124) return retire();
        lift_ = span;
        count_ = count;
        notes_ = {};
    }

    /// Puts a pick whose sum is in the window into `match_`, if the optimiser finds one. Negative
    /// amounts start out taken, and a picked magnitude puts one back.
    bool look() {
        control_.begin_stage("scout", patience_, unlimited);
        auto copies = control_.vector<Count>(shelf_.size());
        stock_.resize(shelf_.size());
        Int high = query_.high + count_ * lift_;
        polled_for(shelf_.size(), 5, control_, [&](std::size_t position) {
            if (!gave_up_stock_) stock_[position] = shelf_.stock(position);
            if (lifted(position) >= 0) return;
            copies[position] = stock_[position];
            high -= stock_[position] * shelf_.value(position);
        });
        if (high < 0) {
            retire();
            return false;
        }
        const Int low = high - shelf_.width();
        const Vector<Lot> lots = lots_within(high);
        auto items = control_.vector<Int>(lots.size());
        std::ranges::transform(lots, items.begin(), &Lot::magnitude);
        Instance instance(items, high, 0, control_);
        optimise(instance, low, high);
        if (instance.bound() < low) {
            const bool is_all = lift_ == 0 || query_.fewest == query_.most;
            proved_impossible_ = is_all && !gave_up_stock_;
            barren_count_ = count_;
            if (is_all || !query_.fewest_first) retire();
        }
        if (instance.total() < low) return false;
        for (std::size_t i = 0; i < lots.size(); ++i) {
            if (instance.marks()[i] == 0) continue;
            const Lot& lot = lots[i];
            copies[lot.position] += lifted(lot.position) < 0 ? -lot.copies : lot.copies;
        }
        match_.clear();
        for (std::size_t position = 0; position < copies.size(); ++position) {
            if (copies[position] > 0) match_.push_back({position, copies[position]});
        }
        return true;
    }

    /// Lots of 1, 2, 4, ... copies and one of the rest make every count that fits. They ascend.
    Vector<Lot> lots_within(Int room) {
        auto lots = control_.vector<Lot>();
        lots.reserve(shelf_.size());
        polled_for(shelf_.size(), 10, control_, [&](std::size_t done) {
            const std::size_t position = shelf_.size() - 1 - done;
            const Int size = magnitude(lifted(position));
            if (size == 0) return;
            Count left = stock_[position];
            if (left * size > room) left = static_cast<Count>(room / size);
            for (Count most = 1; left > 0; most *= 2) {
                const Count copies = std::min(most, left);
                lots.push_back({copies * size, position, copies});
                left -= copies;
            }
        });
        const auto less = [](const Lot& a, const Lot& b) {
            return std::tie(a.magnitude, b.position, a.copies) <
                   std::tie(b.magnitude, a.position, b.copies);
        };
        if (!std::ranges::is_sorted(lots, less)) polled_sort(lots, control_, less);
        return lots;
    }

    /// First with the window's width for an error, which nearly always settles it.
    void optimise(Instance& instance, Int low, Int high) {
        const Work effort = effort_share_ * patience_;
        const auto base = static_cast<double>(std::max<Int>(high, 1));
        instance.set_eps(std::min(0.5, static_cast<double>(high - low) / base));
        Task task{instance};
        auto& notes = task.notes<equation::Notes>();
        notes = std::move(notes_);
        solve_in_rounds(task, effort, control_);
        if (!query_.fewest_first || lift_ > 0) seek(task, low);
        notes_ = std::move(notes);
        if (!instance.done() || instance.total() >= low || instance.bound() < low) return;
        instance.set_eps(0);
        solve_in_rounds(instance, effort, control_);
    }

    /// Where these two engines apply the walk has little chance, so they get more effort than it.
    void seek(Task& task, Int low) {
        const Work effort = std::min(seeking_share * effort_share_ * patience_, longest_try);
        for (const std::string_view name : {"lll", "k-tree"}) {
            if (task.done() || task.instance.total() >= low) return;
            const Engine& engine = engine_named(name);
            if (engine.work(task, control_) > effort) continue;
            control_.begin_stage(name, effort, task.instance.gap());
            try {
                engine.run(task, effort, control_);
            } catch (const ResourceError&) {  // NOLINT(bugprone-empty-catch): it has given up
            }
        }
    }

    /// Whether `match_` is to be reported. It is not if it breaks the limits on items, or might
    /// come before a shorter one.
    bool accept() {
        Count count = 0;
        for (const Take& take : match_) count += take.copies;
        const Count allowed = std::clamp(count, query_.fewest, query_.most);
        if (count == 0 || (lift_ > 0 && count != count_)) {
            retire();
            return false;
        }
        if (lift_ == 0 && (count != allowed || query_.fewest_first)) {
            keep_to(allowed);
            return false;
        }
        const Take& smallest = match_.back();
        stock_[smallest.position] = smallest.copies - 1;
        gave_up_stock_ = true;
        notes_ = {};
        return !walked_.contains(match_) && own_.insert(match_).second;
    }

    const Shelf& shelf_;
    Query query_;
    Control& control_;
    double effort_share_;
    Count fewest_counted_;
    Work patience_;
    Work next_turn_;
    bool retired_;
    bool gave_up_stock_ = false;
    bool proved_impossible_ = false;
    Int lift_ = 0;
    Count count_ = 0;         // of the items in its picks, once there is a lift
    Count barren_count_ = 0;  // one that it can find no more picks of

    equation::Notes notes_;  // of the present stock
    Vector<Count> stock_;    // by position, from the first turn on
    Vector<Take> match_;
    Vector<Take> sorted_ = control_.vector<Take>();
    std::set<Vector<Take>> own_;
    std::set<Vector<Take>> walked_;
    std::size_t walked_takes_ = 0;
};

}  // namespace sumfit::detail::match
