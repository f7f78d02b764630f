// A file of proofs holds the programs themselves, so that it says what it proves in the user's own terms.
#pragma once

#include "translate/prover/laws/inquiry.hpp"

namespace ccs::prover {

/// What a theory is made of: the laws of one program, or one question about some names in two.
struct Subject {
  std::vector<translate::surface::Module> programs;
  std::vector<std::string> names{};
  Question question{};

  [[nodiscard]] core::Theory theory() const;
};

/// Writes nothing if the court has no witness, or has found no law to hold.
void write_proofs(const Subject& subject, const Court& court);

}  // namespace ccs::prover
