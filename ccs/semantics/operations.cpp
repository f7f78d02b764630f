#include "ccs/semantics/operations.hpp"

#include <algorithm>

namespace ccs::semantics {

using namespace syntax;
using Kind = Value::Kind;

namespace {

bool is_made_by(const Value& value, Symbol constructor) {
  return value.kind == Kind::data && value.name == constructor;
}

bool is_plain_data(const Value& value) {
  return value.kind != Kind::port && value.kind != Kind::behaviour &&
         std::all_of(value.fields.begin(), value.fields.end(), is_plain_data);
}

}  // namespace

Value Operations::apply(Operator op, Values operands) const {
  if (op == Operator::set_literal) return set(std::move(operands));
  const Value& first = operands.front();
  const Value& last = operands.back();
  switch (op) {
    case Operator::is_integer: return Value::boolean(first.kind == Kind::integer);
    case Operator::is_boolean: return Value::boolean(first.kind == Kind::boolean);
    case Operator::is_string: return Value::boolean(first.kind == Kind::string);
    case Operator::is_port: return Value::boolean(first.kind == Kind::port);
    case Operator::is_agent: return Value::boolean(first.kind == Kind::behaviour);
    case Operator::is_atom: return Value::boolean(first.fields.empty());
    case Operator::abort: throw tree_.error(place_, first.text);
    case Operator::join: return joined(operands);
    case Operator::equal: return Value::boolean(first == last);
    case Operator::unequal: return Value::boolean(first != last);
    case Operator::negate: return arithmetic(Operator::subtract, Value::integer(0), first);
    case Operator::absolute: return number(first) < 0 ? apply(Operator::negate, operands) : first;
    case Operator::minimum:
    case Operator::maximum: return extreme(op, operands.size() == 1 ? elements(first) : operands);
    case Operator::length: return Value::integer(std::ssize(elements(first)));
    case Operator::index: return indexed(std::move(operands));
    case Operator::set_union:
    case Operator::intersection:
    case Operator::difference: return on_sets(op, first, last);
    default: return op > Operator::join ? on_lists(op, std::move(operands)) : arithmetic(op, first, last);
  }
}

Value Operations::on_lists(Operator op, Values operands) const {
  const Value& first = operands.front();
  if (op == Operator::head || op == Operator::tail) {
    if (!is_made_by(first, Symbols::cons))
      fail(is_made_by(first, Symbols::empty_list) ? Fault::empty_list : Fault::not_a_list);
    return first.fields[op == Operator::head ? 0 : 1];
  }
  if (op == Operator::append) {
    if (!is_made_by(operands[1], Symbols::cons) && !is_made_by(operands[1], Symbols::empty_list))
      fail(Fault::not_a_list);
    return list(list_elements(first), operands[1]);
  }
  if (op == Operator::update) {
    const std::int64_t position = number(operands[1]);
    if (position < 0) fail(Fault::out_of_range);
    auto [front, rest] = split(first, position);
    if (!is_made_by(rest, Symbols::cons)) fail(Fault::out_of_range);
    front.push_back(operands[2]);
    return list(std::move(front), rest.fields[1]);
  }
  const std::int64_t count = std::max<std::int64_t>(number(first), 0);
  if (op == Operator::repeat) return list(Values(std::min<std::size_t>(count, max_nesting), operands[1]));
  auto [front, rest] = split(operands[1], count);
  return op == Operator::take ? list(std::move(front)) : rest;
}

std::pair<Operations::Values, Value> Operations::split(const Value& list, std::int64_t count) const {
  Values front;
  const Value* rest = &list;
  for (; std::ssize(front) < count && is_made_by(*rest, Symbols::cons); rest = &rest->fields[1])
    front.push_back(rest->fields[0]);
  if (!is_made_by(*rest, Symbols::cons) && !is_made_by(*rest, Symbols::empty_list)) fail(Fault::not_a_list);
  return {std::move(front), *rest};
}

Value Operations::on_sets(Operator op, const Value& left, const Value& right) const {
  if (left.kind != Kind::set || right.kind != Kind::set) fail(Fault::not_a_set);
  Values members = op == Operator::set_union ? right.fields : Values();
  for (const Value& member : left.fields) {
    if (op == Operator::set_union ||
        (std::ranges::count(right.fields, member) > 0) == (op == Operator::intersection))
      members.push_back(member);
  }
  return set(std::move(members));
}

Value Operations::indexed(Values operands) const {
  Value base = std::move(operands.front());
  operands.erase(operands.begin());
  if (base.kind == Kind::port) {
    if (!std::all_of(operands.begin(), operands.end(), is_plain_data)) fail(Fault::port_as_index);
    base.fields.push_back(compound(Kind::set, none, std::move(operands)));
    Value port = compound(Kind::port, base.name, std::move(base.fields));
    port.number = base.number;
    return port;
  }
  if (operands.size() > 1 || operands[0].kind != Kind::integer) fail(Fault::not_indexable);
  const Value* rest = &base;
  for (std::int64_t left = operands[0].number; is_made_by(*rest, Symbols::cons); rest = &rest->fields[1]) {
    if (left == 0) return rest->fields[0];
    left -= left > 0 ? 1 : 0;
  }
  fail(is_made_by(*rest, Symbols::empty_list) ? Fault::out_of_range : Fault::not_indexable);
}

Value Operations::extreme(Operator op, const Values& numbers) const {
  if (numbers.empty()) fail(Fault::empty_list);
  std::int64_t best = number(numbers[0]);
  for (const Value& other : numbers)
    best = op == Operator::minimum ? std::min(best, number(other)) : std::max(best, number(other));
  return Value::integer(best);
}

Value Operations::arithmetic(Operator op, const Value& left, const Value& right) const {
  std::int64_t result = 0;
  if (const Fault fault = calculate(op, number(left), number(right), result); fault != Fault::none)
    fail(fault);
  return is_ordering(op) ? Value::boolean(result != 0) : Value::integer(result);
}

Value Operations::joined(const Values& parts) const {
  std::string text;
  for (const Value& part : parts) {
    if (part.kind != Kind::string && part.kind != Kind::integer && part.kind != Kind::boolean)
      fail(Fault::no_text);
    text += part.kind == Kind::string    ? part.text
            : part.kind == Kind::integer ? std::to_string(part.number)
                                         : (part.number != 0 ? "true" : "false");
  }
  if (text.size() > longest_joined_string) fail(Fault::long_string);
  return {Kind::string, 0, none, std::move(text)};
}

Value Operations::compound(Kind kind, Symbol name, Values fields) const {
  Value whole{kind, 0, name, {}, std::move(fields)};
  for (const Value& field : whole.fields) whole.height = std::max(whole.height, field.height + 1);
  if (whole.height > max_nesting) throw tree_.error(place_, "this value nests too deep to write out");
  return whole;
}

Value Operations::list(Values elements, Value rest) const {
  for (; !elements.empty(); elements.pop_back()) {
    Values cell(2);
    cell[0] = std::move(elements.back());
    cell[1] = std::move(rest);
    rest = compound(Kind::data, Symbols::cons, std::move(cell));
  }
  return rest;
}

Value Operations::set(Values members) const {
  if (std::any_of(members.begin(), members.end(), holds_private_port)) fail(Fault::restricted_member);
  return compound(Kind::set, none, distinct(std::move(members)));
}

Operations::Values Operations::distinct(Values members) const {
  const bool has_order = std::none_of(members.begin(), members.end(), holds_private_port);
  if (has_order) {
    std::ranges::sort(members, [&](const Value& left, const Value& right) {
      return compare(tree_.symbols, left, right) < 0;
    });
  }
  Values kept;
  for (Value& member : members) {
    if (std::find(has_order && !kept.empty() ? kept.end() - 1 : kept.begin(), kept.end(), member) ==
        kept.end())
      kept.push_back(std::move(member));
  }
  return kept;
}

Operations::Values Operations::elements(const Value& collection) const {
  return collection.kind == Kind::set ? collection.fields
                                      : list_elements(collection, Fault::not_a_collection);
}

Operations::Values Operations::list_elements(const Value& list, Fault otherwise) const {
  Values all;
  const Value* rest = &list;
  for (; is_made_by(*rest, Symbols::cons); rest = &rest->fields[1]) all.push_back(rest->fields[0]);
  if (!is_made_by(*rest, Symbols::empty_list)) fail(otherwise);
  return all;
}

std::pair<std::int64_t, std::int64_t> Operations::bounds(const Values& ends) const {
  return {number(ends[0]), number(ends[1])};
}

Operations::Values Operations::range(const Values& ends) const {
  const auto [low, high] = bounds(ends);
  Values all;
  if (low > high) return all;
  const std::uint64_t span = static_cast<std::uint64_t>(high) - static_cast<std::uint64_t>(low);
  check_count(std::min(span, most_members) + 1);
  for (std::uint64_t step = 0; step <= span; ++step)
    all.push_back(Value::integer(low + static_cast<std::int64_t>(step)));
  return all;
}

void Operations::check_count(std::size_t count) const {
  if (count > most_members) throw tree_.error(place_, std::string(too_many_members));
}

std::int64_t Operations::number(const Value& value) const {
  if (value.kind != Kind::integer) fail(Fault::not_an_integer);
  return value.number;
}

}  // namespace ccs::semantics
