#include "explorer/mobile/unpacking.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "ccs/support/budget.hpp"

namespace ccs::explorer {
namespace {

using Kind = Value::Kind;

/// Appends the value's own fields to `fields`.
Datum::Part head_of(const Configuration& state, Value value, std::vector<Value>& fields) {
  const syntax::Symbols& symbols = state.code().symbols;
  if (value.is_integer()) return {Datum::Kind::integer, 0, state.heap.number(value)};
  if (value.is(Kind::boolean)) return {Datum::Kind::boolean, 0, value.number()};
  if (value.is_string()) return {Datum::Kind::string, 0, 0, state.heap.text(value, symbols)};
  if (value.is_port()) return {Datum::Kind::port, 0, 0, name_of_port(state, value)};
  if (value.is_list()) {
    for (; value.is_cons(); value = state.heap[value.tuple()][1])
      fields.push_back(state.heap[value.tuple()][0]);
    if (value == empty_list) return {Datum::Kind::list};
    fields.push_back(value);
    return {Datum::Kind::open_list};
  }
  fields.insert(fields.end(), state.heap[value.tuple()].begin(), state.heap[value.tuple()].end());
  if (value.is(Kind::set)) return {Datum::Kind::set};
  if (syntax::is_tuple(symbols[value.name()])) return {Datum::Kind::tuple};
  return {value.is(Kind::data) ? Datum::Kind::constructed : Datum::Kind::behaviour, 0, 0,
          symbols[value.name()]};
}

/// Returns whether all of it fits in that many bytes.
bool unpack_into(const Configuration& state, Value value, std::size_t most_bytes, Datum& whole) {
  std::vector<Value> pending;
  for (std::size_t bytes = 0; bytes < most_bytes; pending.pop_back()) {
    const std::size_t before = pending.size();
    Datum::Part& part = whole.parts.emplace_back(head_of(state, value, pending));
    part.fields = static_cast<std::uint32_t>(pending.size() - before);
    if (pending.empty()) return true;
    std::reverse(pending.begin() + static_cast<std::ptrdiff_t>(before), pending.end());
    bytes += sizeof(part) + part.name.size();
    value = pending.back();
  }
  return false;
}

}  // namespace

std::string name_of_port(const Configuration& state, Value port) {
  if (port.is(Kind::indexed_port)) return action_on(state, Action::Direction::input, port).port;
  if (port.is(Kind::public_port)) return state.code().symbols[port.index()];
  if (!state.is_private(port)) return fmt::format("#{}", state.channels[port.index()].revealed);
  if (port.index() < state.port_names.size())
    return state.code().symbols[state.port_names[port.index()].name];
  return fmt::format("_{}", port.index() + 1);
}

Action action_on(const Configuration& state, Action::Direction direction, Value port) {
  std::vector<Value> indexings;
  for (; port.is(Kind::indexed_port); port = state.heap[port.tuple()][0]) indexings.push_back(port);
  Action action{direction, name_of_port(state, port)};
  for (; !indexings.empty(); indexings.pop_back()) {
    std::vector<Datum> indices;
    for (const Value index : state.heap[indexings.back().tuple()].subspan(1))
      indices.push_back(unpack(state, index));
    action.port += indexed_name("", indices);
    action.indices.insert(action.indices.end(), indices.begin(), indices.end());
  }
  return action;
}

Datum unpack(const Configuration& state, Value value) {
  constexpr std::size_t most_bytes = std::size_t{1} << 29U;
  Datum whole;
  if (!unpack_into(state, value, most_bytes, whole)) throw LimitReached{Limit::memory};
  return whole;
}

Datum unpack_start(const Configuration& state, Value value, std::size_t most_parts) {
  Datum start;
  if (!unpack_into(state, value, most_parts * sizeof(Datum::Part), start))
    start.parts.push_back({Datum::Kind::opaque, 0, 0, "..."});
  return start;
}

}  // namespace ccs::explorer
