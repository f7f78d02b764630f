// A formula about an action that never happens says less than its author thinks.
#pragma once

#include "ccs/check.hpp"
#include "explorer/logic/formula.hpp"

namespace ccs::explorer {

/// Fills in `unused_actions` and `warnings`. Where `lts` is only a part of the system, the model's text
/// decides.
void note_unused_actions(const Formula& formula, const Target& target, const Lts& lts, const Options& options,
                         CheckResult& result);

}  // namespace ccs::explorer
