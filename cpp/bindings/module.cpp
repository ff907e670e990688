// The private module sumfit._core. Each file beside this one registers its own part.
#include <pybind11/pybind11.h>

namespace sumfit::bindings {

void register_amounts(pybind11::module_& module);
void register_float_error(pybind11::module_& module);
void register_split(pybind11::module_& module);
void register_pack(pybind11::module_& module);
void register_positions(pybind11::module_& module);
void register_control(pybind11::module_& module);
void register_sets(pybind11::module_& module);
void register_smooth(pybind11::module_& module);
void register_engines(pybind11::module_& module);
void register_short_calls(pybind11::module_& module);
void register_kernel(pybind11::module_& module);
void register_sorting(pybind11::module_& module);
void register_match(pybind11::module_& module);
void register_ledger(pybind11::module_& module);
void register_seeker(pybind11::module_& module);

}  // namespace sumfit::bindings

PYBIND11_MODULE(_core, module) {
    using namespace sumfit::bindings;
    register_control(module);
    register_sets(module);
    register_smooth(module);
    register_engines(module);
    register_short_calls(module);
    register_kernel(module);
    register_amounts(module);
    register_float_error(module);
    register_split(module);
    register_pack(module);
    register_positions(module);
    register_sorting(module);
    register_match(module);
    register_ledger(module);
    register_seeker(module);
}
