#include "translate/prover/proof/statements.hpp"

#include <algorithm>
#include <utility>

#include "translate/core/builder.hpp"
#include "translate/prover/checker/equational.hpp"

namespace ccs::prover::search {

using namespace checker;
using core::Domain;
using core::Expr;
using Kind = Expr::Kind;

namespace {

Domain domain_of(const Types& types, Type type) {
  const TypeNode& node = types[type];
  Domain domain{Domain::Kind::any, {}, node.index, node.low, node.high};
  for (const Type part : node.parts) domain.parts.push_back(domain_of(types, part));
  switch (node.shape) {
    case Shape::integer: domain.kind = Domain::Kind::integer; break;
    case Shape::range: domain.kind = Domain::Kind::range; break;
    case Shape::boolean: domain.kind = Domain::Kind::boolean; break;
    case Shape::list: domain.kind = Domain::Kind::list; break;
    case Shape::stream: domain.kind = Domain::Kind::stream; break;
    case Shape::tuple: domain.kind = Domain::Kind::tuple; break;
    case Shape::data: domain.kind = Domain::Kind::data; break;
    case Shape::function: domain.kind = Domain::Kind::function; break;
    case Shape::letter: domain.kind = Domain::Kind::variable; break;
    default: return {};
  }
  return domain;
}

core::Primitive primitive_of(Op op) {
  using enum core::Primitive;
  switch (op) {
    case Op::add: return add;
    case Op::subtract: return subtract;
    case Op::multiply: return multiply;
    case Op::quotient:
    case Op::divide: return divide;
    case Op::remainder:
    case Op::modulo: return modulo;
    case Op::less: return less;
    case Op::at_most: return at_most;
    case Op::equal: return equal;
    case Op::is_integer: return is_integer;
    default: return same_reference;
  }
}

class Writer {
 public:
  Writer(Logic& logic, std::size_t parameters)
      : logic_(logic), terms_(logic.terms), next_variable_(static_cast<core::VariableId>(parameters)) {}

  Expr expr_of(Term term) {
    const Node& node = terms_[term];
    if (const auto bound = names_.find(term); bound != names_.end()) return core::variable({}, bound->second);
    if (node.op == Op::call && !logic_.definitions[node.index].knot.empty()) return knot(node);
    std::vector<Expr> parts;
    for (const Term part : node.parts) parts.push_back(expr_of(part));
    const auto made = [&](Kind kind) { return Expr{kind, {}, std::move(parts), node.index, node.number}; };
    const Expr yes = core::boolean({}, true);
    const Expr no = core::boolean({}, false);
    switch (node.op) {
      case Op::variable: return core::variable({}, node.index);
      case Op::bottom: return {Kind::bottom};
      case Op::fail: return {Kind::fail};
      case Op::choice: return made(Kind::choice);
      case Op::error: return expr_of(terms_.make({Op::divide, {terms_.integer(1), terms_.integer(0)}}));
      case Op::integer: return made(Kind::integer);
      case Op::string: return made(Kind::string);
      case Op::construct:
        return node.index >= false_tag ? core::boolean({}, term == terms_.yes) : made(Kind::construct);
      case Op::closure: return closure(made(Kind::closure));
      case Op::call: return made(Kind::call);
      case Op::apply: return made(Kind::apply);
      case Op::conditional:
        if (node.parts[1] != terms_.no || node.parts[2] != terms_.yes) return made(Kind::conditional);
        return core::make(Kind::primitive, {}, static_cast<std::uint32_t>(core::Primitive::invert), parts[0]);
      case Op::seq: return made(Kind::seq);
      case Op::both: return made(Kind::spar);
      case Op::select: return made(Kind::select);
      case Op::is_nil: return made(Kind::is_nil);
      case Op::is_atom: return core::make(Kind::match_atom, {}, 0, parts[0], yes, no, parts[1]);
      case Op::is:
        if (node.index >= false_tag)
          return core::make(Kind::match_atom, {}, 0, parts[0], yes, no, node.index == true_tag ? yes : no);
        return match(node, parts[0], yes, no);
      case Op::field:
        return match(node, parts[0],
                     core::variable({}, next_variable_ + static_cast<core::VariableId>(node.number)),
                     {Kind::fail});
      default:
        return {Kind::primitive, {}, std::move(parts), static_cast<std::uint32_t>(primitive_of(node.op))};
    }
  }

 private:
  Expr match(const Node& node, const Expr& subject, const Expr& then, const Expr& otherwise) {
    Expr whole = core::make(Kind::match, {}, node.index, subject, then, otherwise);
    while (node.index < false_tag &&
           whole.binds.size() < logic_.theory.program.constructors[node.index].fields.size())
      whole.binds.push_back(next_variable_++);
    return whole;
  }

  /// In the core, a closure captures only variables.
  Expr closure(Expr whole) {
    std::vector<core::VariableId> names;
    std::vector<Expr> values;
    for (Expr& part : whole.parts) {
      if (part.kind != Kind::variable)
        values.push_back(std::exchange(part, core::variable({}, names.emplace_back(next_variable_++))));
    }
    return core::let(std::move(names), std::move(values), std::move(whole));
  }

  /// The `let` that the function was made from.
  Expr knot(const Node& call) {
    const std::vector<std::uint32_t>& members = logic_.definitions[call.index].knot;
    const ByTerm<core::VariableId> outer = names_;
    std::vector<core::VariableId> names;
    for (const std::uint32_t member : members)
      names_[terms_.make({Op::call, call.parts, member})] = names.emplace_back(next_variable_++);
    std::vector<Expr> values;
    for (const std::uint32_t member : members)
      values.push_back(expr_of(
          terms_.substitute(logic_.definitions[member].body, {call.parts.data(), call.parts.size()})));
    names_ = outer;
    const Expr body = core::variable({}, names[call.index - members[0]]);
    return core::let(std::move(names), std::move(values), body);
  }

  Logic& logic_;
  Terms& terms_;
  core::VariableId next_variable_;
  ByTerm<core::VariableId> names_;
};

void add_sides(Logic& logic, const Sequent& sequent, core::Statement& statement) {
  using Claim = core::Claim::Kind;
  Writer writer(logic, statement.parameters.size());
  statement.claim = {sequent.is_inclusion ? Claim::refines : Claim::equivalent,
                     writer.expr_of(sequent.claim.left), writer.expr_of(sequent.claim.right)};
  for (Equation fact : sequent.facts) {
    if (fact.right == logic.terms.no) fact = {logic.terms.negation(fact.left), logic.terms.yes};
    statement.conditions.push_back({fact.right == logic.terms.yes ? Claim::is_true : Claim::equivalent,
                                    writer.expr_of(fact.left), writer.expr_of(fact.right)});
  }
}

}  // namespace

core::Statement statement_within(Logic& logic, const Sequent& goal, const std::vector<std::string>& names) {
  core::Statement statement;
  std::vector<core::Parameter>& all = statement.parameters;
  for (const Term variable : goal.variables(logic.terms)) {
    const std::size_t number = logic.terms[variable].index;
    while (all.size() <= number)
      all.push_back({all.size() < names.size() ? names[all.size()] : "v" + std::to_string(all.size())});
  }
  add_sides(logic, goal, statement);
  return statement;
}

core::Statement statement_of(Logic& logic, Sequent lemma) {
  core::Statement statement{Inputs::total};
  for (const Term variable : variables_by_number(logic, lemma)) {
    const TypeNode& type = logic.type_of(variable);
    statement.parameters.push_back({{}, {}, domain_of(logic.types, logic.typing.of(variable))});
    if (type.shape != Shape::stream)
      statement.mark = std::min(statement.mark, statement.parameters.back().mark = type.mark);
  }
  for (core::Parameter& parameter : statement.parameters) {
    if (parameter.mark == statement.mark) parameter.mark = Inputs::any;
  }
  // "These facts clash" reads better as "the last is false when the others hold".
  if (lemma.claim == Equation{logic.terms.yes, logic.terms.no} && !lemma.facts.empty()) {
    const Equation last = lemma.facts.back();
    if (logic.is_total(last.left) && logic.is_boolean(last.left) &&
        logic.terms[last.right].op == Op::construct) {
      lemma.claim = {last.left, logic.terms.boolean(last.right == logic.terms.no)};
      lemma.facts.pop_back();
    }
  }
  if (lemma.is_inclusion) statement.relation = "weak-trace";
  add_sides(logic, lemma, statement);
  return statement;
}

}  // namespace ccs::prover::search
