#include "ccs/syntax/arguments.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <span>

#include "ccs/syntax/resolve.hpp"

namespace ccs::syntax {
namespace {

bool is_parameter(const Expr& expr) { return expr.kind == ExprKind::variable && expr.number >= 0; }
std::uint32_t parameter(const Expr& expr) { return static_cast<std::uint32_t>(expr.number); }

/// How each parameter is used, by its own agent or by those that it is handed to.
struct Uses {
  Uses(const Tree& tree, const std::vector<Passing>& all)
      : as_port(tree.parameter_count),
        as_restricted(as_port),
        as_agent(as_port),
        at_all(as_port),
        surely_as_port(as_port),
        surely_run(as_port),
        surely_restricted(as_port),
        is_tested_(as_port) {
    for (const Definition& definition : tree.definitions) note(tree, definition);
    std::vector<bool> is_passed(tree.exprs.size());
    std::vector<std::vector<std::uint32_t>> suppliers(tree.parameter_count);
    std::vector<std::vector<std::uint32_t>> sure_suppliers(tree.parameter_count);
    for (const Passing& passing : all) {
      const Expr& argument = tree.exprs[passing.argument];
      is_passed[passing.argument] = true;
      if (!is_parameter(argument)) continue;
      suppliers[passing.parameter].push_back(parameter(argument));
      if (!is_tested_[parameter(argument)]) sure_suppliers[passing.parameter].push_back(parameter(argument));
    }
    for (ExprId id = 0; id < tree.exprs.size(); ++id) {
      if (is_parameter(tree.exprs[id]) && !is_passed[id]) at_all[parameter(tree.exprs[id])] = true;
    }
    for (std::vector<bool>* use : {&as_port, &as_restricted, &as_agent, &at_all}) spread(*use, suppliers);
    for (std::vector<bool>* use : {&surely_as_port, &surely_run, &surely_restricted})
      spread(*use, sure_suppliers);
  }

  std::vector<bool> as_port;
  std::vector<bool> as_restricted;
  std::vector<bool> as_agent;
  std::vector<bool> at_all;
  /// An agent with a test may tell the kinds of value apart, so nothing is sure of its parameters.
  std::vector<bool> surely_as_port;
  std::vector<bool> surely_run;
  std::vector<bool> surely_restricted;

 private:
  void note(const Tree& tree, const Definition& definition) {
    const std::span terms(&tree.terms[definition.first_term], definition.body + 1 - definition.first_term);
    const bool has_test =
        std::any_of(terms.begin(), terms.end(), [](const Term& term) { return is_test(term.kind); });
    std::fill_n(is_tested_.begin() + definition.first_parameter, definition.parameters.size(), has_test);
    const auto mark = [&](std::vector<bool>& use, ExprId id) {
      if (id != none && is_parameter(tree.exprs[id])) use[parameter(tree.exprs[id])] = true;
    };
    for (const Term& term : terms) {
      const auto port = [&](ExprId id) {
        if (id != none) mark(as_port, tree.unindexed(id));
        if (term.kind == TermKind::restriction) mark(as_restricted, id);
        if (!has_test) mark(term.kind == TermKind::restriction ? surely_restricted : surely_as_port, id);
      };
      if (is_prefix(term.kind)) port(term.subject);
      if (term.kind == TermKind::restriction || !term.renamings.empty()) for_each_expr(term, port);
      if (term.kind == TermKind::run) mark(as_agent, term.subject);
      if (term.kind == TermKind::run && !has_test) mark(surely_run, term.subject);
    }
  }

  std::vector<bool> is_tested_;
};

/// Turns an agent that was read as a value into a definition and its behaviour. It is made of `0`, calls and
/// variables, with `+`, `if` and `[p/q]`.
class Lifter {
 public:
  explicit Lifter(Tree& tree) : tree_(tree) {}

  [[nodiscard]] bool is_agent(ExprId id) const {
    const Expr& expr = tree_.exprs[id];
    if (expr.is(Operator::index)) return is_renaming(expr) && is_agent(expr.operands[0]);
    if (expr.is(Operator::add) || expr.is(Operator::choose))
      return is_agent(expr.operands.end()[-2]) && is_agent(expr.operands.back());
    return expr.kind == ExprKind::behaviour || expr.kind == ExprKind::variable || is_inaction(expr);
  }

  void lift(ExprId id) {
    made_ = {.name = tree_.name_for_agent(),
             .place = tree_.exprs[id].place,
             .first_parameter = tree_.parameter_count,
             .first_term = static_cast<TermId>(tree_.terms.size()),
             .origin = Origin::made};
    made_.body = term(id);
    tree_.parameter_count += static_cast<std::uint32_t>(captured_.size());
    tree_.exprs[id] = {ExprKind::behaviour, made_.place, made_.name, 0, captured_, Operator::add, 2};
    tree_.define(made_);
  }

 private:
  [[nodiscard]] bool is_renaming(const Expr& index) const {
    const Expr& pair = tree_.exprs[index.operands[1]];
    return index.operands.size() == 2 && pair.is(Operator::divide) &&
           tree_.exprs[pair.operands[0]].kind == ExprKind::variable &&
           tree_.exprs[pair.operands[1]].kind == ExprKind::variable;
  }

  [[nodiscard]] bool is_inaction(const Expr& expr) const {
    return expr.kind == ExprKind::integer
               ? expr.number == 0
               : expr.kind == ExprKind::unresolved && tree_.symbols[expr.name] == "nil";
  }

  TermId term(ExprId id) {
    const Expr expr = tree_.exprs[id];
    Term made{TermKind::nil, expr.place};
    if (expr.is(Operator::index)) {
      const std::vector<ExprId> pair = tree_.exprs[expr.operands[1]].operands;
      made.kind = TermKind::relabelling;
      made.parts = {term(expr.operands[0])};
      made.renamings = {{copy(pair[0]), copy(pair[1])}};
    } else if (expr.kind == ExprKind::operation) {
      made.kind = expr.op == Operator::add ? TermKind::sum : TermKind::conditional;
      if (expr.op == Operator::choose) made.subject = copy(expr.operands[0]);
      made.parts = {term(expr.operands.end()[-2]), term(expr.operands.back())};
    } else if (expr.kind == ExprKind::variable) {
      made.kind = TermKind::run;
      made.subject = copy(id);
    } else if (expr.kind == ExprKind::behaviour) {
      made.kind = TermKind::call;
      made.name = expr.name;
      for (const ExprId operand : expr.operands) made.values.push_back(copy(operand));
    } else {
      tree_.exprs[id].kind = ExprKind::integer;
    }
    return tree_.add(std::move(made));
  }

  ExprId copy(ExprId id) {
    Expr expr = tree_.exprs[id];
    for (ExprId& operand : expr.operands) operand = copy(operand);
    if (expr.kind != ExprKind::variable) return tree_.add(std::move(expr));
    const auto index =
        std::find(made_.parameters.begin(), made_.parameters.end(), expr.name) - made_.parameters.begin();
    if (static_cast<std::size_t>(index) == captured_.size()) {
      made_.parameters.push_back(expr.name);
      captured_.push_back(id);
    }
    expr.number = made_.first_parameter + index;
    return tree_.add(std::move(expr));
  }

  Tree& tree_;
  Definition made_;
  std::vector<ExprId> captured_;
};

/// The workbench puts an argument into the text of the body, where a restriction of the same name takes it.
void warn_of_capture(Tree& tree, const std::vector<Passing>& all) {
  std::set<std::pair<std::uint32_t, Symbol>> restricted;
  for (const Definition& definition : tree.definitions) {
    for (TermId id = definition.first_term; id <= definition.body; ++id) {
      if (tree.terms[id].kind != TermKind::restriction) continue;
      for (const ExprId port : tree.terms[id].values) {
        for (std::uint32_t index = 0; index < definition.parameters.size(); ++index) {
          if (tree.exprs[port].kind == ExprKind::port)
            restricted.emplace(definition.first_parameter + index, tree.exprs[port].name);
        }
      }
    }
  }
  for (const Passing& passing : all) {
    const Expr& argument = tree.exprs[passing.argument];
    if (argument.kind != ExprKind::unresolved || restricted.erase({passing.parameter, argument.name}) == 0)
      continue;
    tree.warn(argument.place,
              fmt::format("the agent restricts a port `{}` of its own. Here that is another port than this "
                          "argument, but the Edinburgh workbench takes them for one; rename either",
                          tree.symbols[argument.name]));
  }
}

/// An agent that is not defined, or not with that many parameters, may well take a port.
void note_ports_of_missing_agents(const Tree& tree, std::vector<bool>& is_port) {
  for (const Term& term : tree.terms) {
    if (term.kind != TermKind::call || tree.definition(term.name).parameters.size() == term.values.size())
      continue;
    for (const ExprId value : term.values) {
      if (tree.exprs[value].kind == ExprKind::unresolved) is_port[tree.exprs[value].name] = true;
    }
  }
}

bool joins_an_agent(const Tree& tree, const Expr& expr) {
  return (expr.is(Operator::add) || expr.is(Operator::choose)) &&
         std::any_of(expr.operands.end() - 2, expr.operands.end(), [&](ExprId part) {
           return tree.exprs[part].kind == ExprKind::behaviour || joins_an_agent(tree, tree.exprs[part]);
         });
}

void make_port(Tree& tree, Expr& expr) {
  const Symbol name =
      expr.kind == ExprKind::boolean ? tree.symbols.intern(expr.number != 0 ? "true" : "false") : expr.name;
  expr = {ExprKind::port, expr.place, name};
}

/// `{a, b}` is a set of ports for a parameter that is restricted, or that is never looked at.
void settle_set(Tree& tree, Expr& set, bool is_restricted, bool is_used) {
  const auto may_be_port = [&](ExprId id) {
    const Expr& member = tree.exprs[id];
    return member.operands.empty() &&
           (member.kind == ExprKind::unresolved ||
            (is_restricted && (member.kind == ExprKind::variable || member.kind == ExprKind::boolean)));
  };
  if ((!is_restricted && (is_used || set.operands.empty())) ||
      !std::all_of(set.operands.begin(), set.operands.end(), may_be_port))
    return;
  for (const ExprId id : set.operands) {
    if (tree.exprs[id].kind != ExprKind::variable) make_port(tree, tree.exprs[id]);
  }
  set.op = Operator::port_set;
  tree.needs_copies = true;
}

void settle_once(Tree& tree, std::vector<Symbol>& ports) {
  std::vector<Passing> all = passings(tree);
  // Inner arguments come first, so that an outer one is copied with them settled.
  std::sort(all.begin(), all.end(),
            [](Passing left, Passing right) { return left.argument < right.argument; });
  const Uses uses(tree, all);
  const bool is_foreign = tree.has_agent_keyword || tree.dialect == Dialect::pseuco;
  for (const auto [id, receiver] : all) {
    Expr& argument = tree.exprs[id];
    const bool is_plain = argument.kind == ExprKind::variable || argument.kind == ExprKind::behaviour;
    const bool is_dropped = is_foreign && !uses.at_all[receiver];
    const bool is_ambiguous = argument.is(Operator::index) || argument.is(Operator::choose);
    const Expr& base = tree.exprs[tree.unindexed(id)];
    const bool may_be_agent = uses.surely_run[receiver] || (is_ambiguous && uses.as_agent[receiver]) ||
                              (tree.has_agent_keyword && is_dropped && argument.kind == ExprKind::operation);
    if (argument.kind == ExprKind::boolean &&
        (uses.surely_as_port[receiver] || uses.surely_restricted[receiver])) {
      make_port(tree, argument);
    } else if (argument.is(Operator::set_literal)) {
      settle_set(tree, argument, uses.as_restricted[receiver], uses.at_all[receiver]);
    } else if (argument.kind == ExprKind::behaviour && uses.surely_restricted[receiver] &&
               tree.set_index.contains(argument.name)) {
      make_set(tree, argument);
    } else if (!is_plain && (may_be_agent || joins_an_agent(tree, argument)) && Lifter(tree).is_agent(id)) {
      Lifter(tree).lift(id);
    } else if (base.kind == ExprKind::unresolved && (uses.as_port[receiver] || is_dropped)) {
      ports.push_back(base.name);
    }
  }
}

}  // namespace

void make_set(Tree& tree, Expr& expr) {
  expr.kind = ExprKind::operation;
  expr.op = Operator::port_set;
  expr.operands = tree.sets[tree.set_index.at(expr.name)].ports;
  tree.needs_copies = true;
}

std::vector<bool> settle_arguments(Tree& tree) {
  std::vector<Symbol> ports;
  // A sum that has become an agent runs its variables, which may settle more.
  for (std::size_t known = 0; known != tree.definitions.size();) {
    known = tree.definitions.size();
    settle_once(tree, ports);
  }
  const auto receives = [](const Term& term) { return !term.binders.empty(); };
  if (tree.has_agent_keyword && std::none_of(tree.terms.begin(), tree.terms.end(), receives))
    warn_of_capture(tree, passings(tree));
  std::vector<bool> is_port(tree.symbols.size());
  for (const Symbol port : ports) is_port[port] = true;
  note_ports_of_missing_agents(tree, is_port);
  return is_port;
}

}  // namespace ccs::syntax
