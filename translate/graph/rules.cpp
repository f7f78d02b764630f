#include "translate/graph/rules.hpp"

#include <algorithm>

#include "ccs/support/sequence_set.hpp"
#include "translate/core/arithmetic.hpp"
#include "translate/core/stream_forms.hpp"

namespace ccs::translate::graph {

using core::Expr;
using core::Primitive;
using Kind = Node::Kind;

namespace {

Kind kind_made_by(const Expr& expr) {
  switch (expr.kind) {
    case Expr::Kind::integer: return Kind::integer;
    case Expr::Kind::boolean: return Kind::boolean;
    case Expr::Kind::string: return Kind::string;
    case Expr::Kind::construct: return Kind::data;
    case Expr::Kind::closure: return Kind::closure;
    case Expr::Kind::choice: return Kind::choice;
    default: return Kind::operation;
  }
}

std::int64_t number_of(const Expr& expr) {
  return expr.kind <= Expr::Kind::boolean ? expr.number : expr.index;
}

bool is_test(const Expr& expr) {
  return expr.kind == Expr::Kind::match || expr.kind == Expr::Kind::match_atom ||
         expr.kind == Expr::Kind::conditional;
}

bool are_equal(const Node& left, const Node& right) {
  return left.kind == right.kind && left.number == right.number;
}

}  // namespace

std::size_t Rules::needed_arguments(const Node& node) {
  if (node.kind == Kind::agree) return 2;
  if (node.kind != Kind::operation) return node.kind == Kind::winner || node.kind == Kind::branch ? 1 : 0;
  switch (node.expr->kind) {
    case Expr::Kind::primitive:
    case Expr::Kind::spar: return node.arguments.size();
    case Expr::Kind::seq: return node.arguments.size() - 1;
    case Expr::Kind::apply:
    case Expr::Kind::select:
    case Expr::Kind::is_nil:
    case Expr::Kind::par: return 1;
    default: return is_test(*node.expr) ? 1 : 0;
  }
}

bool Rules::is_concurrent(const Node& node) {
  return node.kind == Kind::agree || node.is(Expr::Kind::primitive) || node.is(Expr::Kind::spar) ||
         node.is(Expr::Kind::par);
}

bool Rules::rewrite(NodeId id) {
  const Node& node = graph_[id];
  inherited_ = node.fingerprint;
  fault.clear();
  switch (node.kind) {
    case Kind::operation: return rewrite_operation(id, node);
    case Kind::winner: return redirect(id, node.arguments[0]);
    case Kind::branch: {
      const Node& truth = graph_[node.arguments[0]];
      return truth.kind == Kind::boolean ? redirect(id, node.arguments[truth.number != 0 ? 1 : 2])
                                         : refuse(core::faults::not_a_boolean);
    }
    case Kind::agree: {
      const Node& left = graph_[node.arguments[0]];
      return left.is_atom() && are_equal(left, graph_[node.arguments[1]]) && redirect(id, node.arguments[0]);
    }
    default: return false;
  }
}

bool Rules::rewrite_operation(NodeId id, const Node& node) {
  switch (node.expr->kind) {
    case Expr::Kind::call: return unfold(id, node.expr->index, node.arguments);
    case Expr::Kind::apply: return apply(id, node);
    case Expr::Kind::select:
    case Expr::Kind::is_nil: return select(id, node);
    case Expr::Kind::primitive: return operate(id, node);
    case Expr::Kind::seq:
    case Expr::Kind::spar: return redirect(id, node.arguments.back());
    case Expr::Kind::par: return redirect(id, node.arguments[0]);
    case Expr::Kind::amb:
    case Expr::Kind::pcond: return race(id, node);
    default: return is_test(*node.expr) && test(id, node);
  }
}

/// F(a1, ..., an) -> body where x1 = a1, ..., xn = an
bool Rules::unfold(NodeId id, std::uint32_t function, const Arguments& arguments) {
  const core::Function& called = program.functions[function];
  for (std::size_t index = 0; index < arguments.size(); ++index)
    nodes_[called.parameters[index]] = arguments[index];
  build_into(id, called.body);
  return true;
}

/// (F with c1, ..., cm)(a1, ..., an) -> F(c1, ..., cm, a1, ..., an), unfolded
bool Rules::apply(NodeId id, const Node& node) {
  const Node& closure = graph_[node.arguments[0]];
  Arguments all = closure.arguments;
  all.insert(all.end(), node.arguments.begin() + 1, node.arguments.end());
  if (closure.kind != Kind::closure || program.functions[closure.number].parameters.size() != all.size())
    return refuse(core::faults::not_a_function(node.arguments.size() - 1));
  return unfold(id, static_cast<std::uint32_t>(closure.number), all);
}

/// first(h : t) -> h, and so for `rest`, `deref` and `isnil`
bool Rules::select(NodeId id, const Node& node) {
  const Expr& expr = *node.expr;
  const Node& whole = graph_[node.arguments[0]];
  if (expr.kind == Expr::Kind::select && whole.is_made_by(expr.index))
    return redirect(id, whole.arguments[expr.number]);
  if (expr.kind == Expr::Kind::select && expr.index == core::reference)
    return refuse(core::faults::not_a_reference);
  if (!whole.is_made_by(core::nil) && !whole.is_made_by(core::cons))
    return refuse(core::faults::not_a_stream);
  if (expr.kind == Expr::Kind::select) return false;
  graph_.set(id, Kind::boolean, &expr, whole.is_made_by(core::nil) ? 1 : 0, {});
  return true;
}

/// A test becomes one of its arms. Only then is the arm's graph built.
bool Rules::test(NodeId id, const Node& node) {
  const Expr& expr = *node.expr;
  const Node& subject = graph_[node.arguments[0]];
  bool holds = subject.number != 0;
  if (expr.kind == Expr::Kind::match) {
    holds = subject.is_made_by(expr.index);
  } else if (expr.kind == Expr::Kind::match_atom) {
    holds = subject.kind == kind_made_by(expr.parts[3]) && subject.number == number_of(expr.parts[3]);
  } else if (subject.kind != Kind::boolean) {
    return refuse(core::faults::not_a_boolean);
  }
  std::size_t position = 1;
  for (const core::VariableId variable : used_by_arms(expr)) nodes_[variable] = node.arguments[position++];
  for (std::size_t field = 0; holds && field < expr.binds.size(); ++field)
    nodes_[expr.binds[field]] = subject.arguments[field];
  build_into(id, expr.parts[holds ? 1 : 2]);
  return true;
}

bool Rules::operate(NodeId id, const Node& node) {
  const Node& left = graph_[node.arguments[0]];
  const Node& right = graph_[node.arguments.back()];
  const auto answer = [&](bool truth) {
    graph_.set(id, Kind::boolean, node.expr, truth ? 1 : 0, {});
    return true;
  };
  const Primitive primitive = node.expr->primitive();
  switch (primitive) {
    case Primitive::equal:
    case Primitive::unequal:
      if (!left.is_atom() || !right.is_atom()) return refuse(core::faults::not_an_atom);
      return answer(are_equal(left, right) == (primitive == Primitive::equal));
    case Primitive::same_reference:
      // No value is ever copied, so a reference's node is its identity.
      if (!left.is_made_by(core::reference) || !right.is_made_by(core::reference))
        return refuse(core::faults::not_a_reference);
      return answer(&left == &right);
    case Primitive::invert:
      return left.kind == Kind::boolean ? answer(left.number == 0) : refuse(core::faults::not_a_boolean);
    case Primitive::is_integer: return answer(left.kind == Kind::integer);
    default: break;
  }
  if (left.kind != Kind::integer || right.kind != Kind::integer)
    return refuse(describe(semantics::Fault::not_an_integer));
  const syntax::Operator op = arithmetic_of(primitive);
  std::int64_t result = 0;
  const semantics::Fault failure =
      semantics::calculate(op, primitive == Primitive::negate ? 0 : left.number, right.number, result);
  if (failure != semantics::Fault::none) return refuse(describe(failure));
  graph_.set(id, semantics::is_ordering(op) ? Kind::boolean : Kind::integer, node.expr, result, {});
  return true;
}

/// A race is a guess at how it ends. An alternative whose guess is wrong is dropped.
///
/// amb(a, b)      -> winner(a) ? winner(b) ? no_winner(a, b)
/// pcond(c, a, b) -> (if winner(c) then a else b) ? winner(e) ? no_winner(c, e)  where e = agree(a, b)
/// pcond(c, a, a) -> (if winner(c) then a else a) ? a
bool Rules::race(NodeId id, const Node& node) {
  const Expr* const expr = node.expr;
  const Arguments given = node.arguments;
  const auto make = [&](Kind kind, const Arguments& arguments) {
    const NodeId made = graph_.add(inherited_);
    graph_.set(made, kind, expr, kind == Kind::choice ? graph_.new_choice() : 0, arguments);
    return made;
  };
  const ChoiceId outermost = graph_.new_choice();
  const bool is_pcond = expr->kind == Expr::Kind::pcond;
  NodeId first = make(Kind::winner, {given[0]});
  if (is_pcond) first = make(Kind::branch, {first, given[1], given[2]});
  NodeId others = given[1];
  if (!is_pcond || given[1] != given[2]) {
    const NodeId second = is_pcond ? make(Kind::agree, {given[1], given[2]}) : given[1];
    others = make(Kind::choice, {make(Kind::winner, {second}), make(Kind::no_winner, {given[0], second})});
  }
  graph_.set(id, Kind::choice, expr, outermost, {first, others});
  return true;
}

bool Rules::redirect(NodeId id, NodeId target) {
  graph_.set(id, Kind::indirection, graph_[id].expr, 0, {target});
  return true;
}

bool Rules::refuse(std::string_view why) {
  fault = why;
  return false;
}

NodeId Rules::build(const Expr& expr) {
  if (expr.kind == Expr::Kind::variable) return nodes_[expr.index];
  const NodeId id = graph_.add(inherited_);
  build_into(id, expr);
  return id;
}

void Rules::build_into(NodeId id, const Expr& expr) {
  Arguments arguments;
  if (expr.kind == Expr::Kind::variable) {
    graph_.set(id, Kind::indirection, &expr, 0, {nodes_[expr.index]});
    return;
  }
  if (expr.kind == Expr::Kind::let) {
    build_definitions(expr);
    build_into(id, expr.parts.back());
    return;
  }
  if (is_test(expr)) {
    arguments.push_back(build(expr.parts[0]));
    for (const core::VariableId variable : used_by_arms(expr)) arguments.push_back(nodes_[variable]);
  } else if (is_gamb(expr)) {
    arguments = {build(gamb_argument(expr, 0)), build(gamb_argument(expr, 1))};
  } else {
    for (const Expr& part : expr.parts) arguments.push_back(build(part));
  }
  const Kind kind = kind_made_by(expr);
  graph_.set(id, kind, &expr, kind == Kind::choice ? graph_.new_choice() : number_of(expr), arguments);
}

void Rules::build_definitions(const Expr& let) {
  for (const core::VariableId variable : let.binds) nodes_[variable] = graph_.add(inherited_);
  for (std::size_t index = 0; index < let.binds.size(); ++index)
    build_into(nodes_[let.binds[index]], let.parts[index]);
}

const std::vector<core::VariableId>& Rules::used_by_arms(const Expr& test) {
  const auto [entry, added] = used_by_arms_.try_emplace(&test);
  std::vector<core::VariableId>& used = entry->second;
  if (!added) return used;
  used = free_variables(test.parts[1]);
  std::erase_if(used, [&](core::VariableId variable) {
    return std::binary_search(test.binds.begin(), test.binds.end(), variable);
  });
  const std::vector<core::VariableId> otherwise = free_variables(test.parts[2]);
  used.insert(used.end(), otherwise.begin(), otherwise.end());
  sort_unique(used);
  return used;
}

}  // namespace ccs::translate::graph
