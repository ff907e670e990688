#include <cstddef>
#include <memory>
#include <vector>

#include <sumfit/match/matcher.hpp>

#include "convert.hpp"

namespace sumfit::bindings {
namespace {

using detail::match::Count;
using detail::match::Search;

std::unique_ptr<Search> make_search(const py::array& values, const Array<Count>& stock, Int low,
                                    Int high, Count fewest, Count most, bool fewest_first,
                                    Control& control) {
    const Buffer<Int> ints = to_ints(values, control);
    const std::span<const Count> copies = view(stock);
    const ReleasedGil release;
    return std::make_unique<Search>(
        ints.span(), copies, detail::match::Query{low, high, fewest, most, fewest_first}, control);
}

/// Searches until there are `wanted` matches or `work` is spent. Each is a dict from index to
/// copies.
py::list take_matches(Search& search, std::size_t wanted, Work work, const Control& control) {
    auto takes = control.vector<detail::match::Take>();
    std::vector<std::size_t> ends;
    {
        const ReleasedGil release;
        const Work until = control.work() + work;
        while (ends.size() < wanted && !search.finished() && control.work() < until) {
            if (!search.advance()) continue;
            takes.insert(takes.end(), search.match().begin(), search.match().end());
            ends.push_back(takes.size());
        }
    }
    py::list matches;
    std::size_t next = 0;
    for (const std::size_t end : ends) {
        const py::dict match;
        for (; next < end; ++next) {
            match[py::int_(search.shelf().index(takes[next].position))] = takes[next].copies;
        }
        matches.append(match);
    }
    return matches;
}

}  // namespace

void register_match(py::module_& module) {
    py::class_<Search>(module, "MatchSearch")
        .def(py::init(&make_search), py::keep_alive<1, 9>())
        .def("take", &take_matches)
        .def_property_readonly("finished", &Search::finished);
}

}  // namespace sumfit::bindings
