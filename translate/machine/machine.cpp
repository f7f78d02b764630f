#include "translate/machine/machine.hpp"

#include <algorithm>
#include <utility>

#include "ccs/scheduling/pause_point.hpp"
#include "translate/core/arithmetic.hpp"
#include "translate/core/show.hpp"

namespace ccs::translate::machine {

using core::Primitive;
using Kind = Node::Kind;

namespace {

constexpr std::size_t time_slice = 512;

Object boolean(bool truth) { return {Object::Kind::boolean, 0, truth ? 1 : 0}; }

[[gnu::noinline]] std::string show(const Code& code, const State& state, CellId root) {
  return core::show(code.program, root, [&](CellId cell) -> core::ValueView {
    const Object& value = state.cells[cell];
    const auto kind = static_cast<core::ValueView::Kind>(value.kind);
    if (value.kind != Object::Kind::data) return {kind, value.payload};
    return {kind, value.tag, std::span(state.slots.data() + value.payload, code.field_count(value))};
  });
}

}  // namespace

void Machine::start() {
  const CellId root = state.new_cell({Object::Kind::thunk, code_.bodies[0],
                                      state.new_environment(code_.nodes[code_.bodies[0]].environment_size)});
  Thread& thread = state.threads[state.ready.emplace_back(state.new_thread(0, 0))];
  finish(thread, 0, root);
}

[[gnu::noinline]] Machine::Mode Machine::finish(Thread& thread, NodeId node, CellId cell) {
  thread.stack.insert(thread.stack.end(), {{Frame::Kind::finish, node, cell}, {Frame::Kind::force_parts}});
  return demand(thread, cell);
}

bool Machine::is_choice(std::size_t position) const {
  return code_.nodes[state.threads[state.deciding[position]].node].kind == Kind::choice;
}

bool Machine::is_open(std::size_t position, std::size_t way) const {
  const Thread& thread = state.threads[state.deciding[position]];
  return is_choice(position) ||
         state.cells[state.slots[thread.environment + code_.nodes[thread.node].slots[way]]].is_value();
}

void Machine::decide(std::size_t position, std::size_t way) {
  Thread& thread = state.threads[state.ready.emplace_back(state.deciding[position])];
  thread.node = code_.nodes[thread.node].parts[way];
  state.deciding.erase(state.deciding.begin() + static_cast<std::ptrdiff_t>(position));
}

std::size_t Machine::open_decisions(bool with_choices) const {
  std::size_t open = 0;
  for (std::size_t position = 0; position < state.deciding.size(); ++position) {
    if (is_choice(position) ? with_choices : is_open(position, 0) || is_open(position, 1)) ++open;
  }
  return open;
}

std::size_t Machine::run(std::size_t fuel, std::size_t hurried_fuel, RaceLimit& race_limit,
                         bool counts_choices) {
  const auto older = static_cast<std::ptrdiff_t>(state.deciding.size());
  std::size_t steps = 0;
  while (steps < (state.deciding.empty() ? fuel : hurried_fuel) && !state.ready.empty() && !result) {
    const ThreadId id = state.ready.front();
    state.ready.pop_front();
    steps += run_thread(id, time_slice);
    if (race_limit.is_exceeded(state.deciding.size(), [&] { return open_decisions(counts_choices); })) break;
  }
  trail_ = 0;
  std::size_t seeking = 0;
  for (PausePoint pause_point(time_slice); !state.ready.empty() && !result && !race_limit.was_exceeded();
       ++seeking) {
    const ThreadId id = state.ready.front();
    trail_ = (trail_ << 1U) + mix(state.threads[id].node + 1);
    if (pause_point.is_reached(seeking, trail_)) break;
    state.ready.pop_front();
    steps += run_thread(id, 1);
  }
  // The newest choice is the innermost, where equal outcomes merge soonest.
  std::reverse(state.deciding.begin() + older, state.deciding.end());
  return steps;
}

[[gnu::flatten]] std::size_t Machine::run_thread(ThreadId id, std::size_t fuel) {
  Thread& thread = state.threads[id];
  waits_ = false;
  for (std::size_t steps = 1; steps <= fuel; ++steps) {
    Mode mode = evaluate(id, thread);
    while (mode == Mode::give) mode = give(thread);
    if (mode == Mode::evaluate) continue;
    while (fork_next_operand(thread)) {
    }
    if (!waits_) state.unused_threads.push_back(id);
    return steps;
  }
  state.ready.push_back(id);
  return fuel;
}

inline Machine::Mode Machine::evaluate(ThreadId id, Thread& thread) {
  const Node& node = code_.nodes[thread.node];
  const Environment environment = thread.environment;
  switch (node.kind) {
    case Kind::variable: return enter(id, thread, state.slots[environment + node.slots[0]]);
    case Kind::value: value_ = make(node.delayed[0], environment); return Mode::give;
    case Kind::call: return call(thread, node.index, node, {});
    case Kind::construct:
      value_ = {Object::Kind::data, node.index, cells_for(node, environment, node.delayed.size() + 1, 0)};
      if (node.index == core::reference) state.slots[value_.payload + 1] = state.new_cell({});
      return Mode::give;
    case Kind::let:
      for (const Slot slot : node.slots) state.slots[environment + slot] = state.new_cell({});
      for (std::size_t index = 0; index < node.slots.size(); ++index)
        state.cells[state.slots[environment + node.slots[index]]] = make(node.delayed[index], environment);
      thread.node = node.parts[0];
      return Mode::evaluate;
    case Kind::fork:
      state.slots[environment + node.slots[0]] = fork(node.parts[0], environment);
      thread.node = node.parts[1];
      return Mode::evaluate;
    case Kind::same_cell:
      thread.node =
          node.parts[state.slots[environment + node.slots[0]] == state.slots[environment + node.slots[1]]
                         ? 0
                         : 1];
      return Mode::evaluate;
    case Kind::choice:
    case Kind::race:
      state.deciding.push_back(id);
      waits_ = true;
      return Mode::stop;
    case Kind::bottom: state.spinning = true; return Mode::stop;
    case Kind::fail:
      return node.delayed.empty() ? Mode::stop
                                  : finish(thread, thread.node, cell_for(node.delayed[0], environment));
    default: return descend(id, thread, node);
  }
}

/// The rule Lookup.
inline Machine::Mode Machine::enter(ThreadId id, Thread& thread, CellId cell) {
  Object& object = state.cells[cell];
  if (object.is_value()) {
    value_ = object;
    return Mode::give;
  }
  if (object.kind == Object::Kind::running) {
    thread.next_waiting = std::exchange(object.tag, id);
    waits_ = true;
    return Mode::stop;
  }
  thread.push(Frame::Kind::update, 0, cell);
  thread.node = object.tag;
  thread.environment = static_cast<Environment>(object.payload);
  object = {Object::Kind::running, no_thread};
  return Mode::evaluate;
}

inline Machine::Mode Machine::descend(ThreadId id, Thread& thread, const Node& node) {
  if (const Object* known = known_value(node, 0, thread.environment)) {
    value_ = *known;
    return resume(thread, node);
  }
  thread.push(Frame::Kind::resume, thread.node, thread.environment);
  thread.node = node.operands[0];
  return node.operand_slots[0] == no_slot
             ? Mode::evaluate
             : enter(id, thread, state.slots[thread.environment + node.operand_slots[0]]);
}

inline const Object* Machine::known_value(const Node& node, std::size_t operand,
                                          Environment environment) const {
  if (node.operand_slots[operand] != no_slot) {
    const Object& object = state.cells[state.slots[environment + node.operand_slots[operand]]];
    return object.is_value() ? &object : nullptr;
  }
  const Node& part = code_.nodes[node.operands[operand]];
  return part.kind == Kind::value && part.delayed[0].size == 0 ? &part.delayed[0].object : nullptr;
}

inline Machine::Mode Machine::give(Thread& thread) {
  if (thread.stack.empty()) return Mode::stop;
  const Frame frame = thread.stack.back();
  thread.stack.pop_back();
  thread.forked = std::min(thread.forked, thread.stack.size());
  switch (frame.kind) {
    case Frame::Kind::resume:
      thread.node = frame.node;
      thread.environment = frame.where;
      return resume(thread, code_.nodes[frame.node]);
    case Frame::Kind::update: update(frame.where); return Mode::give;
    case Frame::Kind::operate: return operate(code_.nodes[frame.node], frame.left);
    case Frame::Kind::right_forked:
      thread.stack.push_back({Frame::Kind::operate, frame.node, 0, value_});
      return demand(thread, frame.where);
    case Frame::Kind::force:
      thread.stack.push_back({Frame::Kind::force_parts});
      return demand(thread, frame.where);
    case Frame::Kind::force_parts:
      if (value_.kind != Object::Kind::data || value_.tag == core::reference) return Mode::give;
      for (std::uint32_t field = code_.field_count(value_); field-- > 0;)
        thread.stack.push_back({Frame::Kind::force, 0, state.slots[value_.payload + field]});
      return Mode::give;
    default:
      if (frame.node != 0) return error(code_.nodes[frame.node], show(code_, state, frame.where));
      result = show(code_, state, frame.where);
      return Mode::stop;
  }
}

/// Precondition: `node` is the thread's, and `value_` is its first part's.
inline Machine::Mode Machine::resume(Thread& thread, const Node& node) {
  switch (node.kind) {
    case Kind::binary:
    case Kind::agree:
      if (const Object* right = known_value(node, 1, thread.environment))
        return operate(node, std::exchange(value_, *right));
      thread.push(Frame::Kind::operate, thread.node, 0).left = value_;
      thread.node = node.operands[1];
      return Mode::evaluate;
    case Kind::unary: return operate(node, {});
    case Kind::conditional:
      if (value_.kind != Object::Kind::boolean) return error(node, core::faults::not_a_boolean);
      thread.node = node.parts[value_.payload != 0 ? 1 : 2];
      return Mode::evaluate;
    case Kind::seq: thread.node = node.parts[1]; return Mode::evaluate;
    case Kind::apply:
      if (value_.kind != Object::Kind::closure || code_.program.functions[value_.tag].parameters.size() !=
                                                      code_.field_count(value_) + node.delayed.size()) {
        return error(node, core::faults::not_a_function(node.delayed.size()));
      }
      return call(thread, value_.tag, node, value_);
    default: return inspect(thread, node);
  }
}

inline Machine::Mode Machine::inspect(Thread& thread, const Node& node) {
  const auto fields = static_cast<Environment>(value_.payload);
  if (node.kind == Kind::match_atom) {
    if (value_.kind == Object::Kind::integer) trail_ += static_cast<std::uint64_t>(value_.payload);
    thread.node = node.parts[value_ == code_.nodes[node.parts[3]].delayed[0].object ? 1 : 2];
  } else if (node.kind == Kind::match) {
    const bool matches = value_.is_made_by(node.index);
    for (std::size_t index = 0; matches && index < node.slots.size(); ++index)
      state.slots[thread.environment + node.slots[index]] = state.slots[fields + index];
    thread.node = node.parts[matches ? 1 : 2];
  } else if (node.kind == Kind::select && value_.is_made_by(node.index)) {
    thread.node = Code::demand;
    thread.environment = fields + node.field;
  } else if (node.kind == Kind::select && node.index == core::reference) {
    return error(node, core::faults::not_a_reference);
  } else if (!value_.is_made_by(core::nil) && !value_.is_made_by(core::cons)) {
    return error(node, core::faults::not_a_stream);
  } else {
    value_ = boolean(value_.tag == core::nil);
    return node.kind == Kind::is_nil ? Mode::give : Mode::stop;
  }
  return Mode::evaluate;
}

/// `value_` is the right operand, or the only one.
Machine::Mode Machine::operate(const Node& node, Object left) {
  using semantics::Fault;
  const Object right = value_;
  const auto primitive = static_cast<Primitive>(node.index);
  if (node.kind == Kind::agree) return is_atom(left) && left == right ? Mode::give : Mode::stop;
  if (primitive == Primitive::equal || primitive == Primitive::unequal) {
    if (!is_atom(left) || !is_atom(right)) return error(node, core::faults::not_an_atom);
    trail_ += static_cast<std::uint64_t>(left.payload ^ right.payload);
    value_ = boolean((left == right) == (primitive == Primitive::equal));
  } else if (primitive == Primitive::same_reference) {
    if (!left.is_made_by(core::reference) || !right.is_made_by(core::reference))
      return error(node, core::faults::not_a_reference);
    value_ = boolean(state.slots[left.payload + 1] == state.slots[right.payload + 1]);
  } else if (primitive == Primitive::is_integer) {
    value_ = boolean(right.kind == Object::Kind::integer);
  } else if (primitive == Primitive::invert) {
    if (right.kind != Object::Kind::boolean) return error(node, core::faults::not_a_boolean);
    value_ = boolean(right.payload == 0);
  } else {
    const syntax::Operator op = arithmetic_of(primitive);
    const bool are_integers = left.kind == Object::Kind::integer && right.kind == Object::Kind::integer;
    const Fault fault = are_integers ? semantics::calculate(op, left.payload, right.payload, value_.payload)
                                     : Fault::not_an_integer;
    if (fault != Fault::none) return error(node, describe(fault));
    trail_ += static_cast<std::uint64_t>(left.payload) + static_cast<std::uint64_t>(value_.payload);
    value_.kind = semantics::is_ordering(op) ? Object::Kind::boolean : Object::Kind::integer;
  }
  return Mode::give;
}

/// The rules Unwind and Subst, for all the arguments at once.
inline Machine::Mode Machine::call(Thread& thread, std::uint32_t function, const Node& node,
                                   const Object& closure) {
  const std::uint32_t captured = code_.field_count(closure);
  thread.node = code_.bodies[function];
  thread.environment =
      cells_for(node, thread.environment, code_.nodes[thread.node].environment_size, captured);
  for (std::uint32_t index = 0; index < captured; ++index)
    state.slots[thread.environment + index] = state.slots[closure.payload + index];
  return Mode::evaluate;
}

Machine::Mode Machine::demand(Thread& thread, CellId cell) {
  thread.node = Code::demand;
  thread.environment = state.new_environment(1);
  state.slots[thread.environment] = cell;
  return Mode::evaluate;
}

[[gnu::noinline]] Machine::Mode Machine::error(const Node& node, std::string_view message) {
  errors.emplace_back(node.place, message);
  state.errored = true;
  return Mode::stop;
}

/// The rule Update.
inline void Machine::update(CellId cell) {
  ThreadId waiting = std::exchange(state.cells[cell], value_).tag;
  for (; waiting != no_thread; waiting = state.threads[waiting].next_waiting) state.ready.push_back(waiting);
}

[[gnu::noinline]] CellId Machine::fork(NodeId node, Environment environment) {
  const CellId cell = state.new_cell({Object::Kind::running, no_thread});
  state.threads[state.ready.emplace_back(state.new_thread(node, environment))].stack.push_back(
      {Frame::Kind::update, 0, cell});
  return cell;
}

bool Machine::fork_next_operand(Thread& thread) {
  for (; thread.forked < thread.stack.size(); ++thread.forked) {
    Frame& frame = thread.stack[thread.forked];
    const Node& node = code_.nodes[frame.node];
    if (frame.kind != Frame::Kind::resume || node.kind < Kind::binary ||
        known_value(node, 1, frame.where) != nullptr)
      continue;
    frame = {Frame::Kind::right_forked, frame.node, fork(node.parts[1], frame.where)};
    return true;
  }
  return false;
}

void Machine::fork_one_operand() {
  for (std::size_t index = 0;
       index < state.ready.size() && !fork_next_operand(state.threads[state.ready[index]]);)
    ++index;
}

inline Object Machine::make(const Delayed& delayed, Environment environment) {
  Object object = delayed.object;
  if (delayed.size == 0) return object;
  Environment into = state.new_environment(delayed.size);
  object.payload = into;
  for (const Slot slot : delayed.captures) state.slots[into++] = state.slots[environment + slot];
  return object;
}

inline CellId Machine::cell_for(const Delayed& delayed, Environment environment) {
  return delayed.is_shared ? state.slots[environment + delayed.captures[0]]
                           : state.new_cell(make(delayed, environment));
}

inline Environment Machine::cells_for(const Node& node, Environment from, std::size_t size,
                                      std::size_t first) {
  const Environment start = state.new_environment(size);
  for (const Delayed& argument : node.delayed) {
    const CellId cell = cell_for(argument, from);
    state.slots[start + first++] = cell;
  }
  return start;
}

bool Machine::is_atom(const Object& value) const {
  return value.kind != Object::Kind::closure && code_.field_count(value) == 0;
}

}  // namespace ccs::translate::machine
