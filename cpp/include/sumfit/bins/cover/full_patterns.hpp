// Lists every pattern that a packing into so many bins could have, by meeting in the middle over
// four lists. It suits a few dozen items, however many go in a bin.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

#include "../../pick/meet/quarters.hpp"
#include "../pack/layout.hpp"

namespace sumfit::detail::bins {

/// The kinds of an order with one type, dealt to four lists.
struct Quarters {
    Quarters(const Order& order, Control& control) : groups(control.vector<EqualGroup>()) {
        constexpr std::size_t most_kinds = 128;
        constexpr Count most_copies = 64;
        if (order.kinds.size() > most_kinds) return;
        auto sizes = control.vector<Int>();
        for (std::size_t kind = 0; kind < order.kinds.size(); ++kind) {
            const Count copies = order.room_of(0).fitting(order.kinds[kind], order.demand[kind]);
            sizes.push_back(order.kinds[kind].size);
            if (copies > most_copies || (copies > 0 && sizes.back() == 0)) return;
            if (copies > 0) groups.push_back({kind, static_cast<std::size_t>(copies)});
        }
        work = 2 * deal_quarters(sizes, groups, order.types[0].capacity, control);
    }

    Vector<EqualGroup> groups;
    Work work = unlimited;  ///< predicted, for one listing
};

struct FullRequest {
    Count bins;          ///< 2 or more
    Int least_capacity;  ///< it may lower the capacity so far, if the patterns are too many
    std::size_t most;    ///< patterns
    Work effort;
};

struct FullList {
    Layout patterns;
    Int capacity;  ///< for which none is missing
};

/// `T` holds four times the size of the order.
template <class T>
class FullLister {
public:
    FullLister(const Order& order, const Quarters& quarters, FullRequest request, Control& control)
        : order_(&order),
          request_(request),
          control_(&control),
          whole_(order.whole().size),
          links_(control.vector<Link>(1)),
          lists_(4, control.vector<Sum>(1)),
          rights_(control.vector<RightSum>()),
          heads_(control.vector<std::uint32_t>()),
          hits_(control.vector<Hit>()) {
        set_capacity(order.types[0].capacity);
        for (const EqualGroup& group : quarters.groups) add(group);
    }

    std::optional<FullList> run() && {
        const Work work_limit = control_->work() + request_.effort;
        std::size_t entries = 0;
        for (const Vector<Sum>& list : lists_) entries += list.size();
        // So many sums in a stretch pay for a pass over the lists.
        const std::size_t usual = 2 * entries;
        const T end = std::min<T>(lists_[0].back().size + lists_[1].back().size, high_) + 1;
        for (T from = 0, width = 1; from < end;) {
            if (control_->work() > work_limit) return std::nullopt;
            control_->poll(4 * real(entries));
            const bool is_narrow = width <= high_ - low_ + 1;
            if (!list_rights(from, width, is_narrow ? most_rights : 4 * usual)) {
                if (!is_narrow) {
                    width /= 2;
                } else if (!lower_to(high_ - 1 - (high_ - request_.least_capacity) / 2)) {
                    return std::nullopt;
                }
                continue;
            }
            const std::optional<std::size_t> lefts = meet_lefts(from, width, work_limit);
            if (!lefts) return std::nullopt;
            from += width;
            if (std::max(*lefts, rights_.size()) < usual || is_narrow)
                width = std::min<T>(2 * width, end);
        }
        return FullList{patterns(), high_};
    }

private:
    static constexpr std::size_t most_rights = 1 << 21;

    /// An entry, and the link to the rest of its subset. Link 0 is the empty subset.
    struct Link {
        Entry entry;
        std::uint32_t rest;
    };
    struct Sum {
        T size;
        std::uint32_t link;
    };
    struct RightSum {
        T size;
        std::array<std::uint32_t, 2> links;
        std::uint32_t next;  // in its bucket, plus 1
    };
    struct Hit {
        T size;
        std::array<std::uint32_t, 4> links;
    };

    /// A bin must take what the others cannot. Empty ones are left out.
    void set_capacity(Int capacity) {
        high_ = static_cast<T>(capacity);
        low_ = static_cast<T>(std::max<Int>(whole_ - (request_.bins - 1) * capacity, 1));
    }
    bool lower_to(Int capacity) {
        if (high_ <= request_.least_capacity) return false;
        set_capacity(std::max(capacity, request_.least_capacity));
        std::erase_if(hits_, [&](const Hit& hit) { return hit.size < low_ || hit.size > high_; });
        return true;
    }
    /// Lowers the capacity until half of the hits are left.
    bool thin_out() {
        auto needs = control_->vector<Int>();
        polled_for(hits_.size(), 50, *control_, [&](std::size_t i) {
            needs.push_back(
                std::max<Int>(hits_[i].size, ceil_div(whole_ - hits_[i].size, request_.bins - 1)));
        });
        const auto middle = needs.begin() + std::ssize(needs) / 2;
        std::ranges::nth_element(needs, middle);
        return lower_to(*middle - 1);
    }

    void add(const EqualGroup& group) {
        Vector<Sum>& list = lists_[group.quarter];
        const Vector<Sum> before = list;
        for (Count copies = 1; copies <= static_cast<Count>(group.size); ++copies) {
            const auto size = static_cast<T>(order_->kinds[group.first].size * copies);
            const auto sorted = std::ssize(list);
            for (const Sum& sum : before) {
                if (sum.size + size > high_) break;
                list.push_back({sum.size + size, static_cast<std::uint32_t>(links_.size())});
                links_.push_back({entry_of(group.first, copies), sum.link});
            }
            std::ranges::inplace_merge(list, list.begin() + sorted, {}, &Sum::size);
            control_->poll(10 * real(list.size()));
        }
    }

    /// Calls `visit(a, b)` for the pairs of two lists whose sum is in [low, high], while it is
    /// true.
    template <class Visit>
    bool for_each_pair(std::size_t first, T low, T high, const Visit& visit) const {
        const Vector<Sum>& inner = lists_[first + 1];
        std::size_t start = inner.size();
        for (const Sum& outer : lists_[first]) {
            if (outer.size > high) break;
            while (start > 0 && outer.size + inner[start - 1].size >= low) --start;
            for (std::size_t i = start; i < inner.size() && outer.size + inner[i].size <= high;
                 ++i) {
                if (!visit(outer, inner[i])) return false;
            }
        }
        return true;
    }

    /// Puts in buckets the right-hand sums that suit a stretch of left-hand ones, if they are few.
    bool list_rights(T from, T width, std::size_t most) {
        base_ = low_ - (from + width - 1);
        rights_.clear();
        const bool are_few = for_each_pair(2, base_, high_ - from, [&](const Sum& a, const Sum& b) {
            rights_.push_back({a.size + b.size, {a.link, b.link}, 0});
            return rights_.size() <= most;
        });
        control_->poll(8 * real(rights_.size()));
        if (!are_few || rights_.empty()) return are_few;
        const T reach = std::max<T>(high_ - from - base_, 0);
        shift_ = std::max(bit_length(reach) - bit_length(8 * Int{rights_.size()}), 0);
        heads_.assign(bucket_of(base_ + reach) + 1, 0);
        for (std::uint32_t i = 0; i < rights_.size(); ++i)
            rights_[i].next = std::exchange(heads_[bucket_of(rights_[i].size)], i + 1);
        return true;
    }
    [[nodiscard]] std::size_t bucket_of(T size) const {
        return static_cast<std::size_t>((size - base_) >> shift_);
    }

    /// How many left-hand sums it met, or nothing if it gave up.
    std::optional<std::size_t> meet_lefts(T from, T width, Work work_limit) {
        std::size_t lefts = 0;
        std::size_t steps = 0;
        const auto meet = [&](const Sum& a, const Sum& b) {
            const T left = a.size + b.size;
            ++lefts;
            for (std::size_t i = bucket_of(low_ - left), last = bucket_of(high_ - left); i <= last;
                 ++i, ++steps) {
                for (std::uint32_t next = heads_[i]; next != 0;
                     next = rights_[next - 1].next, ++steps) {
                    const auto& [size, links, unused] = rights_[next - 1];
                    if (left + size >= low_ && left + size <= high_)
                        hits_.push_back({left + size, {a.link, b.link, links[0], links[1]}});
                }
            }
            while (hits_.size() > request_.most) {
                if (!thin_out()) return false;
            }
            if (steps < 1 << 14) return true;
            control_->poll(6 * real(std::exchange(steps, 0)));
            return control_->work() <= work_limit;
        };
        if (!rights_.empty() && !for_each_pair(0, from, from + width - 1, meet))
            return std::nullopt;
        control_->poll(6 * real(steps));
        return lefts;
    }

    [[nodiscard]] Layout patterns() const {
        Layout patterns(*control_);
        auto entries = control_->vector<Entry>();
        polled_for(hits_.size(), 300, *control_, [&](std::size_t i) {
            entries.clear();
            for (std::uint32_t link : hits_[i].links) {
                for (; link != 0; link = links_[link].rest) entries.push_back(links_[link].entry);
            }
            tidy(entries);
            if (order_->room_after({0, entries}).pieces >= 0) patterns.add({0, entries});
        });
        return patterns;
    }

    const Order* order_;
    FullRequest request_;
    Control* control_;
    Int whole_;
    T low_ = 0;  // the sizes of the patterns wanted
    T high_ = 0;
    Vector<Link> links_;
    std::vector<Vector<Sum>> lists_;  // each ascending
    Vector<RightSum> rights_;
    Vector<std::uint32_t> heads_;  // of each bucket, plus 1
    T base_ = 0;                   // where the first bucket starts
    int shift_ = 0;
    Vector<Hit> hits_;
};

/// Nothing if the effort runs out, or the patterns are too many even at the least capacity. The
/// bins at that capacity are large enough for the order's size.
inline std::optional<FullList> full_patterns(const Order& order, const Quarters& quarters,
                                             FullRequest request, Control& control) {
    return with_narrowest(order.whole().size + order.types[0].capacity, [&]<class T>(T) {
        return FullLister<T>(order, quarters, request, control).run();
    });
}

}  // namespace sumfit::detail::bins
