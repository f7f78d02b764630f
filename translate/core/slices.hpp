// Smaller programs that mean the same.
#pragma once

#include "translate/core/law.hpp"

namespace ccs::translate::core {

/// Drops the functions that function 0 does not reach.
Program trimmed(Program program);

/// The theory with that law alone, and only the functions that it reaches.
Theory focused(const Theory& theory, std::size_t law);

/// Makes all calls of functions that are written alike, with all that they call, go to the first of them.
/// Returns that one for each function.
std::vector<std::uint32_t> merge_equal_functions(Program& program);

}  // namespace ccs::translate::core
