// Needed rewriting with the pull-tab step of Alqaddoumi, Antoy, Fischer and Reck, "The pull-tab
// transformation": f(a ? b) becomes f(a) ? f(b), the choice keeps its identifier, and each copy of f adds its
// side to its fingerprint.
//
// There, a node whose fingerprint holds both sides of a choice is made and then discarded. Here it is never
// made: a node that has one side in its fingerprint selects that side. So a choice splits a node at most
// once, and one that is used k times costs O(k).
#pragma once

#include <functional>

#include "ccs/scheduling/pause_point.hpp"
#include "ccs/support/budget.hpp"
#include "translate/graph/rules.hpp"

namespace ccs::translate::graph {

enum class Step : std::uint8_t { rewrite, pull_tab, selection, fork };

/// Why the work on a root stopped, and what was waiting for it.
struct Halt {
  enum class Kind : std::uint8_t {
    value,
    choice,  ///< the root is a choice that is not decided yet
    stuck,   ///< at `node`
    paused   ///< the turn is over
  };

  Kind kind = Kind::value;
  NodeId node = Graph::hole;
  std::string fault{};             ///< the error that it is stuck on, if it is one
  bool is_in_race = false;         ///< a `winner` waits for it
  std::vector<NodeId> operands{};  ///< concurrent with it, and not started
};

class Rewriter {
 public:
  Rewriter(const core::Program& program, const Limits& limits) : rules(program, graph), pacer_(limits) {}

  /// A turn stops at a pause point, after a number of rewrites that pays for walking down to the first.
  void begin_turn();
  /// Counts a step that the caller took towards the turn. Returns whether the turn is over.
  bool spend(std::uint64_t content);
  /// Works on `root` for the alternative that has made the decisions `decided`, and keeps it resolved.
  Halt advance(NodeId& root, const Fingerprint& decided);
  void note(Step step, NodeId at);

  [[nodiscard]] std::size_t count(Step step) const { return counts_[static_cast<std::size_t>(step)]; }
  /// All the steps, and the moves down the graph between them.
  [[nodiscard]] std::size_t work() const { return work_; }

  static constexpr std::size_t least_turn = 4096;

  Graph graph;
  Rules rules;
  std::function<void(Step, NodeId at)> on_step;

 private:
  struct Visit {
    NodeId node;
    std::uint32_t ready = 0;  ///< this many of its arguments have values
  };
  enum class Move : std::uint8_t { carry_on, rewritten, stuck };

  Move visit(Visit& top);
  Move demand(NodeId id, std::size_t position);
  Move push(NodeId id);
  void pop();
  NodeId follow(NodeId id, std::size_t position);
  void pull_tab(NodeId id, std::size_t position);
  bool rewrite(NodeId id);
  void survey();
  void tick();

  Move run_gamb(NodeId id);
  void simplify(NodeId gamb, std::size_t side);
  [[nodiscard]] bool is_stream_rule(const Node& node) const;
  std::vector<NodeId> path_to_redex(NodeId id);

  Pacer pacer_;
  std::array<std::size_t, 4> counts_{};
  std::size_t work_ = 0;

  std::size_t turn_ = 0;  ///< its length
  std::size_t spent_ = 0;
  PausePoint pause_point_{0};
  std::uint64_t trail_ = 0;  ///< a rolling hash of the last 64 rewrites

  const Fingerprint* decided_ = nullptr;
  std::vector<Visit> path_;  ///< from the root to the needed redex
  std::uint64_t descent_ = 0;
  std::optional<ChoiceId> rising_;  ///< the undecided choice that is on its way to the root
  Halt halt_;
};

}  // namespace ccs::translate::graph
