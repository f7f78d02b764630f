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

void Tree::define(Definition definition) {
  if (definition.name != none)
    definition_index[definition.name] = static_cast<std::uint32_t>(definitions.size());
  definitions.push_back(std::move(definition));
}

void Tree::define_stub(Symbol name, Place place, Origin origin) {
  const TermId body = add(Term{TermKind::nil, place});
  define({name, place, {}, parameter_count, body, body, "", origin});
}

Symbol Tree::name_for_agent() {
  const auto is_written = [&](const std::string& name) {
    return std::any_of(sources.begin(), sources.end(), [&](const auto& source) {
      return source->text().find(name) != std::string_view::npos;
    });
  };
  if (agent_stem_.empty()) {
    for (agent_stem_ = "Agent^"; is_written(agent_stem_);) agent_stem_ += '^';
  }
  while (true) {
    const std::string name = agent_stem_ + std::to_string(++unnamed_agents_);
    if (symbols.find(name) == none) return symbols.intern(name);
  }
}

}  // namespace ccs::syntax
