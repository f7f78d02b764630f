// An agent is copied for each list of ports, sets and agents that it is called with, and the arguments are
// put into its text, as the workbench does. Swapping a port's inputs and outputs throughout a term keeps
// every handshake, so
//
//   P['b/a] = (P with a and 'a swapped)[b/a]
//
// and an agent is also copied for each set of swapped ports. A copy's name is the expression that it stands
// for.
#include "ccs/dialects/copies.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <deque>

#include "ccs/semantics/guardedness.hpp"
#include "ccs/syntax/functions.hpp"

namespace ccs::dialects {
namespace {

using namespace syntax;

constexpr std::size_t most_copied_terms = 2'000'000;
constexpr std::size_t longest_name = 2000;

/// An argument, as far as it is known before the agent runs.
struct Known {
  enum class Kind : std::uint8_t { nothing, input, output, silence, set, agent };
  Kind kind = Kind::nothing;
  Symbol name = none;
  std::vector<Known> parts{};

  [[nodiscard]] bool is_port() const { return kind == Kind::input || kind == Kind::output; }
};

using Swapped = std::set<Symbol>;

struct Copy {
  const Definition* original;
  Symbol name;
  std::vector<Known> arguments;
  Swapped swapped;
};

bool is_foreign(const Expr& expr) {
  return expr.kind == ExprKind::operation && expr.op >= Operator::complement;
}

bool needs_copies(const Tree& tree) {
  const std::vector<bool> reachable = semantics::reachable_definitions(tree);
  bool found = false;
  for (std::size_t index = 0; index < reachable.size(); ++index) {
    const Definition& definition = tree.definitions[index];
    for (TermId id = definition.first_term; reachable[index] && id <= definition.body; ++id) {
      for (const Renaming& pair : tree.terms[id].renamings) found = found || pair.turns;
      for_each_expr(tree.terms[id], [&](ExprId root) {
        for_each_within(tree, root, [&](const Expr& expr) { found = found || is_foreign(expr); });
      });
    }
  }
  return found;
}

class Copier {
 public:
  Copier(const Tree& from, Tree& to) : from_(from), to_(to) {}

  void run() {
    const Copy start{&from_.start(), none, {}, {}};
    // The start must come last, so the first pass over it only finds what it calls.
    define(start);
    to_.definitions.clear();
    to_.terms.clear();
    to_.exprs.clear();
    for (Function& function : to_.functions) {
      for (ExprId& rule : function.rules) rule = value(rule);
    }
    for (Constructor& constructor : to_.constructors) {
      for (ExprId& domain : constructor.domains) domain = value(domain);
    }
    for (; !pending_.empty(); pending_.pop_front()) define(pending_.front());
    define(start);
    find_mentions(to_);
  }

 private:
  void define(const Copy& copy) {
    const Definition& original = *copy.original;
    copy_ = &copy;
    Definition made = original;
    made.name = copy.name;
    made.parameters.clear();
    made.first_parameter = to_.parameter_count;
    made.first_term = static_cast<TermId>(to_.terms.size());
    numbers_.clear();
    for (std::size_t index = 0; index < copy.arguments.size(); ++index) {
      numbers_.push_back(to_.parameter_count);
      if (copy.arguments[index].kind != Known::Kind::nothing) continue;
      made.parameters.push_back(original.parameters[index]);
      ++to_.parameter_count;
    }
    std::vector<Swapped> swapped(original.body + 1 - original.first_term);
    swapped.back() = copy.swapped;
    for (std::size_t index = swapped.size(); index-- > 0;) {
      const Term& term = from_.terms[original.first_term + index];
      for (const TermId part : term.parts) swapped[part - original.first_term] = within(term, swapped[index]);
    }
    for (std::size_t index = 0; index < swapped.size(); ++index) {
      Term term = from_.terms[original.first_term + index];
      for (TermId& part : term.parts) part = part - original.first_term + made.first_term;
      made.body = to_.add(lowered(std::move(term), swapped[index]));
    }
    if (to_.terms.size() > most_copied_terms) too_many(original.place);
    to_.define(std::move(made));
  }

  /// The ports that are swapped in the term's parts.
  Swapped within(const Term& term, const Swapped& outside) const {
    Swapped inside = outside;
    Swapped renamed;
    for (const Renaming& pair : term.renamings) {
      const Known old = known(pair.from);
      const Known fresh = pair.to == none ? Known{Known::Kind::silence} : known(pair.to);
      const bool turns =
          (pair.turns != (old.kind == Known::Kind::output)) != (fresh.kind == Known::Kind::output);
      if (old.kind == Known::Kind::nothing || fresh.kind == Known::Kind::nothing) {
        if (turns || !outside.empty()) received(term.place);
      } else if (renamed.insert(old.name).second) {
        inside.erase(old.name);
        if (fresh.is_port() && turns != outside.contains(fresh.name)) inside.insert(old.name);
      }
    }
    return inside;
  }

  Term lowered(Term term, const Swapped& swapped) {
    for (Binder& binder : term.binders) {
      for (ExprId* const bound : {&binder.low, &binder.high}) *bound = value(*bound);
    }
    for (ExprId& pattern : term.patterns) pattern = value(pattern);
    term.guard = value(term.guard);
    switch (term.kind) {
      case TermKind::input:
      case TermKind::output: prefix(term, swapped); break;
      case TermKind::restriction: restriction(term); break;
      case TermKind::relabelling:
      case TermKind::substitution: renaming(term); break;
      case TermKind::call: term.name = call(term.name, term.values, swapped, term.place); break;
      case TermKind::run: run(term, swapped); break;
      default: term.subject = value(term.subject);
    }
    return term;
  }

  void prefix(Term& term, const Swapped& swapped) {
    const Known action = known(term.subject);
    if (action.kind == Known::Kind::nothing && !swapped.empty()) received(term.place);
    const bool turns = (action.kind == Known::Kind::output) != swapped.contains(action.name);
    if ((turns || action.kind == Known::Kind::silence) && (term.width() > 0 || term.guard != none))
      throw from_.error(term.place, "an action with values cannot be turned round, or be given `tau`");
    if (turns) term.kind = term.kind == TermKind::input ? TermKind::output : TermKind::input;
    if (action.kind == Known::Kind::silence) term.kind = TermKind::silent;
    term.subject = port(term.subject);
    for (ExprId& sent : term.values) sent = value(sent);
  }

  void restriction(Term& term) {
    std::vector<ExprId> ports;
    std::set<Symbol> listed;
    for (const ExprId id : term.values) {
      const Known item = known(id);
      if (item.kind == Known::Kind::nothing || item.kind == Known::Kind::agent) ports.push_back(port(id));
      for (const Known& member : item.kind == Known::Kind::set ? item.parts : std::vector{item}) {
        if (member.is_port() && listed.insert(member.name).second)
          ports.push_back(to_.add(Expr{ExprKind::port, from_.exprs[id].place, member.name}));
      }
    }
    term.name = none;
    term.values = std::move(ports);
  }

  /// Of two pairs for one port, the first holds.
  void renaming(Term& term) {
    std::vector<Renaming> pairs;
    std::set<Symbol> renamed;
    for (const Renaming& pair : term.renamings) {
      const Known old = known(pair.from);
      if (old.kind == Known::Kind::silence) throw from_.error(term.place, "`tau` cannot be relabelled");
      if (!old.is_port() || renamed.insert(old.name).second)
        pairs.push_back({pair.to == none ? none : port(pair.to), port(pair.from)});
    }
    term.name = none;
    term.renamings = std::move(pairs);
  }

  void run(Term& term, const Swapped& swapped) {
    const Known agent = known(term.subject);
    if (agent.kind == Known::Kind::agent) {
      term = {.kind = TermKind::call,
              .place = term.place,
              .name = copy_of(agent.name, agent.parts, swapped, term.place)};
      return;
    }
    if (agent.kind != Known::Kind::nothing)
      throw from_.error(term.place, fmt::format("this is run as an agent, but is given `{}`", text(agent)));
    if (!swapped.empty()) received(term.place);
    term.subject = value(term.subject);
  }

  /// Leaves only the arguments that are not known.
  Symbol call(Symbol callee, std::vector<ExprId>& arguments, const Swapped& swapped, Place place) {
    std::vector<Known> fixed;
    std::vector<ExprId> open;
    for (const ExprId argument : arguments) {
      if (fixed.emplace_back(known(argument)).kind == Known::Kind::nothing) open.push_back(value(argument));
    }
    arguments = std::move(open);
    return copy_of(callee, fixed, swapped, place);
  }

  Symbol copy_of(Symbol callee, const std::vector<Known>& arguments, Swapped swapped, Place place) {
    if (from_.symbols[callee] == divergent_agent) swapped.clear();
    const bool is_same = std::all_of(arguments.begin(), arguments.end(), [](const Known& argument) {
      return argument.kind == Known::Kind::nothing;
    });
    std::string name = is_same ? from_.symbols[callee] : text({Known::Kind::agent, callee, arguments});
    for (const Symbol port : swapped) name += fmt::format("['{0}/{0}]", from_.symbols[port]);
    if (name.size() > longest_name) too_many(place);
    const Symbol symbol = to_.symbols.intern(name);
    if (requested_.insert(symbol).second)
      pending_.push_back({&from_.definition(callee), symbol, arguments, std::move(swapped)});
    return symbol;
  }

  [[nodiscard]] Known known(ExprId id) const {
    const Expr& expr = from_.exprs[id];
    if (expr.kind == ExprKind::port) return {Known::Kind::input, expr.name};
    if (expr.kind == ExprKind::variable)
      return expr.number < 0 ? Known{} : copy_->arguments[expr.number - copy_->original->first_parameter];
    if (expr.kind != ExprKind::behaviour && !is_foreign(expr)) return {};
    Known whole{expr.kind == ExprKind::behaviour ? Known::Kind::agent : Known::Kind::set, expr.name};
    for (const ExprId operand : expr.operands) {
      const Known& part = whole.parts.emplace_back(known(operand));
      if (part.kind == Known::Kind::nothing && !is_foreign(expr)) return {};
      if (is_foreign(expr) && !part.is_port() && part.kind != Known::Kind::silence) received(expr.place);
    }
    if (!is_foreign(expr) || expr.op == Operator::port_set) return whole;
    if (expr.op == Operator::silence || !whole.parts[0].is_port()) return {Known::Kind::silence};
    return {whole.parts[0].kind == Known::Kind::input ? Known::Kind::output : Known::Kind::input,
            whole.parts[0].name};
  }

  /// Without its direction. `none` for `tau`.
  ExprId port(ExprId id) {
    const Known action = known(id);
    if (action.kind == Known::Kind::nothing) return value(id);
    if (action.kind == Known::Kind::silence) return none;
    if (!action.is_port())
      throw from_.error(from_.exprs[id].place,
                        fmt::format("this is used as a port, but is given `{}`", text(action)));
    return to_.add(Expr{ExprKind::port, from_.exprs[id].place, action.name});
  }

  ExprId value(ExprId id) {
    if (id == none) return none;
    Expr expr = from_.exprs[id];
    const Known fixed = known(id);
    if (fixed.kind == Known::Kind::input) return to_.add(Expr{ExprKind::port, expr.place, fixed.name});
    if (fixed.kind == Known::Kind::agent)
      return to_.add(Expr{ExprKind::behaviour, expr.place, copy_of(fixed.name, fixed.parts, {}, expr.place)});
    if (fixed.kind != Known::Kind::nothing)
      throw from_.error(expr.place,
                        fmt::format("`{}` can be an agent's argument, but is no value", text(fixed)));
    if (expr.kind == ExprKind::behaviour) {
      expr.name = call(expr.name, expr.operands, {}, expr.place);
    } else {
      for (ExprId& operand : expr.operands) operand = value(operand);
    }
    if (expr.kind == ExprKind::variable && expr.number >= 0)
      expr.number = numbers_[expr.number - copy_->original->first_parameter];
    return to_.add(std::move(expr));
  }

  [[nodiscard]] std::string text(const Known& argument) const {
    std::vector<std::string> parts;
    parts.reserve(argument.parts.size());
    for (const Known& part : argument.parts) parts.push_back(text(part));
    switch (argument.kind) {
      case Known::Kind::nothing: return "_";
      case Known::Kind::silence: return "tau";
      case Known::Kind::output: return "'" + from_.symbols[argument.name];
      case Known::Kind::set: return fmt::format("{{{}}}", fmt::join(parts, ", "));
      default:
        return from_.symbols[argument.name] +
               (parts.empty() ? "" : fmt::format("({})", fmt::join(parts, ", ")));
    }
  }

  [[noreturn]] void received(Place place) const {
    throw from_.error(
        place,
        "this port or agent is known only as the model runs, so it cannot be turned round, or be "
        "put in a set");
  }

  [[noreturn]] void too_many(Place place) const {
    throw from_.error(
        place,
        "an output, `tau` or a set as an argument, or a relabelling to an output, needs a copy of "
        "each agent for each list of arguments, and here those have no end");
  }

  const Tree& from_;
  Tree& to_;
  std::deque<Copy> pending_;
  std::set<Symbol> requested_;
  const Copy* copy_ = nullptr;
  std::vector<std::int64_t> numbers_;  ///< in the copy, of the original's parameters
};

}  // namespace

void specialise(Tree& agent) {
  if (!agent.needs_copies || (agent.dialect != Dialect::pseuco && !needs_copies(agent))) return;
  const Tree original = agent;
  agent.exprs.clear();
  agent.terms.clear();
  agent.definitions.clear();
  agent.definition_index.clear();
  agent.sets.clear();
  agent.set_index.clear();
  agent.relabellings.clear();
  agent.parameter_count = 0;
  Copier(original, agent).run();
}

}  // namespace ccs::dialects
