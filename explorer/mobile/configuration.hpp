// A state as a multiset of waiting agents, and the virtual machine that runs its confluent steps in place.
#pragma once

#include <array>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "explorer/code/evaluator.hpp"
#include "explorer/mobile/cast.hpp"
#include "explorer/mobile/frame_store.hpp"

namespace ccs::explorer {

using ScopeId = std::uint32_t;
inline constexpr ScopeId outermost = 0;

struct Channel {
  AgentId first_waiting = none;
  AgentId last_waiting = none;
  std::uint32_t revealed = 0;  ///< n for the n-th private port that was sent to the environment
  bool confluent = false;
};

/// A relabelling that is in force around some agents. A scope's number is above its parent's.
struct Scope {
  ScopeId parent = outermost;
  std::vector<std::pair<Value, Value>> renamings{};

  /// `[to/from]` also leads `from[i]` to `to[i]`, unless a pair has just that port.
  [[nodiscard]] Value rename(Value port, Heap& heap) const {
    for (const auto& [from, to] : renamings) {
      if (from == port) return to;
    }
    return port.is(Value::Kind::indexed_port) ? rename_indexed(port, heap) : port;
  }

 private:
  [[nodiscard]] Value rename_indexed(Value port, Heap& heap) const;
};

class Configuration {
 public:
  /// With `eager`, lone silent prefixes and handshakes on confluent ports are queued for `run`. The limits
  /// stop a function that runs long, and must outlive the configuration.
  Configuration(const Code& code, bool eager, const Limits& limits = no_limits);

  void clear();
  /// Keeps the values, the channels and the scopes.
  void clear_agents();
  /// Unfolds the code's start into its agents.
  void start();

  /// Makes an agent that is not yet part of the state: `admit` it, or `leave_unqueued`.
  [[gnu::always_inline]] AgentId allocate(NodeId node, ScopeId scope) {
    const std::uint32_t width = code_->nodes[node].width;
    AgentId agent = width < widest_recycled ? free_by_width_[width] : none;
    if (agent == none) {
      agent = static_cast<AgentId>(allocate_frame(header_size + width));
    } else {
      free_by_width_[width] = next(agent);
    }
    store_[agent] = Value::from_bits(std::uint64_t{scope} << 32U | node);
    return agent;
  }
  void release(AgentId agent, const Node& node) {
    if (node.width >= widest_recycled) return;
    link(agent, free_by_width_[node.width]);
    free_by_width_[node.width] = agent;
  }
  void admit(AgentId agent);
  /// An agent is queued only for a step that `run` takes. The moves of all others are left to the search.
  void leave_unqueued(AgentId agent) { unqueued_.push_back(agent); }
  std::vector<AgentId> take_unqueued() { return std::exchange(unqueued_, {}); }
  std::vector<AgentId>& unqueued() { return unqueued_; }
  /// Every agent: unqueued ones first, and those that wait on one channel in the order they came.
  void list_agents(std::vector<AgentId>& agents) const;

  /// Unfolds `edge` in a copy of `frame` with `received` appended, and admits the agents that result.
  void resume(const Node& node, const Edge& edge, FrameId frame, ScopeId scope,
              std::span<const Value> received = {});

  /// Takes queued steps, first come first served, until none is left, `fuel` is spent, or `most_unqueued`
  /// agents are unqueued. Returns how many.
  std::size_t run(std::size_t fuel, std::size_t most_unqueued = none);
  /// About as far as `run`, but it stops at a step that is picked by its content. Runs round one long loop
  /// then come to stop at the same places, wherever they entered it.
  std::size_t run_to_pause_point(std::size_t fuel);
  [[nodiscard]] std::size_t queued_steps() const { return ready_.size() - next_ready_; }
  [[nodiscard]] bool is_idle() const { return ready_.size() == next_ready_; }

  /// One unfolding of a node that has a single way on. `frame` holds what it captured and gets what it binds.
  /// Precondition: it has the node's `room`.
  [[gnu::always_inline]] const Edge& unfold(const Node& node, Value* frame, ScopeId& scope) {
    Value* bound = frame + node.width;
    if (node.kind == Node::Kind::conditional) {
      const Value truth = evaluate(node.subject, frame);
      if (!truth.is(Value::Kind::boolean))
        blame_value(code_->origin(node).subject, truth, semantics::Fault::not_a_boolean);
      return node.edges[truth.number() != 0 ? 0 : 1];
    }
    if (node.kind == Node::Kind::match) {
      const Value whole = evaluate(node.subject, frame);
      if (!whole.is_made_by(node.constructor)) return node.edges[1];
      for (const Value field : heap[whole.tuple()]) *bound++ = field;
    } else if (node.kind == Node::Kind::bind) {
      for (const Operand operand : node.operands) *bound++ = evaluate(operand, frame);
    } else {
      return unfold_other(node, frame, scope);
    }
    return node.edges[0];
  }
  /// Goes on through the direct edges, and counts each of those.
  const Edge& unfold_directly(const Node& node, Value* frame, ScopeId& scope, std::size_t& unfoldings);
  /// Throws a located `Error`, which shows the values at fault.
  [[gnu::always_inline]] Value evaluate(Operand operand, const Value* frame) const {
    if (operand.is_plain()) return code_->plain(operand, frame);
    const Value result = evaluator_.glance(operand, frame, heap);
    return result.is(Value::Kind::fault) ? compute(operand, frame) : result;
  }
  /// Likewise. The solutions hold until anything else is evaluated.
  Evaluator::Solutions solve(Operand routine, const Value* frame) const;
  /// Whether the input's patterns and guard let it take the values. Precondition: they are as many as it
  /// wants.
  [[nodiscard]] bool accepts(const Node& input, FrameId own, std::span<const Value> values) const {
    return !input.filter || solve_with(*input.filter, input, own, values).count > 0;
  }
  /// In the node's frame, with `values` appended.
  Evaluator::Solutions solve_with(Operand routine, const Node& node, FrameId own,
                                  std::span<const Value> values) const;
  /// It grows with the calls, rounds of loops and members of collections that expressions go through.
  [[nodiscard]] std::size_t evaluation_work() const { return evaluator_.work(); }
  [[noreturn]] void blame_value(syntax::ExprId expr, Value value, semantics::Fault fault) const;
  /// Of a `timer` or a `delay`. It is negative once that is past.
  std::int64_t time_left(const Node& delay, const Value* frame);
  FrameId allocate_frame(std::size_t size) { return store_.allocate(size); }
  /// Fails once an agent has unfolded too often without reaching an action.
  void check_unfoldings(std::size_t count, const Node& node) const {
    if (count > max_unfoldings) blame_recursion(node);
  }

  [[nodiscard]] const Code& code() const { return *code_; }
  [[nodiscard]] NodeId node_id(AgentId agent) const { return static_cast<NodeId>(store_[agent].bits()); }
  [[nodiscard]] const Node& node(AgentId agent) const { return code_->nodes[node_id(agent)]; }
  [[nodiscard]] ScopeId scope(AgentId agent) const {
    return static_cast<ScopeId>(store_[agent].bits() >> 32U);
  }
  /// Precondition: the node has the identity of the agent's.
  void move_to_equal_node(AgentId agent, NodeId node) {
    store_[agent] = Value::from_bits(std::uint64_t{scope(agent)} << 32U | node);
  }
  static FrameId frame_of(AgentId agent) { return FrameId{agent + header_size}; }
  Value* frame(FrameId frame) { return store_.data() + static_cast<std::uint32_t>(frame); }
  [[nodiscard]] const Value* frame(FrameId frame) const {
    return store_.data() + static_cast<std::uint32_t>(frame);
  }
  [[nodiscard]] std::span<const Value> captured(AgentId agent) const {
    return {frame(frame_of(agent)), node(agent).width};
  }
  [[nodiscard]] bool are_identical(AgentId left, AgentId right) const;

  /// Whether the agent's one action is on a port that is declared confluent.
  [[nodiscard]] bool is_on_confluent_port(AgentId agent) const {
    return confluent_channel(agent, node(agent)) != none;
  }
  [[nodiscard]] Value port_of(const Node& node, const Value* frame) const;
  [[nodiscard]] bool is_private(Value port) const {
    port = heap.base_port(port);
    return port.is(Value::Kind::channel) && channels[port.index()].revealed == 0;
  }

  /// Asking about a state may add values to it, which changes none that it has.
  mutable Heap heap;
  std::vector<Channel> channels;
  std::vector<Scope> scopes;
  std::uint32_t revealed_count = 0;
  /// If set, gets the remark of each prefix that is taken.
  std::vector<Symbol>* remarks = nullptr;
  /// With `names_ports`, by channel.
  std::vector<PortName> port_names;
  bool names_ports = false;
  /// If set, it follows the agents. That needs `names_ports`.
  std::optional<Cast> cast;

 private:
  /// An agent is its node and scope, a link to the next in its queue, and then what it captured.
  static constexpr std::uint32_t header_size = 2;
  static constexpr std::size_t max_unfoldings = 4'000'000;
  static constexpr std::size_t widest_recycled = 32;

  struct Step {
    AgentId mover;     ///< a silent prefix, or a sender
    AgentId receiver;  ///< `none` for a silent prefix
  };
  struct Task {
    const Edge* edge;
    std::size_t frame;
    std::size_t top;
    ScopeId scope;
  };

  [[nodiscard]] ChannelId confluent_channel(AgentId agent, const Node& waiting) const {
    if (!waiting.may_queue || scope(agent) != outermost) return none;
    const Value port = frame(frame_of(agent))[waiting.subject.bits()];
    return port.is(Value::Kind::channel) && channels[port.index()].confluent ? port.index() : none;
  }
  void spawn(Task task);
  const Edge& unfold_other(const Node& node, Value* frame, ScopeId& scope);
  void meet_or_wait(AgentId agent, const Node& node, Channel& channel);
  void take(Step step);
  void tell_step(Step step);
  void tell_call(const Call& call, const Value* frame);
  /// Unfolds the node once, and tells the cast.
  const Edge& tell_unfolding(const Node& node, Value* frame, ScopeId& scope);
  Value compute(Operand routine, const Value* frame) const;
  [[noreturn]] void blame(const Breakdown& breakdown) const;
  [[noreturn]] void blame_recursion(const Node& node) const;
  bool replicate(const Node& node, Task& task, std::size_t& unfoldings);
  bool fork(const Node& node, Task& task, std::size_t& unfoldings);
  Value* reserve_stack(std::size_t size);
  const Edge& enter_behaviour(const Node& node, Value* frame);
  [[nodiscard]] AgentId next(AgentId agent) const { return static_cast<AgentId>(store_[agent + 1].bits()); }
  void link(AgentId agent, AgentId next) { store_[agent + 1] = Value::from_bits(next); }

  const Code* code_;
  mutable Evaluator evaluator_;
  mutable std::vector<Value> trial_frame_;
  bool eager_;
  FrameStore store_;
  std::array<AgentId, widest_recycled> free_by_width_{};
  std::vector<AgentId> unqueued_;
  std::vector<Step> ready_;
  std::size_t next_ready_ = 0;
  std::vector<Value> stack_;
  std::vector<Task> tasks_;
};

}  // namespace ccs::explorer
