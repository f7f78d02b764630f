// What the environment may send to an input: each value of its domains that it accepts.
#include <algorithm>
#include <utility>

#include "ccs/semantics/expansion.hpp"

namespace ccs::semantics {

bool Expansion::any_reception(const Summand& input, const TestReception& test) {
  std::vector<Value> sent;
  const std::function<bool()> go_on = [&] {
    pacer_.tick(16);
    if (sent.size() == tree_.terms[input.prefix->term].width()) {
      const std::optional<std::vector<Value>> bound = accept(input, sent);
      return bound && test(sent, *bound);
    }
    return std::ranges::any_of(offered(*input.prefix, sent.size()), [&](const Value& value) {
      sent.push_back(value);
      const bool is_found = go_on();
      sent.pop_back();
      return is_found;
    });
  };
  return go_on();
}

/// Where the domain is left to the command line, it is taken to have a value that the input accepts.
bool Expansion::is_silent_step(const Summand& summand) {
  if (summand.port || summand.kind != Summand::Kind::input) return !summand.port;
  try {
    return any_reception(summand, [](const auto&, const auto&) { return true; });
  } catch (const NoDomain&) {
    return true;
  }
}

std::vector<Value> Expansion::offered(const Process& input, std::size_t position) {
  const syntax::Term& term = tree_.terms[input.term];
  if (!term.patterns.empty()) return fitting(term.patterns[position], syntax::none, input.environment);
  const syntax::Binder& binder = term.binders[position];
  if (binder.domain == syntax::Domain::unstated) throw NoDomain{};
  if (binder.domain == syntax::Domain::booleans) return {Value::boolean(false), Value::boolean(true)};
  return Operations(tree_, binder.place)
      .range({values_.value(binder.low, input.environment), values_.value(binder.high, input.environment)});
}

std::vector<Value> Expansion::fitting(syntax::ExprId id, syntax::ExprId declared,
                                      const Environment& environment) {
  const syntax::Expr& pattern = tree_.exprs[id];
  if (pattern.kind == syntax::ExprKind::binding && !pattern.operands.empty())
    return values_.members(pattern.operands[0], environment);
  if (pattern.kind != syntax::ExprKind::binding && pattern.kind != syntax::ExprKind::construct)
    return {values_.value(id, environment)};
  bool has_own_domain = false;
  for_each_within(tree_, id, [&](const syntax::Expr& part) {
    has_own_domain = has_own_domain || (part.kind == syntax::ExprKind::binding && !part.operands.empty());
  });
  if (declared != syntax::none && !has_own_domain) return values_.members(declared, {});
  if (pattern.kind == syntax::ExprKind::binding) throw NoDomain{};
  std::vector<Value> all{{Value::Kind::data, 0, pattern.name}};
  for (std::size_t field = 0; field < pattern.operands.size(); ++field) {
    const std::vector<Value> column =
        fitting(pattern.operands[field], tree_.constructor(pattern.name).domain(field), environment);
    for (const Value& start : std::exchange(all, {})) {
      pacer_.tick(16 * column.size());
      for (const Value& member : column) all.emplace_back(start).fields.push_back(member);
    }
  }
  return all;
}

}  // namespace ccs::semantics
