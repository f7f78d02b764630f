#include "explorer/mobile/portrait.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "ccs/syntax/printer.hpp"
#include "explorer/mobile/offers.hpp"
#include "explorer/mobile/unpacking.hpp"

namespace ccs::explorer {
namespace {

bool sends_values(const Node& node) { return node.kind == Node::Kind::output && node.arity > 0; }

/// A lone variable is shown without its domain.
std::string pattern_text(const syntax::Tree& tree, syntax::ExprId id) {
  const syntax::Expr& pattern = tree.exprs[id];
  return pattern.kind == syntax::ExprKind::binding && pattern.name != none ? tree.symbols[pattern.name]
                                                                           : syntax::print_expr(tree, id);
}

Action awaited(const Configuration& state, const Offer& offer) {
  if (offer.prefix->kind == Node::Kind::silent) return {};
  const Code& code = state.code();
  Action action = action_on(state, offer.sends() ? Action::Direction::output : Action::Direction::input,
                            offer.outer_port.is_port() ? offer.outer_port : offer.port);
  const syntax::Term& term = code.origin(*offer.prefix);
  for (std::size_t index = 0; offer.receives() && index < term.width(); ++index) {
    action.values.push_back({{{Datum::Kind::opaque, 0, 0,
                               term.patterns.empty() ? code.symbols[term.binders[index].name]
                                                     : pattern_text(*code.tree, term.patterns[index])}}});
  }
  if (!offer.sends()) return action;
  for (const Value value : Offers::values_sent(state, offer))
    action.values.push_back(unpack_start(state, value));
  return action;
}

}  // namespace

Portrait portrait_of(const Configuration& state, NodeId node, std::span<const Value> captured,
                     std::span<const Offer> offers) {
  const Code& code = state.code();
  Portrait agent{node};
  for (const Value value : captured) agent.captured.push_back(unpack_start(state, value));
  if (sends_values(code.nodes[node])) {
    for (const Operand operand : code.nodes[node].operands)
      agent.sent.push_back(unpack_start(state, code.plain(operand, captured.data())));
    if (code.tree->exprs[code.origin(code.nodes[node]).subject].is(syntax::Operator::index))
      agent.port = name_of_port(state, state.port_of(code.nodes[node], captured.data()));
  }
  for (const Offer& offer : offers) agent.waits.push_back({offer.prefix->origin, awaited(state, offer)});
  return agent;
}

std::string short_text(std::string_view text) {
  constexpr std::size_t longest = 48;
  return shortened(on_one_line(text), longest);
}

std::string short_text(const Datum& value) { return short_text(to_string(value)); }

namespace {

std::string without_age(const Code& code, const Portrait& agent) {
  const Node& node = code.nodes[agent.node];
  const syntax::Term& term = code.origin(node);
  const std::vector<semantics::Name>& names = code.free_names.of(node.origin);
  const syntax::Definition* const definition =
      node.definition == none || code.tree->definitions[node.definition].name == none
          ? nullptr
          : &code.tree->definitions[node.definition];
  const auto variable_text = [&](Symbol variable) -> std::string {
    const auto found = std::ranges::find(names, semantics::variable_name(variable));
    return found == names.end() ? "_" : short_text(agent.captured[found - names.begin()]);
  };
  std::vector<std::string> parts;
  if (definition != nullptr) {
    for (const Symbol parameter : definition->parameters) parts.push_back(variable_text(parameter));
    return short_text(code.symbols[definition->name] +
                      (parts.empty() ? "" : fmt::format("({})", fmt::join(parts, ", "))));
  }
  if (sends_values(node)) {
    return short_text(fmt::format(
        "'{}({}).{}", agent.port.empty() ? syntax::print_expr(*code.tree, term.subject) : agent.port,
        to_string(agent.sent), syntax::print_term(*code.tree, term.parts[0])));
  }
  for (const semantics::Name name : names) {
    const Symbol symbol = semantics::symbol_of(name);
    if (semantics::is_variable(name) && !variable_text(symbol).starts_with('_'))
      parts.push_back(code.symbols[symbol] + "=" + variable_text(symbol));
  }
  return short_text(syntax::print_term(*code.tree, node.origin)) +
         (parts.empty() ? "" : short_text(fmt::format(" [{}]", fmt::join(parts, ", "))));
}

}  // namespace

std::string describe(const Code& code, const Portrait& agent) {
  const Node& node = code.nodes[agent.node];
  const bool has_age = code.tree->timed && (node.is_sum() || node.kind == Node::Kind::delay);
  const std::int64_t age = has_age ? agent.captured.back().parts[0].number : 0;
  return age == 0 ? without_age(code, agent) : fmt::format("({} after {})", without_age(code, agent), age);
}

}  // namespace ccs::explorer
