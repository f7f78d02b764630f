#include "translate/core/slices.hpp"

#include <algorithm>
#include <map>
#include <numeric>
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

void add_sides(Law& law, std::vector<std::uint32_t*>& sides) {
  sides.insert(sides.end(), {&law.claim.left, &law.claim.right});
  for (Claim& condition : law.conditions) sides.insert(sides.end(), {&condition.left, &condition.right});
}

/// Sorts all but the first `fixed` items. Returns the new number of each.
template <typename Item, typename Key>
std::vector<std::uint32_t> sort_by(std::vector<Item>& items, std::ptrdiff_t fixed, const Key& key) {
  std::vector<std::uint32_t> order(items.size());
  std::iota(order.begin(), order.end(), 0);
  std::stable_sort(order.begin() + fixed, order.end(), [&](std::uint32_t left, std::uint32_t right) {
    return key(items[left]) < key(items[right]);
  });
  std::vector<std::uint32_t> numbers(items.size());
  std::vector<Item> sorted;
  for (const std::uint32_t old : order) {
    numbers[old] = static_cast<std::uint32_t>(sorted.size());
    sorted.push_back(std::move(items[old]));
  }
  items = std::move(sorted);
  return numbers;
}

void renumber_domain(Domain& domain, const std::vector<std::uint32_t>& constructors,
                     const std::vector<std::uint32_t>& types) {
  if (domain.kind == Domain::Kind::tuple) domain.index = constructors[domain.index];
  if (domain.kind == Domain::Kind::data) domain.index = types[domain.index];
  for (Domain& part : domain.parts) renumber_domain(part, constructors, types);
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
  std::vector<std::uint32_t*> sides;
  add_sides(part.laws[0], sides);
  part.program.functions = reached(whole.functions, sides);
  return part;
}

Theory in_standard_order(Theory theory) {
  Program& program = theory.program;
  const std::vector<std::uint32_t> constructors = sort_by(
      program.constructors, reference + 1,
      [](const Constructor& made) { return std::pair(std::string_view(made.name), made.fields.size()); });
  const std::vector<std::uint32_t> strings =
      sort_by(program.strings, 0, [](std::string_view text) { return text; });
  const std::vector<std::uint32_t> types = sort_by(theory.types, 0, [&](const DataType& type) {
    return std::pair(std::string_view(type.name),
                     type.variants.empty() ? 0 : constructors[type.variants[0].constructor]);
  });
  for (DataType& type : theory.types) {
    for (Variant& variant : type.variants) {
      variant.constructor = constructors[variant.constructor];
      for (Domain& field : variant.fields) renumber_domain(field, constructors, types);
    }
  }
  std::vector<std::uint32_t*> sides;
  for (Law& law : theory.laws) {
    add_sides(law, sides);
    for (Parameter& parameter : law.parameters) renumber_domain(parameter.domain, constructors, types);
  }
  program.functions = reached(program.functions, sides);
  for (Function& function : program.functions) {
    for_each_within(function.body, [&](Expr& expr) {
      if (expr.kind == Expr::Kind::string) expr.index = strings[expr.index];
      if (expr.kind == Expr::Kind::construct || expr.kind == Expr::Kind::match)
        expr.index = constructors[expr.index];
    });
  }
  return theory;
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
