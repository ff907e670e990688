// A reconciliation without its amounts: ties of items, targets, and the picks that may match them.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>

#include "../kernel/control.hpp"
#include "../match/shelf.hpp"

namespace sumfit::detail::ledger {

using match::Count;
using Index = std::uint32_t;

/// Items of one amount that the same targets may take.
struct Tie {
    Index rank;  ///< of its amount among the distinct ones
    Count stock;
    Count weight;  ///< of one item; not negative
};

struct Target {
    Index first;  ///< it may take from the ties from here up to `end`
    Index end;
    Count least_weight;  ///< of any match
};

struct Book {
    Vector<Tie> ties;
    Vector<Target> targets;
};

struct Use {
    Index tie;
    Index copies;
    auto operator<=>(const Use&) const = default;
};

/// A match for one target. Its ties ascend. The cost is only a preference.
struct Candidate {
    std::span<const Use> uses;
    double cost;
};

inline bool is_same(std::span<const Use> a, std::span<const Use> b) {
    return std::ranges::equal(a, b);
}

/// Those of one target.
class Candidates {
public:
    explicit Candidates(const Control& control)
        : uses_(control.vector<Use>()), rows_(control.vector<Row>()) {}

    [[nodiscard]] std::size_t size() const { return rows_.size(); }
    /// Valid until the next `add`.
    Candidate operator[](std::size_t row) const {
        return {std::span(uses_).subspan(rows_[row].first, rows_[row].size), rows_[row].cost};
    }
    [[nodiscard]] bool has(std::span<const Use> uses) const {
        for (std::size_t row = 0; row < size(); ++row) {
            if (is_same((*this)[row].uses, uses)) return true;
        }
        return false;
    }

    void add(Candidate candidate) {
        rows_.push_back({uses_.size(), candidate.uses.size(), candidate.cost});
        uses_.insert(uses_.end(), candidate.uses.begin(), candidate.uses.end());
    }
    void put_cheapest_first() { std::ranges::stable_sort(rows_, {}, &Row::cost); }

    bool is_whole = false;  ///< no match is missing; nothing is ever proved from another list

private:
    struct Row {
        std::size_t first;
        std::size_t size;
        double cost;
    };

    Vector<Use> uses_;
    Vector<Row> rows_;
};

}  // namespace sumfit::detail::ledger
