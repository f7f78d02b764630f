#include "ccs/semantics/expand_text.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "ccs/semantics/reify.hpp"
#include "ccs/syntax/printer.hpp"

namespace ccs::semantics {

using namespace syntax;

namespace {

constexpr unsigned max_expansion_depth = 500;
constexpr std::size_t max_new_terms = 2'000'000;

bool holds_private_port(const Value& value) {
  return value.is_private_port() || std::any_of(value.fields.begin(), value.fields.end(), holds_private_port);
}

class SumWriter {
 public:
  SumWriter(const Tree& model, const Limits& limits)
      : model_(model), free_names_(model), limits_(limits), expansion_(model, limits), output_(model) {
    for (const Expr& expr : model.exprs) {
      if (expr.kind == ExprKind::port) port_names_.insert(expr.name);
    }
  }

  std::string text(unsigned depth) { return print_term(output_, sum(expansion_.start(), depth)); }

 private:
  TermId sum(const ProcessPtr& process, unsigned depth) {
    if (output_.terms.size() > model_.terms.size() + max_new_terms) {
      throw Error("the expansion is too large to print; lower --depth, or use `ccs explore`");
    }
    if (depth == 0) {
      Reifier reifier(model_, free_names_, output_, *process);
      return reifier.restricted(reifier.body());
    }
    Term whole{TermKind::sum};
    for (const Summand& summand : expansion_.summands(process))
      whole.parts.push_back(guarded(summand, depth));
    if (whole.parts.size() == 1) return whole.parts[0];
    return output_.add(whole.parts.empty() ? Term{} : std::move(whole));
  }

  TermId guarded(const Summand& summand, unsigned depth) {
    check(limits_);
    Term guard{TermKind::silent};
    std::vector<Value> received;
    if (summand.kind == Summand::Kind::input) bind(*summand.prefix, guard, received);
    const ProcessPtr rest = summand.after(received);
    std::vector<Value> shown;
    if (summand.port) {
      shown = summand.values;
      shown.push_back(*summand.port);
    }
    Reifier reifier(model_, free_names_, output_, *rest, shown);
    if (summand.port) {
      guard.kind = summand.kind == Summand::Kind::input ? TermKind::input : TermKind::output;
      guard.subject = reifier.expr(*summand.port);
      for (const Value& value : summand.values) guard.values.push_back(reifier.expr(value));
    }
    if (std::any_of(shown.begin(), shown.end(), holds_private_port)) {
      guard.parts = {reifier.body()};
      return reifier.restricted(output_.add(std::move(guard)));
    }
    guard.parts = {sum(rest, received.empty() ? depth - 1 : 0)};
    return summand.port || received.empty() ? output_.add(std::move(guard)) : hidden_input(std::move(guard));
  }

  /// A silent step has no way to bind variables, so it is written `(a(x).P)[tau/a]`.
  TermId hidden_input(Term guard) {
    guard.kind = TermKind::input;
    guard.subject = output_.add(Expr{ExprKind::port, {}, output_.symbols.fresh("hidden")});
    Term hiding{TermKind::relabelling};
    hiding.renamings = {{none, guard.subject}};
    hiding.parts = {output_.add(std::move(guard))};
    return output_.add(std::move(hiding));
  }

  void bind(const Process& prefix, Term& guard, std::vector<Value>& received) {
    const auto fixed = [&](ExprId bound) {
      const Value value = evaluate(model_, bound, prefix.environment, Value::Kind::integer);
      return output_.add(Expr{ExprKind::integer, {}, none, value.number});
    };
    for (Binder binder : model_.terms[prefix.term].binders) {
      if (port_names_.contains(binder.name)) binder.name = output_.symbols.fresh(model_.symbols[binder.name]);
      if (binder.domain == Domain::range) {
        binder.low = fixed(binder.low);
        binder.high = fixed(binder.high);
      }
      guard.binders.push_back(binder);
      received.push_back({Value::Kind::unknown, 0, binder.name});
    }
  }

  const Tree& model_;
  FreeNames free_names_;
  const Limits& limits_;
  Expansion expansion_;
  Tree output_;
  std::set<Symbol> port_names_;
};

}  // namespace

std::string expand_to_text(const Tree& tree, unsigned depth, const Limits& limits) {
  if (depth > max_expansion_depth) {
    throw Error(fmt::format("an expansion goes at most {} steps deep", max_expansion_depth));
  }
  return SumWriter(tree, limits).text(depth);
}

}  // namespace ccs::semantics
