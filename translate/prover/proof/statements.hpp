#pragma once

#include "translate/prover/checker/logic.hpp"

namespace ccs::prover::search {

/// A lemma as a law that the user could state. Precondition: its variables are numbered from 0.
translate::core::Statement statement_of(checker::Logic& logic, checker::Sequent lemma);

/// A goal within a proof, whose variables keep their numbers. The first are called `names`.
translate::core::Statement statement_within(checker::Logic& logic, const checker::Sequent& goal,
                                            const std::vector<std::string>& names);

}  // namespace ccs::prover::search
