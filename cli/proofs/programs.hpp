// Questions about programs, which need both the translator and the explorer.
#pragma once

#include "ccs/check.hpp"
#include "ccs/compare.hpp"
#include "ccs/program.hpp"
#include "translate/core/core.hpp"

namespace ccs::cli {

struct Question {
  Relation relation;
  bool is_refinement = false;
};

Options with_at_most(std::size_t states, Options options);

Comparison ask(const Question& question, const Target& left, const Target& right, const Options& options);

/// False for the relations under which the number of silent steps can matter.
bool counts_only_visible_steps(Relation relation);
bool observes_divergence(Relation relation);

translate::core::Program lowered(const Program& program);

/// As `ask` on the two translations. For deterministic programs it also tries observers that stay
/// finite-state where the standard one does not. Where choices make the order of
/// looking matter, a "yes" must also hold in other orders. A formula is checked under `observed_for` it.
Comparison compare_programs(const translate::core::Program& left, const translate::core::Program& right,
                            const Question& question, const Options& options);

/// A quick way to pass over deterministic programs that do not differ. False says nothing.
bool agree_on_every_path(const translate::core::Program& left, const translate::core::Program& right,
                         Relation relation, const Options& options);

Spectrum spectrum_of_programs(const translate::core::Program& left, const translate::core::Program& right,
                              Relation asked, const Options& options);

Outcomes run_translation(const Model& translation, const Options& options,
                         const std::function<void(const std::string&)>& on_result = {});

/// The run of `leader` that the comparison's formula speaks of. It has no verdict if that run is not found.
CheckResult trace_of(const Target& leader, const Comparison& comparison, const Options& options);

}  // namespace ccs::cli
