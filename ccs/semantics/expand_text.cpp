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
    for (const Summand& summand : expansion_.summands(process)) {
      if (summand.kind != Summand::Kind::time) {
        whole.parts.push_back(guarded(summand, depth));
      } else if (const ProcessPtr later = summand.after({}); later != process) {
        const TermId rest = sum(later, depth - 1);
        const ExprId unit = output_.add(Expr{ExprKind::integer, {}, none, 1});
        whole.parts.push_back(output_.add(Term{.kind = TermKind::delay, .parts = {rest}, .subject = unit}));
      }
    }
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
    if (summand.kind == Summand::Kind::input) add_selecting_values(*summand.prefix, shown);
    Reifier reifier(model_, free_names_, output_, *rest, shown);
    if (summand.kind == Summand::Kind::input) write_selection(*summand.prefix, reifier, guard);
    const bool is_symbolic = guard.width() > 0 || guard.guard != none;
    if (summand.port) {
      guard.kind = summand.kind == Summand::Kind::input ? TermKind::input : TermKind::output;
      guard.subject = reifier.expr(*summand.port);
      for (const Value& value : summand.values) guard.values.push_back(reifier.expr(value));
    }
    const bool restricts = std::any_of(shown.begin(), shown.end(), holds_private_port);
    guard.parts = {restricts ? reifier.body() : sum(rest, is_symbolic ? 0 : depth - 1)};
    const TermId whole =
        summand.port || !is_symbolic ? output_.add(std::move(guard)) : hidden_input(std::move(guard));
    return restricts ? reifier.restricted(whole) : whole;
  }

  /// What the name of a variable or port means in an input's patterns, or in its guard.
  [[nodiscard]] std::optional<Value> outer_value(const Process& prefix, const Expr& expr,
                                                 bool in_guard) const {
    const std::vector<Binder>& own = model_.terms[prefix.term].binders;
    if (expr.kind == ExprKind::variable &&
        !(in_guard && std::ranges::count(own, expr.name, &Binder::name) > 0))
      return prefix.environment.at(variable_name(expr.name));
    if (expr.kind != ExprKind::port) return std::nullopt;
    const auto bound = prefix.environment.find(port_name(expr.name));
    return bound == prefix.environment.end() ? Value::port(expr.name) : bound->second;
  }

  void add_selecting_values(const Process& prefix, std::vector<Value>& values) const {
    const Term& input = model_.terms[prefix.term];
    for_each_expr(input, [&](ExprId root) {
      if (root != input.guard && std::ranges::count(input.patterns, root) == 0) return;
      for_each_within(model_, root, [&](const Expr& expr) {
        if (auto value = outer_value(prefix, expr, root == input.guard)) values.push_back(std::move(*value));
      });
    });
  }

  void write_selection(const Process& prefix, Reifier& reifier, Term& guard) {
    const Term& input = model_.terms[prefix.term];
    for (const ExprId pattern : input.patterns)
      guard.patterns.push_back(filled(prefix, pattern, false, reifier));
    if (input.guard != none) guard.guard = filled(prefix, input.guard, true, reifier);
  }

  ExprId filled(const Process& prefix, ExprId id, bool in_guard, Reifier& reifier) {
    Expr copy = model_.exprs[id];
    if (const std::optional<Value> value = outer_value(prefix, copy, in_guard)) return reifier.expr(*value);
    if (copy.kind == ExprKind::variable || copy.kind == ExprKind::local || copy.kind == ExprKind::binding)
      copy.name = unlike_ports(copy.name);
    for (const ExprId mention :
         copy.kind == ExprKind::apply ? model_.function(copy.name).mentions : std::vector<ExprId>()) {
      const Expr& port = model_.exprs[mention];
      if (port.kind == ExprKind::port &&
          output_.exprs[filled(prefix, mention, false, reifier)].name != port.name)
        throw model_.error(copy.place,
                           "this cannot be written out, since the function names a port that is renamed");
    }
    for (ExprId& operand : copy.operands) operand = filled(prefix, operand, in_guard, reifier);
    return output_.add(std::move(copy));
  }

  /// A name for the variable that hides no port.
  Symbol unlike_ports(Symbol variable) {
    if (!port_names_.contains(variable)) return variable;
    const auto [entry, is_new] = renamed_.try_emplace(variable);
    if (is_new) entry->second = output_.symbols.fresh(model_.symbols[variable]);
    return entry->second;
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
      const Value value = Interpreter(model_, limits_).value(bound, prefix.environment, Value::Kind::integer);
      return output_.add(Expr{ExprKind::integer, {}, none, value.number});
    };
    for (Binder binder : model_.terms[prefix.term].binders) {
      binder.name = unlike_ports(binder.name);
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
  std::map<Symbol, Symbol> renamed_;
};

}  // namespace

std::string expand_to_text(const Tree& tree, unsigned depth, const Limits& limits) {
  if (depth > max_expansion_depth) {
    throw Error(fmt::format("an expansion goes at most {} steps deep", max_expansion_depth));
  }
  return SumWriter(tree, limits).text(depth);
}

}  // namespace ccs::semantics
