#pragma once

#include <compare>
#include <cstdint>
#include <filesystem>
#include <iosfwd>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "ccs/action.hpp"
#include "ccs/error.hpp"

namespace ccs {

using StateId = std::uint32_t;
using LabelId = std::uint32_t;
inline constexpr LabelId tau = 0;

struct Transition {
  LabelId label = tau;
  StateId target = 0;

  friend auto operator<=>(const Transition&, const Transition&) = default;
};

/// A labelled transition system in compressed rows. State 0 is the initial one. Immutable and cheap to copy.
class Lts {
 public:
  struct Parts {
    std::vector<std::string> labels{"tau"};  ///< distinct, and `tau` first
    /// State `s` has `transitions[offsets[s]]` up to `transitions[offsets[s + 1]]`, in any order.
    std::vector<std::uint32_t> offsets{0};
    std::vector<Transition> transitions{};
    /// How many more states, after those that have a row, are known only as targets.
    StateId unexplored = 0;
    /// What each label stands for. If null, it is read from the label.
    std::shared_ptr<const std::vector<Action>> actions{};
  };

  /// Sorts each row and drops repeats. Throws `std::invalid_argument` if the parts do not fit together.
  explicit Lts(Parts parts);

  [[nodiscard]] StateId state_count() const { return state_count_; }
  [[nodiscard]] std::size_t transition_count() const { return parts_->transitions.size(); }
  [[nodiscard]] const std::vector<std::string>& labels() const { return parts_->labels; }
  [[nodiscard]] const std::vector<Action>& actions() const;
  /// The start of another system with the same labels.
  [[nodiscard]] Parts alphabet() const { return {.labels = parts_->labels, .actions = parts_->actions}; }

  /// Ordered by label and then by target, so silent steps come first.
  [[nodiscard]] std::span<const Transition> successors(StateId state) const {
    return {transitions_ + offsets_[state], transitions_ + offsets_[state + 1]};
  }

  /// False for a state whose transitions a limit left unknown.
  [[nodiscard]] bool is_explored(StateId state) const { return state < explored_count_; }
  [[nodiscard]] bool is_complete() const { return explored_count_ == state_count_; }

 private:
  struct ReadLabels;

  std::shared_ptr<const Parts> parts_;
  std::shared_ptr<ReadLabels> read_labels_;
  const std::uint32_t* offsets_;
  const Transition* transitions_;
  StateId state_count_;
  StateId explored_count_;
};

/// Reads the reachable part of an Aldebaran file. `tau` is silent, and so is each of `silent_labels`.
Lts read_aut(const std::filesystem::path& path, const std::vector<std::string>& silent_labels = {});

void write_aut(const Lts& lts, std::ostream& out);
/// With another label for the silent action, such as CADP's `i`. Throws `Error` if a visible action has it.
void write_aut(const Lts& lts, std::ostream& out, const std::string& silent_label);

/// As a CCS model whose agent is `Main`. Throws `Error` for a label that is no CCS action.
void write_model(const Lts& lts, std::ostream& out);
/// With another name for the agent. The names of the other states start with it.
void write_model(const Lts& lts, std::ostream& out, const std::string& name);

/// What a picture shows besides the graph.
struct Drawing {
  std::vector<std::string> state_names{};  ///< states that have none show their numbers
  std::vector<std::pair<StateId, Transition>> highlighted{};
};

void write_dot(const Lts& lts, std::ostream& out, const Drawing& drawing = {});

/// Runs Graphviz's `dot`. Throws `Error` if that is missing, or if the graph is too large to draw.
void write_svg(const Lts& lts, std::ostream& out, const Drawing& drawing = {});

}  // namespace ccs
