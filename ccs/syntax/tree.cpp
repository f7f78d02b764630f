#include "ccs/syntax/tree.hpp"

#include <algorithm>

namespace ccs::syntax {

Symbols::Symbols() {
  intern("[]");
  intern("cons");
}

Symbol Symbols::intern(std::string_view name) {
  const auto [entry, added] = index_.try_emplace(std::string(name), static_cast<Symbol>(names_.size()));
  if (added) names_.push_back(entry->first);
  return entry->second;
}

Symbol Symbols::find(std::string_view name) const {
  const auto entry = index_.find(std::string(name));
  return entry == index_.end() ? none : entry->second;
}

Symbol Symbols::fresh(std::string_view stem) {
  for (std::size_t suffix = 1;; ++suffix) {
    const std::string name = std::string(stem) + "_" + std::to_string(suffix);
    if (find(name) == none) return intern(name);
  }
}

Tree::Tree()
    : constructors{{Symbols::empty_list, {}},
                   {Symbols::cons, {symbols.intern("head"), symbols.intern("tail")}}},
      constructor_index{{Symbols::empty_list, 0}, {Symbols::cons, 1}} {}

Symbol Tree::tuple(std::size_t arity) {
  const Symbol name = symbols.intern("(" + std::string(arity - 1, ',') + ")");
  if (constructor_index.emplace(name, constructors.size()).second)
    constructors.push_back({name, std::vector<Symbol>(arity, none)});
  return name;
}

ExprId Tree::add(Expr expr) {
  for (const ExprId operand : expr.operands) expr.height = std::max(expr.height, exprs[operand].height + 1);
  exprs.push_back(std::move(expr));
  return static_cast<ExprId>(exprs.size() - 1);
}

TermId Tree::add(Term term) {
  terms.push_back(std::move(term));
  return static_cast<TermId>(terms.size() - 1);
}

}  // namespace ccs::syntax
