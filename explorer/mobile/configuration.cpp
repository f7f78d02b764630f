#include "explorer/mobile/configuration.hpp"

#include <algorithm>
#include <boost/container/small_vector.hpp>

#include "ccs/scheduling/pause_point.hpp"

namespace ccs::explorer {

using semantics::Fault;

Value Scope::rename_indexed(Value port, Heap& heap) const {
  boost::container::small_vector<Value, 2> indexings;
  auto pair = renamings.end();
  for (Value start = port; pair == renamings.end();
       pair = std::ranges::find(renamings, start, &std::pair<Value, Value>::first)) {
    if (!start.is(Value::Kind::indexed_port)) return port;
    indexings.push_back(start);
    start = heap[start.tuple()][0];
  }
  Value renamed = pair->second;
  for (; !indexings.empty() && renamed.is_port(); indexings.pop_back()) {
    const std::span<const Value> old = heap[indexings.back().tuple()];
    boost::container::small_vector<Value, 4> fields(old.begin(), old.end());
    fields[0] = renamed;
    renamed = Value::compound(Value::Kind::indexed_port, 0, heap.intern({fields.data(), fields.size()}));
  }
  return renamed;
}

Configuration::Configuration(const Code& code, bool eager, const Limits& limits)
    : code_(&code), evaluator_(code, limits), eager_(eager) {
  clear();
}

void Configuration::clear() {
  heap.clear();
  channels.clear();
  port_names.clear();
  scopes.resize(1);
  revealed_count = 0;
  clear_agents();
}

void Configuration::clear_agents() {
  store_.clear();
  free_by_width_.fill(none);
  unqueued_.clear();
  ready_.clear();
  next_ready_ = 0;
  tasks_.clear();
}

void Configuration::start() {
  spawn({&code_->start, 0, 0, outermost});
  if (cast) cast->end_move();
}

Value Configuration::compute(Operand routine, const Value* frame) const {
  try {
    return evaluator_.compute(routine, frame, heap);
  } catch (const Breakdown& breakdown) {
    blame(breakdown);
  }
}

Evaluator::Solutions Configuration::solve(Operand routine, const Value* frame) const {
  try {
    return evaluator_.solve(routine, frame, heap);
  } catch (const Breakdown& breakdown) {
    blame(breakdown);
  }
}

Evaluator::Solutions Configuration::solve_with(Operand routine, const Node& node, FrameId own,
                                               std::span<const Value> values) const {
  trial_frame_.assign(frame(own), frame(own) + node.width);
  trial_frame_.insert(trial_frame_.end(), values.begin(), values.end());
  return solve(routine, trial_frame_.data());
}

Value Configuration::port_of(const Node& node, const Value* frame) const {
  const Value port = evaluate(node.subject, frame);
  if (!port.is_port()) blame_value(code_->origin(node).subject, port, Fault::not_a_port);
  return port;
}

bool Configuration::are_identical(AgentId left, AgentId right) const {
  const std::span<const Value> values = captured(left);
  return node(left).identity == node(right).identity && scope(left) == scope(right) &&
         std::equal(values.begin(), values.end(), captured(right).begin());
}

[[gnu::flatten]] void Configuration::admit(AgentId agent) {
  const Node& waiting = node(agent);
  if (const ChannelId channel = eager_ ? confluent_channel(agent, waiting) : none; channel != none) {
    meet_or_wait(agent, waiting, channels[channel]);
  } else if (eager_ && waiting.kind == Node::Kind::silent) {
    ready_.push_back({agent, none});
  } else {
    leave_unqueued(agent);
  }
}

/// A channel's queue holds senders or receivers, never both, and all of one arity.
inline void Configuration::meet_or_wait(AgentId agent, const Node& waiting, Channel& channel) {
  const AgentId first = channel.first_waiting;
  if (first != none && node(first).arity != waiting.arity) {
    for (AgentId queued = first; queued != none; queued = next(queued)) leave_unqueued(queued);
    leave_unqueued(agent);
    channel = {};
  } else if (first == none || node(first).kind == waiting.kind) {
    link(agent, none);
    first == none ? void(channel.first_waiting = agent) : link(channel.last_waiting, agent);
    channel.last_waiting = agent;
  } else {
    channel.first_waiting = next(first);
    ready_.push_back(waiting.kind == Node::Kind::output ? Step{agent, first} : Step{first, agent});
  }
}

void Configuration::list_agents(std::vector<AgentId>& agents) const {
  agents = unqueued_;
  for (std::size_t index = next_ready_; index < ready_.size(); ++index) {
    agents.push_back(ready_[index].mover);
    if (ready_[index].receiver != none) agents.push_back(ready_[index].receiver);
  }
  if (!eager_) return;
  for (const Channel& channel : channels) {
    for (AgentId agent = channel.first_waiting; agent != none; agent = next(agent)) agents.push_back(agent);
  }
}

std::size_t Configuration::run(std::size_t fuel, std::size_t most_unqueued) {
  constexpr std::size_t slack = 1024;
  std::size_t steps = 0;
  for (; steps < fuel && !is_idle() && unqueued_.size() < most_unqueued; ++steps) {
    if (next_ready_ > slack && next_ready_ * 2 > ready_.size()) {
      ready_.erase(ready_.begin(),
                   ready_.begin() + static_cast<std::ptrdiff_t>(std::exchange(next_ready_, 0)));
    }
    take(ready_[next_ready_++]);
  }
  return steps;
}

std::size_t Configuration::run_to_pause_point(std::size_t fuel) {
  std::size_t steps = 0;
  for (PausePoint pause_point(fuel); !is_idle(); steps += run(1)) {
    const AgentId mover = ready_[next_ready_].mover;
    std::uint64_t content = node(mover).identity;
    for (const Value value : captured(mover))
      content = content * 31 + (value.is(Value::Kind::integer) ? value.bits() : 0);
    if (pause_point.is_reached(steps, content)) break;
  }
  return steps;
}

void Configuration::take(Step step) {
  const Node& mover = node(step.mover);
  if (cast) tell_step(step);
  if (step.receiver != none) {
    const Node& receiver = node(step.receiver);
    Value* const values = reserve_stack(receiver.room);
    const Value* const own = frame(frame_of(step.receiver));
    for (std::uint32_t slot = 0; slot < receiver.width; ++slot) values[slot] = own[slot];
    for (std::uint32_t index = 0; index < mover.arity; ++index) {
      values[receiver.width + index] = code_->plain(mover.operands[index], frame(frame_of(step.mover)));
    }
    release(step.receiver, receiver);
    if (remarks != nullptr && receiver.remark != none) remarks->push_back(receiver.remark);
    spawn({receiver.edges.data(), 0, receiver.room, outermost});
  }
  if (cast) cast->descend_from(step.mover);
  resume(mover, mover.edges[0], frame_of(step.mover), scope(step.mover));
  if (cast) cast->end_move();
  release(step.mover, mover);
}

void Configuration::tell_step(Step step) {
  const Node& mover = node(step.mover);
  if (step.receiver == none) {
    cast->note(*this, {step.mover, &mover}, {}, Value::of(Value::Kind::silence), {});
    return;
  }
  const Value* const own = frame(frame_of(step.mover));
  std::vector<Value> sent;
  for (const Operand operand : mover.operands) sent.push_back(code_->plain(operand, own));
  cast->note(*this, {step.mover, &mover}, {step.receiver, &node(step.receiver)}, port_of(mover, own), sent);
  cast->descend_from(step.receiver);
}

void Configuration::tell_call(const Call& call, const Value* values) {
  std::vector<Value> arguments;
  for (const Operand operand : call.arguments) arguments.push_back(code_->plain(operand, values));
  cast->pass_call(*this, call.agent, arguments);
}

const Edge& Configuration::tell_unfolding(const Node& at, Value* values, ScopeId& scope) {
  const Edge& edge = at.is_parallel() ? at.edges[0] : unfold(at, values, scope);
  if (at.is_parallel()) cast->pass_fork();
  if (const syntax::Term& term = code_->origin(at); term.kind == syntax::TermKind::call)
    cast->pass_call(*this, term.name, {values + at.width, at.operands.size()});
  return edge;
}

void Configuration::resume(const Node& from, const Edge& edge, FrameId source, ScopeId scope,
                           std::span<const Value> received) {
  if (remarks != nullptr && from.remark != none) remarks->push_back(from.remark);
  if (code_->nodes[edge.target].kind == Node::Kind::nil) return;
  Value* const values = reserve_stack(from.room);
  const Value* const own = frame(source);
  for (std::size_t slot = 0, width = from.width; slot < width; ++slot) values[slot] = own[slot];
  for (std::size_t index = 0; index < received.size(); ++index) values[from.width + index] = received[index];
  spawn({&edge, 0, from.room, scope});
}

Value* Configuration::reserve_stack(std::size_t size) {
  if (stack_.size() < size) stack_.resize(size * 2);
  return stack_.data();
}

void Configuration::spawn(Task task) {
  for (std::size_t unfoldings = 0;;) {
    const Node& target = code_->nodes[task.edge->target];
    const auto capture = [&](Value* into) {
      const Value* const from = stack_.data() + task.frame;
      for (const Operand operand : task.edge->captures) *into++ = code_->plain(operand, from);
    };
    if (cast && task.edge->call != none) tell_call(code_->calls[task.edge->call], stack_.data() + task.frame);
    AgentId agent = none;
    if (target.waits()) {
      agent = allocate(task.edge->target, task.scope);
      capture(frame(frame_of(agent)));
      admit(agent);
    } else if (target.kind != Node::Kind::nil) {
      check_unfoldings(++unfoldings, target);
      if (!target.shares_frame) {
        capture(reserve_stack(task.top + target.room) + task.top);
        task.frame = std::exchange(task.top, task.top + target.room);
      }
      Value* const values = stack_.data() + task.frame;
      task.edge = target.edges.data();
      if (cast) {
        task.edge = &tell_unfolding(target, values, task.scope);
      } else if (!target.is_parallel()) {
        task.edge = &unfold_directly(target, values, task.scope, unfoldings);
      }
      if (!target.is_parallel() || fork(target, task, unfoldings)) continue;
    }
    if (cast) cast->end_arm(*this, agent);
    if (tasks_.empty()) return;
    task = tasks_.back();
    tasks_.pop_back();
  }
}

/// Leaves the first arm in `task`, and the others for later. Returns whether there are any.
inline bool Configuration::fork(const Node& at, Task& task, std::size_t& unfoldings) {
  if (at.kind == Node::Kind::parallel) {
    for (std::size_t arm = at.edges.size(); --arm > 0;)
      tasks_.push_back({&at.edges[arm], task.frame, task.top, task.scope});
    return true;
  }
  return replicate(at, task, unfoldings);
}

bool Configuration::replicate(const Node& at, Task& task, std::size_t& unfoldings) {
  const auto [count, bound] = solve(at.subject, stack_.data() + task.frame);
  check_unfoldings(unfoldings += count, at);
  const std::size_t top = task.top + count * at.frame_size;
  Value* const stack = reserve_stack(top);
  for (std::size_t arm = count; arm-- > 0;) {
    const std::size_t own = task.top + arm * at.frame_size;
    std::copy_n(bound.data() + arm * at.arity, at.arity,
                std::copy_n(stack + task.frame, at.width, stack + own));
    if (arm > 0) tasks_.push_back({task.edge, own, top, task.scope});
  }
  task = {task.edge, task.top, top, task.scope};
  return count > 0;
}

void Configuration::blame_recursion(const Node& at) const {
  throw code_->tree->error(code_->origin(at).place,
                           "unguarded recursion: this unfolds more than 4,000,000 times before any action");
}

[[gnu::noinline]] const Edge& Configuration::unfold_directly(const Node& first, Value* values, ScopeId& scope,
                                                             std::size_t& unfoldings) {
  for (const Node* at = &first;; ++unfoldings) {
    const Edge& edge = unfold(*at, values, scope);
    if (!edge.is_direct) return edge;
    at = &code_->nodes[edge.target];
  }
}

const Edge& Configuration::unfold_other(const Node& at, Value* values, ScopeId& scope) {
  Value* bound = values + at.width;
  switch (at.kind) {
    case Node::Kind::fresh:
      for (std::size_t index = 0; names_ports && index < at.operands.size(); ++index) {
        port_names.push_back(
            {code_->tree->exprs[code_->tree->unindexed(code_->origin(at).values[index])].name,
             static_cast<std::uint32_t>(port_names.size())});
      }
      for (const Operand declared : at.operands) {
        *bound++ = Value::of(Value::Kind::channel, channels.size());
        channels.push_back({none, none, 0, code_->plain(declared, values) == Value::boolean(true)});
      }
      break;
    case Node::Kind::select: {
      const Evaluator::Solutions matched = solve(at.subject, values);
      if (matched.count == 0) return at.edges.back();
      std::ranges::copy(matched.values, bound);
      break;
    }
    case Node::Kind::timer: {
      const std::int64_t left = time_left(at, values);
      if (left > 0) return at.edges[1];
      *bound = Value::small(-left);
      break;
    }
    case Node::Kind::relabel:
      scopes.push_back({std::exchange(scope, static_cast<ScopeId>(scopes.size()))});
      for (std::size_t index = 0; index < at.operands.size(); index += 2) {
        const Value from = evaluate(at.operands[index], values);
        scopes.back().renamings.emplace_back(from, evaluate(at.operands[index + 1], values));
      }
      break;
    default: return enter_behaviour(at, values);
  }
  return at.edges[0];
}

std::int64_t Configuration::time_left(const Node& delay, const Value* values) {
  const Value length = evaluate(delay.subject, values);
  if (!length.is_integer()) blame_value(code_->origin(delay).subject, length, Fault::not_an_integer);
  if (heap.number(length) < 0)
    throw code_->tree->error(code_->origin(delay).place, "a delay cannot be negative");
  return heap.number(length) - values[delay.width - 1].number();
}

/// Rewrites the frame as the behaviour's fields followed by the ports that it may need.
const Edge& Configuration::enter_behaviour(const Node& at, Value* values) {
  const Value behaviour = code_->plain(at.subject, values);
  if (!behaviour.is(Value::Kind::behaviour))
    blame_value(code_->origin(at).subject, behaviour, Fault::not_a_behaviour);
  const std::span<const Value> fields = heap[behaviour.tuple()];
  if (cast) cast->pass_call(*this, behaviour.name(), fields);
  Value* const staged = values + at.width;
  Value* end = std::copy(fields.begin(), fields.end(), staged);
  for (const Operand port : at.operands) *end++ = code_->plain(port, values);
  std::copy(staged, end, values);
  return code_->behaviours[behaviour.name()];
}

}  // namespace ccs::explorer
