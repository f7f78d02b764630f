#pragma once

#include <map>
#include <memory>
#include <string>
#include <vector>

#include "ccs/explore.hpp"
#include "ccs/run.hpp"

namespace ccs {

/// A place in a system, moved one transition at a time. It builds only what it visits, so the system may be
/// infinite. With `Options::reduce`, each step goes on through the confluent steps that follow it.
class Walk {
 public:
  struct Step {
    std::string label;
    std::string target;                ///< the name of the state that it leads to
    std::vector<std::string> remarks;  ///< of the prefixes on the way, such as the places in a program
    std::optional<Run::Step> move{};   ///< who takes it, in a model
  };

  explicit Walk(const Target& target, const Options& options = {});
  ~Walk();
  Walk(const Walk&) = delete;
  Walk& operator=(const Walk&) = delete;

  [[nodiscard]] std::string state() const;
  /// Those of the present state, with the ones that can never move again. Empty for a stored system.
  [[nodiscard]] std::vector<Run::Agent> agents() const;
  /// These three throw `Error` when the model goes wrong, or a limit is reached.
  [[nodiscard]] std::vector<Step> choices() const;
  void take(std::size_t choice);
  /// Takes a shortest run with these labels, and any silent steps between them. False if there is none.
  bool follow(const std::vector<std::string>& trace);
  /// False at the start.
  bool undo();

  /// The first entry has no label. It holds the initial state and the remarks on the way to it.
  [[nodiscard]] const std::vector<Step>& history() const;

 private:
  class Engine;
  std::unique_ptr<Engine> engine_;
};

/// One of the agents that stand side by side in a state.
struct Component {
  std::string definition;       ///< whose body it is a part of; empty for the target itself
  bool is_at_start = false;     ///< it is the whole of that body
  bool is_last_action = false;  ///< it is one prefix, and then `0`
  std::map<std::string, std::string>
      values;  ///< of the variables that it still needs. A private port is `_N`
};

/// The part of a system that has been asked for, so the system may be infinite. States are numbered as they
/// are met, from 0: the same calls give the same numbers. `Options::reduce` acts as in a `Walk`.
class Chart {
 public:
  struct Move {
    std::string label;
    StateId target;
    std::vector<std::string> remarks;
  };

  explicit Chart(const Target& target, const Options& options = {});
  ~Chart();
  Chart(const Chart&) = delete;
  Chart& operator=(const Chart&) = delete;

  [[nodiscard]] StateId state_count() const;
  /// Throws `Error` when the model goes wrong, or a limit is reached. The list lives as long as the chart.
  const std::vector<Move>& moves(StateId state);
  /// The first `count` states with their transitions, or the whole system if it has no more.
  Lts first_states(StateId count);

  [[nodiscard]] std::string name(StateId state) const;
  /// Empty if the target is a transition system.
  [[nodiscard]] std::vector<Component> components(StateId state) const;

 private:
  class Engine;
  std::unique_ptr<Engine> engine_;
};

}  // namespace ccs
