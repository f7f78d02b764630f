// Errors of a model that is being explored, each with the values that caused it.
#include <fmt/format.h>

#include "ccs/syntax/printer.hpp"
#include "explorer/mobile/configuration.hpp"
#include "explorer/mobile/unpacking.hpp"

namespace ccs::explorer {
namespace {

using syntax::ExprId;

struct Culprit {
  ExprId expr;
  Value value;
};

/// "`n` is 0". A literal says nothing about itself, unless there is nothing else to say.
Error with_culprits(const Configuration& state, const Error& error, const std::vector<Culprit>& culprits) {
  constexpr std::size_t longest = 200;
  std::vector<std::string> clauses;
  std::vector<std::string> values;
  for (const auto& [expr, value] : culprits) {
    const std::string text = shortened(syntax::print_expr(*state.code().tree, expr), longest);
    values.push_back(shortened(to_string(unpack_start(state, value)), longest));
    if (text != values.back()) clauses.push_back(fmt::format("`{}` is {}", text, values.back()));
  }
  return error.with_note(
      clauses.empty()
          ? fmt::format("  the value{} {}", values.size() == 1 ? " is" : "s are", fmt::join(values, " and "))
          : fmt::format("  here {}", fmt::join(clauses, " and ")));
}

}  // namespace

void Configuration::blame_value(ExprId expr, Value value, semantics::Fault fault) const {
  const Error error = code_->tree->error(code_->tree->exprs[expr].place, std::string(describe(fault)));
  throw with_culprits(*this, error, {{expr, value}});
}

void Configuration::blame_computation(Value failed, const Value* values) {
  const Computation& step = failed_step(*code_, failed);
  const syntax::Expr& expr = code_->tree->exprs[step.origin];
  const bool is_logical = step.op == syntax::Operator::logical_and || step.op == syntax::Operator::logical_or;
  std::vector<Culprit> culprits;
  for (std::size_t index = 0; index < step.operands.size(); ++index) {
    const Operand operand = step.operands[index];
    const Value value =
        operand.is_plain() ? code_->plain(operand, values) : compute(*code_, operand, values, heap);
    culprits.push_back({step.kind == syntax::ExprKind::port ? step.origin : expr.operands[index], value});
    // The right side was never looked at.
    if (is_logical && !value.is(Value::Kind::boolean)) break;
  }
  throw with_culprits(*this, code_->tree->error(expr.place, std::string(describe(fault_of(failed)))),
                      culprits);
}

}  // namespace ccs::explorer
