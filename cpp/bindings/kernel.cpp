// The convolution kernel on its own, for tests and benchmarks. This is the one file of the module
// that is compiled with pocketfft.
#include <cstdint>
#include <utility>

#include <sumfit/kernel/convolution.hpp>

#include "convert.hpp"

#ifndef SUMFIT_POCKETFFT
#error "the Python module needs pocketfft"
#endif

namespace sumfit::bindings {
namespace {

Array<std::uint64_t> convolve_bits(const Array<std::uint64_t>& a, const Array<std::uint64_t>& b,
                                   Control& control) {
    auto sums = control.buffer<std::uint64_t>(view(a).size() + view(b).size());
    {
        const ReleasedGil release;
        detail::convolve_or(view(a), view(b), sums.span(), control);
    }
    return to_array(std::move(sums));
}

}  // namespace

void register_kernel(py::module_& module) {
    module.def("convolution_backend", [] { return detail::chosen_backend().name; });
    module.def("convolve_bits", &convolve_bits);
}

}  // namespace sumfit::bindings
