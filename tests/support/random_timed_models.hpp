#pragma once

#include "tests/support/random.hpp"

namespace ccs::test {

/// A model with the agent `Main`. Nearly every one has delays.
std::string random_timed_model(Random& random);

}  // namespace ccs::test
