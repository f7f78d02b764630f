// Smaller programs that mean the same.
#pragma once

#include "translate/core/law.hpp"

namespace ccs::translate::core {

/// Drops the functions that function 0 does not reach.
Program trimmed(Program program);

/// The theory with that law alone, and only the functions that it reaches.
Theory focused(const Theory& theory, std::size_t law);

/// Numbers functions as a walk from the laws meets them, breadth first, and drops the rest. Constructors,
/// types and strings go by their names. So no number says in which order a front end worked, and stored
/// proofs rely on that.
Theory in_standard_order(Theory theory);

/// Makes all calls of functions that are written alike, with all that they call, go to the first of them.
/// Returns that one for each function.
std::vector<std::uint32_t> merge_equal_functions(Program& program);

}  // namespace ccs::translate::core
