// pack with all of its options, against a search of every packing.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <map>
#include <optional>
#include <stdexcept>
#include <utility>
#include <vector>

#include "trial.hpp"

namespace sumfit::trials {

struct PackCall {
    Ints values;
    std::vector<BinSize> sizes;  ///< their capacities differ
    PackOptions options;

    [[nodiscard]] Int copies(std::size_t i) const {
        return options.counts.empty() ? 1 : options.counts[i];
    }
    [[nodiscard]] Int group(std::size_t i) const {
        return options.groups.empty() ? -1 : options.groups[i];
    }
    [[nodiscard]] Int cost_of(const BinSize& size) const {
        return size.cost.value_or(sizes.size() == 1 ? 1 : size.capacity);
    }
    [[nodiscard]] bool fits(Int total, Int pieces, Int capacity) const {
        return total + (pieces - 1) * options.kerf <= capacity &&
               pieces <= options.max_items.value_or(INT64_MAX);
    }
};

class PackingSearch {
public:
    explicit PackingSearch(const PackCall& call) : call_(&call), used_(call.sizes.size()) {
        std::map<Int, Load> groups;
        for (std::size_t i = 0; i < call.values.size(); ++i) {
            for (Int copy = 0; copy < call.copies(i); ++copy) {
                Load& load = call.group(i) < 0 ? loads_.emplace_back() : groups[call.group(i)];
                load = {load.total + call.values[i], load.pieces + 1};
            }
        }
        for (const auto& [key, load] : groups) loads_.push_back(load);
        std::ranges::sort(loads_, std::greater(), &Load::total);
        place(0, 0);
    }

    /// Nothing if there is no packing.
    [[nodiscard]] std::optional<Int> least_cost() const { return best_; }

private:
    struct Load {
        Int total = 0;
        Int pieces = 0;
        Int capacity = 0;  // of a bin
    };

    void place(std::size_t next, Int cost) {
        if (best_ && cost >= *best_) return;
        if (next == loads_.size()) {
            best_ = cost;
            return;
        }
        const Load load = loads_[next];
        for (std::size_t i = 0; i < bins_.size(); ++i) {
            const Load before = bins_[i];
            bins_[i] = {before.total + load.total, before.pieces + load.pieces, before.capacity};
            if (call_->fits(bins_[i].total, bins_[i].pieces, before.capacity))
                place(next + 1, cost);
            bins_[i] = before;
        }
        for (std::size_t i = 0; i < used_.size(); ++i) {
            const BinSize& size = call_->sizes[i];
            if (size.stock == used_[i] || !call_->fits(load.total, load.pieces, size.capacity))
                continue;
            ++used_[i];
            bins_.push_back({load.total, load.pieces, size.capacity});
            place(next + 1, cost + call_->cost_of(size));
            bins_.pop_back();
            --used_[i];
        }
    }

    const PackCall* call_;
    std::vector<Load> loads_;
    std::vector<Load> bins_;
    std::vector<std::int64_t> used_;
    std::optional<Int> best_;
};

inline std::vector<BinSize> draw_sizes(Trial& trial, Int top, std::size_t count) {
    std::vector<BinSize> sizes{{top}};
    while (sizes.size() < count)
        sizes.push_back({sizes.back().capacity - 1 - trial.up_to(top / 3)});
    const Int dearest = trial.among<Int>({0, 0, 3, 20, Int{1} << 62, Int{1} << 110});
    for (BinSize& size : sizes) {
        if (trial.one_in(4)) size.stock = trial.between(0, 6);
        if (dearest > 0) size.cost = trial.up_to(dearest);
    }
    trial.shuffle(sizes);
    return sizes;
}

inline PackCall few_to_pack(Trial& trial) {
    const Int top = trial.among<Int>({12, 100, 10'000, 1'000'000'007, INT64_MAX, Int{1} << 117});
    PackCall call{{}, draw_sizes(trial, top, trial.among<std::size_t>({1, 1, 2, 3})), {}};
    PackOptions& options = call.options;
    const auto [low, high] =
        trial.among<std::pair<int, int>>({{0, 100}, {0, 50}, {20, 55}, {25, 40}, {10, 70}});
    const bool has_counts = trial.one_in(3);
    const bool has_groups = trial.one_in(5);
    const std::size_t most = std::array{14U, 10U, 9U}[call.sizes.size() - 1];
    for (std::size_t left = trial.between(trial.one_in(10) ? 0 : 5, most); left > 0;) {
        const std::size_t copies = has_counts ? std::min(trial.between(0, 4), left) : 1;
        call.values.push_back(top * low / 100 + trial.up_to(top * (high - low) / 100));
        if (has_counts) options.counts.push_back(static_cast<std::int64_t>(copies));
        if (has_groups) options.groups.push_back(static_cast<std::int64_t>(trial.up_to(12)) - 7);
        left -= copies;
    }
    if (trial.one_in(4)) options.kerf = 1 + trial.scaled(top / 10, 6);
    if (trial.one_in(4)) options.max_items = trial.between(1, 4);
    return call;
}

/// Full bins cut into pieces, so that their number, which it returns, is the optimum.
inline Int cut_up_full_bins(Trial& trial, PackCall& call) {
    const Int capacity = 10 + trial.up_to(Int{1} << trial.among({6, 10, 30, 90}));
    const Int most_copies = trial.among({0, 0, 5, 1'000'000});
    call.options.kerf = trial.among({0, 0, 1});
    Int bins = 0;
    for (std::size_t left = trial.between(2, 8); left > 0; --left) {
        const std::size_t pieces = trial.between(2, 5);
        const auto copies = static_cast<std::int64_t>(1 + trial.up_to(most_copies));
        for (const Int piece : cut_up(trial, capacity - (pieces - 1) * call.options.kerf, pieces)) {
            call.values.push_back(piece);
            call.options.counts.push_back(copies);
        }
        bins += copies;
    }
    call.sizes = {{capacity}};
    return bins;
}

inline void show_call(const Trial& trial, const PackCall& call) {
    trial.show("values", call.values);
    for (const BinSize& size : call.sizes) {
        trial.show("capacity, stock, cost",
                   std::vector<std::optional<Int>>{size.capacity, size.stock, size.cost});
    }
    trial.show("counts", call.options.counts);
    trial.show("groups", call.options.groups);
    trial.show("kerf", call.options.kerf);
    trial.show("max_items", call.options.max_items);
    trial.show("best_effort", call.options.best_effort);
}

inline void check_bins(const Packing& packing, const PackCall& call) {
    Ints packed(call.values.size());
    std::map<Int, Int> bins_of_capacity;
    std::map<Int, const Bin*> home_of_group;
    for (const Bin& bin : packing.bins) {
        const Ints copies = copies_in(bin, call.values);
        expect(bin.copies > 0 && !bin.indices.empty(), "no bin is empty");
        expect(call.fits(bin.total, detail::sum(copies), bin.capacity), "no bin is overfull");
        bins_of_capacity[bin.capacity] += bin.copies;
        for (const std::size_t i : bin.indices) {
            packed[i] += copies[i] * bin.copies;
            const Bin* home = home_of_group.try_emplace(call.group(i), &bin).first->second;
            expect(call.group(i) < 0 || (home == &bin && bin.copies == 1), "a group is together");
        }
    }
    for (std::size_t i = 0; i < packed.size(); ++i)
        expect(packed[i] == call.copies(i), "each copy is packed once");
    Int count = 0;
    Int cost = 0;
    for (const BinSize& size : call.sizes) {
        const Int bins = bins_of_capacity[size.capacity];
        expect(bins <= size.stock.value_or(INT64_MAX), "the bins are in stock");
        count += bins;
        cost += bins * call.cost_of(size);
    }
    expect(bins_of_capacity.size() == call.sizes.size(), "each bin is of a size on offer");
    expect(count == packing.count && cost == packing.cost, "count and cost are those of the bins");
}

inline void soak_pack(Trial& trial) {
    const bool is_long = trial.one_in(10);
    PackCall call = is_long ? PackCall{} : few_to_pack(trial);
    const std::optional<Int> best =
        is_long ? cut_up_full_bins(trial, call) : PackingSearch(call).least_cost();
    // With no linear programs, a fine gap among many copies may be out of reach.
    const Share eps = is_long ? draw_eps(trial, 4, false) : draw_eps(trial, 12);
    call.options.best_effort = eps.units == 0 && trial.one_in(4);
    const Settings settings{eps.real(), draw_limits(trial)};
    show_call(trial, call);
    trial.show("optimum", best);
    std::optional<Packing> packing;
    try {
        packing = within_limits(trial, settings.limits, [&] {
            return pack(call.values, call.sizes, settings, call.options);
        });
    } catch (const std::invalid_argument&) {
        expect(!best, "only what cannot be packed is refused");
    } catch (const TimeUp&) {
        expect(settings.limits.seconds < unlimited,
               "only a time limit leaves it without a packing");
        trial.was_cut_short = true;
    }
    if (!packing) return;
    check_bins(*packing, call);
    expect(best && *best <= packing->cost, "the oracle is not beaten");
    expect(packing->bound <= *best, "no packing costs less than the bound");
    expect(packing->stopped || call.options.best_effort ||
               packing->cost - packing->bound <= eps.of(packing->bound),
           "the gap is within eps");
}

}  // namespace sumfit::trials
