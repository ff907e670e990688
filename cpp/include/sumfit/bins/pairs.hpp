// Improves a split two parts at a time. No step raises the largest total or lowers the smallest.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <numeric>

#include "halves.hpp"
#include "picker.hpp"
#include "split.hpp"

namespace sumfit::detail::bins {

/// Halves the heaviest part with each other one from the lightest up, and then the lightest with
/// each from the heaviest down. It starts again at every gain.
template <class Number>
class PairEvener {
public:
    PairEvener(Split<Number>& split, Eps eps, const Picker<Number>& picker, Control& control)
        : split_(split),
          eps_(eps),
          picker_(picker),
          control_(control),
          slowness_(slowness_of(split.whole())),
          ranking_(control.vector<std::uint32_t>(split.parts().size())),
          history_(control.vector<History>(split.parts().size())) {}

    void run(Work work) && {
        work_limit_ = control_.work() + work;
        std::iota(ranking_.begin(), ranking_.end(), std::uint32_t{0});
        polled_sort(ranking_, control_, lighter());
        // Without an eps above 0, the other parts are evened out even once the largest is settled.
        const bool may_settle = split_.eps().value_or(0) > 0;
        const Number enough = split_.bound() + split_.slack();
        while (!(may_settle && total(ranking_.back()) <= enough) && gain_once()) {
        }
    }

private:
    // Beside what the solver counts; timed on parts of three to six items.
    static constexpr Work pair_work = 2e4;
    static constexpr Work glance_work = 10;

    /// Times, on a clock that ticks at each gain.
    struct History {
        std::uint64_t changed = 0;
        std::uint64_t exhausted = 0;  // when no pair in which it was the heaviest had a gain left
    };

    bool gain_once() {
        const std::uint32_t heaviest = ranking_.back();
        const std::uint32_t lightest = ranking_.front();
        for (std::size_t i = 0; may_go_on(heaviest, ranking_[i]); ++i) {
            if (gains(heaviest, ranking_[i])) return true;
        }
        history_[heaviest].exhausted = now_;
        for (std::size_t i = ranking_.size() - 1; may_go_on(ranking_[i], lightest); --i) {
            if (gains(ranking_[i], lightest)) return true;
        }
        return false;
    }

    bool may_go_on(std::uint32_t heavy, std::uint32_t light) {
        control_.poll(glance_work * slowness_);
        return total(heavy) - total(light) > split_.step() && control_.work() <= work_limit_;
    }

    static bool was_tried(const History& a, const History& b) {
        if (a.changed == b.changed && a.changed != 0) return true;  // they are each other's halves
        return std::max(a.exhausted, b.exhausted) > std::max(a.changed, b.changed);
    }

    bool gains(std::uint32_t heavy, std::uint32_t light) {
        if (split_.parts()[heavy].members.size() < 2) return false;
        if (was_tried(history_[heavy], history_[light])) return false;
        control_.poll(pair_work);
        const Number before = total(heavy);
        Allowed<Number> allowed;
        if (eps_) allowed = share_of(*eps_, (before + total(light)) / Number(2));
        const auto heavy_rank = rank_of(heavy, ranking_.end());
        const auto light_rank = rank_of(light, heavy_rank);
        halve_pair(split_, heavy, light, allowed, picker_, control_);
        if (total(heavy) == before) return false;
        history_[heavy].changed = history_[light].changed = now_++;
        ranking_.erase(heavy_rank);
        ranking_.erase(light_rank);
        for (const std::uint32_t part : {heavy, light}) {
            ranking_.insert(rank_of(part, ranking_.end()), part);
        }
        control_.poll(static_cast<Work>(ranking_.size()));
        return true;
    }

    [[nodiscard]] auto rank_of(std::uint32_t part, Vector<std::uint32_t>::iterator end) {
        return std::lower_bound(ranking_.begin(), end, part, lighter());
    }

    [[nodiscard]] auto lighter() const {
        return [this](std::uint32_t a, std::uint32_t b) {
            return total(a) == total(b) ? a < b : total(a) < total(b);
        };
    }

    [[nodiscard]] const Number& total(std::uint32_t part) const {
        return split_.parts()[part].total;
    }

    Split<Number>& split_;
    Eps eps_;
    const Picker<Number>& picker_;
    Control& control_;
    Work slowness_;
    Work work_limit_ = 0;
    Vector<std::uint32_t> ranking_;  // the parts, from the lightest
    Vector<History> history_;
    std::uint64_t now_ = 1;
};

/// Halves pairs to `eps` until none with the heaviest or the lightest part gains, or `work` is
/// spent.
template <class Number>
void even_out(Split<Number>& split, Eps eps, Work work, const Picker<Number>& picker,
              Control& control) {
    control.begin_stage("evening out", work, split.gap());
    control.within_stage([&] { PairEvener<Number>(split, eps, picker, control).run(work); });
}

}  // namespace sumfit::detail::bins
