// A Subset-Sum problem with the best pick and the best bound so far. Every engine improves one.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <stdexcept>
#include <utility>

#include "../kernel/control.hpp"
#include "../kernel/integer.hpp"
#include "../kernel/sorting.hpp"
#include "../sets/checks.hpp"
#include "../sets/marks.hpp"

namespace sumfit::detail {

inline void check_eps(double eps) {
    if (!(eps >= 0 && eps < 1)) throw std::invalid_argument("eps must be from 0 to below 1");
}

/// total() is the sum of the marked items and no sum within the target exceeds bound(), whenever an
/// engine returns or throws.
class Instance {
public:
    /// `items` must outlive the instance. Those above the target are left out.
    Instance(Items items, Int target, double eps, Control& control)
        : items_(up_to(items, target)),
          target_(target),
          marks_(control.buffer<std::uint8_t>(items_.size())) {
        check_at_least(target, 0, "the target");
        check_items(items_, control);
        set_eps(eps);
        sum_ = sum(items_);
        bound_ = std::min(target, sum_);
    }

    [[nodiscard]] Items items() const { return items_; }
    [[nodiscard]] Int target() const { return target_; }
    [[nodiscard]] Int item_sum() const { return sum_; }
    [[nodiscard]] Int total() const { return total_; }
    [[nodiscard]] Int bound() const { return bound_; }
    [[nodiscard]] std::span<const std::uint8_t> marks() const { return marks_.span(); }

    /// eps * amount, rounded down with a margin that outweighs the floating-point error.
    [[nodiscard]] Int slack(Int amount) const {
        return static_cast<Int>(static_cast<double>(amount) * eps_ * (1 - 0x1p-40));
    }
    /// The least total that is within eps of the bound.
    [[nodiscard]] Int goal() const { return bound_ - slack(bound_); }
    [[nodiscard]] bool done() const { return total_ >= goal(); }
    [[nodiscard]] double gap() const {
        return bound_ == 0 ? 0 : real(bound_ - total_) / real(bound_);
    }

    void set_eps(double eps) {
        check_eps(eps);
        eps_ = eps;
    }

    [[nodiscard]] Marks no_marks(const Control& control) const {
        return control.buffer<std::uint8_t>(items_.size());
    }

    /// Re-adds the pick, and keeps it if it is within the target and the best so far.
    void offer(Marks marks) {
        const Int total = marked_sum(items_, marks.span());
        if (total > target_ || total <= total_) return;
        if (total > bound_) throw std::logic_error("sumfit: a pick passed a proven bound");
        total_ = total;
        marks_ = std::move(marks);
    }

    void tighten(Int bound) {
        if (bound < total_) throw std::logic_error("sumfit: a bound fell below a known pick");
        bound_ = std::min(bound_, bound);
    }

private:
    Items items_;
    Int target_;
    double eps_ = 0;
    Int sum_ = 0;
    Int total_ = 0;
    Int bound_ = 0;
    Marks marks_;
};

}  // namespace sumfit::detail
