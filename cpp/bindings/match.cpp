// The matcher, which lists the picks that add up to a target.
#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <exception>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include <sumfit/match/ties.hpp>

#include "convert.hpp"

namespace sumfit::bindings {
namespace {

using detail::match::Count;
using detail::match::Query;
using detail::match::Request;
using detail::match::Take;

/// Hands matches to Python in batches.
class BatchMatcher {
public:
    BatchMatcher(std::span<const Int> values, std::span<const Count> stock, const Query& query,
                 Control& control)
        : control_(control), matcher_(std::in_place, values, stock, query, control) {}

    /// For amounts as the caller gave them, one of each. Equal ones are taken from the earliest.
    BatchMatcher(std::span<const Int> amounts, const Query& query, Control& control)
        : control_(control),
          ties_(std::in_place, amounts, [](std::size_t) { return Count{1}; }, control) {
        trimmed_.emplace(Request{ties_->values(), ties_->stock(), query}, control);
        if (!trimmed_->possible()) return;
        const Request request = trimmed_->request();
        matcher_.emplace(request.values, request.stock, request.query, control);
    }

    [[nodiscard]] bool finished() const {
        return !limit_met_ && (!matcher_ || matcher_->finished());
    }

    /// Goes on until there are `wanted` matches or `work` is spent. Returns where each ends in
    /// `takes`. A limit that cuts a batch short is raised by the next call, so that none is lost.
    std::vector<std::size_t> gather(std::size_t wanted, Work work, Vector<Take>& takes) {
        if (limit_met_) std::rethrow_exception(limit_met_);
        std::vector<std::size_t> ends;
        try {
            const ReleasedGil release;
            const Work until = control_.work() + work;
            while (ends.size() < wanted && !finished() && control_.work() < until) {
                if (!matcher_->advance()) continue;
                append_match(takes);
                ends.push_back(takes.size());
            }
        } catch (const TimeUp&) {
            limit_met_ = std::current_exception();
        } catch (const ResourceError&) {
            limit_met_ = std::current_exception();
        }
        return ends;
    }

    /// The same, with each match as a dict from index to copies.
    py::list take(std::size_t wanted, Work work) {
        auto takes = control_.vector<Take>();
        const std::vector<std::size_t> ends = gather(wanted, work, takes);
        py::list matches;
        std::size_t next = 0;
        for (const std::size_t end : ends) {
            const py::dict match;
            for (; next < end; ++next) match[py::int_(takes[next].position)] = takes[next].copies;
            matches.append(match);
        }
        return matches;
    }

private:
    void append_match(Vector<Take>& takes) {
        const auto append = [&](std::span<const Take> match) {
            takes.insert(takes.end(), match.begin(), match.end());
            return true;
        };
        if (!ties_) {
            append(matcher_->match());
            return;
        }
        std::vector<Take> match(matcher_->match().begin(), matcher_->match().end());
        for (Take& take : match) take.position = trimmed_->origin(take.position);
        ties_->hand_out(match, false, append);
    }

    const Control& control_;
    std::optional<detail::match::Ties> ties_;
    std::optional<detail::match::Trimmed> trimmed_;
    std::optional<detail::match::Matcher> matcher_;
    std::exception_ptr limit_met_;
};

std::unique_ptr<BatchMatcher> make_matcher(const py::array& values, const Array<Count>& stock,
                                           Int low, Int high, Count fewest, Count most,
                                           bool fewest_first, Control& control) {
    const Buffer<Int> ints = to_ints(values, control);
    const std::span<const Count> copies = view(stock);
    const ReleasedGil release;
    return std::make_unique<BatchMatcher>(ints.span(), copies,
                                          Query{low, high, fewest, most, fewest_first}, control);
}

std::unique_ptr<BatchMatcher> match_plainly(const Array<std::int64_t>& amounts, Int low, Int high,
                                            Count fewest, Count most, bool fewest_first,
                                            Control& control) {
    auto ints = control.vector<Int>();
    ints.assign(view(amounts).begin(), view(amounts).end());
    return std::make_unique<BatchMatcher>(ints, Query{low, high, fewest, most, fewest_first},
                                          control);
}

/// Up to `limit` matches as ascending positions, whether they are all, and the work; or None if
/// `effort` does not settle that.
py::object match_short(const Array<std::int64_t>& amounts, Int low, Int high, Count fewest,
                       Count most, bool fewest_first, std::size_t limit, Work effort) {
    Control control({.threads = 1});
    const auto matcher = match_plainly(amounts, low, high, fewest, most, fewest_first, control);
    auto takes = control.vector<Take>();
    const std::vector<std::size_t> ends = matcher->gather(limit + 1, effort, takes);
    if (ends.size() <= limit && !matcher->finished()) return py::none();
    py::list matches;
    auto next = takes.begin();
    for (std::size_t i = 0; i < std::min(ends.size(), limit); ++i) {
        const auto end = takes.begin() + static_cast<std::ptrdiff_t>(ends[i]);
        std::sort(next, end);
        py::list positions;
        for (; next != end; ++next) positions.append(next->position);
        matches.append(positions);
    }
    return py::make_tuple(matches, ends.size() <= limit, control.work());
}

}  // namespace

void register_match(py::module_& module) {
    py::class_<BatchMatcher>(module, "Matcher")
        .def(py::init(&make_matcher), py::keep_alive<1, 9>())
        .def("take", &BatchMatcher::take)
        .def_property_readonly("finished", &BatchMatcher::finished);
    module.def("match_plainly", &match_plainly, py::keep_alive<0, 7>());
    module.def("match_short", &match_short);
}

}  // namespace sumfit::bindings
