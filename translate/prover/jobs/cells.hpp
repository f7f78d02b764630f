// The cells of a program, read off a state of its translation.
#pragma once

#include "ccs/program.hpp"
#include "ccs/walk.hpp"

namespace ccs::prover {

/// A translation in which each cell runs a copy of `CELL` and `NEW` that is named after its variable. It is
/// strongly bisimilar to the plain one.
Model translate_with_named_cells(const Program& program, Scheme scheme);

struct Cell {
  std::string name;
  std::string port;
  std::string_view status;
  std::string value;
};

/// Among the components of a state of that translation.
std::vector<Cell> cells_among(const std::vector<Component>& components, Scheme scheme);

}  // namespace ccs::prover
