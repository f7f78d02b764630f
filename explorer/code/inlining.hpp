// Most of the cost of unfolding a term is handing values from each node's frame to the next. So the tests,
// calls and restrictions that follow a node are copied, and the copies work in that node's own frame.
#pragma once

#include "explorer/code/code.hpp"

namespace ccs::explorer {

/// Sets every node's `room`. No agent ever waits at a copy, so states and their identities stay as they are.
void inline_unfoldings(Code& code);

}  // namespace ccs::explorer
