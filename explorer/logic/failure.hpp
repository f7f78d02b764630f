#pragma once

#include <string>

#include "explorer/logic/play.hpp"

namespace ccs::explorer {

/// Which part of a false formula fails, where, and how. Precondition: the refuter wins the play.
std::string describe_failure(const Formulas& formulas, const Lts& lts, const FormulaGame& game,
                             const Play& play);

}  // namespace ccs::explorer
