// A system of one agent that never splits. None of its local states is met twice, so nothing is gained by
// numbering them: a state is the agent's node and tokens.
#pragma once

#include "explorer/local/local_moves.hpp"

namespace ccs::explorer {

/// Precondition: every channel is fixed.
std::unique_ptr<Stepper> make_lone_stepper(LocalSpace& space, Keep keep);

void append_lone(LooseLocal local, std::vector<Word>& words);
/// The tokens are kept in `room`.
LooseLocal read_lone(State state, std::vector<Token>& room);

}  // namespace ccs::explorer
