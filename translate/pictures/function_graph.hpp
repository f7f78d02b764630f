#pragma once

#include "translate/pictures/diagram.hpp"
#include "translate/surface/syntax.hpp"

namespace ccs::translate {

/// The main expression and the definitions that it reaches, or every definition if there is none.
Diagram function_graph(const surface::Module& module);

}  // namespace ccs::translate
