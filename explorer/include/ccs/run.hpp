#pragma once

#include <iosfwd>
#include <optional>
#include <string>
#include <vector>

#include "ccs/action.hpp"
#include "ccs/error.hpp"

namespace ccs {

/// A run of a model, in the model's own words.
struct Run {
  /// A component, and the prefix that it takes.
  struct Party {
    std::string component;
    Location place;
  };

  struct Step {
    std::string label;  ///< as a trace has it
    /// What happens, also where the label hides it. A handshake is written as the input that it completes.
    Action action{};
    /// Who moves, or who sends in a handshake. A stored system has no components.
    std::optional<Party> actor{};
    std::optional<Party> receiver{};
  };

  struct Offer {
    Action action;  ///< an input has its variables for values
    Location place;
  };

  struct Agent {
    std::string component;
    std::string text;
    std::vector<Offer> offers;
  };

  std::string file{};
  /// Those that take part or are left at the end, in the order of the model. No two have one name.
  std::vector<std::string> components{};
  std::vector<Step> steps{};
  /// If set, the steps from this one on can be repeated for ever.
  std::optional<std::size_t> cycle_start{};
  /// Confluent steps that `steps` leaves out, since there were too many in a row.
  std::size_t untold_steps = 0;

  /// The last state, with the agents that can never move again.
  std::string state{};
  std::vector<Agent> agents{};
  std::size_t untold_agents = 0;
};

/// "wire(7): Sender (line 1) -> Receiver (line 2)". Lines are those of `file`, unless another is named.
std::string describe(const Run::Step& step, const std::string& file);
/// "Fork waits for put (line 3)"
std::string describe(const Run::Agent& agent, const std::string& file);
/// A line for each step. A very long run is cut in the middle.
std::vector<std::string> describe_steps(const Run& run);

enum class RunEnd : std::uint8_t { open, stuck };

/// A message sequence chart, as SVG. At a stuck end, each lane says what it waits for.
void write_chart(const Run& run, RunEnd end, std::ostream& out);

}  // namespace ccs
