// A network whose components are known in full.
#pragma once

#include <compare>
#include <optional>
#include <vector>

#include "explorer/local/local_space.hpp"

namespace ccs::explorer {

struct LocalMove {
  enum class Kind : std::uint8_t { solo, send, receive };

  Kind kind;
  std::uint32_t action;  ///< a label for a solo, and otherwise the number of a message and its sender
  std::uint32_t target;

  friend auto operator<=>(const LocalMove&, const LocalMove&) = default;
};

struct Placed {
  std::uint32_t component;  ///< of the initial state
  LocalId local;
};

/// It starts in state 0. Only one component sends a given message, and that one never receives it.
struct Component {
  std::vector<std::vector<LocalMove>> rows;  ///< each sorted, without repeats
  std::vector<std::vector<Placed>> locals;   ///< what each state stands for, to name it
};

using Network = std::vector<Component>;

/// Every local state that the components reach when each hears all that the others might ever send.
/// Nothing if that is too many, or if one of them holds an error: the whole network may never get there.
std::optional<Network> close_network(LocalSpace& space);

}  // namespace ccs::explorer
