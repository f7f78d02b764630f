// The standard observer takes a value's parts from left to right, but a context takes them in any order. That
// matters when parts share a choice: the first may hang for just those choices that the second shows.
#pragma once

#include "cli/proofs/programs.hpp"

namespace ccs::cli {

/// Whether some order of looking could refute what the standard observer confirms.
bool order_may_matter(const translate::core::Program& left, const translate::core::Program& right,
                      const Question& question);

/// A "yes" has a reason if it covers only so many parts set aside. Precondition: `order_may_matter`.
Comparison ask_in_any_order(const translate::core::Program& left, const translate::core::Program& right,
                            const Question& question, const Options& options);

/// The program under the observer whose labels the formula or trace has.
Agent observed_for(std::string_view labels, const translate::core::Program& program);

}  // namespace ccs::cli
