#pragma once

#include "ccs/prove.hpp"
#include "translate/prover/proof/prove.hpp"

namespace ccs::prover {

/// The steps with the goals that they meet. A run of evaluation is one line, and a very long proof is cut
/// short.
std::vector<ProofLine> outline_of(const translate::core::Theory& theory, const Proof& proof);

}  // namespace ccs::prover
