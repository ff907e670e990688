// Where a few items alone have the last digits, as among printed floats, they settle those digits.
// The tree then has the other items in a coarser unit, and fewer bits to cancel.
#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <utility>

#include "../../sets/divisor.hpp"
#include "seeker.hpp"

namespace sumfit::detail::equation {

class Coarsened {
public:
    /// The items that `divisor` does not divide are as in `fixed`, and `rest` is for the others.
    Coarsened(Items items, Int divisor, Marks fixed, Int rest, Control& control)
        : control_(&control),
          fixed_(std::move(fixed)),
          members_(control.vector<std::size_t>()),
          seeker_(equation_of(multiples(items, divisor), rest, rest, control), control) {}

    [[nodiscard]] Work work() { return seeker_.tree_work(); }

    std::optional<Marks> try_tree(Work effort) {
        const std::optional<Marks> pick = seeker_.try_tree(effort);
        if (!pick) return {};
        Marks marks = copy_of(fixed_.span(), *control_);
        for (std::size_t i = 0; i < members_.size(); ++i) marks[members_[i]] = (*pick)[i];
        return marks;
    }

private:
    Vector<Int> multiples(Items items, Int divisor) {
        auto found = control_->vector<Int>();
        for (std::size_t i = 0; i < items.size(); ++i) {
            if (items[i] % divisor != 0) continue;
            members_.push_back(i);
            found.push_back(items[i]);
        }
        return found;
    }

    Control* control_;
    Marks fixed_;
    Vector<std::size_t> members_;
    Seeker seeker_;
};

/// Null if there are no such items, or none of their picks leaves a multiple of the divisor.
inline std::shared_ptr<Coarsened> coarsened(Items items, Int target, Control& control) {
    constexpr std::size_t most_strays = 10;   // each costs the tree nearly half a bit
    constexpr std::size_t most_items = 4096;  // among more, a few bits cost less than the search
    if (items.size() <= 4 * most_strays || items.size() > most_items) return nullptr;
    const Int divisor = almost_common_divisor(items, most_strays, control);
    auto strays = control.vector<std::size_t>();
    for (std::size_t i = 0; i < items.size(); ++i) {
        if (items[i] % divisor != 0) strays.push_back(i);
    }
    for (std::size_t taken = 0; !strays.empty() && taken >> strays.size() == 0; ++taken) {
        Int rest = target;
        for (std::size_t i = 0; i < strays.size(); ++i) rest -= (taken >> i & 1) * items[strays[i]];
        control.poll(50);
        if (rest <= 0 || rest % divisor != 0) continue;
        Marks fixed = control.buffer<std::uint8_t>(items.size());
        for (std::size_t i = 0; i < strays.size(); ++i) fixed[strays[i]] = taken >> i & 1;
        return std::make_shared<Coarsened>(items, divisor, std::move(fixed), rest, control);
    }
    return nullptr;
}

}  // namespace sumfit::detail::equation
