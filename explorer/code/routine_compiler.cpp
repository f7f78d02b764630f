#include "explorer/code/routine_compiler.hpp"

#include "explorer/code/evaluator.hpp"

namespace ccs::explorer {

using namespace syntax;
using semantics::Fault;

RoutineCompiler::RoutineCompiler(Code& code) : code_(code), tree_(*code.tree), program_(code.program) {
  fold_constants();
}

/// A constant that goes wrong or takes long is left to the search, which has a trace and a time limit.
void RoutineCompiler::fold_constants() {
  constexpr std::size_t most_work = 20'000'000;
  std::vector<std::pair<Symbol, std::uint32_t>> constants;
  for (const Function& function : tree_.functions) {
    if (function.arity == 0 && !function.is_type() && function.mentions.empty())
      constants.emplace_back(function.name, routine_of(function.name));
  }
  if (constants.empty()) return;
  finish();
  Heap heap;
  Evaluator evaluator(code_, no_limits, most_work);
  for (const auto& constant : constants) {
    within_limits([&] {
      try {
        const Value result = evaluator.compute({Operand::routines, constant.second}, nullptr, heap);
        heap.remember(constant.second, result);
        if (!result.has_fields()) known_constants_.emplace(constant.first, result);
      } catch (const Breakdown&) {
        return;
      } catch (const Error&) {
        return;
      }
    });
  }
  program_ = {};
  function_routines_.clear();
}

template <typename Body>
Operand RoutineCompiler::routine(const Slots& slots, Body body) {
  const auto entry = static_cast<std::uint32_t>(program_.instructions.size());
  slots_ = &slots;
  most_registers_ = 0;
  emit({.code = Opcode::leave, .a = body()});
  leave({0, 0});
  program_.routines.push_back({entry, most_registers_});
  return {Operand::routines, static_cast<std::uint32_t>(program_.routines.size() - 1)};
}

Operand RoutineCompiler::constant(Value value) {
  const auto [entry, added] = constant_index_.try_emplace(value.bits(), code_.constants.size());
  if (added) code_.constants.push_back(value);
  return {Operand::constants, entry->second};
}

Operand RoutineCompiler::operand(ExprId id, const Slots& slots) {
  slots_ = &slots;
  if (const std::optional<Operand> plain = immediate(id)) return *plain;
  const Operand made = routine(slots, [&] { return value(id); });
  Routine& written = program_.routines.back();
  const Opcode first = program_.instructions[written.entry].code;
  written.is_one_step = program_.instructions.size() == written.entry + 2 && first >= Opcode::arithmetic &&
                        first <= Opcode::part;
  return made;
}

Operand RoutineCompiler::port(ExprId id, const Slots& slots) {
  if (tree_.exprs[id].kind == ExprKind::port) return operand(id, slots);
  return routine(slots, [&] {
    const Operand named = value(id);
    const Operand result = fresh();
    emit({.code = Opcode::check_port, .target = result.index(), .a = named}, {id, {{id, named}}});
    return result;
  });
}

Operand RoutineCompiler::replication(std::span<const Term* const> terms, const Slots& slots) {
  return routine(slots, [&] {
    std::vector<Loop> loops;
    std::vector<Operand> variables;
    for (const Term* term : terms) {
      loops.push_back(open_loop(term->subject, term->patterns[0]));
      repeat_unless(term->guard, loops.back());
      for (const Binder& binder : term->binders)
        variables.push_back(find(semantics::variable_name(binder.name)));
    }
    emit_with({Opcode::yield}, variables, {terms[0]->subject});
    close_loops(loops);
    return constant({});
  });
}

Operand RoutineCompiler::selection(const Term& term, const Slots& slots) {
  return routine(slots, [&] {
    Label otherwise;
    match(term.patterns[0], value(term.subject), otherwise);
    yield_if_guard_holds(term, otherwise);
    return constant({});
  });
}

Operand RoutineCompiler::reception(const Term& input, std::uint32_t first_received, const Slots& slots) {
  return routine(slots, [&] {
    Label otherwise;
    for (std::uint32_t index = 0; index < input.width(); ++index) {
      const Operand received = Operand::slot(first_received + index);
      input.patterns.empty() ? bind(semantics::variable_name(input.binders[index].name), received)
                             : match(input.patterns[index], received, otherwise);
    }
    yield_if_guard_holds(input, otherwise);
    return constant({});
  });
}

void RoutineCompiler::yield_if_guard_holds(const Term& term, Label& otherwise) {
  guard(term.guard, otherwise);
  std::vector<Operand> variables;
  for (const Binder& binder : term.binders) variables.push_back(find(semantics::variable_name(binder.name)));
  emit_with({Opcode::yield}, variables);
  land(otherwise);
}

Operand RoutineCompiler::receivable(ExprId pattern, std::uint32_t ints, const Slots& slots) {
  return routine(slots, [&] {
    const Operand all = fitting(pattern, none, ints);
    const Operand place = fresh(2);
    const std::array member{fresh()};
    emit({.code = Opcode::start_members, .target = place.index(), .a = all}, {pattern, {{pattern, all}}});
    const std::uint32_t start = emit({.code = Opcode::next_member, .target = member[0].index(), .a = place});
    emit_with({Opcode::yield}, member, {pattern});
    close_loops(std::array{start});
    return constant({});
  });
}

std::uint32_t RoutineCompiler::routine_of(Symbol function) {
  const auto [entry, is_new] = function_routines_.try_emplace(function, program_.routines.size());
  if (is_new) {
    program_.routines.emplace_back();
    uncompiled_.push_back(function);
  }
  return entry->second;
}

void RoutineCompiler::finish() {
  while (!uncompiled_.empty()) {
    const Symbol name = uncompiled_.back();
    uncompiled_.pop_back();
    const auto entry = static_cast<std::uint32_t>(program_.instructions.size());
    most_registers_ = 0;
    compile_function(tree_.function(name));
    leave({0, 0});
    program_.routines[function_routines_.at(name)] = {entry, most_registers_};
  }
}

/// Its first registers hold its arguments, and then the ports that it mentions. A type gives its members.
void RoutineCompiler::compile_function(const Function& function) {
  std::vector<Operand> arguments;
  while (arguments.size() < function.arity) arguments.push_back(fresh());
  for (const Symbol name : ports_of(function)) bind(semantics::port_name(name), fresh());
  if (!function.is_type()) {
    Label unused;
    arms(function.rules, arguments, std::nullopt, unused);
    emit({.code = Opcode::fail, .detail = static_cast<std::uint32_t>(Fault::no_match)});
  } else if (!function.is_finite) {
    emit({.code = Opcode::fail, .detail = static_cast<std::uint32_t>(Fault::endless_domain)});
  } else if (!function.rules.empty()) {
    emit({.code = Opcode::leave, .a = members(tree_.exprs[function.rules[0]].body())});
  } else {
    std::vector<Operand> alternatives;
    for (const Symbol name : function.constructors) {
      std::vector<Operand> columns;
      for (const ExprId domain : tree_.constructor(name).domains) columns.push_back(members(domain));
      alternatives.push_back(product(name, columns, none));
    }
    const Operand all = fresh();
    emit_with({.code = Opcode::chain, .target = all.index()}, alternatives);
    emit({.code = Opcode::leave, .a = all});
  }
}

std::vector<Symbol> RoutineCompiler::ports_of(const Function& function) const {
  std::vector<Symbol> ports;
  for (const ExprId id : function.mentions) {
    const Expr& mention = tree_.exprs[id];
    if (mention.kind == ExprKind::port && code_.free_names.can_be_rebound(mention.name))
      ports.push_back(mention.name);
  }
  return ports;
}

std::uint32_t RoutineCompiler::emit(Instruction step, Blame blame) {
  program_.instructions.push_back(step);
  program_.blames.push_back(std::move(blame));
  return static_cast<std::uint32_t>(program_.instructions.size() - 1);
}

std::uint32_t RoutineCompiler::emit_with(Instruction step, std::span<const Operand> list, Blame blame) {
  step.list = static_cast<std::uint32_t>(program_.lists.size());
  step.list_size = static_cast<std::uint32_t>(list.size());
  program_.lists.insert(program_.lists.end(), list.begin(), list.end());
  return emit(step, std::move(blame));
}

void RoutineCompiler::land(const Label& label) {
  for (const std::uint32_t jump : label)
    program_.instructions[jump].address = static_cast<std::uint32_t>(program_.instructions.size());
}

Operand RoutineCompiler::fresh(std::uint32_t count) {
  const Operand first(Operand::registers, next_register_);
  most_registers_ = std::max(most_registers_, next_register_ += count);
  return first;
}

void RoutineCompiler::leave(Scope scope) {
  next_register_ = scope.registers;
  for (; bound_.size() > scope.names; bound_.pop_back()) names_[bound_.back()].pop_back();
}

void RoutineCompiler::bind(semantics::Name name, Operand value) {
  names_[name].push_back(value);
  bound_.push_back(name);
}

Operand RoutineCompiler::find(semantics::Name name) {
  const auto found = bound_.empty() ? names_.end() : names_.find(name);
  return found != names_.end() && !found->second.empty() ? found->second.back() : (*slots_)(name);
}

}  // namespace ccs::explorer
