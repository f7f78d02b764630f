#pragma once

#include "ccs/syntax/tree.hpp"

namespace ccs::dialects {

/// The project's model, with its properties as checks. Places count lines as CAAL's editor does.
syntax::Tree read_caal_project(const Source& project);

}  // namespace ccs::dialects
