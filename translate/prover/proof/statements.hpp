#pragma once

#include "translate/prover/checker/logic.hpp"

namespace ccs::prover::search {

/// A lemma as a law that the user could state. Precondition: its variables are numbered from 0.
translate::core::Statement statement_of(checker::Logic& logic, checker::Sequent lemma);

}  // namespace ccs::prover::search
