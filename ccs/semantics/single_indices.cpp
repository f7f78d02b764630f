#include "ccs/semantics/single_indices.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "ccs/semantics/guardedness.hpp"
#include "ccs/syntax/resolve.hpp"

namespace ccs::semantics {
namespace {

/// Where the ports of one family may get to. Parameters are followed one by one. Any other variable may hold
/// a port as soon as one is put to a use other than as an argument or in a test.
class FamilyFlow {
 public:
  FamilyFlow(const syntax::Tree& tree, const std::vector<const syntax::Term*>& terms, syntax::Symbol family)
      : tree_(tree), family_(family), parameters_(tree.parameter_count) {
    const std::vector<syntax::Passing> passings = syntax::passings(tree);
    for (bool grew = true; grew;) {
      grew = !is_loose_ && (is_loose_ = is_let_loose(terms));
      for (const syntax::Passing& passing : passings) {
        if (!parameters_[passing.parameter] && may_hold(passing.argument))
          grew = parameters_[passing.parameter] = true;
      }
    }
  }

  [[nodiscard]] bool may_hold(syntax::ExprId root) const {
    bool holds = false;
    for_each_within(tree_, root, [&](const syntax::Expr& expr) { holds = holds || may_be(expr); });
    return holds;
  }

 private:
  [[nodiscard]] bool may_be(const syntax::Expr& expr) const {
    if (expr.kind == syntax::ExprKind::port) return expr.name == family_;
    if (expr.kind == syntax::ExprKind::variable)
      return expr.number >= 0 ? parameters_[expr.number] : is_loose_;
    return expr.kind == syntax::ExprKind::apply &&
           std::ranges::any_of(tree_.function(expr.name).mentions,
                               [&](syntax::ExprId mention) { return tree_.exprs[mention].name == family_; });
  }

  [[nodiscard]] bool is_let_loose(const std::vector<const syntax::Term*>& terms) const {
    bool found = false;
    for (const syntax::Term* term : terms) {
      if (term->kind == syntax::TermKind::call || term->kind == syntax::TermKind::conditional) continue;
      for_each_value_in(tree_, *term, [&](const syntax::Expr& expr) { found = found || may_be(expr); });
    }
    return found;
  }

  const syntax::Tree& tree_;
  syntax::Symbol family_;
  std::vector<bool> parameters_;
  bool is_loose_ = false;
};

}  // namespace

void check_single_indices(const syntax::Tree& tree) {
  const std::vector<bool> reachable = reachable_definitions(tree);
  std::vector<const syntax::Term*> terms;
  std::map<syntax::Symbol, syntax::Place> restricted;
  for (std::size_t index = 0; index < reachable.size(); ++index) {
    const syntax::Definition& definition = tree.definitions[index];
    for (syntax::TermId id = definition.first_term; reachable[index] && id <= definition.body; ++id) {
      if (terms.emplace_back(&tree.terms[id])->kind != syntax::TermKind::restriction) continue;
      for (const syntax::ExprId port : tree.terms[id].values) {
        const syntax::Expr& family = tree.exprs[tree.unindexed(port)];
        if (tree.unindexed(port) != port && family.kind == syntax::ExprKind::port)
          restricted.emplace(family.name, family.place);
      }
    }
  }
  for (const auto& [family, place] : restricted) {
    const FamilyFlow flow(tree, terms, family);
    for (const syntax::Term* term : terms) {
      if (term->kind != syntax::TermKind::output ||
          std::ranges::none_of(term->values, [&](syntax::ExprId value) { return flow.may_hold(value); }))
        continue;
      throw tree.error(
          place,
          fmt::format(
              "this restricts one index of `{0}`, but line {1} may send a port of `{0}`, which such a "
              "restriction cannot follow; restrict all of `{0}`, or use a port of its own",
              tree.symbols[family], tree.sources[term->place.source]->locate(term->place.offset).line));
    }
  }
}

}  // namespace ccs::semantics
