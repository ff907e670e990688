// Lists the patterns of few items that nearly fill a bin.
#pragma once

#include <cstddef>
#include <cstdint>
#include <utility>

#include "../pack/layout.hpp"

namespace sumfit::detail::bins {

/// For an order with one type.
class ShortPatterns {
public:
    struct Request {
        Int waste;
        Count items;       ///< the most in a pattern
        Count spare;       ///< how many fewer it may have
        std::size_t most;  ///< patterns
        bool may_sample;   ///< past so many, it keeps a sample in place of giving up
        Work effort;
    };

    ShortPatterns(const Order& order, Request request, Control& control)
        : order_(&order),
          request_(request),
          control_(&control),
          patterns_(control),
          wanted_(control.vector<std::uint32_t>()),
          sizes_(control.vector<Int>()),
          path_(control.vector<Entry>()) {
        for (std::uint32_t kind = 0; kind < order.kinds.size(); ++kind) {
            if (order.demand[kind] == 0) continue;
            wanted_.push_back(kind);
            sizes_.push_back(order.kinds[kind].size);
        }
        extend(wanted_.size(), order.room_of(0), request.items);
    }

    /// False if it gave up.
    [[nodiscard]] bool has_ended() const { return request_.effort >= 0; }
    [[nodiscard]] bool is_sample() const { return halvings_ > 0; }
    [[nodiscard]] const Layout& patterns() const { return patterns_; }

private:
    /// With up to `items` more, of the wanted kinds before `end`.
    void extend(std::size_t end, Room room, Count items) {
        if (room.size <= request_.waste && items <= request_.spare && !path_.empty()) note();
        constexpr Work step_work = 30;
        request_.effort -= step_work;
        control_->poll(step_work);
        if (items == 0) return;
        for (std::size_t i = up_to(Items(sizes_).first(end), room.size).size(); i-- > 0;) {
            if (sizes_[i] * items < room.size - request_.waste || !has_ended()) break;
            const Kind& kind = order_->kinds[wanted_[i]];
            const Count most = room.fitting(kind, std::min(order_->demand[wanted_[i]], items));
            for (Count copies = 1; copies <= most && has_ended(); ++copies) {
                path_.push_back({wanted_[i], copies});
                extend(i, room.without(kind, copies), items - copies);
                path_.pop_back();
            }
        }
    }

    [[nodiscard]] bool is_kept(Pattern pattern) const {
        return hash_of(pattern) % (std::uint64_t{1} << halvings_) == 0;
    }

    void note() {
        request_.effort -= 50;
        if (is_kept({0, path_})) patterns_.add({0, path_});
        if (patterns_.size() <= request_.most) return;
        if (!request_.may_sample) {
            request_.effort = -1;
            return;
        }
        ++halvings_;
        const Layout all = std::exchange(patterns_, Layout(*control_));
        polled_for(all.size(), 50, *control_, [&](std::size_t row) {
            if (is_kept(all[row])) patterns_.add(all[row]);
        });
    }

    const Order* order_;
    Request request_;
    Control* control_;
    Layout patterns_;
    Vector<std::uint32_t> wanted_;
    Vector<Int> sizes_;  // of those
    Vector<Entry> path_;
    int halvings_ = 0;
};

}  // namespace sumfit::detail::bins
