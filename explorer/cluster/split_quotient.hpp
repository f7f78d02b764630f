// Quotients of a system that lies on many ranks, after Blom and Orzan, "A distributed algorithm for strong
// bisimulation reduction of state spaces" and "Distributed branching bisimulation reduction of state spaces".
//
// It departs from them in two ways. A round looks only at the states beside those that have just changed
// block. And a signature is one word: a hash or, under branching bisimilarity, a few bits for each step,
// which can be joined along silent cycles too. Bisimilar states always get the same word, so no split is
// wrong. When nothing splits any more, each block's steps are numbered and get a bit each, so no answer rests
// on a hash.
#pragma once

#include "explorer/cluster/slice.hpp"

namespace ccs::explorer {

struct SplitQuotient {
  /// Its classes are numbered in the order of their least members.
  Slice slice;
  /// On the first rank: the initial state's own transitions, to classes.
  std::vector<WideTransition> initial_steps;
};

/// The relation is `strong`, `div_branching` or `branching`. Precondition: the system is complete.
SplitQuotient split_quotient(Crew& crew, Slice system, Relation relation);

}  // namespace ccs::explorer
