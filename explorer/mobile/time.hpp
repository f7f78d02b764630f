// A unit of time. In a timed model a delay and a choice each hold their age: how long they have waited. A
// choice offers what its alternatives do at that age, so time changes no agent but for that one value, until
// a lone delay is over.
#pragma once

#include "explorer/mobile/offers.hpp"

namespace ccs::explorer {

/// Admits what the agents become. Precondition: they are all unqueued, and `offers` are theirs.
void pass_time(const Offers& offers, Configuration& state);

}  // namespace ccs::explorer
