#include "translate/graph/rewriter.hpp"

#include "translate/core/stream_forms.hpp"

namespace ccs::translate::graph {

using Kind = Node::Kind;

void Rewriter::begin_turn() {
  constexpr std::size_t pause_window = 512;
  turn_ = least_turn;
  spent_ = 0;
  pause_point_ = PausePoint(pause_window);
}

bool Rewriter::spend(std::uint64_t content) {
  tick();
  trail_ = (trail_ << 1U) + mix(content + 1);
  return ++spent_ >= turn_ && pause_point_.is_reached(spent_ - turn_, trail_);
}

Halt Rewriter::advance(NodeId& root, const Fingerprint& decided) {
  decided_ = &decided;
  ++descent_;
  path_.clear();
  rising_.reset();
  halt_ = {};
  while (true) {
    if (path_.empty()) {
      const NodeId top = graph.past_indirections(root);
      root = graph.resolve(top, decided);
      if (root != top) note(Step::selection, root);
      if (graph[root].is_value()) return {};
      if (graph[root].kind == Kind::choice) {
        halt_.kind = Halt::Kind::choice;
        halt_.is_in_race = graph[root].is_in_race;
        return std::move(halt_);
      }
      push(root);
    }
    const NodeId id = path_.back().node;
    const Move move = visit(path_.back());
    if (move == Move::carry_on) continue;
    if (spent_ == 0) turn_ += 2 * path_.size();
    if (move == Move::rewritten) {
      // A `gamb` can answer while a choice is on its way up.
      if (std::exchange(rising_, std::nullopt)) halt_ = {};
      const Node& made = graph[id];
      const auto number = static_cast<std::uint64_t>(made.is_value() ? made.number : 0);
      if (!spend(mix(made.expr->place.offset, number))) continue;
    }
    halt_.kind = move == Move::stuck ? Halt::Kind::stuck : Halt::Kind::paused;
    halt_.node = id;
    survey();
    return std::move(halt_);
  }
}

Rewriter::Move Rewriter::visit(Visit& top) {
  const NodeId id = top.node;
  const Node& node = graph[id];
  if (node.kind <= Kind::indirection) {
    pop();
    return Move::carry_on;
  }
  if (node.kind == Kind::operation && is_gamb(*node.expr)) return run_gamb(id);
  for (const std::size_t needed = Rules::needed_arguments(node); top.ready < needed; ++top.ready) {
    if (!graph[follow(id, top.ready)].is_value()) return demand(id, top.ready);
  }
  top.ready = 0;
  if (rewrite(id)) return Move::rewritten;
  halt_.fault = rules.fault;
  return Move::stuck;
}

/// Precondition: the argument has been followed, and is no value.
Rewriter::Move Rewriter::demand(NodeId id, std::size_t position) {
  const NodeId argument = graph[id].arguments[position];
  const Node& choice = graph[argument];
  if (choice.kind != Kind::choice) return push(argument);
  if (rising_ != choice.number && !decided_->side_of(choice.number)) {
    rising_ = choice.number;
    survey();
  }
  pull_tab(id, position);
  return Move::carry_on;
}

/// A node that is on the path already needs itself.
Rewriter::Move Rewriter::push(NodeId id) {
  if (std::exchange(graph[id].descent, descent_) == descent_) return Move::stuck;
  path_.push_back({id});
  tick();
  return Move::carry_on;
}

void Rewriter::pop() {
  graph[path_.back().node].descent = 0;
  path_.pop_back();
}

/// f{α1}(a ?α b) -> f{α1}(a)
NodeId Rewriter::follow(NodeId id, std::size_t position) {
  Node& node = graph[id];
  NodeId& argument = node.arguments[position];
  argument = graph.past_indirections(argument);
  if (graph[argument].kind != Kind::choice) return argument;
  const NodeId choice = std::exchange(argument, graph.resolve(argument, node.fingerprint));
  if (argument != choice) note(Step::selection, id);
  return argument;
}

/// f(a ?α b) -> f{α1}(a) ?α f{α2}(b)
void Rewriter::pull_tab(NodeId id, std::size_t position) {
  const Node& node = graph[id];
  const Node& choice = graph[node.arguments[position]];
  Arguments copies;
  for (const std::size_t side : {0, 1}) {
    const NodeId copy = copies.emplace_back(graph.add(node.fingerprint.with(choice.number, side)));
    graph.set(copy, node.kind, node.expr, node.number, node.arguments);
    graph[copy].arguments[position] = choice.arguments[side];
  }
  const bool is_in_race = choice.is_in_race || node.kind == Kind::winner;
  graph.set(id, Kind::choice, choice.expr, choice.number, copies);
  graph[id].is_in_race = is_in_race;
  note(Step::pull_tab, id);
}

bool Rewriter::rewrite(NodeId id) {
  if (!rules.rewrite(id)) return false;
  note(Step::rewrite, id);
  return true;
}

void Rewriter::survey() {
  halt_.is_in_race = false;
  halt_.operands.clear();
  for (const Visit& visit : path_) {
    const Node& node = graph[visit.node];
    halt_.is_in_race = halt_.is_in_race || node.kind == Kind::winner;
    if (!Rules::is_concurrent(node)) continue;
    for (std::size_t position = visit.ready + 1; position < node.arguments.size(); ++position) {
      if (!graph[node.arguments[position]].is_value()) halt_.operands.push_back(node.arguments[position]);
    }
  }
}

void Rewriter::note(Step step, NodeId at) {
  ++counts_[static_cast<std::size_t>(step)];
  tick();
  if (on_step) on_step(step, at);
}

void Rewriter::tick() {
  ++work_;
  pacer_.tick();
}

}  // namespace ccs::translate::graph
