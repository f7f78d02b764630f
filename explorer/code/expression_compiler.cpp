// One function of `RoutineCompiler` for each form of expression, pattern and domain.
#include <algorithm>

#include "explorer/code/routine_compiler.hpp"

namespace ccs::explorer {

using namespace syntax;
using semantics::Fault;

namespace {

bool is_arithmetic(Operator op) {
  return (op >= Operator::less && op <= Operator::modulo) || op == Operator::remainder;
}

Operator opposite(Operator ordering) {
  return ordering == Operator::less      ? Operator::at_least
         : ordering == Operator::at_most ? Operator::greater
         : ordering == Operator::greater ? Operator::at_most
                                         : Operator::less;
}

bool has_own_domain(const Tree& tree, ExprId pattern) {
  const Expr& expr = tree.exprs[pattern];
  return std::any_of(expr.operands.begin(), expr.operands.end(), [&](ExprId part) {
    return expr.kind == ExprKind::binding || has_own_domain(tree, part);
  });
}

}  // namespace

/// What takes no instruction.
std::optional<Operand> RoutineCompiler::immediate(ExprId id) {
  const Expr& expr = tree_.exprs[id];
  switch (expr.kind) {
    case ExprKind::variable:
    case ExprKind::local: return find(semantics::variable_name(expr.name));
    case ExprKind::port:
      return code_.free_names.can_be_rebound(expr.name)
                 ? find(semantics::port_name(expr.name))
                 : constant(Value::of(Value::Kind::public_port, expr.name));
    case ExprKind::boolean: return constant(Value::boolean(expr.number != 0));
    case ExprKind::string: return constant(Value::of(Value::Kind::string, expr.name));
    case ExprKind::integer:
      if (Value::is_small(expr.number)) return constant(Value::small(expr.number));
      break;
    case ExprKind::apply:
      if (known_constants_.contains(expr.name)) return constant(known_constants_.at(expr.name));
      break;
    case ExprKind::construct:
    case ExprKind::behaviour:
      if (!expr.operands.empty()) break;
      return constant(Value::compound(
          expr.kind == ExprKind::construct ? Value::Kind::data : Value::Kind::behaviour, expr.name, 0));
    default: break;
  }
  return std::nullopt;
}

/// The value of arithmetic on constants, such as `N - 1`.
std::optional<std::int64_t> RoutineCompiler::folded(ExprId id) const {
  const Expr& expr = tree_.exprs[id];
  if (expr.kind == ExprKind::integer) return expr.number;
  if (expr.kind == ExprKind::apply) {
    const auto known = known_constants_.find(expr.name);
    if (known != known_constants_.end() && known->second.is(Value::Kind::integer))
      return known->second.number();
  }
  if (expr.kind != ExprKind::operation || !is_arithmetic(expr.op) || semantics::is_ordering(expr.op))
    return std::nullopt;
  const std::optional<std::int64_t> left = folded(expr.operands[0]);
  const std::optional<std::int64_t> right = left ? folded(expr.operands[1]) : std::nullopt;
  std::int64_t result = 0;
  if (!left || !right || semantics::calculate(expr.op, *left, *right, result) != Fault::none)
    return std::nullopt;
  return result;
}

Operand RoutineCompiler::value(ExprId id) {
  if (const std::optional<Operand> plain = immediate(id)) return *plain;
  if (const auto number = folded(id); number && Value::is_small(*number))
    return constant(Value::small(*number));
  const Operand target = fresh();
  compute(id, target);
  return target;
}

std::vector<Operand> RoutineCompiler::values(std::span<const ExprId> ids) {
  std::vector<Operand> operands;
  for (const ExprId id : ids) operands.push_back(value(id));
  return operands;
}

Blame RoutineCompiler::blame_operands(ExprId id, std::span<const Operand> operands) const {
  Blame blame{id};
  for (std::size_t index = 0; index < tree_.exprs[id].operands.size(); ++index)
    blame.culprits.emplace_back(tree_.exprs[id].operands[index], operands[index]);
  return blame;
}

void RoutineCompiler::compute(ExprId id, Operand target) {
  const Expr& expr = tree_.exprs[id];
  const Scope scope = enter();
  if (const std::optional<Operand> plain = immediate(id)) {
    emit({.code = Opcode::move, .target = target.index(), .a = *plain});
  } else if (expr.kind == ExprKind::integer) {
    emit({.code = Opcode::big_integer, .target = target.index(), .detail = id});
  } else if (expr.kind == ExprKind::operation) {
    operation(id, target);
  } else if (expr.kind == ExprKind::loop) {
    loop(id, target);
  } else if (expr.kind == ExprKind::apply) {
    call(id, target);
    if (tree_.function(expr.name).is_type())
      emit({.code = Opcode::as_set, .target = target.index(), .a = target}, {id});
  } else if (expr.kind == ExprKind::select) {
    const std::array subject{value(expr.operands[0])};
    Label done;
    arms(std::span(expr.operands).subspan(1), subject, target, done);
    emit({.code = Opcode::fail, .detail = static_cast<std::uint32_t>(Fault::no_match)},
         {id, {{expr.operands[0], subject[0]}}});
    land(done);
  } else if (expr.kind == ExprKind::construct && expr.name == Symbols::cons) {
    const std::vector<Operand> cell = values(expr.operands);
    emit({.code = Opcode::cons, .target = target.index(), .a = cell[0], .b = cell[1]});
  } else {
    const Opcode code = expr.kind == ExprKind::construct ? Opcode::construct : Opcode::behaviour;
    emit_with({.code = code, .target = target.index(), .detail = expr.name}, values(expr.operands));
  }
  leave(scope);
}

void RoutineCompiler::operation(ExprId id, Operand target) {
  const Expr& expr = tree_.exprs[id];
  if (expr.op <= Operator::logical_not || expr.op == Operator::choose) {
    const bool chooses = expr.op == Operator::choose;
    const auto result = [&](bool truth) {
      chooses ? compute(expr.operands[truth ? 1 : 2], target)
              : void(emit(
                    {.code = Opcode::move, .target = target.index(), .a = constant(Value::boolean(truth))}));
    };
    Label otherwise;
    branch(chooses ? expr.operands[0] : id, false, otherwise, id);
    result(true);
    const Label done{emit({Opcode::jump})};
    land(otherwise);
    result(false);
    land(done);
  } else if (is_domain(expr.op)) {
    emit({.code = Opcode::as_set, .target = target.index(), .a = members(id)}, {id});
  } else if (expr.op == Operator::defined || expr.op == Operator::why) {
    attempt(expr, target);
  } else if (expr.op == Operator::member) {
    membership(expr, target);
  } else {
    expr.op == Operator::update ? updates(id, target) : strict_operation(id, target);
  }
}

void RoutineCompiler::strict_operation(ExprId id, Operand target) {
  const Operator op = tree_.exprs[id].op;
  const std::vector<Operand> operands = values(tree_.exprs[id].operands);
  Instruction step{Opcode::arithmetic, op, target.index()};
  if (op == Operator::negate) {
    step = {Opcode::arithmetic, Operator::subtract, target.index(), constant(Value::small(0)), operands[0]};
  } else if (is_arithmetic(op) || op == Operator::equal || op == Operator::unequal) {
    if (!is_arithmetic(op)) step.code = op == Operator::equal ? Opcode::equal : Opcode::unequal;
    step.a = operands[0];
    step.b = operands[1];
  } else if (op == Operator::index && operands.size() == 2) {
    step = {Opcode::element, op, target.index(), operands[0], operands[1]};
  } else if (op == Operator::head || op == Operator::tail) {
    step = {Opcode::part, op, target.index(), operands[0], {}, op == Operator::head ? 0U : 1U};
  } else {
    step.code = Opcode::built_in;
  }
  emit_with(step, operands, blame_operands(id, operands));
}

/// The list between two updates would stay in the heap for good, so a chain of them is done at once.
void RoutineCompiler::updates(ExprId id, Operand target) {
  std::vector<ExprId> chain;
  for (; tree_.exprs[id].is(Operator::update); id = tree_.exprs[id].operands[0]) chain.push_back(id);
  std::vector<Operand> all{value(id)};
  for (auto update = chain.rbegin(); update != chain.rend(); ++update) {
    const std::vector<ExprId>& parts = tree_.exprs[*update].operands;
    const Operand position = value(parts[1]);
    all.insert(all.end(), {position, value(parts[2])});
    emit({.code = Opcode::check_update, .target = target.index(), .a = all[0], .b = position},
         {*update, {{id, all[0]}, {parts[1], position}}});
  }
  emit_with({Opcode::built_in, Operator::update, target.index()}, all);
}

void RoutineCompiler::membership(const Expr& expr, Operand target) {
  const ExprId domain = expr.operands[1];
  std::vector<Operand> operands{value(expr.operands[0])};
  const ExprId range = as_range(domain);
  if (range == none && !tree_.exprs[domain].is(Operator::set_literal)) {
    operands.push_back(members(domain));
    emit_with({Opcode::built_in, Operator::member, target.index()}, operands,
              {domain, {{domain, operands[1]}}});
    return;
  }
  const ExprId written = range == none ? domain : range;
  for (const Operand operand : values(tree_.exprs[written].operands)) operands.push_back(operand);
  emit_with({.code = range == none ? Opcode::is_one_of : Opcode::is_within, .target = target.index()},
            operands, blame_operands(written, std::span(operands).subspan(1)));
}

void RoutineCompiler::attempt(const Expr& expr, Operand target) {
  const Label failed{emit({.code = Opcode::attempt, .target = target.index()})};
  value(expr.operands[0]);
  emit({.code = Opcode::end_attempt, .target = target.index()});
  land(failed);
  emit({expr.op == Operator::why ? Opcode::explain : Opcode::equal, expr.op, target.index(), target,
        constant(Value::small(0))});
}

void RoutineCompiler::call(ExprId id, Operand target) {
  const Expr& expr = tree_.exprs[id];
  const std::uint32_t callee = routine_of(expr.name);
  std::vector<Operand> arguments = values(expr.operands);
  for (const Symbol name : ports_of(tree_.function(expr.name)))
    arguments.push_back(find(semantics::port_name(name)));
  Label known;
  if (arguments.empty()) known = {emit({.code = Opcode::recall, .target = target.index(), .detail = callee})};
  emit_with({.code = Opcode::call, .target = target.index(), .detail = callee}, arguments,
            blame_operands(id, arguments));
  if (arguments.empty()) emit({.code = Opcode::remember, .a = target, .detail = callee});
  land(known);
}

void RoutineCompiler::branch(ExprId id, bool truth, Label& label, ExprId user) {
  const Expr& expr = tree_.exprs[id];
  const Scope scope = enter();
  if (expr.is(Operator::logical_not)) {
    branch(expr.operands[0], !truth, label, id);
  } else if (expr.is(Operator::logical_and) || expr.is(Operator::logical_or)) {
    const bool deciding = expr.op == Operator::logical_or;
    Label decided;
    branch(expr.operands[0], deciding, deciding == truth ? label : decided, id);
    branch(expr.operands[1], truth, label, id);
    land(decided);
  } else if (expr.is(Operator::equal) || expr.is(Operator::unequal)) {
    const std::vector<Operand> sides = values(expr.operands);
    const bool if_equal = (expr.op == Operator::equal) == truth;
    label.push_back(
        emit({.code = if_equal ? Opcode::if_equal : Opcode::if_unequal, .a = sides[0], .b = sides[1]}));
  } else if (expr.kind == ExprKind::operation && semantics::is_ordering(expr.op)) {
    const std::vector<Operand> sides = values(expr.operands);
    label.push_back(emit({Opcode::if_ordered, truth ? expr.op : opposite(expr.op), 0, sides[0], sides[1]},
                         blame_operands(id, sides)));
  } else {
    const Operand tested = value(id);
    label.push_back(
        emit({.code = truth ? Opcode::if_true : Opcode::if_false, .a = tested}, {user, {{id, tested}}}));
  }
  leave(scope);
}

void RoutineCompiler::guard(ExprId id, Label& otherwise) {
  if (!tree_.is_true(id)) branch(id, false, otherwise, id);
}

void RoutineCompiler::match(ExprId pattern, Operand subject, Label& otherwise) {
  const Expr& expr = tree_.exprs[pattern];
  if (expr.kind == ExprKind::binding) {
    if (expr.name != none) bind(semantics::variable_name(expr.name), subject);
  } else if (expr.kind != ExprKind::construct || expr.operands.empty()) {
    otherwise.push_back(emit({.code = Opcode::if_unequal, .a = subject, .b = value(pattern)}));
  } else {
    std::uint32_t field = fresh(static_cast<std::uint32_t>(expr.operands.size())).index();
    otherwise.push_back(
        emit({.code = Opcode::unless_made_by, .target = field, .a = subject, .detail = expr.name}));
    for (const ExprId part : expr.operands) match(part, {Operand::registers, field++}, otherwise);
  }
}

void RoutineCompiler::arms(std::span<const ExprId> all, std::span<const Operand> subjects,
                           std::optional<Operand> target, Label& done) {
  for (const ExprId id : all) {
    const Expr& arm = tree_.exprs[id];
    const Scope scope = enter();
    Label otherwise;
    for (std::size_t index = 0; index < subjects.size(); ++index)
      match(arm.operands[index], subjects[index], otherwise);
    guard(arm.guard(), otherwise);
    if (target) {
      compute(arm.body(), *target);
      done.push_back(emit({Opcode::jump}));
    } else {
      emit({.code = Opcode::leave, .a = value(arm.body())});
    }
    land(otherwise);
    leave(scope);
  }
}

void RoutineCompiler::loop(ExprId id, Operand target) {
  const Expr& expr = tree_.exprs[id];
  const bool gathers = expr.op == Operator::list_of || expr.op == Operator::set_of;
  if (gathers) emit({.code = Opcode::mark, .target = target.index()});
  std::vector<Loop> loops;
  for (std::size_t index = 0; index < expr.heads().size(); index += 2)
    loops.push_back(open_loop(expr.operands[index], expr.operands[index + 1]));
  repeat_unless(expr.guard(), loops.back());
  if (gathers) {
    emit({.code = Opcode::gather, .a = value(expr.body()), .b = target}, {id});
    close_loops(loops);
    emit({Opcode::collect, expr.op, target.index(), target}, {id});
    return;
  }
  const bool deciding = expr.op == Operator::exists;
  Label decided;
  emit({.code = Opcode::move, .target = target.index(), .a = constant(Value::boolean(deciding))});
  branch(expr.body(), deciding, decided, expr.body());
  close_loops(loops);
  emit({.code = Opcode::move, .target = target.index(), .a = constant(Value::boolean(!deciding))});
  land(decided);
}

RoutineCompiler::Loop RoutineCompiler::open_loop(ExprId domain, ExprId pattern) {
  const ExprId range = as_range(domain);
  const Operand place = fresh(2);
  if (range != none) {
    const std::vector<Operand> ends = values(tree_.exprs[range].operands);
    emit({.code = Opcode::start_range, .target = place.index(), .a = ends[0], .b = ends[1]},
         blame_operands(range, ends));
  } else {
    const Operand all = members(domain);
    emit({.code = Opcode::start_members, .target = place.index(), .a = all}, {domain, {{domain, all}}});
  }
  const Operand member = fresh();
  const std::uint32_t start = emit({.code = range != none ? Opcode::next_number : Opcode::next_member,
                                    .target = member.index(),
                                    .a = place});
  Label otherwise;
  match(pattern, member, otherwise);
  for (const std::uint32_t jump : otherwise) program_.instructions[jump].address = start;
  return start;
}

void RoutineCompiler::repeat_unless(ExprId filter, Loop loop) {
  Label otherwise;
  guard(filter, otherwise);
  for (const std::uint32_t jump : otherwise) program_.instructions[jump].address = loop;
}

void RoutineCompiler::close_loops(std::span<const Loop> loops) {
  for (auto inner = loops.rbegin(); inner != loops.rend(); ++inner) {
    emit({.code = Opcode::jump, .address = *inner});
    land({*inner});
  }
}

/// A type counts only if its ends are plain to see, since they are then worked out anew at each use.
ExprId RoutineCompiler::as_range(ExprId domain) const {
  const Expr& expr = tree_.exprs[domain];
  if (expr.is(Operator::range)) return domain;
  if (expr.kind != ExprKind::apply || tree_.function(expr.name).kind != Function::Kind::type) return none;
  const ExprId body = tree_.exprs[tree_.function(expr.name).rules[0]].body();
  const Expr& range = tree_.exprs[body];
  return range.is(Operator::range) && folded(range.operands[0]) && folded(range.operands[1]) ? body : none;
}

Operand RoutineCompiler::members(ExprId domain) {
  const Expr& expr = tree_.exprs[domain];
  if (expr.is(Operator::product)) {
    std::vector<Operand> columns;
    for (const ExprId part : expr.operands) columns.push_back(members(part));
    return product(expr.name, columns, domain);
  }
  const bool is_type = expr.kind == ExprKind::apply && tree_.function(expr.name).is_type();
  if (!is_type && !expr.is(Operator::range) && !expr.is(Operator::booleans) &&
      !expr.is(Operator::set_literal))
    return value(domain);
  const Operand all = fresh();
  if (is_type) {
    call(domain, all);
  } else if (expr.op == Operator::range) {
    const std::vector<Operand> ends = values(expr.operands);
    emit({.code = Opcode::range, .target = all.index(), .a = ends[0], .b = ends[1]},
         blame_operands(domain, ends));
  } else {
    emit_with({.code = Opcode::distinct, .target = all.index()},
              expr.op == Operator::booleans
                  ? std::vector{constant(Value::boolean(false)), constant(Value::boolean(true))}
                  : values(expr.operands));
  }
  return all;
}

Operand RoutineCompiler::product(Symbol constructor, std::span<const Operand> columns, ExprId origin) {
  const Operand all = fresh();
  emit_with({.code = Opcode::product, .target = all.index(), .detail = constructor}, columns, {origin});
  return all;
}

/// `declared` is the domain of the field that the pattern stands in.
Operand RoutineCompiler::fitting(ExprId pattern, ExprId declared, std::uint32_t ints) {
  const Expr& expr = tree_.exprs[pattern];
  const bool is_fixed = expr.kind != ExprKind::binding && expr.kind != ExprKind::construct;
  if (expr.kind == ExprKind::binding && !expr.operands.empty()) return members(expr.operands[0]);
  // A field of a type without end may still be fixed by the pattern.
  const bool is_endless = declared != none && tree_.exprs[declared].kind == ExprKind::apply &&
                          !tree_.function(tree_.exprs[declared].name).is_finite &&
                          expr.kind == ExprKind::construct;
  if (declared != none && !is_fixed && !is_endless && !has_own_domain(tree_, pattern))
    return members(declared);
  if (expr.kind == ExprKind::construct) {
    std::vector<Operand> columns;
    for (const ExprId part : expr.operands)
      columns.push_back(fitting(part, tree_.constructor(expr.name).domain(columns.size()), ints));
    return product(expr.name, columns, pattern);
  }
  const Operand all = fresh();
  is_fixed ? emit_with({.code = Opcode::distinct, .target = all.index()}, std::array{value(pattern)})
           : emit({Opcode::range, Operator::range, all.index(), Operand::slot(ints), Operand::slot(ints + 1)},
                  {pattern});
  return all;
}

}  // namespace ccs::explorer
