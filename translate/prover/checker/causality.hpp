#pragma once

#include "translate/prover/checker/logic.hpp"

namespace ccs::prover::checker {

/// Stands for a count of cells about which nothing is known.
inline constexpr int no_lead = -1'000'000;

/// Two values agree for `d` cells if their first `d` constructors along the spine are the same, with all
/// their other fields. If `hole` is replaced by a value that agrees with it for `d` cells, then `term` agrees
/// with what it was for `d` more than this many.
int lead_of(Logic& logic, Term term, Term hole);

}  // namespace ccs::prover::checker
