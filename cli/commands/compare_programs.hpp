// The parts of equiv, refines and witness that go through laws.
#pragma once

#include "ccs/prove.hpp"
#include "cli/targets.hpp"

namespace ccs::cli {

/// With `--inputs`. If a law is proved, its proof goes to `--witness`.
ProgramComparison compare_as_asked(Session& session, const Program& left, const Program& right,
                                   const Question& question);

/// All that follows the first line of the answer. Returns the exit status.
int report_as_law(Session& session, const LawResult& result);

/// `--definitions`
int definitions_command(Session& session, const Input& left, const Input& right, const Question& question);

/// The exit status, if the witness holds the proofs of laws.
std::optional<int> confirm_proofs(Session& session);

}  // namespace ccs::cli
