#pragma once

#include "translate/prover/checker/simplifier.hpp"

namespace ccs::prover::checker {

/// Simplifies the facts by each other, takes them apart, and removes each variable that one of them defines,
/// from `instance` too. Then it simplifies the claim. Returns false if the facts contradict each other.
bool simplify_sequent(Logic& logic, Sequent& sequent, std::vector<Term>& instance);

}  // namespace ccs::prover::checker
