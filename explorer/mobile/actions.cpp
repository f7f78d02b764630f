#include "explorer/mobile/actions.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <unordered_set>

#include "ccs/support/budget.hpp"
#include "explorer/mobile/unpacking.hpp"

namespace ccs::explorer {

using Kind = Value::Kind;

namespace {

IntegerRange domain_of(Configuration& state, const Offer& input, std::size_t index, const Options& options) {
  const Code& code = state.code();
  const syntax::Binder& binder = code.origin(*input.prefix).binders[index];
  if (binder.domain == syntax::Domain::unstated) {
    if (options.ints) return *options.ints;
    throw code.tree->error(binder.place,
                           fmt::format("the environment can reach this input, so it needs a domain: "
                                       "write `{} : 0..3`, or pass --ints LO..HI",
                                       code.symbols[binder.name]));
  }
  const auto bound = [&](std::size_t side, syntax::ExprId origin) {
    const Value value = state.evaluate(input.prefix->operands[2 * index + side], state.frame(input.frame));
    if (!value.is_integer()) state.blame_value(origin, value, semantics::Fault::not_an_integer);
    return state.heap.number(value);
  };
  return {bound(0, binder.low), bound(1, binder.high)};
}

/// What the environment may send in one position: the numbers of a range, or those that stand for `listed`.
struct Column {
  IntegerRange numbers;
  std::optional<std::vector<Value>> listed{};
};

Column column_of(Configuration& state, const Offer& input, std::size_t index, const Options& options) {
  const syntax::Term& term = state.code().origin(*input.prefix);
  if (term.patterns.empty() && term.binders[index].domain == syntax::Domain::booleans)
    return {{0, 1}, std::vector{Value::boolean(false), Value::boolean(true)}};
  if (term.patterns.empty()) return {domain_of(state, input, index, options)};
  std::array ints{Value::of(Kind::silence), Value::of(Kind::silence)};
  if (options.ints) ints = {state.heap.integer(options.ints->low), state.heap.integer(options.ints->high)};
  const std::span<const Value> values =
      state.solve_with(input.prefix->operands[index], *input.prefix, input.frame, ints).values;
  return {{0, std::ssize(values) - 1}, std::vector(values.begin(), values.end())};
}

}  // namespace

void for_each_reception(Configuration& state, const Offer& offer, const Options& options,
                        const std::function<void(std::span<const Value>)>& visit) {
  const std::size_t arity = offer.receives() ? offer.prefix->arity : 0;
  std::vector<Column> columns;
  std::vector<std::int64_t> numbers;
  for (std::size_t index = 0; index < arity; ++index)
    numbers.push_back(columns.emplace_back(column_of(state, offer, index, options)).numbers.low);
  if (std::ranges::any_of(columns,
                          [](const Column& column) { return column.numbers.low > column.numbers.high; }))
    return;
  std::vector<Value> values(arity);
  for (Pacer pacer(options.limits);; pacer.tick(16)) {
    for (std::size_t index = 0; index < arity; ++index) {
      const std::optional<std::vector<Value>>& listed = columns[index].listed;
      values[index] =
          listed ? (*listed)[static_cast<std::size_t>(numbers[index])] : state.heap.integer(numbers[index]);
    }
    if (state.accepts(*offer.prefix, offer.frame, values)) visit(values);
    std::size_t digit = arity;
    for (; digit > 0 && numbers[digit - 1] == columns[digit - 1].numbers.high; --digit)
      numbers[digit - 1] = columns[digit - 1].numbers.low;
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
    if (value.is(Kind::channel) && state.is_private(value))
      state.channels[value.index()] = {none, none, ++state.revealed_count, false};
    if (value.has_fields() && seen.insert(value.tuple()).second) {
      pending.insert(pending.end(), state.heap[value.tuple()].rbegin(), state.heap[value.tuple()].rend());
    }
  }
  return state.revealed_count != before;
}

Action action_of(const Configuration& state, const Offer& offer, std::span<const Value> values) {
  if (offer.outer_port.is(Kind::silence)) return {};
  Action action = action_on(state, offer.sends() ? Action::Direction::output : Action::Direction::input,
                            offer.outer_port);
  for (const Value value : values) action.values.push_back(unpack(state, value));
  return action;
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
          short_text(unpack_start(state, code.plain(node.operands[index], state.captured(agent).data())));
    }
    if (node.arity > 0) return component;
  }
  const std::vector<semantics::Name>& names = code.free_names.of(node.origin);
  for (std::size_t index = 0; index < names.size(); ++index) {
    if (semantics::is_variable(names[index]))
      component.values[code.symbols[semantics::symbol_of(names[index])]] =
          short_text(unpack_start(state, state.captured(agent)[index]));
  }
  return component;
}

}  // namespace ccs::explorer
