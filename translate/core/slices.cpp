#include "translate/core/slices.hpp"

#include <map>
#include <unordered_map>

namespace ccs::translate::core {
namespace {

/// Copies function 0, `roots` and what they reach, and gives the roots their new numbers.
std::vector<Function> reached(const std::vector<Function>& all, const std::vector<std::uint32_t*>& roots) {
  std::vector<std::uint32_t> order{0};
  std::unordered_map<std::uint32_t, std::uint32_t> numbers{{0, 0}};
  const auto renumber = [&](std::uint32_t& function) {
    const auto [entry, added] = numbers.try_emplace(function, order.size());
    if (added) order.push_back(function);
    function = entry->second;
  };
  for (std::uint32_t* const root : roots) renumber(*root);
  std::vector<Function> kept;
  while (kept.size() < order.size()) {
    for_each_within(kept.emplace_back(all[order[kept.size()]]).body, [&](Expr& expr) {
      if (expr.names_a_function()) renumber(expr.index);
    });
  }
  return kept;
}

/// The function with its variables numbered in order, and with the class of each function that it names.
std::vector<std::int64_t> signature(const Function& function, const std::vector<std::uint32_t>& classes) {
  std::vector<std::int64_t> words{std::ssize(function.parameters),
                                  static_cast<std::int64_t>(function.captured)};
  std::unordered_map<VariableId, std::int64_t> numbers;
  const auto number = [&](VariableId variable) {
    return numbers.try_emplace(variable, numbers.size()).first->second;
  };
  for (const VariableId parameter : function.parameters) number(parameter);
  for_each_within(function.body, [&](const Expr& expr) {
    const std::int64_t index = expr.kind == Expr::Kind::variable ? number(expr.index)
                               : expr.names_a_function()         ? classes[expr.index]
                                                                 : expr.index;
    words.insert(words.end(), {static_cast<std::int64_t>(expr.kind), index, expr.number,
                               std::ssize(expr.parts), std::ssize(expr.binds)});
    for (const VariableId bound : expr.binds) words.push_back(number(bound));
  });
  return words;
}

}  // namespace

Program trimmed(Program program) {
  program.functions = reached(program.functions, {});
  return program;
}

Theory focused(const Theory& theory, std::size_t law) {
  const Program& whole = theory.program;
  Theory part{{{}, whole.constructors, whole.variables, whole.strings, {}}, theory.types, {theory.laws[law]}};
  std::vector<std::uint32_t*> sides{&part.laws[0].claim.left, &part.laws[0].claim.right};
  for (Claim& condition : part.laws[0].conditions)
    sides.insert(sides.end(), {&condition.left, &condition.right});
  part.program.functions = reached(whole.functions, sides);
  return part;
}

/// All start in one class, which is split until nothing changes, so that recursion is no obstacle.
std::vector<std::uint32_t> merge_equal_functions(Program& program) {
  std::vector<std::uint32_t> classes(program.functions.size());
  for (bool has_changed = true; has_changed;) {
    std::map<std::vector<std::int64_t>, std::uint32_t> firsts;
    std::vector<std::uint32_t> finer{0};
    for (std::uint32_t index = 1; index < classes.size(); ++index)
      finer.push_back(firsts.try_emplace(signature(program.functions[index], classes), index).first->second);
    has_changed = finer != classes;
    classes = std::move(finer);
  }
  for (Function& function : program.functions) {
    for_each_within(function.body, [&](Expr& expr) {
      if (expr.names_a_function()) expr.index = classes[expr.index];
    });
  }
  return classes;
}

}  // namespace ccs::translate::core
