// Lists a target's candidates: exact ones before near ones, and the shortest first.
#pragma once

#include <algorithm>
#include <cstddef>
#include <functional>
#include <span>
#include <utility>

#include "book.hpp"

namespace sumfit::detail::ledger {

/// The sums that a target takes: its own, those below it and those above it.
enum class Window { exact, below, above };

struct Question {
    std::span<const Index> ranks;  ///< ascending
    std::span<const Count> stock;  ///< of each, positive
    Index target;
    Window window;
    bool is_shortest_first;
    std::size_t most;  ///< it is cut off after so many picks at the latest
    Work effort;
};

/// Gets a pick by position in the question, and the share of the tolerance by which it misses.
/// Returns whether to go on.
using Receiver = std::function<bool(std::span<const match::Take>, double)>;
/// Whoever knows the amounts. Returns whether it handed over every pick.
using PickLister = std::function<bool(const Question&, const Receiver&, Control&)>;

class CandidateLister {
public:
    CandidateLister(const Book& book, PickLister list_picks, Control& control)
        : book_(&book),
          list_picks_(std::move(list_picks)),
          control_(&control),
          ties_(control.vector<std::pair<Index, Use>>()),
          starts_(control.vector<std::size_t>()),
          ranks_(control.vector<Index>()),
          stock_(control.vector<Count>()),
          path_(control.vector<Use>()),
          sorted_(path_) {}

    /// About `most` at most, from the `available(tie)` items of each tie.
    template <class Available>
    Candidates list(Index target, const Available& available, std::size_t most, Work effort) {
        gather(book_->targets[target], available);
        Candidates found(*control_);
        found.is_whole = true;
        for (const bool is_shortest_first : {true, false}) {
            for (const Window window : {Window::exact, Window::below, Window::above}) {
                const std::size_t room =
                    window == Window::below ? (found.size() + most + 1) / 2 : most;
                const auto receive = [&](std::span<const match::Take> takes, double miss) {
                    return add(takes, window == Window::exact ? 0 : near_cost + miss_cost * miss,
                               room, found);
                };
                const Question question{ranks_, stock_, target, window, is_shortest_first,
                                        most,   effort};
                found.is_whole = list_picks_(question, receive, *control_) && found.is_whole;
            }
            // Ruling out the short picks can take longer than finding a long one.
            if (found.is_whole || found.size() > 0) break;
            found.is_whole = is_shortest_first;
        }
        found.put_cheapest_first();
        return found;
    }

private:
    static constexpr double near_cost = 1e6;  // an item costs 1
    static constexpr double miss_cost = 1e-3;
    static constexpr std::size_t most_spread_ties = 1000;  // each is a level of recursion

    template <class Available>
    void gather(const Target& target, const Available& available) {
        ties_.clear();
        for (Index tie = target.first; tie < target.end; ++tie) {
            if (const Count stock = available(tie); stock > 0)
                ties_.push_back({book_->ties[tie].rank, {tie, static_cast<Index>(stock)}});
        }
        std::ranges::sort(ties_);
        starts_.clear();
        ranks_.clear();
        stock_.clear();
        for (std::size_t i = 0; i < ties_.size(); ++i) {
            if (ranks_.empty() || ranks_.back() != ties_[i].first) {
                starts_.push_back(i);
                ranks_.push_back(ties_[i].first);
                stock_.push_back(0);
            }
            stock_.back() += ties_[i].second.copies;
        }
        starts_.push_back(ties_.size());
        control_->poll(2000 + real(target.end - target.first) + 40 * real(ties_.size()));
    }

    /// Each way to take the pick from the ties, but one pick gets half of the room at most.
    bool add(std::span<const match::Take> takes, double cost, std::size_t room, Candidates& found) {
        if (found.size() >= room) return false;
        for (const match::Take& take : takes) cost += real(take.copies);
        takes_ = takes;
        cost_ = cost;
        room_ = found.size() + (room - found.size() + 1) / 2;
        path_.clear();
        if (!spread(0, found)) found.is_whole = false;
        return true;
    }

    /// The takes from `take` on. False if some way was left out.
    bool spread(std::size_t take, Candidates& found) {
        const std::size_t kept = path_.size();
        // An amount with one tie leaves no choice, and neither does a path that is too long.
        for (; take < takes_.size(); ++take) {
            const auto [position, copies] = takes_[take];
            const bool has_choice =
                starts_[position] + 1 < starts_[position + 1] && copies < stock_[position];
            if (has_choice && path_.size() + static_cast<std::size_t>(copies) < most_spread_ties)
                break;
            found.is_whole = found.is_whole && !has_choice;
            Count left = copies;
            for (std::size_t i = starts_[position]; left > 0; left -= path_.back().copies, ++i)
                path_.push_back({ties_[i].second.tie, static_cast<Index>(std::min<Count>(
                                                          left, ties_[i].second.copies))});
        }
        bool has_all = found.size() < room_;
        if (has_all && take < takes_.size()) {
            const auto [position, copies] = takes_[take];
            has_all = choose(take, starts_[position], copies, stock_[position], found);
        } else if (has_all) {
            sorted_ = path_;
            std::ranges::sort(sorted_);
            found.add({sorted_, cost_});
            control_->poll(100 + 20 * real(path_.size()));
        }
        path_.resize(kept);
        return has_all;
    }

    /// `wanted` more copies for `take`, from the ties from `first` on, which have `left` in all.
    bool choose(std::size_t take, std::size_t first, Count wanted, Count left, Candidates& found) {
        if (wanted == 0) return spread(take + 1, found);
        for (std::size_t i = first; left >= wanted; ++i) {
            const auto [tie, stock] = ties_[i].second;
            left -= stock;
            for (Count copies = std::min<Count>(wanted, stock);
                 copies > 0 && wanted - copies <= left; --copies) {
                path_.push_back({tie, static_cast<Index>(copies)});
                const bool has_all = choose(take, i + 1, wanted - copies, left, found);
                path_.pop_back();
                if (!has_all) return false;
            }
        }
        return true;
    }

    const Book* book_;
    PickLister list_picks_;
    Control* control_;
    Vector<std::pair<Index, Use>> ties_;  // by rank, each with what is available
    Vector<std::size_t> starts_;          // of each rank in ties_
    Vector<Index> ranks_;
    Vector<Count> stock_;
    Vector<Use> path_;
    Vector<Use> sorted_;
    std::span<const match::Take> takes_;
    double cost_ = 0;
    std::size_t room_ = 0;
};

}  // namespace sumfit::detail::ledger
