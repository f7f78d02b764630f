#include "ccs/semantics/interpreter.hpp"

#include <algorithm>

namespace ccs::semantics {

using namespace syntax;
using Kind = Value::Kind;

namespace {

/// Half of the smallest stack that a thread has here. The rest is for one more body, and for deep values.
constexpr std::uintptr_t most_stack_bytes = 2 << 20;

std::uintptr_t stack_position() { return reinterpret_cast<std::uintptr_t>(__builtin_frame_address(0)); }

Fault mismatch(Kind wanted) {
  if (wanted == Kind::integer) return Fault::not_an_integer;
  if (wanted == Kind::boolean) return Fault::not_a_boolean;
  return wanted == Kind::port ? Fault::not_a_port : Fault::not_a_behaviour;
}

/// A function sees its caller's ports, and none of its variables.
Environment only_ports(const Environment& environment, const Function& callee) {
  Environment ports;
  if (callee.mentions.empty()) return ports;
  std::ranges::copy_if(environment, std::inserter(ports, ports.end()),
                       [](const auto& entry) { return !is_variable(entry.first); });
  return ports;
}

}  // namespace

template <typename Work>
auto Interpreter::reporting(Work work) {
  stack_start_ = stack_position();
  try {
    return work();
  } catch (const Failure& failure) {
    throw tree_.error(failure.place, std::string(describe(failure.fault)));
  }
}

Value Interpreter::value(ExprId expr, const Environment& environment) {
  return reporting([&] { return evaluate(expr, environment); });
}

Value Interpreter::value(ExprId expr, const Environment& environment, Kind kind) {
  return reporting([&] { return typed(expr, environment, kind, tree_.exprs[expr].place); });
}

std::vector<Value> Interpreter::members(ExprId domain, const Environment& environment) {
  return reporting([&] { return listed(domain, environment); });
}

std::optional<Environment> Interpreter::match(std::span<const ExprId> patterns, std::span<const Value> values,
                                              ExprId guard, const Environment& environment) {
  return reporting([&]() -> std::optional<Environment> {
    Environment inner = environment;
    for (std::size_t index = 0; index < patterns.size(); ++index) {
      if (!bind(patterns[index], values[index], inner)) return std::nullopt;
    }
    return holds(guard, inner) ? std::optional(std::move(inner)) : std::nullopt;
  });
}

void Interpreter::for_each_binding(const Generators& generators, const Environment& environment,
                                   const std::function<void(const Environment&)>& visit) {
  reporting([&] {
    return bind_each(generators.heads, generators.filter, environment, [&](const Environment& inner) {
      const std::uintptr_t start = stack_start_;
      visit(inner);
      stack_start_ = start;
      return true;
    });
  });
}

void Interpreter::check_stack(Place place) const {
  if (stack_start_ - stack_position() > most_stack_bytes)
    throw tree_.error(place, "these calls nest too deep to work out here; does the recursion end?");
}

Value Interpreter::evaluate(ExprId id, const Environment& environment) {
  const Expr& expr = tree_.exprs[id];
  pacer_.tick(16);
  switch (expr.kind) {
    case ExprKind::integer: return Value::integer(expr.number);
    case ExprKind::boolean: return Value::boolean(expr.number != 0);
    case ExprKind::string: return {Kind::string, 0, none, tree_.symbols[expr.name]};
    case ExprKind::variable:
    case ExprKind::local: return environment.at(variable_name(expr.name));
    case ExprKind::port: {
      const auto bound = environment.find(port_name(expr.name));
      return bound == environment.end() ? Value::port(expr.name) : bound->second;
    }
    case ExprKind::construct:
    case ExprKind::behaviour:
      return Operations(tree_, expr.place)
          .compound(expr.kind == ExprKind::construct ? Kind::data : Kind::behaviour, expr.name,
                    evaluate_all(expr.operands, environment));
    case ExprKind::apply: return apply(id, environment);
    case ExprKind::select:
      return first_arm(std::span(expr.operands).subspan(1),
                       evaluate_all(std::span(expr.operands).first(1), environment), environment, expr.place);
    case ExprKind::loop: return loop(expr, environment);
    default: return operation(id, environment);
  }
}

Value Interpreter::typed(ExprId id, const Environment& environment, Kind wanted, Place user) {
  Value result = evaluate(id, environment);
  if (result.kind != wanted) throw Failure{mismatch(wanted), user};
  return result;
}

std::vector<Value> Interpreter::evaluate_all(std::span<const ExprId> ids, const Environment& environment) {
  std::vector<Value> values;
  for (const ExprId id : ids) values.push_back(evaluate(id, environment));
  return values;
}

Fault Interpreter::fault_in(ExprId id, const Environment& environment) {
  try {
    evaluate(id, environment);
    return Fault::none;
  } catch (const Failure& failure) {
    return failure.fault;
  }
}

Value Interpreter::operation(ExprId id, const Environment& environment) {
  const Expr& expr = tree_.exprs[id];
  const auto truth = [&](std::size_t side) {
    return typed(expr.operands[side], environment, Kind::boolean, expr.place).number != 0;
  };
  if (is_domain(expr.op)) return Operations(tree_, expr.place).set(listed(id, environment));
  switch (expr.op) {
    case Operator::logical_or: return Value::boolean(truth(0) || truth(1));
    case Operator::logical_and: return Value::boolean(truth(0) && truth(1));
    case Operator::logical_not: return Value::boolean(!truth(0));
    case Operator::choose: return evaluate(expr.operands[truth(0) ? 1 : 2], environment);
    case Operator::defined: return Value::boolean(fault_in(expr.operands[0], environment) == Fault::none);
    case Operator::why:
      return {Kind::string, 0, none, std::string(describe(fault_in(expr.operands[0], environment)))};
    case Operator::member: return membership(expr, environment);
    default: return Operations(tree_, expr.place).apply(expr.op, evaluate_all(expr.operands, environment));
  }
}

Value Interpreter::membership(const Expr& expr, const Environment& environment) {
  const Value sought = evaluate(expr.operands[0], environment);
  const Expr& domain = tree_.exprs[expr.operands[1]];
  if (domain.is(Operator::range)) {
    const auto [low, high] =
        Operations(tree_, domain.place).bounds(evaluate_all(domain.operands, environment));
    return Value::boolean(sought.kind == Kind::integer && low <= sought.number && sought.number <= high);
  }
  return Value::boolean(std::ranges::count(listed(expr.operands[1], environment), sought) > 0);
}

Value Interpreter::apply(ExprId id, const Environment& environment) {
  const Expr& expr = tree_.exprs[id];
  const Function& callee = tree_.function(expr.name);
  check_stack(expr.place);
  if (const auto known = constants_.find(expr.name); known != constants_.end()) return known->second;
  Value result = callee.is_type() ? Operations(tree_, expr.place).set(listed(id, environment))
                                  : first_arm(callee.rules, evaluate_all(expr.operands, environment),
                                              only_ports(environment, callee), expr.place);
  if (callee.arity == 0 && callee.mentions.empty()) constants_.emplace(expr.name, result);
  return result;
}

Value Interpreter::first_arm(std::span<const ExprId> arms, std::span<const Value> values,
                             const Environment& environment, Place place) {
  for (const ExprId id : arms) {
    const Expr& arm = tree_.exprs[id];
    Environment inner = environment;
    std::size_t matched = 0;
    while (matched < values.size() && bind(arm.operands[matched], values[matched], inner)) ++matched;
    if (matched == values.size() && holds(arm.guard(), inner)) return evaluate(arm.body(), inner);
  }
  throw Failure{Fault::no_match, place};
}

bool Interpreter::bind(ExprId pattern, const Value& value, Environment& environment) {
  const Expr& expr = tree_.exprs[pattern];
  if (expr.kind == ExprKind::binding) {
    if (expr.name != none) environment[variable_name(expr.name)] = value;
    return true;
  }
  if (expr.kind != ExprKind::construct) return value == evaluate(pattern, environment);
  if (value.kind != Kind::data || value.name != expr.name) return false;
  for (std::size_t index = 0; index < expr.operands.size(); ++index) {
    if (!bind(expr.operands[index], value.fields[index], environment)) return false;
  }
  return true;
}

bool Interpreter::holds(ExprId guard, const Environment& environment) {
  return guard == none || typed(guard, environment, Kind::boolean, tree_.exprs[guard].place).number != 0;
}

Value Interpreter::loop(const Expr& expr, const Environment& environment) {
  if (expr.op == Operator::for_all || expr.op == Operator::exists) {
    const bool is_universal = expr.op == Operator::for_all;
    const bool ran_through =
        bind_each(expr.heads(), expr.guard(), environment,
                  [&](const Environment& inner) { return holds(expr.body(), inner) == is_universal; });
    return Value::boolean(ran_through == is_universal);
  }
  const Operations make(tree_, expr.place);
  std::vector<Value> elements;
  bind_each(expr.heads(), expr.guard(), environment, [&](const Environment& inner) {
    elements.push_back(evaluate(expr.body(), inner));
    make.check_count(elements.size());
    return true;
  });
  return expr.op == Operator::list_of ? make.list(std::move(elements)) : make.set(std::move(elements));
}

bool Interpreter::bind_each(std::span<const ExprId> heads, ExprId filter, const Environment& environment,
                            const Visit& visit) {
  if (heads.empty()) return !holds(filter, environment) || visit(environment);
  for (const Value& member : listed(heads[0], environment)) {
    pacer_.tick(16);
    Environment inner = environment;
    if (bind(heads[1], member, inner) && !bind_each(heads.subspan(2), filter, inner, visit)) return false;
  }
  return true;
}

std::vector<Value> Interpreter::listed(ExprId domain, const Environment& environment) {
  const Expr& expr = tree_.exprs[domain];
  const Operations make(tree_, expr.place);
  std::vector<Value> all;
  if (expr.kind == ExprKind::apply && tree_.function(expr.name).is_type()) {
    const Function& type = tree_.function(expr.name);
    check_stack(expr.place);
    if (!type.is_finite) throw Failure{Fault::endless_domain, expr.place};
    if (!type.rules.empty()) return listed(tree_.exprs[type.rules[0]].body(), only_ports(environment, type));
    for (const Symbol name : type.constructors)
      add_product(name, tree_.constructor(name).domains, {}, expr.place, all);
  } else if (expr.is(Operator::product)) {
    add_product(expr.name, expr.operands, environment, expr.place, all);
  } else if (expr.is(Operator::booleans)) {
    all = {Value::boolean(false), Value::boolean(true)};
  } else if (expr.is(Operator::range)) {
    all = make.range(evaluate_all(expr.operands, environment));
  } else if (expr.is(Operator::set_literal)) {
    all = make.distinct(evaluate_all(expr.operands, environment));
  } else {
    all = make.elements(evaluate(domain, environment));
  }
  return all;
}

void Interpreter::add_product(Symbol constructor, std::span<const ExprId> domains,
                              const Environment& environment, Place place, std::vector<Value>& all) {
  const Operations make(tree_, place);
  std::vector<std::vector<Value>> rows(1);
  for (const ExprId domain : domains) {
    const std::vector<Value> column = listed(domain, environment);
    make.check_count(all.size() + rows.size() * column.size());
    for (const std::vector<Value>& row : std::exchange(rows, {})) {
      pacer_.tick(16 * column.size());
      for (const Value& member : column) rows.emplace_back(row).push_back(member);
    }
  }
  for (std::vector<Value>& row : rows) all.push_back(make.compound(Kind::data, constructor, std::move(row)));
}

}  // namespace ccs::semantics
