// A state as a multiset of local states and the wires between them. Agents may fork, make ports and pass
// them. Two states are one whenever the mobile engine takes them to be, but a step only looks up what its
// agents do.
#pragma once

#include "explorer/network/census.hpp"

namespace ccs::explorer {

/// `census` may be null. Precondition: the space has members, and with a census outlines too.
std::unique_ptr<Stepper> make_multiset_stepper(LocalSpace& space, Keep keep, Census* census);

}  // namespace ccs::explorer
