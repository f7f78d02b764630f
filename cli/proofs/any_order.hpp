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

std::vector<std::string> labels_in(std::string_view formula);
bool is_in_any_order(const std::vector<std::string>& labels);
/// The program under the observer that has these labels.
Agent observed_for(const std::vector<std::string>& labels, const translate::core::Program& program);

}  // namespace ccs::cli
