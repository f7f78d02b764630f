#include "ccs/syntax/functions.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "ccs/syntax/resolve.hpp"

namespace ccs::syntax {
namespace {

using Callers = std::vector<std::vector<std::uint32_t>>;

template <typename Visit>
void for_each_part(const Tree& tree, ExprId id, const Visit& visit) {
  visit(id);
  for (const ExprId operand : tree.exprs[id].operands) for_each_part(tree, operand, visit);
}

template <typename Visit>
void for_each_part(const Tree& tree, const Function& function, const Visit& visit) {
  for (const ExprId rule : function.rules) for_each_part(tree, rule, visit);
  for (const Symbol name : function.constructors) {
    for (const ExprId domain : tree.constructor(name).domains) {
      if (domain != none) for_each_part(tree, domain, visit);
    }
  }
}

/// For each function, those that call it, among the pairs that `counts` takes.
template <typename Counts>
Callers callers_of(const Tree& tree, Counts counts) {
  Callers callers(tree.functions.size());
  for (std::uint32_t caller = 0; caller < callers.size(); ++caller) {
    for_each_part(tree, tree.functions[caller], [&](ExprId id) {
      if (tree.exprs[id].kind != ExprKind::apply) return;
      const std::uint32_t callee = tree.function_index.at(tree.exprs[id].name);
      if (counts(tree.functions[caller], tree.functions[callee])) callers[callee].push_back(caller);
    });
  }
  return callers;
}

/// Which functions are in a cycle of calls, or lead to one.
std::vector<bool> circular(const Callers& callers) {
  std::vector<std::size_t> open_calls(callers.size());
  for (const auto& some : callers) {
    for (const std::uint32_t caller : some) ++open_calls[caller];
  }
  std::vector<std::uint32_t> ended;
  for (std::uint32_t index = 0; index < callers.size(); ++index) {
    if (open_calls[index] == 0) ended.push_back(index);
  }
  std::vector<bool> is_circular(callers.size(), true);
  for (std::size_t done = 0; done < ended.size(); ++done) {
    is_circular[ended[done]] = false;
    for (const std::uint32_t caller : callers[ended[done]]) {
      if (--open_calls[caller] == 0) ended.push_back(caller);
    }
  }
  return is_circular;
}

void find_finite_types(Tree& tree) {
  const Callers users = callers_of(tree, [](const Function& caller, const Function& callee) {
    return caller.is_type() && callee.is_type();
  });
  std::vector<bool> is_endless = circular(users);
  for (const Constructor& constructor : tree.constructors) {
    const auto type = tree.function_index.find(constructor.type);
    if (type != tree.function_index.end() && std::ranges::count(constructor.domains, none) > 0)
      is_endless[type->second] = true;
  }
  spread(is_endless, users);
  for (std::size_t index = 0; index < users.size(); ++index)
    tree.functions[index].is_finite = !is_endless[index];
}

/// A field's domain is used wherever its constructor is, and so it must mean the same everywhere.
void refuse_ports_in_fields(const Tree& tree, Mistakes& mistakes) {
  for (const Constructor& constructor : tree.constructors) {
    for (const ExprId domain : constructor.domains) {
      bool is_open = false;
      const auto note = [&](const Expr& expr) {
        is_open = is_open || expr.kind == ExprKind::port || expr.kind == ExprKind::behaviour;
      };
      if (domain != none) for_each_within(tree, domain, note);
      if (is_open)
        mistakes.add(tree.error(tree.exprs[domain].place, "a field's domain cannot hold a port or an agent"));
    }
  }
}

}  // namespace

void find_mentions(Tree& tree) {
  const Callers callers = callers_of(tree, [](const Function&, const Function&) { return true; });
  std::set<std::pair<std::uint32_t, Symbol>> known;
  std::vector<std::pair<std::uint32_t, ExprId>> pending;
  for (std::uint32_t index = 0; index < callers.size(); ++index) {
    tree.functions[index].mentions.clear();
    for_each_part(tree, tree.functions[index], [&](ExprId id) {
      if (tree.exprs[id].kind == ExprKind::port || tree.exprs[id].kind == ExprKind::behaviour)
        pending.emplace_back(index, id);
    });
  }
  while (!pending.empty()) {
    const auto [index, mention] = pending.back();
    pending.pop_back();
    const Expr& expr = tree.exprs[mention];
    if (!known.emplace(index, 2 * expr.name + (expr.kind == ExprKind::port ? 0 : 1)).second) continue;
    tree.functions[index].mentions.push_back(mention);
    for (const std::uint32_t caller : callers[index]) pending.emplace_back(caller, mention);
  }
}

void link_functions(Tree& tree, Mistakes& mistakes) {
  find_mentions(tree);
  find_finite_types(tree);
  refuse_ports_in_fields(tree, mistakes);
  const std::vector<bool> is_circular =
      circular(callers_of(tree, [](const Function& caller, const Function&) {
        return caller.kind == Function::Kind::constant || caller.kind == Function::Kind::type;
      }));
  if (const auto first = std::find(is_circular.begin(), is_circular.end(), true);
      first != is_circular.end()) {
    const Function& function = tree.functions[first - is_circular.begin()];
    mistakes.add(tree.error(function.place, fmt::format("the definition of `{}` goes round in a circle",
                                                        tree.symbols[function.name])));
  }
}

}  // namespace ccs::syntax
