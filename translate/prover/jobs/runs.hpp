// What the command shows of a program's runs, beyond the verdicts of ccs/prove.hpp.
#pragma once

#include "ccs/check.hpp"
#include "ccs/prove.hpp"

namespace ccs::prover {

std::vector<std::string> labels_in(std::string_view formula);
/// Whether they are those of the observer that looks at a value's parts in any order.
bool is_in_any_order(const std::vector<std::string>& labels);
/// The program's translation, under the observer that has these labels.
Model observed_for(const std::vector<std::string>& labels, const Program& program);

/// The run of `leader` that the comparison's formula speaks of. It has no verdict if that run is not found.
CheckResult trace_of(const Target& leader, const Comparison& comparison, const Options& options);

Outcomes run_translation(const Model& translation, const Options& options,
                         const std::function<void(const std::string&)>& on_result = {});

struct ProgramSpectrum {
  Spectrum spectrum;
  std::optional<Proviso> proviso{};  ///< of the relation that was asked for
};

ProgramSpectrum spectrum_of_programs(const Program& left, const Program& right, Relation asked,
                                     const Options& options);

/// False for the relations under which the number of silent steps can matter.
bool counts_only_visible_steps(Relation relation);

}  // namespace ccs::prover
