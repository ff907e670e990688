#include <cstddef>
#include <exception>
#include <memory>
#include <vector>

#include <sumfit/match/matcher.hpp>

#include "convert.hpp"

namespace sumfit::bindings {
namespace {

using detail::match::Count;
using detail::match::Query;
using detail::match::Take;

/// Hands matches to Python in batches.
class BatchMatcher {
public:
    BatchMatcher(std::span<const Int> values, std::span<const Count> stock, const Query& query,
                 Control& control)
        : matcher_(values, stock, query, control), control_(control) {}

    [[nodiscard]] bool finished() const { return !limit_met_ && matcher_.finished(); }

    /// Goes on until there are `wanted` matches or `work` is spent. Each is a dict from index to
    /// copies. A limit that cuts a batch short is raised by the next call, so that none is lost.
    py::list take(std::size_t wanted, Work work) {
        if (limit_met_) std::rethrow_exception(limit_met_);
        auto takes = control_.vector<Take>();
        std::vector<std::size_t> ends;
        try {
            const ReleasedGil release;
            const Work until = control_.work() + work;
            while (ends.size() < wanted && !matcher_.finished() && control_.work() < until) {
                if (!matcher_.advance()) continue;
                takes.insert(takes.end(), matcher_.match().begin(), matcher_.match().end());
                ends.push_back(takes.size());
            }
        } catch (const TimeUp&) {
            limit_met_ = std::current_exception();
        } catch (const ResourceError&) {
            limit_met_ = std::current_exception();
        }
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
    detail::match::Matcher matcher_;
    const Control& control_;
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

}  // namespace

void register_match(py::module_& module) {
    py::class_<BatchMatcher>(module, "Matcher")
        .def(py::init(&make_matcher), py::keep_alive<1, 9>())
        .def("take", &BatchMatcher::take)
        .def_property_readonly("finished", &BatchMatcher::finished);
}

}  // namespace sumfit::bindings
