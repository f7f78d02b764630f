// Each rank numbers labels as it meets them. This gives them one numbering, the alphabetical one.
#pragma once

#include "explorer/cluster/crew.hpp"
#include "explorer/cluster/shards.hpp"

namespace ccs::explorer {

struct SharedAlphabet {
  Lts::Parts alphabet;           ///< only on the first rank
  std::vector<LabelId> numbers;  ///< of this rank's labels
};

/// Of the labels that the kept edges have.
SharedAlphabet share_alphabet(Crew& crew, const LabelTable& labels, const Shards& shards);

}  // namespace ccs::explorer
