#include "explorer/mobile/actions.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <unordered_set>

#include "ccs/source/scanner.hpp"
#include "ccs/support/budget.hpp"
#include "ccs/syntax/printer.hpp"
#include "explorer/mobile/unpacking.hpp"

namespace ccs::explorer {

using Kind = Value::Kind;

namespace {

constexpr std::size_t longest_description = 48;

IntegerRange domain_of(Configuration& state, const Offer& input, std::size_t index, const Options& options) {
  const Code& code = state.code();
  const syntax::Binder& binder = code.origin(*input.prefix).binders[index];
  if (binder.domain == syntax::Domain::booleans) return {0, 1};
  if (binder.domain == syntax::Domain::unstated) {
    if (options.ints) return *options.ints;
    throw code.tree->error(binder.place,
                           fmt::format("the environment can reach this input, so it needs a domain: "
                                       "write `{} : 0..3`, or pass --ints LO..HI",
                                       code.symbols[binder.name]));
  }
  const auto bound = [&](std::size_t side, syntax::ExprId origin) {
    const Value value =
        evaluate(code, input.prefix->operands[2 * index + side], state.frame(input.frame), state.heap);
    if (value.is_integer()) return state.heap.number(value);
    throw code.tree->error(code.tree->exprs[origin].place,
                           std::string(describe(semantics::Fault::not_an_integer)));
  };
  return {bound(0, binder.low), bound(1, binder.high)};
}

std::string short_text(const Configuration& state, Value value) {
  const std::string text = to_string(unpack_start(state, value));
  return text.size() > longest_description ? text + "..." : text;
}

std::string shortened(std::string text) {
  text.erase(std::unique(text.begin(), text.end(),
                         [](char left, char right) { return (left == ' ' || left == '\n') && right == ' '; }),
             text.end());
  std::replace(text.begin(), text.end(), '\n', ' ');
  if (text.size() <= longest_description) return text;
  std::size_t length = longest_description - 3;
  while (continues_character(text[length])) --length;
  return text.substr(0, length) + "...";
}

}  // namespace

void for_each_reception(Configuration& state, const Offer& offer, const Options& options,
                        const std::function<void(std::span<const Value>)>& visit) {
  const std::size_t arity = offer.receives() ? offer.prefix->arity : 0;
  std::vector<IntegerRange> domains;
  std::vector<std::int64_t> numbers;
  for (std::size_t index = 0; index < arity; ++index) {
    numbers.push_back(domains.emplace_back(domain_of(state, offer, index, options)).low);
  }
  if (std::any_of(domains.begin(), domains.end(),
                  [](IntegerRange domain) { return domain.low > domain.high; }))
    return;
  std::vector<Value> values(arity);
  for (Pacer pacer(options.limits);; pacer.tick(16)) {
    for (std::size_t index = 0; index < arity; ++index) {
      const bool is_boolean =
          state.code().origin(*offer.prefix).binders[index].domain == syntax::Domain::booleans;
      values[index] = is_boolean ? Value::boolean(numbers[index] != 0) : state.heap.integer(numbers[index]);
    }
    visit(values);
    std::size_t digit = arity;
    for (; digit > 0 && numbers[digit - 1] == domains[digit - 1].high; --digit)
      numbers[digit - 1] = domains[digit - 1].low;
    if (digit == 0) return;
    ++numbers[digit - 1];
  }
}

bool reveal_ports(Configuration& state, std::span<const Value> values) {
  const std::uint32_t before = state.revealed_count;
  std::unordered_set<TupleId> seen;
  for (std::vector<Value> pending(values.rbegin(), values.rend()); !pending.empty();) {
    const Value value = pending.back();
    pending.pop_back();
    if (state.is_private(value)) state.channels[value.index()] = {none, none, ++state.revealed_count, false};
    if (value.has_fields() && seen.insert(value.tuple()).second) {
      pending.insert(pending.end(), state.heap[value.tuple()].rbegin(), state.heap[value.tuple()].rend());
    }
  }
  return state.revealed_count != before;
}

Action action_of(const Configuration& state, const Offer& offer, std::span<const Value> values) {
  if (offer.outer_port.is(Kind::silence)) return {};
  Action action{offer.sends() ? Action::Direction::output : Action::Direction::input,
                name_of_port(state, offer.outer_port)};
  for (const Value value : values) action.values.push_back(unpack(state, value));
  return action;
}

std::string describe_agent(const Configuration& state, NodeId id, std::span<const Value> captured) {
  const Code& code = state.code();
  const Node& node = code.nodes[id];
  const syntax::Term& term = code.origin(node);
  const std::vector<semantics::Name>& names = code.free_names.of(node.origin);
  const auto value_text = [&](Value value) { return short_text(state, value); };
  const auto variable_text = [&](Symbol variable) {
    const auto found = std::find(names.begin(), names.end(), semantics::variable_name(variable));
    return found == names.end() ? "_" : value_text(captured[static_cast<std::size_t>(found - names.begin())]);
  };
  std::vector<std::string> parts;
  if (node.definition != none && code.tree->definitions[node.definition].name != none) {
    const syntax::Definition& definition = code.tree->definitions[node.definition];
    for (const Symbol parameter : definition.parameters) parts.push_back(variable_text(parameter));
    return shortened(code.symbols[definition.name] +
                     (parts.empty() ? "" : fmt::format("({})", fmt::join(parts, ", "))));
  }
  if (node.kind == Node::Kind::output && node.arity > 0) {
    for (const Operand operand : node.operands)
      parts.push_back(value_text(code.plain(operand, captured.data())));
    return shortened(fmt::format("'{}({}).{}", syntax::print_expr(*code.tree, term.subject),
                                 fmt::join(parts, ", "), syntax::print_term(*code.tree, term.parts[0])));
  }
  for (const semantics::Name name : names) {
    const Symbol symbol = semantics::symbol_of(name);
    if (semantics::is_variable(name) && !variable_text(symbol).starts_with('_'))
      parts.push_back(code.symbols[symbol] + "=" + variable_text(symbol));
  }
  return shortened(syntax::print_term(*code.tree, node.origin)) +
         (parts.empty() ? "" : shortened(fmt::format(" [{}]", fmt::join(parts, ", "))));
}

Component component_of(const Configuration& state, AgentId agent) {
  const Code& code = state.code();
  const Node& node = state.node(agent);
  const syntax::Term& term = code.origin(node);
  Component component;
  component.is_last_action =
      syntax::is_prefix(term.kind) && code.tree->terms[term.parts[0]].kind == syntax::TermKind::nil;
  for (const syntax::Definition& definition : code.tree->definitions) {
    if (node.origin < definition.first_term || node.origin > definition.body || definition.name == none)
      continue;
    component.definition = code.symbols[definition.name];
    component.is_at_start = node.origin == definition.body;
  }
  // An output holds the values that it sends, which need not be those of its variables.
  if (node.kind == Node::Kind::output) {
    for (std::size_t index = 0; index < node.arity; ++index) {
      const syntax::Expr& sent = code.tree->exprs[term.values[index]];
      if (sent.kind != syntax::ExprKind::variable) continue;
      component.values[code.symbols[sent.name]] =
          short_text(state, code.plain(node.operands[index], state.captured(agent).data()));
    }
    if (node.arity > 0) return component;
  }
  const std::vector<semantics::Name>& names = code.free_names.of(node.origin);
  for (std::size_t index = 0; index < names.size(); ++index) {
    if (semantics::is_variable(names[index]))
      component.values[code.symbols[semantics::symbol_of(names[index])]] =
          short_text(state, state.captured(agent)[index]);
  }
  return component;
}

}  // namespace ccs::explorer
