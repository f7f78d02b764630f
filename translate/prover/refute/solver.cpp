#include "translate/prover/refute/solver.hpp"

#include <z3++.h>

#include <limits>

namespace ccs::prover::refute {

using translate::core::Primitive;

namespace {

constexpr unsigned work_for_a_question = 100'000;

/// Z3 keeps a remainder positive, where the language rounds down.
z3::expr quotient(const z3::expr& left, const z3::expr& right) {
  return z3::ite(right > 0, left / right, -left / -right);
}

z3::expr operate(Primitive operation, const z3::expr& left, const z3::expr& right) {
  switch (operation) {
    case Primitive::add: return left + right;
    case Primitive::multiply: return left * right;
    case Primitive::divide: return quotient(left, right);
    case Primitive::modulo: return left - right * quotient(left, right);
    case Primitive::less: return left < right;
    case Primitive::at_most: return left <= right;
    case Primitive::greater: return left > right;
    case Primitive::at_least: return left >= right;
    case Primitive::equal: return left == right;
    default: return left - right;
  }
}

}  // namespace

Solver::Solver()
    : context_(std::make_unique<z3::context>()),
      solver_(std::make_unique<z3::solver>(*context_, z3::solver::simple())) {
  z3::params settings(*context_);
  settings.set("rlimit", work_for_a_question);
  settings.set("ctrl_c", false);
  // The newer arithmetic does not count its work on products.
  settings.set("arith.solver", 2U);
  solver_->set(settings);
}

Solver::~Solver() = default;

bool Solver::solve(std::span<const Term> terms, std::span<const std::pair<TermId, bool>> path,
                   std::span<Symbol> symbols) {
  z3::context& context = *context_;
  std::vector<z3::expr> unknowns;
  while (unknowns.size() < symbols.size())
    unknowns.push_back(
        context.constant(context.int_symbol(static_cast<int>(unknowns.size())), context.int_sort()));
  std::vector<z3::expr> exprs;
  for (const Term& term : terms) {
    exprs.push_back(term.kind == Term::Kind::constant ? context.int_val(term.left)
                    : term.kind == Term::Kind::symbol
                        ? unknowns[term.left]
                        : operate(term.operation, exprs[term.left], exprs[term.right]));
  }
  const auto holds_within = [&](std::int64_t most) {
    solver_->push();
    for (const auto& [comparison, truth] : path) solver_->add(truth ? exprs[comparison] : !exprs[comparison]);
    for (std::size_t index = 0; index < symbols.size(); ++index) {
      const Symbol& symbol = symbols[index];
      solver_->add(unknowns[index] >= context.int_val(std::clamp(-most, symbol.low, symbol.high)));
      solver_->add(unknowns[index] <= context.int_val(std::clamp(most, symbol.low, symbol.high)));
    }
    const bool holds = solver_->check() == z3::sat;
    if (holds) {
      const z3::model model = solver_->get_model();
      for (std::size_t index = 0; index < symbols.size(); ++index)
        symbols[index].value = model.eval(unknowns[index], true).get_numeral_int64();
    }
    solver_->pop();
    return holds;
  };
  const auto largest = [&] {
    std::int64_t found = 0;
    for (const Symbol& symbol : symbols) found = std::max({found, symbol.value, -(symbol.value + 1)});
    return found;
  };
  if (!holds_within(std::numeric_limits<std::int64_t>::max())) return false;
  constexpr std::int64_t small_enough = 4;
  while (largest() > small_enough && holds_within(largest() / 2)) {
  }
  return true;
}

}  // namespace ccs::prover::refute
