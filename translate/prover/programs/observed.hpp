// Closed programs, compared through their translations.
#pragma once

#include "explorer/support/budgets.hpp"
#include "translate/core/core.hpp"
#include "translate/prover/jobs/runs.hpp"

namespace ccs::prover {

namespace core = translate::core;

using explorer::with_at_most;

bool observes_divergence(Relation relation);

/// As `ask` on the two translations. For deterministic programs it also tries observers that stay
/// finite-state where the standard one does not. Where choices make the order of looking matter, a "yes" must
/// also hold in other orders. A formula is checked under `observed_for` it.
ProgramComparison compare_closed(const core::Program& left, const core::Program& right,
                                 const Question& question, const Options& options);

/// A quick way to pass over deterministic programs that do not differ. False says nothing.
bool agree_on_every_path(const core::Program& left, const core::Program& right, Relation relation,
                         const Options& options);

/// The error in which `left` ends, if a glance at each shows an error and no result.
std::optional<RunError> only_error_of(const core::Program& left, const core::Program& right,
                                      const Options& options);

/// Whether an integer overflows in one of the two, as far as so many states of each show.
Verdict overflows(const core::Program& left, const core::Program& right, std::size_t states,
                  const Options& options);
inline constexpr std::string_view overflow_in_words = "an integer does not fit in 64 bits";

/// Whether a comparison threw this because an observer met a function.
bool is_about_a_function(const Error& error);

}  // namespace ccs::prover
