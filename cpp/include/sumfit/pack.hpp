// Bin packing and cutting stock, for C++ callers:
//
//     const sumfit::Packing packing = sumfit::pack({5, 4, 4, 3, 2, 2}, 10);
//     // packing.count == 2 and packing.bound == 2: no packing has fewer bins
//
// Bad arguments throw std::invalid_argument, and work too big for the memory limit ResourceError.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <optional>
#include <span>
#include <stdexcept>
#include <string>
#include <unordered_map>
#include <utility>
#include <vector>

#include "bins/pack/job.hpp"
#include "sets/sorted_values.hpp"
#include "settings.hpp"

namespace sumfit {

/// A size of bin that is on offer.
struct BinSize {
    Int capacity = 0;
    std::optional<std::int64_t> stock = {};  ///< nothing for any number
    std::optional<Int> cost = {};  ///< by default 1 for a single size, or else the capacity
};

struct PackOptions {
    std::vector<std::int64_t> counts = {};  ///< the copies of each value; empty for one each
    std::vector<std::int64_t> groups =
        {};        ///< values with one key stay together; below 0 is no key
    Int kerf = 0;  ///< lost between neighbours in a bin
    std::optional<std::int64_t> max_items = {};  ///< in a bin
    bool best_effort = false;  ///< in place of an eps: whatever gap a few seconds' work can prove
};

struct Bin {
    std::vector<std::size_t> indices;  ///< ascending positions in the values
    std::vector<std::int64_t> counts;  ///< of each
    Int total = 0;                     ///< without the kerf
    Int capacity = 0;
    std::int64_t copies = 1;  ///< how many bins are filled this way
};

struct Packing {
    std::vector<Bin> bins;
    std::int64_t count = 0;  ///< of bins, copies included
    Int cost = 0;
    Int bound = 0;         ///< no packing costs less
    bool stopped = false;  ///< the limit on time or on work came before eps was reached

    [[nodiscard]] bool optimal() const { return cost == bound; }
};

namespace detail::bins {

/// The values with their kerf, and each group as one item in the place of its first member.
class GroupedItems {
public:
    GroupedItems(std::vector<Int> values, const PackOptions& options)
        : values_(std::move(values)), options_(&options) {
        check_length(options.counts, "counts");
        check_length(options.groups, "groups");
        check_at_least(options.kerf, 0, "kerf");
        std::unordered_map<std::int64_t, std::size_t> firsts;
        Int whole = 0;
        for (std::size_t i = 0; i < values_.size(); ++i) {
            const Count count = count_at(i);
            check_at_least(values_[i], 0, "each value");
            check_at_least(count, 0, "each count");
            const Int size =
                std::min(values_[i], most_amount) + std::min(options.kerf, most_amount);
            whole += capped_product(size, count, most_amount);
            if (size >= most_amount || whole >= most_amount || count > most_count - all_pieces)
                throw std::invalid_argument(
                    "values must add up to less than 2^124, and counts to 2^61 at most");
            all_pieces += count;
            const bool is_grouped = !options.groups.empty() && options.groups[i] >= 0 && count > 0;
            sizes.push_back(is_grouped ? 0 : size);
            counts.push_back(is_grouped ? 0 : count);
            pieces.push_back(is_grouped ? 0 : 1);
            if (!is_grouped) continue;
            const std::size_t first = firsts.try_emplace(options.groups[i], i).first->second;
            sizes[first] += size * count;
            counts[first] = 1;
            pieces[first] += count;
            members_[first].push_back(i);
        }
    }

    void refuse_any_beyond(Room room) const {
        for (std::size_t i = 0; i < sizes.size(); ++i) {
            if (counts[i] == 0 || room.holds({sizes[i], pieces[i]})) continue;
            throw std::invalid_argument((members_.contains(i) ? "the group of value " : "value ") +
                                        std::to_string(i) + " fits no bin");
        }
    }

    /// The places from `first` up to `end` make a bin.
    [[nodiscard]] Bin bin_at(const Dealt& dealt, std::size_t first, std::size_t end) const {
        std::vector<std::pair<std::size_t, Count>> held;
        for (std::size_t place = first; place < end; ++place) {
            const auto position = static_cast<std::size_t>(dealt.positions[place]);
            if (const auto group = members_.find(position); group != members_.end()) {
                for (const std::size_t member : group->second)
                    held.emplace_back(member, count_at(member));
            } else {
                held.emplace_back(position, dealt.counts[place]);
            }
        }
        std::ranges::sort(held);
        Bin bin;
        for (const auto& [position, count] : held) {
            bin.indices.push_back(position);
            bin.counts.push_back(count);
            bin.total += values_[position] * count;
        }
        return bin;
    }

    std::vector<Int> sizes;
    std::vector<Count> counts;
    std::vector<Count> pieces;
    Count all_pieces = 0;

private:
    void check_length(const std::vector<std::int64_t>& list, const std::string& name) const {
        if (!list.empty() && list.size() != values_.size())
            throw std::invalid_argument(name + " must be empty, or as long as the values");
    }
    [[nodiscard]] Count count_at(std::size_t i) const {
        return options_->counts.empty() ? 1 : options_->counts[i];
    }

    std::vector<Int> values_;
    const PackOptions* options_;
    std::unordered_map<std::size_t, std::vector<std::size_t>> members_;  // by the first of them
};

/// The sizes on offer, with the kerf that the last piece does not need.
struct Offers {
    Offers(std::span<const BinSize> sizes, Int kerf, Count pieces) {
        if (sizes.empty()) throw std::invalid_argument("there must be a size of bin");
        Int dearest = 0;
        for (const BinSize& size : sizes) {
            const Int cost = size.cost.value_or(sizes.size() == 1 ? 1 : size.capacity);
            check_at_least(size.capacity, 1, "each capacity");
            check_at_least(size.stock.value_or(0), 0, "each stock");
            check_at_least(cost, 0, "each cost");
            types.push_back(
                {std::min(size.capacity, most_amount) + std::min(kerf, most_amount), cost});
            stock.push_back(std::min(size.stock.value_or(pieces), pieces));
            largest = std::max(largest, types.back().capacity);
            dearest += capped_product(cost, stock.back(), most_amount);
            if (dearest >= most_amount)
                throw std::invalid_argument(
                    "a bin of each size for each item must cost less than 2^124");
        }
    }

    std::vector<BinType> types;
    std::vector<Count> stock;
    Int largest = 0;
};

inline Packing solve_packing(std::vector<Int> values, std::span<const BinSize> sizes,
                             const Settings& settings, const PackOptions& options) {
    check_eps(settings.eps);
    if (options.best_effort && settings.eps != 0)
        throw std::invalid_argument("best_effort takes the place of eps; set only one of them");
    check_at_least(options.max_items.value_or(1), 1, "max_items");
    const Count most_pieces = std::min(options.max_items.value_or(most_count), most_count);
    const GroupedItems items(std::move(values), options);
    const Offers offers(sizes, options.kerf, items.all_pieces);
    items.refuse_any_beyond({offers.largest, most_pieces});

    Control control(settings.limits, settings.progress);
    Job job({items.sizes, items.counts, items.pieces, offers.types, offers.stock, most_pieces},
            {settings.eps}, control);
    Packing result;
    try {
        job.improve({pack_effort(!options.best_effort, settings.limits.seconds)}, control);
        result.stopped = !options.best_effort && job.plan().is_open();
    } catch (const TimeUp&) {
        result.stopped = job.plan().is_open();
    }
    if (job.is_impossible()) throw std::invalid_argument("the stock cannot hold the values");
    if (!job.plan().layout()) throw TimeUp();

    const Dealt dealt = job.deal(control);
    for (std::size_t i = 0; i < dealt.copies.size(); ++i) {
        Bin& bin =
            result.bins.emplace_back(items.bin_at(dealt, static_cast<std::size_t>(dealt.starts[i]),
                                                  static_cast<std::size_t>(dealt.starts[i + 1])));
        bin.capacity = sizes[static_cast<std::size_t>(dealt.types[i])].capacity;
        result.count += bin.copies = dealt.copies[i];
    }
    result.cost = job.cost();
    result.bound = job.bound();
    return result;
}

}  // namespace detail::bins

/// Puts each of the non-negative `values` in a bin, at a cost of at most (1 + eps) * bound. With no
/// time limit, an eps that some thirty seconds of counted work cannot prove ends as `stopped`.
///
/// Stock that is proved too small throws std::invalid_argument. If a limit comes before any packing
/// within the stock is found, it throws TimeUp.
template <class Values = std::initializer_list<Int>>
Packing pack(const Values& values, const std::vector<BinSize>& sizes, const Settings& settings = {},
             const PackOptions& options = {}) {
    detail::checked_total(values);
    return detail::bins::solve_packing({std::ranges::begin(values), std::ranges::end(values)},
                                       sizes, settings, options);
}

/// Into the fewest bins of one capacity.
template <class Values = std::initializer_list<Int>>
Packing pack(const Values& values, Int capacity, const Settings& settings = {},
             const PackOptions& options = {}) {
    return pack(values, std::vector<BinSize>{{capacity}}, settings, options);
}

}  // namespace sumfit
