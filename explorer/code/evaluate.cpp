#include "explorer/code/evaluate.hpp"

#include <boost/container/small_vector.hpp>

namespace ccs::explorer {

using semantics::Fault;
using syntax::ExprKind;
using syntax::Operator;
using Kind = Value::Kind;

namespace {

constexpr unsigned fault_bits = 8;

/// A fault travels as a value, since `defined(e)` meets one as a matter of course.
class Evaluator {
 public:
  Evaluator(const Code& code, const Value* frame, Heap& heap) : code_(code), frame_(frame), heap_(heap) {}

  Value value(Operand operand) {
    return operand.is_plain() ? code_.plain(operand, frame_) : computed(code_.computations[operand.index()]);
  }

 private:
  Value computed(const Computation& step) {
    if (step.kind == ExprKind::integer) return heap_.integer(step.number);
    if (step.kind == ExprKind::construct || step.kind == ExprKind::behaviour) return compound(step);
    const Value first = value(step.operands[0]);
    if (step.kind == ExprKind::operation) return operation(step, first);
    return first.is_port() ? first : failure(step, Fault::not_a_port);
  }

  Value compound(const Computation& step) {
    boost::container::small_vector<Value, 8> fields;
    for (const Operand operand : step.operands) {
      if (fields.emplace_back(value(operand)).is(Kind::fault)) return fields.back();
    }
    return Value::compound(step.kind == ExprKind::construct ? Kind::data : Kind::behaviour, step.name,
                           heap_.intern({fields.data(), fields.size()}));
  }

  Value operation(const Computation& step, Value first) {
    if (step.op == Operator::defined) return Value::boolean(!first.is(Kind::fault));
    if (step.op == Operator::why) {
      return Value::of(Kind::string, code_.fault_symbols[static_cast<std::size_t>(fault_of(first))]);
    }
    if (first.is(Kind::fault)) return first;
    switch (step.op) {
      case Operator::logical_or:
      case Operator::logical_and:
      case Operator::logical_not: return logical(step, first);
      case Operator::is_integer: return Value::boolean(first.is_integer());
      case Operator::is_boolean: return Value::boolean(first.is(Kind::boolean));
      case Operator::is_string: return Value::boolean(first.is_string());
      case Operator::is_port: return Value::boolean(first.is_port());
      case Operator::is_agent: return Value::boolean(first.is(Kind::behaviour));
      case Operator::is_atom:
        return Value::boolean(first.is_integer() || first.is_string() || !first.has_fields());
      case Operator::abort:
        throw code_.tree->error(code_.tree->exprs[step.origin].place,
                                first.is(Kind::string) ? code_.symbols[first.index()] : "");
      case Operator::negate: return binary(step, Operator::subtract, Value::small(0), first);
      default: return binary(step, step.op, first, value(step.operands[1]));
    }
  }

  Value logical(const Computation& step, Value first) {
    if (!first.is(Kind::boolean)) return failure(step, Fault::not_a_boolean);
    if (step.op == Operator::logical_not) return Value::boolean(first.number() == 0);
    if (first == Value::boolean(step.op == Operator::logical_or)) return first;
    const Value second = value(step.operands[1]);
    return second.is(Kind::boolean) || second.is(Kind::fault) ? second : failure(step, Fault::not_a_boolean);
  }

  Value joined(const Computation& step, Value left, Value right) {
    std::string text;
    for (const Value part : {left, right}) {
      if (!part.is_string() && !part.is_integer() && !part.is(Kind::boolean))
        return failure(step, Fault::no_text);
      text += part.is_string()    ? heap_.text(part, code_.symbols)
              : part.is_integer() ? std::to_string(heap_.number(part))
                                  : (part.number() != 0 ? "true" : "false");
    }
    return text.size() > semantics::longest_joined_string ? failure(step, Fault::long_string)
                                                          : heap_.string(text, code_.symbols);
  }

  Value binary(const Computation& step, Operator op, Value left, Value right) {
    if (right.is(Kind::fault)) return right;
    if (op == Operator::equal || op == Operator::unequal)
      return Value::boolean((left == right) == (op == Operator::equal));
    if (op == Operator::join) return joined(step, left, right);
    if (!left.is_integer() || !right.is_integer()) return failure(step, Fault::not_an_integer);
    std::int64_t result = 0;
    const Fault fault = semantics::calculate(op, heap_.number(left), heap_.number(right), result);
    if (fault != Fault::none) return failure(step, fault);
    return semantics::is_ordering(op) ? Value::boolean(result != 0) : heap_.integer(result);
  }

  [[nodiscard]] Value failure(const Computation& step, Fault fault) const {
    const auto index = static_cast<std::uint64_t>(&step - code_.computations.data());
    return Value::of(Kind::fault, index << fault_bits | static_cast<std::uint64_t>(fault));
  }

  const Code& code_;
  const Value* frame_;
  Heap& heap_;
};

}  // namespace

Value compute(const Code& code, Operand computation, const Value* frame, Heap& heap) {
  return Evaluator(code, frame, heap).value(computation);
}

Fault fault_of(Value result) {
  return result.is(Kind::fault) ? static_cast<Fault>(result.number() & ((1U << fault_bits) - 1))
                                : Fault::none;
}

const Computation& failed_step(const Code& code, Value result) {
  return code.computations[static_cast<std::size_t>(result.number() >> fault_bits)];
}

}  // namespace ccs::explorer
