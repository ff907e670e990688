// Lists the picks whose sum lies in a window: schedules the walk, its tables and the meet.
#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <span>
#include <utility>

#include "codes.hpp"
#include "meet.hpp"
#include "plain_walk.hpp"
#include "shelf.hpp"
#include "short_picks.hpp"
#include "walk.hpp"

namespace sumfit::detail::match {

/// Each match comes once. No cost is predicted: whenever the walk has used up its effort, it gets
/// tables that cost as much again and the effort grows fourfold. On a short shelf the meet runs
/// beside it, and the first to finish ends the listing. Time is shared by counted work, so the
/// order of the matches is the same on every machine unless memory runs short.
class Lister {
public:
    /// `values` and `stock` are as for Shelf. Both ends of the window are within its max_magnitude.
    Lister(std::span<const Int> values, std::span<const Count> stock, const Query& query,
           Control& control)
        : control_(control),
          shelf_(values, stock, query.high - query.low, control),
          root_{query.high, query.fewest, query.most, 0},
          fewest_first_(query.fewest_first),
          counts_matter_(query.fewest_first || query.fewest > 1 || query.most < shelf_.units(0)),
          capped_(query.fewest_first || query.most < shelf_.units(0)),
          walk_(shelf_, tables_, control),
          quarters_(Quarters::deal(shelf_)),
          seen_(control),
          met_(control.vector<Met>()),
          match_(control.vector<Take>()) {
        start_pass(root_.fewest);
        if (finished_) return;
        meet_most_ = root_.most;
        if (fewest_first_ && ShortPicks::suits(shelf_)) {
            short_picks_.emplace(shelf_, control);
        } else if (!counts_matter_ && quarters_ && PlainWalk::suits(shelf_, root_.high)) {
            plain_walk_.emplace(shelf_, root_.high, control);
        } else if (root_.most > 0) {
            improve_tables();
        }
    }
    Lister(const Lister&) = delete;  // the walk refers to the shelf and the tables
    Lister& operator=(const Lister&) = delete;
    ~Lister() = default;

    [[nodiscard]] bool finished() const { return finished_; }
    [[nodiscard]] const Shelf& shelf() const { return shelf_; }
    /// It has listed all matches of fewer items.
    [[nodiscard]] Count fewest() const { return root_.fewest; }
    /// The match that `advance` found.
    [[nodiscard]] std::span<const Take> match() const { return match_; }

    /// Does a little work, or builds one set of tables. True if it found a match. After an
    /// exception the lister is of no further use.
    bool advance() {
        if (finished_) return false;
        if (short_picks_) return advance_short_picks();
        if (plain_walk_) return advance_plain_walk();
        if (!met_.empty() && (meet_finished_ || met_.back().count <= pass_most())) {
            return hand_over();
        }
        const Work before = control_.work();
        if (meet_finished_) {
            drop_meet();
            if (meet_most_ >= root_.fewest) start_pass(meet_most_ + 1);
        } else if (meet_has_turn()) {
            advance_meet();
            meet_work_ += control_.work() - before;
        } else {
            const bool found = advance_walk();
            walk_work_ += control_.work() - before;
            return found && (!quarters_ || seen_.insert(quarters_->encode(match_)));
        }
        return false;
    }

private:
    static constexpr Work first_walk_effort = 1 << 14;
    static constexpr Work walk_turn = 1 << 12;
    static constexpr double fewest_endings = 1000;  // so few stay in the cache, and cost a fifth
    static constexpr double most_endings = 1 << 26;
    static constexpr std::size_t most_waiting = 1 << 16;  // matches of the meet, for their turn

    /// Sends the walk after the matches of `fewest` items, or of that many and more.
    void start_pass(Count fewest) {
        root_.fewest = fewest;
        finished_ = !shelf_.tighten(root_) || !tables_.allow(root_);
        walk_.start({root_.high, root_.fewest, pass_most(), 0});
    }

    [[nodiscard]] Count pass_most() const { return fewest_first_ ? root_.fewest : root_.most; }

    /// They take whole passes, until one is too much for them.
    bool advance_short_picks() {
        if (short_picks_->next(match_))
            return !quarters_ || seen_.insert(quarters_->encode(match_));
        if (std::exchange(pass_is_listed_, false)) start_pass(root_.fewest + 1);
        if (finished_) return false;
        pass_is_listed_ = 1 <= root_.fewest && root_.fewest <= ShortPicks::most_items &&
                          short_picks_->list(root_.fewest, root_.high);
        if (!pass_is_listed_) {
            short_picks_.reset();
            if (root_.most > 0) improve_tables();
        }
        return false;
    }

    bool advance_plain_walk() {
        if (plain_walk_->advance(match_)) return seen_.insert(quarters_->encode(match_));
        finished_ = plain_walk_->finished();
        plain_walk_.reset();
        if (!finished_) improve_tables();
        return false;
    }

    bool advance_walk() {
        if (walk_.finished()) {
            control_.poll(100);
            start_pass(pass_most() + 1);
            if (finished_) return false;
        }
        if (walk_work_ >= effort_ && !walk_.reading_endings()) {
            effort_ = 4 * walk_work_;
            improve_tables();
            return false;
        }
        return walk_.advance(walk_turn, match_);
    }

    /// The layers that tell the current pass's counts from all others.
    [[nodiscard]] Count layers_needed() const {
        if (!counts_matter_) return 0;
        return capped_ ? pass_most() : root_.fewest;
    }

    /// Whether the tables alone keep the walk from every dead end.
    [[nodiscard]] bool guided() const {
        const std::optional<Reach>& reach = counts_matter_ ? tables_.by_count : tables_.by_sum;
        return reach && reach->shape().shift == 0 && reach->shape().top >= layers_needed();
    }

    [[nodiscard]] double spare_bytes() const {
        return static_cast<double>(control_.memory().available()) / 3;
    }

    void improve_tables() {
        if (counts_matter_ && !guided()) refine(tables_.by_count, layers_needed() + 1);
        if (!guided()) refine(tables_.by_sum, 0);
        walk_.prune();
        finished_ = !tables_.allow(root_);
        if (finished_ || guided()) return;
        const double capacity =
            std::min({std::max(effort_ / 4 / Endings::entry_work, fewest_endings), most_endings,
                      spare_bytes() / Endings::entry_bytes});
        if (capacity < 2 * endings_capacity_ || capacity < 1) return;
        endings_capacity_ = capacity;
        tables_.endings.reset();
        tables_.endings.emplace(shelf_, std::min(pass_most() + 1, root_.most),
                                static_cast<std::size_t>(capacity), control_);
    }

    void refine(std::optional<Reach>& reach, Count top) {
        // An exact table ends all guessing, so it may cost more than a coarse one.
        auto shape = Reach::plan(shelf_, root_, top, 2 * effort_, spare_bytes());
        if (shape && shape->shift > 0)
            shape = Reach::plan(shelf_, root_, top, effort_ / 16, spare_bytes());
        if (!shape || (reach && reach->shape().shift <= shape->shift && reach->shape().top >= top))
            return;
        reach.reset();
        reach.emplace(shelf_, root_, *shape, control_);
    }

    [[nodiscard]] double listed_picks() const {
        return static_cast<double>((*quarters_)[0].picks + (*quarters_)[1].picks +
                                   (*quarters_)[2].picks + (*quarters_)[3].picks);
    }

    /// The meet takes as long for few items as for many, where the walk has no chance.
    [[nodiscard]] bool meet_has_turn() const {
        if (!quarters_ || meet_most_ < root_.fewest || meet_dropped_ || guided()) return false;
        const double share = 5 * pass_most() >= quarters_->bits() ? 8 : 0.5;
        const Work setup = meet_ ? 0 : listed_picks() * SortedPicks::pick_work;
        return meet_work_ + setup < share * (walk_work_ - first_walk_effort);
    }

    void advance_meet() {
        if (!meet_ && listed_picks() * SortedPicks::pick_bytes < spare_bytes()) {
            meet_.emplace(shelf_, *quarters_, root_.high, control_);
        }
        const std::size_t waiting = met_.size();
        if (!meet_ || (!meet_->finished() && !meet_->advance(root_.fewest, meet_most_, met_))) {
            drop_meet();
            return;
        }
        meet_finished_ = meet_->finished();
        if (fewest_first_ && met_.size() > waiting) queue_by_count(waiting);
    }

    /// Keeps the fewest items at the back. If too many wait, the longest are left to the walk.
    void queue_by_count(std::size_t sorted) {
        const auto later = [](const Met& a, const Met& b) {
            return a.count != b.count ? a.count > b.count : a.code > b.code;
        };
        const auto fresh = met_.begin() + static_cast<std::ptrdiff_t>(sorted);
        std::sort(fresh, met_.end(), later);
        std::inplace_merge(met_.begin(), fresh, met_.end(), later);
        control_.poll(5 * static_cast<Work>(met_.size()));
        if (met_.size() <= most_waiting) return;
        meet_most_ = met_[met_.size() - most_waiting].count - 1;
        std::erase_if(met_, [&](const Met& found) { return found.count > meet_most_; });
    }

    void drop_meet() {
        meet_.reset();
        met_.clear();
        meet_finished_ = false;
        meet_dropped_ = true;
    }

    bool hand_over() {
        const Code code = met_.back().code;
        met_.pop_back();
        control_.poll(500);
        if (!seen_.insert(code)) return false;
        quarters_->decode(code, shelf_, match_);
        return true;
    }

    Control& control_;
    Shelf shelf_;
    Need root_;  // its `fewest` rises as counts are exhausted
    bool fewest_first_;
    bool counts_matter_;
    bool capped_;  // whether the caller's limit on the count can bind
    bool finished_ = false;

    std::optional<ShortPicks> short_picks_;
    bool pass_is_listed_ = false;
    std::optional<PlainWalk> plain_walk_;  // its matches, too, are in `seen_`

    Tables tables_;
    Walk walk_;
    Work walk_work_ = 0;
    Work effort_ = first_walk_effort;
    double endings_capacity_ = 0;

    std::optional<Quarters> quarters_;
    std::optional<Meet> meet_;
    CodeSet seen_;
    Vector<Met> met_;
    Count meet_most_ = 0;
    Work meet_work_ = 0;
    bool meet_finished_ = false;
    bool meet_dropped_ = false;

    Vector<Take> match_;
};

}  // namespace sumfit::detail::match
