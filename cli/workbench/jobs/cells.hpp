// The cells of a program, read off a state of its translation.
#pragma once

#include <boost/json/array.hpp>

#include "ccs/program.hpp"
#include "ccs/walk.hpp"

namespace ccs::cli::workbench {

/// A translation in which each cell runs a copy of `CELL` and `NEW` that is named after its variable. It is
/// strongly bisimilar to the plain one.
Model translate_with_named_cells(const Program& program, Scheme scheme);

/// `{name, status, value}` for each cell among the components of a state of that translation.
boost::json::array cells_among(const std::vector<Component>& components, Scheme scheme);

}  // namespace ccs::cli::workbench
