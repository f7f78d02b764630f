// The standard observer takes a value's parts from left to right, but a context takes them in any order. That
// matters when parts share a choice: the first may hang for just those choices that the second shows.
#pragma once

#include "translate/prover/programs/observed.hpp"

namespace ccs::prover {

/// Whether some order of looking could refute what the standard observer confirms.
bool order_may_matter(const core::Program& left, const core::Program& right, const Question& question);

/// Precondition: `order_may_matter`.
ProgramComparison ask_in_any_order(const core::Program& left, const core::Program& right,
                                   const Question& question, const Options& options);

Model observed_for(const std::vector<std::string>& labels, const core::Program& program);

}  // namespace ccs::prover
