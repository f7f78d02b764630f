#pragma once

#include "ccs/program.hpp"
#include "translate/pictures/diagram.hpp"

namespace ccs::translate {

/// The main expression and the definitions that it reaches, or every definition if there is none.
/// Throws `LimitReached`.
Diagram function_graph(const Program& program, const Limits& limits = {});

}  // namespace ccs::translate
