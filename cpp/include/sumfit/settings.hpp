// What every solver takes beside its problem.
#pragma once

#include "kernel/control.hpp"

namespace sumfit {

struct Settings {
    double eps = 0;  ///< the largest gap to accept, as a share of the bound; 0 asks for the optimum
    Limits limits = {};
    Control::Observer progress = {};
};

}  // namespace sumfit
