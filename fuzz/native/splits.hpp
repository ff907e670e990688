// partition into any number of parts, against a search of every split.
#pragma once

#include <algorithm>
#include <cstddef>
#include <functional>
#include <utility>
#include <vector>

#include "trial.hpp"

namespace sumfit::trials {

class SplitSearch {
public:
    SplitSearch(Ints values, std::size_t parts, bool equal_sizes)
        : values_(std::move(values)), parts_(parts), equal_sizes_(equal_sizes) {
        std::ranges::sort(values_, std::greater());
        place(0, 0);
    }

    [[nodiscard]] Int least_largest_total() const { return best_; }

private:
    using Part = std::pair<Int, std::size_t>;  // its total and its size

    void place(std::size_t next, Int largest) {
        const std::size_t fewest = values_.size() / parts_.size();
        if (next == values_.size()) {
            if (!equal_sizes_ || std::ranges::all_of(parts_, [&](const Part& part) {
                    return part.second >= fewest;
                }))
                best_ = largest;
            return;
        }
        for (auto part = parts_.begin(); part != parts_.end(); ++part) {
            const Part before = *part;
            const Int total = before.first + values_[next];
            if (std::max(largest, total) >= best_ || (equal_sizes_ && before.second > fewest) ||
                std::find(parts_.begin(), part, before) != part)
                continue;
            *part = {total, before.second + (equal_sizes_ ? 1 : 0)};
            place(next + 1, std::max(largest, total));
            *part = before;
        }
    }

    Ints values_;
    std::vector<Part> parts_;
    bool equal_sizes_;
    Int best_ = max_total + 1;
};

struct KnownSplit {
    Ints values;
    std::size_t parts = 0;
    Int best = 0;
    Share eps;
};

inline KnownSplit few_to_split(Trial& trial, bool equal_sizes) {
    const std::size_t count = trial.between(trial.one_in(10) ? 0 : 5, trial.one_in(10) ? 15 : 12);
    const std::size_t parts = trial.among<std::size_t>({1, 2, 3, 3, 3, 4, 4, 5, 7});
    const Ints values = draw_values(trial, count, draw_bits(trial, count, equal_sizes ? 120 : 126));
    return {values, parts, SplitSearch(values, parts, equal_sizes).least_largest_total(),
            draw_eps(trial, 40)};
}

/// Equal totals cut into equally many pieces, so that the optimum is known.
inline KnownSplit many_from_even_parts(Trial& trial) {
    KnownSplit known{{},
                     trial.between(2, 8),
                     1 + trial.up_to(Int{1} << trial.among({6, 30, 110})),
                     draw_eps(trial, 7, false)};
    const std::size_t pieces = trial.between(2, 12);
    for (std::size_t part = 0; part < known.parts; ++part) {
        for (const Int piece : cut_up(trial, known.best, pieces)) known.values.push_back(piece);
    }
    trial.shuffle(known.values);
    return known;
}

inline void check_parts(const Partition& split, const KnownSplit& known, bool equal_sizes) {
    expect(split.parts.size() == known.parts, "the number of parts is right");
    std::vector<int> uses(known.values.size());
    Ints totals;
    for (const auto& part : split.parts) {
        expect(std::ranges::is_sorted(part), "positions ascend");
        expect(!equal_sizes || part.size() - uses.size() / known.parts <= 1, "sizes are equal");
        totals.push_back(0);
        for (const std::size_t position : part) {
            ++uses.at(position);
            totals.back() += known.values[position];
        }
    }
    expect(std::ranges::count(uses, 1) == std::ssize(uses), "each value is in one part");
    expect(totals == split.totals, "the totals are those of the parts");
    expect(std::ranges::is_sorted(totals, std::greater()), "the largest total comes first");
}

inline void soak_parts(Trial& trial) {
    PartitionOptions options{.equal_sizes = trial.one_in(3)};
    const bool is_long = trial.one_in(8);
    KnownSplit known =
        is_long ? many_from_even_parts(trial) : few_to_split(trial, options.equal_sizes);
    options.best_effort = !is_long && known.eps.units == 0 && trial.one_in(4);
    const Settings settings{known.eps.real(), draw_limits(trial)};
    trial.show("values", known.values);
    trial.show("parts", known.parts);
    trial.show("equal_sizes, best_effort", Ints{options.equal_sizes, options.best_effort});
    trial.show("optimum", known.best);
    const auto split = within_limits(trial, settings.limits, [&] {
        return partition(known.values, known.parts, settings, options);
    });
    if (!split) return;
    check_parts(*split, known, options.equal_sizes);
    expect(known.best <= split->totals[0], "the oracle is not beaten");
    expect(split->bound <= known.best, "no split is below the bound");
    expect(split->stopped || options.best_effort ||
               split->totals[0] - split->bound <= known.eps.of(split->bound),
           "the gap is within eps");
}

}  // namespace sumfit::trials
