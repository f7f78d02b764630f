#pragma once

#include "explorer/network/packed_network.hpp"

namespace ccs::explorer {

/// All that it is given must outlive it. It has cues only if no parts of the network were minimised.
std::unique_ptr<Stepper> make_packed_stepper(const PackedNetwork& packed, const Network& network,
                                             LocalSpace& space, Keep keep);

}  // namespace ccs::explorer
