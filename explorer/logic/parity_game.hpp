#pragma once

#include <vector>

#include "ccs/limits.hpp"
#include "ccs/lts.hpp"

namespace ccs::explorer {

enum class Player : std::uint8_t { prover, refuter };

/// A player who cannot move loses. The prover wins an endless play if its highest recurring priority is even.
struct ParityGame {
  Lts moves;
  std::vector<Player> owners;
  std::vector<std::uint32_t> priorities;
};

/// The winner of each position.
std::vector<Player> solve(const ParityGame& game, const Limits& limits);

}  // namespace ccs::explorer
