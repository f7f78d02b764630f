#include "ccs/semantics/value.hpp"

#include <algorithm>

#include "ccs/semantics/arithmetic.hpp"

namespace ccs::semantics {

using namespace syntax;
using Kind = Value::Kind;

namespace {

struct Failure {
  Fault fault;
  Place place;
};

Fault mismatch(Kind wanted) {
  if (wanted == Kind::integer) return Fault::not_an_integer;
  if (wanted == Kind::boolean) return Fault::not_a_boolean;
  return wanted == Kind::port ? Fault::not_a_port : Fault::not_a_behaviour;
}

Value joined(const Value& left, const Value& right, Place place) {
  std::string text;
  for (const Value* const part : {&left, &right}) {
    if (part->kind != Kind::string && part->kind != Kind::integer && part->kind != Kind::boolean)
      throw Failure{Fault::no_text, place};
    text += part->kind == Kind::string    ? part->text
            : part->kind == Kind::integer ? std::to_string(part->number)
                                          : (part->number != 0 ? "true" : "false");
  }
  if (text.size() > longest_joined_string) throw Failure{Fault::long_string, place};
  return {Kind::string, 0, none, std::move(text)};
}

class Evaluator {
 public:
  Evaluator(const Tree& tree, const Environment& environment) : tree_(tree), environment_(environment) {}

  [[nodiscard]] Value value(ExprId id) const {
    const Expr& expr = tree_.exprs[id];
    switch (expr.kind) {
      case ExprKind::integer: return Value::integer(expr.number);
      case ExprKind::boolean: return Value::boolean(expr.number != 0);
      case ExprKind::string: return {Kind::string, 0, none, tree_.symbols[expr.name]};
      case ExprKind::variable: return environment_.at(variable_name(expr.name));
      case ExprKind::port: return port(expr.name);
      case ExprKind::construct: return compound(Kind::data, expr);
      case ExprKind::behaviour: return compound(Kind::behaviour, expr);
      default: return operation(expr);
    }
  }

  [[nodiscard]] Value typed(ExprId id, Kind wanted, Place user) const {
    Value result = value(id);
    if (result.kind != wanted) throw Failure{mismatch(wanted), user};
    return result;
  }

 private:
  [[nodiscard]] Value port(Symbol name) const {
    const auto bound = environment_.find(port_name(name));
    return bound == environment_.end() ? Value::port(name) : bound->second;
  }

  [[nodiscard]] Value compound(Kind kind, const Expr& expr) const {
    Value result{kind, 0, expr.name};
    for (const ExprId operand : expr.operands) {
      result.height = std::max(result.height, result.fields.emplace_back(value(operand)).height + 1);
    }
    if (result.height > max_nesting) throw tree_.error(expr.place, "this value nests too deep to write out");
    return result;
  }

  [[nodiscard]] Fault fault_in(ExprId id) const {
    try {
      static_cast<void>(value(id));
      return Fault::none;
    } catch (const Failure& failure) {
      return failure.fault;
    }
  }

  [[nodiscard]] Value operation(const Expr& expr) const {
    const ExprId left = expr.operands.front();
    const ExprId right = expr.operands.back();
    const auto truth = [&](ExprId id) { return typed(id, Kind::boolean, expr.place).number != 0; };
    switch (expr.op) {
      case Operator::logical_or: return Value::boolean(truth(left) || truth(right));
      case Operator::logical_and: return Value::boolean(truth(left) && truth(right));
      case Operator::logical_not: return Value::boolean(!truth(left));
      case Operator::is_integer: return Value::boolean(value(left).kind == Kind::integer);
      case Operator::is_boolean: return Value::boolean(value(left).kind == Kind::boolean);
      case Operator::is_string: return Value::boolean(value(left).kind == Kind::string);
      case Operator::is_port: return Value::boolean(value(left).kind == Kind::port);
      case Operator::is_agent: return Value::boolean(value(left).kind == Kind::behaviour);
      case Operator::is_atom: return Value::boolean(value(left).fields.empty());
      case Operator::defined: return Value::boolean(fault_in(left) == Fault::none);
      case Operator::why: return {Kind::string, 0, none, std::string(describe(fault_in(left)))};
      case Operator::abort: throw tree_.error(expr.place, value(left).text);
      case Operator::join: return joined(value(left), value(right), expr.place);
      case Operator::negate: return binary(Operator::subtract, Value::integer(0), right, expr.place);
      default: return binary(expr.op, value(left), right, expr.place);
    }
  }

  [[nodiscard]] Value binary(Operator op, const Value& left, ExprId right_operand, Place place) const {
    const Value right = value(right_operand);
    if (op == Operator::equal || op == Operator::unequal) {
      return Value::boolean((left == right) == (op == Operator::equal));
    }
    if (left.kind != Kind::integer || right.kind != Kind::integer)
      throw Failure{Fault::not_an_integer, place};
    std::int64_t result = 0;
    if (const Fault fault = calculate(op, left.number, right.number, result); fault != Fault::none) {
      throw Failure{fault, place};
    }
    return is_ordering(op) ? Value::boolean(result != 0) : Value::integer(result);
  }

  const Tree& tree_;
  const Environment& environment_;
};

template <typename Evaluate>
Value reporting_failure(const Tree& tree, Evaluate evaluate) {
  try {
    return evaluate();
  } catch (const Failure& failure) {
    throw tree.error(failure.place, std::string(describe(failure.fault)));
  }
}

}  // namespace

bool Value::operator==(const Value& other) const {
  return kind == other.kind && number == other.number && name == other.name && text == other.text &&
         fields == other.fields;
}

Value evaluate(const Tree& tree, ExprId expr, const Environment& environment) {
  return reporting_failure(tree, [&] { return Evaluator(tree, environment).value(expr); });
}

Value evaluate(const Tree& tree, ExprId expr, const Environment& environment, Kind kind) {
  return reporting_failure(
      tree, [&] { return Evaluator(tree, environment).typed(expr, kind, tree.exprs[expr].place); });
}

}  // namespace ccs::semantics
