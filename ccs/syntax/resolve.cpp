#include "ccs/syntax/resolve.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "ccs/dialects/script.hpp"
#include "ccs/source/scanner.hpp"
#include "ccs/syntax/arguments.hpp"
#include "ccs/syntax/functions.hpp"
#include "ccs/syntax/notation.hpp"

namespace ccs::syntax {
namespace {

/// Past this many, a file is of another kind, and looking for near names would take long.
constexpr std::size_t most_undefined = 20;

std::string miscount(const Tree& tree, Symbol name, std::size_t wanted, std::size_t given) {
  return fmt::format("`{}` takes {}, but is given {}", tree.symbols[name], counted(wanted, "argument"),
                     given);
}

std::string unknown(const Tree& tree, std::string_view kind, Symbol name,
                    std::vector<std::string_view> names) {
  std::sort(names.begin(), names.end());
  return fmt::format("unknown {} `{}`{}", kind, tree.symbols[name], suggestion(tree.symbols[name], names));
}

template <typename Index>
std::vector<std::string_view> names_in(const Tree& tree, const Index& index) {
  std::vector<std::string_view> names;
  names.reserve(index.size());
  for (const auto& entry : index) names.emplace_back(tree.symbols[entry.first]);
  return names;
}

/// Finds the uses of agents, sets and relabellings that fit no definition. Each name is told of once.
class GapFinder {
 public:
  GapFinder(const Tree& tree, std::unordered_set<Symbol> excused)
      : tree_(tree), reported_(std::move(excused)) {}

  void search(const Definition& definition) {
    for (TermId id = definition.first_term; id <= definition.body && found.size() < most_undefined; ++id) {
      const Term& term = tree_.terms[id];
      if (term.kind == TermKind::call) call(term.name, term.values.size(), term.place);
      if (term.kind == TermKind::restriction || term.hides) named("set", term, tree_.set_index);
      if (term.kind == TermKind::relabelling && !term.hides) named("relabelling", term, tree_.relabellings);
      for_each_expr(term, [&](ExprId root) { search(root); });
    }
  }

  void search(ExprId id) {
    const Expr& expr = tree_.exprs[id];
    if (expr.kind == ExprKind::behaviour) call(expr.name, expr.operands.size(), expr.place);
    for (const ExprId operand : expr.operands) search(operand);
  }

  std::vector<Gap> found;

 private:
  void call(Symbol name, std::size_t given, Place place) {
    const Definition& callee = tree_.definition(name);
    if (callee.origin != Origin::missing) {
      if (callee.parameters.size() != given)
        found.push_back({place, miscount(tree_, name, callee.parameters.size(), given), none});
    } else if (found.size() < most_undefined && reported_.insert(name).second) {
      std::vector<std::string_view> names;
      for (const Definition& other : tree_.definitions) {
        if (other.is_named_by_user()) names.emplace_back(tree_.symbols[other.name]);
      }
      for (const Function& other : tree_.functions) names.emplace_back(tree_.symbols[other.name]);
      found.push_back({place, unknown(tree_, "agent", name, std::move(names)), name});
    }
  }

  template <typename Index>
  void named(std::string_view kind, const Term& term, const Index& index) {
    if (term.name != none && !index.contains(term.name) && reported_.insert(term.name).second)
      found.push_back({term.place, unknown(tree_, kind, term.name, names_in(tree_, index)), term.name});
  }

  const Tree& tree_;
  std::unordered_set<Symbol> reported_;
};

class Resolver {
 public:
  Resolver(Tree& tree, Flaws& flaws) : tree_(tree), flaws_(flaws) {}

  void resolve() {
    for (TermId id = 0; id < tree_.terms.size(); ++id) resolve_term(id);
    for (ExprId id = 0; id < tree_.exprs.size(); ++id) {
      if (tree_.exprs[id].kind != ExprKind::unresolved) continue;
      if (names_function(tree_.exprs[id])) {
        resolve_function(tree_.exprs[id]);
      } else if (is_capital(tree_.exprs[id].name) || position(tree_.exprs[id]) == Position::pattern) {
        resolve_capital(id);
      }
    }
    std::vector<bool> is_port = settle_arguments(tree_);
    for (const Expr& expr : tree_.exprs) {
      if (expr.kind == ExprKind::port) is_port[expr.name] = true;
    }
    for (Expr& expr : tree_.exprs) {
      if (expr.kind == ExprKind::unresolved) resolve_small(expr, is_port[expr.name]);
    }
    link_functions(tree_, flaws_.mistakes);
    refuse_gaps_in_functions();
    keep_start_last();
    note_gaps();
  }

 private:
  static Position position(const Expr& unresolved) { return static_cast<Position>(unresolved.number); }

  /// A type may be called as its constructor is, and a function as a port.
  [[nodiscard]] bool names_function(const Expr& expr) const {
    if (!tree_.function_index.contains(expr.name)) return false;
    const Function& function = tree_.function(expr.name);
    if (!function.is_type()) return function.arity == 0 || !expr.operands.empty();
    return expr.operands.empty() &&
           (position(expr) == Position::domain || !tree_.constructor_index.contains(expr.name));
  }

  void resolve_function(Expr& expr) {
    const Function& function = tree_.function(expr.name);
    if (position(expr) == Position::pattern && function.kind != Function::Kind::constant)
      complain(expr.place,
               fmt::format("`{}` is no constructor or constant, so it is no pattern", text(expr.name)));
    expr.kind = ExprKind::apply;
    check_count(expr.name, function.arity, expr.operands.size(), expr.place);
  }

  /// A name without case is what the file defines it to be.
  [[nodiscard]] bool is_capital(Symbol name) const {
    const Initial initial = initial_of(text(name));
    return initial == Initial::capital ||
           (initial == Initial::caseless &&
            (tree_.definition_index.contains(name) || tree_.constructor_index.contains(name) ||
             tree_.set_index.contains(name)));
  }

  void resolve_term(TermId id) {
    Term& term = tree_.terms[id];
    if (term.kind == TermKind::match) check_pattern(term);
    if (term.name == none) return;
    if (term.kind == TermKind::relabelling && !term.hides && tree_.relabellings.contains(term.name))
      term.renamings = tree_.relabellings.at(term.name);
    const bool lists_ports = term.kind == TermKind::restriction || term.hides;
    if (lists_ports && tree_.set_index.contains(term.name)) {
      term.values = tree_.sets[tree_.set_index.at(term.name)].ports;
    } else if (lists_ports && initial_of(text(term.name)) == Initial::caseless) {
      term.values = {tree_.add(Expr{ExprKind::port, term.place, term.name})};
      term.name = none;
    }
    if (term.hides) {
      term.renamings.clear();
      for (const ExprId port : std::exchange(term.values, {})) term.renamings.push_back({none, port});
    }
    if (term.kind == TermKind::call) expect_agent(term.name, term.place);
  }

  void expect_agent(Symbol name, Place place) {
    if (!tree_.definition_index.contains(name)) tree_.define_stub(name, place, Origin::missing);
  }

  void check_pattern(const Term& term) {
    if (const auto found = tree_.constructor_index.find(term.name); found != tree_.constructor_index.end()) {
      check_count(term.name, tree_.constructors[found->second].fields.size(), term.binders.size(),
                  term.place);
    } else {
      complain_of_unknown("constructor", term.name, term.place, names_in(tree_, tree_.constructor_index));
    }
  }

  void complain_of_unknown(std::string_view kind, Symbol name, Place place,
                           std::vector<std::string_view> known) {
    if (!flaws_.unreadable.contains(name) && unknown_names_.insert(name).second)
      complain(place, unknown(tree_, kind, name, std::move(known)));
  }

  void resolve_capital(ExprId id) {
    Expr& expr = tree_.exprs[id];
    if (const auto found = tree_.constructor_index.find(expr.name); found != tree_.constructor_index.end()) {
      expr.kind = ExprKind::construct;
      check_count(expr.name, tree_.constructors[found->second].fields.size(), expr.operands.size(),
                  expr.place);
    } else if (position(expr) == Position::pattern) {
      expr.kind = ExprKind::integer;
      complain_of_unknown("constructor", expr.name, expr.place, names_in(tree_, tree_.constructor_index));
    } else if (position(expr) == Position::domain && !tree_.set_index.contains(expr.name)) {
      expr.kind = ExprKind::integer;
      complain_of_unknown("type", expr.name, expr.place, names_in(tree_, tree_.function_index));
    } else if (position(expr) == Position::domain) {
      expr = {ExprKind::operation,  expr.place, none, 0, tree_.sets[tree_.set_index.at(expr.name)].ports,
              Operator::set_literal};
    } else if (expr.operands.empty() && tree_.set_index.contains(expr.name) &&
               !tree_.definition_index.contains(expr.name)) {
      make_set(tree_, expr);
    } else {
      expr.kind = ExprKind::behaviour;
      expect_agent(expr.name, expr.place);
    }
  }

  void resolve_small(Expr& expr, bool is_port) {
    const Symbol name = expr.name;
    if (!is_port && tree_.function_index.contains(name)) {
      resolve_function(expr);
    } else if (expr.operands.empty()) {
      expr.kind = ExprKind::port;
      // A declaration that could not be read may have had the port.
      if (!is_port && flaws_.unreadable.empty())
        complain(expr.place, fmt::format("`{}` is neither a variable nor a port of this file", text(name)));
    } else if (const Notation* function = find_notation(functions, text(name))) {
      expr.kind = ExprKind::operation;
      expr.op = function->op;
      if (function->arity > 0) check_count(name, function->arity, expr.operands.size(), expr.place);
    } else {
      std::vector<std::string_view> known = names_in(tree_, tree_.function_index);
      for (const Notation& other : functions) known.push_back(other.text);
      complain_of_unknown("function", name, expr.place, std::move(known));
    }
  }

  /// Unlike an agent's, a function's gaps are errors at once.
  void refuse_gaps_in_functions() {
    GapFinder finder(tree_, flaws_.unreadable);
    for (const Function& function : tree_.functions) {
      for (const ExprId rule : function.rules) finder.search(rule);
    }
    for (const Gap& gap : finder.found) complain(gap.place, gap.message);
  }

  /// A start that is followed by the definitions that it gave rise to gets a name, and a new start calls it.
  void keep_start_last() {
    const auto start = std::find_if(tree_.definitions.begin(), tree_.definitions.end(),
                                    [](const Definition& definition) { return definition.name == none; });
    if (tree_.definitions.end() - start <= 1) return;
    start->name = tree_.name_for_agent();
    start->origin = Origin::made;
    tree_.definition_index[start->name] = static_cast<std::uint32_t>(start - tree_.definitions.begin());
    const TermId call = tree_.add(Term{.kind = TermKind::call, .place = start->place, .name = start->name});
    tree_.define({none, start->place, {}, tree_.parameter_count, call, call});
  }

  /// A gap waits for a target that reaches it, unless the file is refused anyway. A call with the wrong
  /// number of arguments waits only in a script, where it may have been meant for another definition, and in
  /// pseuCo.
  void note_gaps() {
    if (!tree_.definitions.empty() && tree_.start().name == none && flaws_.mistakes.empty()) return;
    GapFinder finder(tree_, flaws_.unreadable);
    for (const Definition& definition : tree_.definitions) finder.search(definition);
    const bool may_miscount = tree_.script ? tree_.script->changes_names : tree_.dialect == Dialect::pseuco;
    const bool is_refused = !flaws_.mistakes.empty() ||
                            std::any_of(finder.found.begin(), finder.found.end(),
                                        [&](const Gap& gap) { return gap.name == none && !may_miscount; });
    tree_.gaps = std::move(finder.found);
    if (!is_refused) return;
    for (const Gap& gap : tree_.gaps) complain(gap.place, gap.message);
  }

  void check_count(Symbol name, std::size_t wanted, std::size_t given, Place place) {
    if (wanted != given) complain(place, miscount(tree_, name, wanted, given));
  }

  void complain(Place place, std::string message) {
    flaws_.mistakes.add(tree_.error(place, std::move(message)));
  }

  [[nodiscard]] const std::string& text(Symbol symbol) const { return tree_.symbols[symbol]; }

  Tree& tree_;
  Flaws& flaws_;
  std::unordered_set<Symbol> unknown_names_;
};

}  // namespace

void resolve_names(Tree& tree, Flaws flaws) {
  Resolver(tree, flaws).resolve();
  flaws.mistakes.report();
}

std::vector<Gap> gaps_among(const Tree& tree, const std::vector<bool>& definitions) {
  GapFinder finder(tree, {});
  for (std::size_t index = 0; index < definitions.size(); ++index) {
    if (definitions[index]) finder.search(tree.definitions[index]);
  }
  return std::move(finder.found);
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
