// The abstract machine of Claessen and Sands, "Observable sharing for functional circuit description", figure
// 1: a heap, an expression and a stack with update markers.
//
// It departs from theirs to have choice and concurrency. There are many threads, and one that meets a cell
// under evaluation waits for it. A primitive evaluates its left operand first, and its right operand gets a
// thread of its own only when the left one stalls, which gives the outcomes of concurrent operands at
// sequential cost.
#pragma once

#include <functional>
#include <optional>
#include <string>

#include "ccs/run_outcomes.hpp"
#include "ccs/scheduling/race_limit.hpp"
#include "translate/machine/state.hpp"

namespace ccs::translate::machine {

class Machine {
 public:
  explicit Machine(const Code& code) : code_(code) {}

  void start();
  /// Sends the deciding thread at `position` down one of its ways.
  void decide(std::size_t position, std::size_t way);
  [[nodiscard]] bool is_open(std::size_t position, std::size_t way) const;
  [[nodiscard]] bool is_choice(std::size_t position) const;

  /// Runs the ready threads in turn until none is left, there is a result, or the fuel is spent and a
  /// pause point is reached. Returns the steps. While a thread waits to decide, `hurried_fuel` counts
  /// instead. Too many open races stop it early. The search leaves choices out of that, since equal outcomes
  /// would merge late.
  std::size_t run(std::size_t fuel, std::size_t hurried_fuel, RaceLimit& race_limit, bool counts_choices);
  /// Starts the oldest operand that is still waiting its turn, so that a thread that loops starves none.
  void fork_one_operand();

  State state;
  std::optional<std::string> result;
  std::vector<std::pair<Place, std::string>> errors;

 private:
  /// What a thread does next.
  enum class Mode : std::uint8_t { evaluate, give, stop };

  [[nodiscard]] std::size_t open_decisions(bool with_choices) const;
  std::size_t run_thread(ThreadId id, std::size_t fuel);
  Mode evaluate(ThreadId id, Thread& thread);
  Mode enter(ThreadId id, Thread& thread, CellId cell);
  Mode descend(ThreadId id, Thread& thread, const Node& node);
  Mode give(Thread& thread);
  Mode resume(Thread& thread, const Node& node);
  Mode inspect(Thread& thread, const Node& node);
  Mode operate(const Node& node, Object left);
  Mode call(Thread& thread, std::uint32_t function, const Node& node, const Object& closure);
  Mode demand(Thread& thread, CellId cell);
  Mode finish(Thread& thread, NodeId node, CellId cell);
  Mode error(const Node& node, std::string_view message);
  void update(CellId cell);
  CellId fork(NodeId node, Environment environment);
  bool fork_next_operand(Thread& thread);
  Object make(const Delayed& delayed, Environment environment);
  CellId cell_for(const Delayed& delayed, Environment environment);
  Environment cells_for(const Node& node, Environment from, std::size_t size, std::size_t first);
  [[nodiscard]] const Object* known_value(const Node& node, std::size_t operand,
                                          Environment environment) const;
  [[nodiscard]] bool is_atom(const Object& value) const;

  const Code& code_;
  Object value_;        ///< what the running thread gives to its stack
  bool waits_ = false;  ///< the thread that stopped will go on later
  /// A rolling hash of the last 64 steps: their code, and the numbers that they looked at. It tells the
  /// rounds of a loop apart, which the code alone, or the value that a step ends with, does not.
  std::uint64_t trail_ = 0;
};

/// Every outcome, by a fair search over the machine's choices and races.
Outcomes find_outcomes(const core::Program& program, const Limits& limits,
                       const std::function<void(const std::string&)>& on_result);

}  // namespace ccs::translate::machine
