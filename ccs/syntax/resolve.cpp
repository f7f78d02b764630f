#include "ccs/syntax/resolve.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <span>

#include "ccs/source/scanner.hpp"
#include "ccs/syntax/notation.hpp"

namespace ccs::syntax {
namespace {

class Resolver {
 public:
  Resolver(Tree& tree, const std::unordered_set<Symbol>& unreadable, Mistakes& mistakes)
      : tree_(tree), unreadable_(unreadable), mistakes_(mistakes), is_port_(tree.symbols.size()) {}

  void resolve() {
    for (Term& term : tree_.terms) resolve(term);
    for (Expr& expr : tree_.exprs) {
      if (expr.kind == ExprKind::port) is_port_[expr.name] = true;
      if (expr.kind == ExprKind::unresolved && is_upper(text(expr.name)[0])) resolve_capital(expr);
    }
    find_ports_among_arguments();
    refuse_nil_as_argument();
    for (Expr& expr : tree_.exprs) {
      if (expr.kind == ExprKind::unresolved && is_lower(text(expr.name)[0])) resolve_small(expr);
    }
  }

 private:
  void resolve(Term& term) {
    if (term.kind == TermKind::call) check_call(term.name, term.values.size(), term.place);
    if (term.kind == TermKind::match) check_pattern(term);
    if (term.kind != TermKind::restriction || term.name == none) return;
    if (const auto set = tree_.set_index.find(term.name); set != tree_.set_index.end()) {
      term.values = tree_.sets[set->second].ports;
    } else {
      unknown("set", term.name, term.place, tree_.sets);
    }
  }

  void check_pattern(const Term& term) {
    if (const auto found = tree_.constructor_index.find(term.name); found != tree_.constructor_index.end()) {
      check_count(term.name, tree_.constructors[found->second].fields.size(), term.binders.size(),
                  term.place);
    } else {
      unknown("constructor", term.name, term.place, tree_.constructors);
    }
  }

  void resolve_capital(Expr& expr) {
    if (const auto found = tree_.constructor_index.find(expr.name); found != tree_.constructor_index.end()) {
      expr.kind = ExprKind::construct;
      check_count(expr.name, tree_.constructors[found->second].fields.size(), expr.operands.size(),
                  expr.place);
    } else {
      expr.kind = ExprKind::behaviour;
      check_call(expr.name, expr.operands.size(), expr.place);
    }
  }

  void resolve_small(Expr& expr) {
    if (expr.operands.empty()) {
      expr.kind = ExprKind::port;
      // A declaration that could not be read may have had the port.
      if (!is_port_[expr.name] && unreadable_.empty())
        complain(expr.place,
                 fmt::format("`{}` is neither a variable nor a port of this file", text(expr.name)));
      return;
    }
    const Symbol name = expr.name;
    if (const Notation* function = find_notation(functions, text(name))) {
      expr.kind = ExprKind::operation;
      expr.op = function->op;
      check_count(name, 1, expr.operands.size(), expr.place);
    } else {
      std::vector<std::string_view> known;
      for (const Notation& other : functions) known.push_back(other.text);
      complain(expr.place, fmt::format("unknown function `{}`{}", text(name), suggestion(text(name), known)));
    }
  }

  /// In `Pass(a, b)`, `a` is a port if `Pass` uses that parameter as one, or hands it to an agent that does.
  void find_ports_among_arguments() {
    std::vector<bool> used_as_port(tree_.parameter_count);
    const auto note = [&](ExprId port) {
      if (port != none && is_parameter(tree_.exprs[port])) used_as_port[parameter(tree_.exprs[port])] = true;
    };
    for (const Term& term : tree_.terms) {
      if (is_prefix(term.kind)) note(term.subject);
      if (term.kind == TermKind::restriction || !term.renamings.empty()) for_each_expr(term, note);
    }
    const std::vector<Passing> all = passings(tree_);
    std::vector<std::vector<std::uint32_t>> suppliers(tree_.parameter_count);
    for (const Passing& passing : all) {
      const Expr& argument = tree_.exprs[passing.argument];
      if (is_parameter(argument)) suppliers[passing.parameter].push_back(parameter(argument));
    }
    spread(used_as_port, suppliers);
    for (const Passing& passing : all) {
      const Expr& argument = tree_.exprs[passing.argument];
      if (argument.kind == ExprKind::unresolved && used_as_port[passing.parameter])
        is_port_[argument.name] = true;
    }
  }

  /// In `Run(0)`, the argument is a number. Only a parameter that is surely run is looked at.
  void refuse_nil_as_argument() {
    std::vector<bool> is_run(tree_.parameter_count);
    for (const Definition& definition : tree_.definitions) {
      const std::span terms(&tree_.terms[definition.first_term], definition.body + 1 - definition.first_term);
      if (std::any_of(terms.begin(), terms.end(), [](const Term& term) { return is_test(term.kind); }))
        continue;
      for (const Term& term : terms) {
        if (term.kind == TermKind::run && is_parameter(tree_.exprs[term.subject]))
          is_run[parameter(tree_.exprs[term.subject])] = true;
      }
    }
    for (const Passing& passing : passings(tree_)) {
      const Expr& argument = tree_.exprs[passing.argument];
      if (is_run[passing.parameter] && argument.kind == ExprKind::integer && argument.number == 0)
        complain(argument.place, std::string(unnamed_agent));
    }
  }

  static bool is_parameter(const Expr& expr) { return expr.kind == ExprKind::variable && expr.number >= 0; }
  static std::uint32_t parameter(const Expr& expr) { return static_cast<std::uint32_t>(expr.number); }

  void check_call(Symbol name, std::size_t given, Place place) {
    if (tree_.definition_index.contains(name)) {
      check_count(name, tree_.definition(name).parameters.size(), given, place);
    } else {
      unknown("agent", name, place, tree_.definitions);
    }
  }

  void check_count(Symbol name, std::size_t wanted, std::size_t given, Place place) {
    if (wanted != given)
      complain(place,
               fmt::format("`{}` takes {}, but is given {}", text(name), counted(wanted, "argument"), given));
  }

  /// Said once for each name.
  template <typename Declaration>
  void unknown(std::string_view kind, Symbol name, Place place,
               const std::vector<Declaration>& declarations) {
    if (unreadable_.contains(name) || !reported_.insert(name).second) return;
    std::vector<std::string_view> names;
    for (const Declaration& declaration : declarations) {
      if (declaration.name != none) names.emplace_back(text(declaration.name));
    }
    complain(place, fmt::format("unknown {} `{}`{}", kind, text(name), suggestion(text(name), names)));
  }

  void complain(Place place, std::string message) { mistakes_.add(tree_.error(place, std::move(message))); }

  [[nodiscard]] const std::string& text(Symbol symbol) const { return tree_.symbols[symbol]; }

  Tree& tree_;
  const std::unordered_set<Symbol>& unreadable_;
  Mistakes& mistakes_;
  std::vector<bool> is_port_;
  std::unordered_set<Symbol> reported_;
};

}  // namespace

void resolve_names(Tree& tree, Flaws flaws) {
  Resolver(tree, flaws.unreadable, flaws.mistakes).resolve();
  flaws.mistakes.report();
}

std::vector<Passing> passings(const Tree& tree) {
  std::vector<Passing> all;
  const auto note = [&](Symbol agent, const std::vector<ExprId>& arguments) {
    if (!tree.definition_index.contains(agent)) return;
    const Definition& callee = tree.definition(agent);
    for (std::uint32_t index = 0; index < std::min(arguments.size(), callee.parameters.size()); ++index) {
      all.push_back({arguments[index], callee.first_parameter + index});
    }
  };
  for (const Term& term : tree.terms) {
    if (term.kind == TermKind::call) note(term.name, term.values);
  }
  for (const Expr& expr : tree.exprs) {
    if (expr.kind == ExprKind::behaviour) note(expr.name, expr.operands);
  }
  return all;
}

void spread(std::vector<bool>& marked, const std::vector<std::vector<std::uint32_t>>& edges) {
  std::vector<std::uint32_t> pending;
  for (std::uint32_t node = 0; node < marked.size(); ++node) {
    if (marked[node]) pending.push_back(node);
  }
  while (!pending.empty()) {
    const std::uint32_t node = pending.back();
    pending.pop_back();
    for (const std::uint32_t next : edges[node]) {
      if (!marked[next]) pending.push_back(next);
      marked[next] = true;
    }
  }
}

}  // namespace ccs::syntax
