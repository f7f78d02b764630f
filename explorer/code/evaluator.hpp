#pragma once

#include <limits>
#include <utility>

#include "ccs/support/budget.hpp"
#include "explorer/code/code.hpp"

namespace ccs::explorer {

inline constexpr Limits no_limits{};

/// A fault that nothing caught.
struct Breakdown {
  struct Culprit {
    syntax::ExprId expr;
    Value value;
  };
  struct Call {
    syntax::ExprId expr;
    std::vector<Value> arguments{};
  };

  std::string message;
  syntax::ExprId origin = none;
  std::vector<Culprit> culprits{};
  /// The function that it happened in, and the outermost that led there if that is another.
  std::vector<Call> calls{};
};

/// A fault stands for anything that needs a closer look.
[[gnu::always_inline]] inline Value small_arithmetic(syntax::Operator op, Value left, Value right) {
  std::int64_t result = 0;
  if (!left.is(Value::Kind::integer) || !right.is(Value::Kind::integer) ||
      semantics::calculate(op, left.number(), right.number(), result) != semantics::Fault::none ||
      !Value::is_small(result))
    return Value::of(Value::Kind::fault);
  return semantics::is_ordering(op) ? Value::boolean(result != 0) : Value::small(result);
}

/// Runs routines. Its functions throw `Breakdown`, `LimitReached`, or the `Error` of `abort`.
class Evaluator {
 public:
  /// Work is counted in calls, rounds of loops and members of collections.
  Evaluator(const Code& code, const Limits& limits,
            std::size_t most_work = std::numeric_limits<std::size_t>::max())
      : code_(&code), limits_(&limits), work_left_(most_work) {}
  /// Nothing lasts from one routine to the next, so a copy takes none of the stacks.
  Evaluator(const Evaluator& other) : Evaluator(*other.code_, *other.limits_) {}
  Evaluator& operator=(const Evaluator& other) {
    if (this != &other) std::tie(code_, limits_) = std::pair(other.code_, other.limits_);
    return *this;
  }
  ~Evaluator() = default;

  Value compute(Operand routine, const Value* frame, Heap& heap) {
    return run(code_->program.routines[routine.index()], frame, heap);
  }
  /// A fault unless the routine is one step that goes well. It is then left to `compute`.
  [[gnu::always_inline]] Value glance(Operand routine, const Value* frame, Heap& heap) const {
    const Routine& called = code_->program.routines[routine.index()];
    if (!called.is_one_step) return Value::of(Value::Kind::fault);
    const Instruction& step = code_->program.instructions[called.entry];
    const Value left = code_->plain(step.a, frame);
    if (step.code == Opcode::part)
      return left.is_cons() ? heap[left.tuple()][step.detail] : Value::of(Value::Kind::fault);
    const Value right = code_->plain(step.b, frame);
    if (step.code == Opcode::arithmetic) return small_arithmetic(step.op, left, right);
    if (step.code == Opcode::cons) return heap.cons(left, right);
    return Value::boolean((left == right) == (step.code == Opcode::equal));
  }

  /// Only the difference between two readings means anything.
  [[nodiscard]] std::size_t work() const { return work_ - work_left_; }

  /// What a routine yields. `values` hold until the next routine runs.
  struct Solutions {
    std::size_t count;
    std::span<const Value> values;
  };
  Solutions solve(Operand routine, const Value* frame, Heap& heap) {
    solutions_.clear();
    solution_count_ = 0;
    compute(routine, frame, heap);
    return {solution_count_, solutions_};
  }

 private:
  class Run;

  struct Caller {
    std::uint32_t address;  ///< of its call
    std::uint32_t base;     ///< its first register
  };
  struct Handler {
    const Instruction* attempt;
    std::size_t callers;
    std::size_t gathered;
    std::uint32_t base;
    std::uint32_t top;
  };

  Value run(const Routine& routine, const Value* frame, Heap& heap);

  const Code* code_;
  const Limits* limits_;
  std::size_t work_left_;
  std::size_t work_ = 0;  ///< since the limits were checked
  std::vector<Value> registers_;
  std::vector<Caller> callers_;
  std::vector<Handler> handlers_;
  std::vector<Value> gathered_;
  std::vector<Value> operands_;
  std::vector<Value> scratch_;
  std::vector<Value> solutions_;
  std::size_t solution_count_ = 0;
};

}  // namespace ccs::explorer
