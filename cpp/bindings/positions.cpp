// Finds a pick of the sorted amounts among the caller's unsorted ones, without an argsort.
#include <algorithm>
#include <bit>
#include <cstdint>
#include <limits>
#include <span>

#include "convert.hpp"
#include "interruptible.hpp"

namespace sumfit::bindings {
namespace {

using Values = std::span<const std::int64_t>;

/// The amounts from `first` up to the next stretch's. The earliest `quota` of them are picked: a
/// stretch is all picked, not picked at all, or one amount.
struct Stretch {
    std::int64_t first;
    std::size_t quota;
};

template <class Visit>
void for_each_stretch(Values sorted, std::span<const bool> picked, const Visit& visit) {
    std::size_t start = 0;
    while (start < sorted.size()) {
        const auto rest = picked.subspan(start);
        std::size_t end = start + static_cast<std::size_t>(
                                      std::find(rest.begin(), rest.end(), !rest[0]) - rest.begin());
        if (end < sorted.size() && sorted[end] == sorted[start]) {
            while (end < sorted.size() && sorted[end] == sorted[start]) ++end;
            const auto equal = rest.first(end - start);
            const auto quota = std::count(equal.begin(), equal.end(), true);
            visit(Stretch{sorted[start], static_cast<std::size_t>(quota)});
        } else {
            while (end < sorted.size() && sorted[end - 1] == sorted[end]) --end;
            visit(Stretch{sorted[start], rest[0] ? end - start : 0});
        }
        start = end;
    }
}

/// Finds an amount's stretch by a table of equal buckets, few of which hold a border.
class StretchFinder {
public:
    StretchFinder(Values sorted, std::span<const bool> picked, Control& control)
        : least_(sorted.front()),
          greatest_(sorted.back()),
          stretches_(control.vector<Stretch>()),
          first_in_(control.vector<std::uint32_t>()) {
        std::size_t count = 0;
        for_each_stretch(sorted, picked, [&](const Stretch&) { ++count; });
        stretches_.reserve(count);
        for_each_stretch(sorted, picked, [&](const Stretch& each) { stretches_.push_back(each); });

        const std::size_t buckets = std::min(sorted.size(), count * buckets_per_stretch);
        const auto width = static_cast<std::uint64_t>(greatest_ - least_);
        shift_ = static_cast<int>(std::bit_width(width / buckets));
        first_in_.resize(bucket_of(greatest_) + 2);
        for (const Stretch& each : stretches_) ++first_in_[bucket_of(each.first) + 1];
        for (std::size_t i = 1; i < first_in_.size(); ++i) first_in_[i] += first_in_[i - 1];
    }

    /// Whether the next occurrence of `value` is picked.
    bool claim(std::int64_t value) {
        if (value < least_ || value > greatest_) return false;
        const std::size_t bucket = bucket_of(value);
        Stretch* after = stretches_.data() + first_in_[bucket];
        // Branch-free, since a skewed input puts most stretches and most amounts in one bucket.
        for (std::size_t size = first_in_[bucket + 1] - first_in_[bucket]; size > 0; size /= 2) {
            after += static_cast<std::size_t>(after[size / 2].first <= value) * ((size + 1) / 2);
        }
        std::size_t& quota = (after - 1)->quota;
        const bool taken = quota > 0;
        quota -= static_cast<std::size_t>(taken);
        return taken;
    }

private:
    static constexpr std::size_t buckets_per_stretch = 64;

    [[nodiscard]] std::size_t bucket_of(std::int64_t value) const {
        return static_cast<std::uint64_t>(value - least_) >> shift_;
    }

    std::int64_t least_;
    std::int64_t greatest_;
    int shift_ = 0;
    Vector<Stretch> stretches_;
    Vector<std::uint32_t> first_in_;  // how many stretches begin before each bucket
};

/// `sorted` holds the positive ones of `unsorted`. Of equal amounts, the earliest are picked.
Array<bool> pick_earliest(const Array<std::int64_t>& unsorted, const Array<std::int64_t>& sorted,
                          const Array<bool>& picked, Control& control) {
    if (picked.size() != sorted.size()) throw py::value_error("the mask has the wrong length");
    Array<bool> mask(unsorted.size());
    bool* out = mask.mutable_data();
    const Values values = view(unsorted);
    if (sorted.size() == 0) {
        std::fill_n(out, values.size(), false);
        return mask;
    }
    StretchFinder finder(view(sorted), view(picked), control);
    interruptible_for(values.size(), [&](std::size_t i) { out[i] = finder.claim(values[i]); });
    return mask;
}

Int sum_at(const Array<std::int64_t>& values, const Array<std::int64_t>& indices) {
    const Values amounts = view(values);
    Int total = 0;
    for (const std::int64_t index : view(indices)) {
        if (static_cast<std::size_t>(index) >= amounts.size()) throw py::index_error();
        total += amounts[static_cast<std::size_t>(index)];
    }
    return total;
}

}  // namespace

void register_positions(py::module_& module) {
    module.def("pick_earliest", &pick_earliest);
    module.def("sum_at", &sum_at);
}

}  // namespace sumfit::bindings
