#include "translate/core/choices.hpp"

namespace ccs::translate::core {

using Kind = Expr::Kind;

std::optional<std::vector<const Expr*>> one_off_choices(const Program& program) {
  std::size_t choice_count = 0;
  bool races = false;
  // The main expression is entered once, and a closure any number of times.
  std::vector<std::size_t> entries(program.functions.size());
  entries[0] = 1;
  for (const Function& function : program.functions) {
    for_each_within(function.body, [&](const Expr& expr) {
      if (expr.kind == Kind::choice) ++choice_count;
      if (expr.kind == Kind::call) ++entries[expr.index];
      if (expr.kind == Kind::closure) entries[expr.index] += 2;
      races = races || expr.kind == Kind::amb || expr.kind == Kind::par || expr.kind == Kind::pcond;
    });
  }
  if (races || entries[0] > 1) return std::nullopt;
  std::vector<const Expr*> choices;
  std::vector<std::uint32_t> run_once{0};
  for (std::size_t done = 0; done < run_once.size();) {
    for_each_within(program.functions[run_once[done++]].body, [&](const Expr& expr) {
      if (expr.kind == Kind::choice) choices.push_back(&expr);
      if (expr.kind == Kind::call && entries[expr.index] == 1) run_once.push_back(expr.index);
    });
  }
  if (choices.size() < choice_count) return std::nullopt;
  return choices;
}

}  // namespace ccs::translate::core
