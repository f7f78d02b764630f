#pragma once

#include <string>

#include "translate/machine/state.hpp"

namespace ccs::translate::machine {

/// Precondition: the cell's value is finite and evaluated in full.
std::string show(const Code& code, const State& state, CellId root);

}  // namespace ccs::translate::machine
