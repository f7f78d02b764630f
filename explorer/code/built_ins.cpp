#include "explorer/code/built_ins.hpp"

#include <algorithm>
#include <unordered_set>

#include "explorer/code/order.hpp"

namespace ccs::explorer {

using semantics::Fault;
using semantics::most_members;
using syntax::Operator;

namespace {

/// Whether any of the values, or anything within them, is picked.
template <typename Picked>
bool holds_any(const Heap& heap, std::span<const Value> values, Picked picked) {
  const auto is_flat = [&](Value value) {
    return !value.has_fields() || std::ranges::none_of(heap[value.tuple()], [&](Value field) {
      return field.has_fields() || picked(field);
    });
  };
  if (std::ranges::any_of(values, picked)) return true;
  if (std::ranges::all_of(values, is_flat)) return false;
  std::unordered_set<TupleId> seen;
  for (std::vector<Value> pending(values.begin(), values.end()); !pending.empty();) {
    const Value value = pending.back();
    pending.pop_back();
    if (picked(value)) return true;
    if (value.has_fields() && seen.insert(value.tuple()).second)
      pending.insert(pending.end(), heap[value.tuple()].begin(), heap[value.tuple()].end());
  }
  return false;
}

bool holds_channel(const Heap& heap, std::span<const Value> values) {
  return holds_any(heap, values, [](Value value) { return value.is(Value::Kind::channel); });
}

}  // namespace

Value BuiltIns::apply(Operator op, Values operands) {
  if (op == Operator::set_literal) {
    scratch_.assign(operands.begin(), operands.end());
    return set(scratch_);
  }
  const Value first = operands.front();
  const Value last = operands.back();
  switch (op) {
    case Operator::index: return indexed(operands);
    case Operator::update: return updated(operands);
    case Operator::length: {
      const std::int64_t count = length(first);
      return count < 0 ? faulty(Fault::not_a_collection) : Value::small(count);
    }
    case Operator::append: return appended(first, last);
    case Operator::take:
    case Operator::drop: return cut(op, first, last);
    case Operator::repeat: return repeated(first, last);
    case Operator::member: return contains(first, last);
    case Operator::set_union:
    case Operator::intersection:
    case Operator::difference: return merged(op, first, last);
    case Operator::minimum:
    case Operator::maximum: return extreme(op, operands);
    case Operator::absolute:
      return first.is_integer() && heap_.number(first) >= 0
                 ? first
                 : arithmetic(Operator::subtract, Value::small(0), first);
    case Operator::join: return joined(operands);
    default: return test(op, first);
  }
}

Value BuiltIns::test(Operator op, Value value) {
  switch (op) {
    case Operator::is_integer: return Value::boolean(value.is_integer());
    case Operator::is_boolean: return Value::boolean(value.is(Value::Kind::boolean));
    case Operator::is_string: return Value::boolean(value.is_string());
    case Operator::is_port: return Value::boolean(value.is_port());
    case Operator::is_agent: return Value::boolean(value.is(Value::Kind::behaviour));
    default: return Value::boolean(value.is_integer() || value.is_string() || !value.has_fields());
  }
}

Value BuiltIns::arithmetic(Operator op, Value left, Value right) {
  if (!left.is_integer() || !right.is_integer()) return faulty(Fault::not_an_integer);
  std::int64_t result = 0;
  const Fault fault = semantics::calculate(op, heap_.number(left), heap_.number(right), result);
  if (fault != Fault::none) return faulty(fault);
  return semantics::is_ordering(op) ? Value::boolean(result != 0) : heap_.integer(result);
}

Value BuiltIns::joined(Values parts) {
  std::string text;
  for (const Value part : parts) {
    if (!part.is_string() && !part.is_integer() && !part.is(Value::Kind::boolean))
      return faulty(Fault::no_text);
    text += part.is_string()    ? heap_.text(part, code_.symbols)
            : part.is_integer() ? std::to_string(heap_.number(part))
                                : (part.number() != 0 ? "true" : "false");
  }
  work_ += text.size();
  return text.size() > semantics::longest_joined_string ? faulty(Fault::long_string)
                                                        : heap_.string(text, code_.symbols);
}

Value BuiltIns::indexed(Values operands) {
  Value rest = operands[0];
  if (rest.is_port()) {
    const auto is_no_data = [](Value value) { return value.is_port() || value.is(Value::Kind::behaviour); };
    return holds_any(heap_, operands.subspan(1), is_no_data)
               ? faulty(Fault::port_as_index)
               : Value::compound(Value::Kind::indexed_port, 0, heap_.intern(operands));
  }
  if (operands.size() > 2 || !operands[1].is_integer()) return faulty(Fault::not_indexable);
  for (auto left = static_cast<std::uint64_t>(heap_.number(operands[1])); rest.is_cons(); ++work_) {
    const Values cell = heap_[rest.tuple()];
    if (left-- == 0) return cell[0];
    rest = cell[1];
  }
  return faulty(rest == empty_list ? Fault::out_of_range : Fault::not_indexable);
}

Value BuiltIns::split(Value whole, std::int64_t count) {
  scratch_.clear();
  for (; count > 0 && whole.is_cons(); --count) {
    const Values cell = heap_[whole.tuple()];
    scratch_.push_back(cell[0]);
    whole = cell[1];
  }
  work_ += scratch_.size();
  return whole;
}

Value BuiltIns::check_update(Value whole, Value position) {
  if (!position.is_integer()) return faulty(Fault::not_an_integer);
  std::int64_t left = heap_.number(position);
  if (left < 0) return faulty(Fault::out_of_range);
  for (; left > 0 && whole.is_cons(); --left) whole = heap_[whole.tuple()][1];
  return whole.is_cons() ? position : faulty(whole == empty_list ? Fault::out_of_range : Fault::not_a_list);
}

/// A list, and then pairs of a position that has been checked and a value.
Value BuiltIns::updated(Values operands) {
  std::int64_t last = 0;
  for (std::size_t index = 1; index < operands.size(); index += 2)
    last = std::max(last, operands[index].number());
  const Value rest = split(operands[0], last + 1);
  for (std::size_t index = 1; index < operands.size(); index += 2)
    scratch_[static_cast<std::size_t>(operands[index].number())] = operands[index + 1];
  return list(scratch_, rest);
}

Value BuiltIns::list(Values elements, Value rest) {
  work_ += elements.size();
  for (auto element = elements.rbegin(); element != elements.rend(); ++element)
    rest = heap_.cons(*element, rest);
  return rest;
}

Value BuiltIns::appended(Value left, Value right) {
  if (!right.is_list() || split(left, INT64_MAX) != empty_list) return faulty(Fault::not_a_list);
  return scratch_.size() > most_members ? too_large : list(scratch_, right);
}

Value BuiltIns::cut(Operator op, Value count, Value whole) {
  if (!count.is_integer()) return faulty(Fault::not_an_integer);
  const Value rest = split(whole, heap_.number(count));
  if (!rest.is_list()) return faulty(Fault::not_a_list);
  return op == Operator::drop ? rest : rest == empty_list ? whole : list(scratch_);
}

Value BuiltIns::repeated(Value count, Value element) {
  if (!count.is_integer()) return faulty(Fault::not_an_integer);
  const auto size = static_cast<std::size_t>(std::max<std::int64_t>(heap_.number(count), 0));
  if (size > most_members) return too_large;
  scratch_.assign(size, element);
  return list(scratch_);
}

std::int64_t BuiltIns::length(Value collection) {
  if (collection.is(Value::Kind::set)) return std::ssize(heap_[collection.tuple()]);
  std::int64_t count = 0;
  for (; collection.is_cons(); collection = heap_[collection.tuple()][1]) ++count;
  work_ += static_cast<std::size_t>(count);
  return collection == empty_list ? count : -1;
}

bool BuiltIns::add_members(Value collection, std::vector<Value>& into) {
  const std::size_t before = into.size();
  const bool is_flat = collection.is(Value::Kind::set);
  if (is_flat) into.insert(into.end(), heap_[collection.tuple()].begin(), heap_[collection.tuple()].end());
  for (; collection.is_cons(); collection = heap_[collection.tuple()][1])
    into.push_back(heap_[collection.tuple()][0]);
  work_ += into.size() - before;
  return is_flat || collection == empty_list;
}

Value BuiltIns::contains(Value sought, Value collection) {
  Values members;
  if (collection.is(Value::Kind::set)) {
    members = heap_[collection.tuple()];
    work_ += members.size();
  } else {
    if (split(collection, INT64_MAX) != empty_list) return faulty(Fault::not_a_collection);
    members = scratch_;
  }
  return Value::boolean(std::ranges::find(members, sought) != members.end());
}

std::size_t BuiltIns::sort_distinct(std::span<Value> members) {
  work_ += members.size();
  std::sort(members.begin(), members.end(), MemberOrder(code_.symbols, heap_));
  return static_cast<std::size_t>(std::unique(members.begin(), members.end()) - members.begin());
}

/// Channels are numbered anew in each state, so they have no order that lasts.
Value BuiltIns::set(std::span<Value> members) {
  if (holds_channel(heap_, members)) return faulty(Fault::restricted_member);
  return Value::compound(Value::Kind::set, 0, heap_.intern(members.first(sort_distinct(members))));
}

Value BuiltIns::as_set(Value collection) {
  scratch_.clear();
  return add_members(collection, scratch_) ? set(scratch_) : faulty(Fault::not_a_collection);
}

Value BuiltIns::merged(Operator op, Value left, Value right) {
  if (!left.is(Value::Kind::set) || !right.is(Value::Kind::set)) return faulty(Fault::not_a_set);
  const Values first = heap_[left.tuple()];
  const Values second = heap_[right.tuple()];
  const MemberOrder order(code_.symbols, heap_);
  scratch_.clear();
  const auto out = std::back_inserter(scratch_);
  op == Operator::set_union
      ? std::set_union(first.begin(), first.end(), second.begin(), second.end(), out, order)
  : op == Operator::intersection
      ? std::set_intersection(first.begin(), first.end(), second.begin(), second.end(), out, order)
      : std::set_difference(first.begin(), first.end(), second.begin(), second.end(), out, order);
  work_ += first.size() + second.size();
  return scratch_.size() > most_members ? too_large
                                        : Value::compound(Value::Kind::set, 0, heap_.intern(scratch_));
}

Value BuiltIns::extreme(Operator op, Values operands) {
  if (operands.size() == 1) {
    scratch_.clear();
    if (!add_members(operands[0], scratch_)) return faulty(Fault::not_a_collection);
    if (scratch_.empty()) return faulty(Fault::empty_list);
    operands = scratch_;
  }
  Value best = operands[0];
  for (const Value other : operands) {
    if (!other.is_integer()) return faulty(Fault::not_an_integer);
    if ((heap_.number(other) < heap_.number(best)) == (op == Operator::minimum)) best = other;
  }
  return best;
}

/// It is kept as a set is, though its members are in no order.
Value BuiltIns::sequence(Values members) {
  work_ += members.size();
  return members.size() > most_members ? too_large
                                       : Value::compound(Value::Kind::set, 0, heap_.intern(members));
}

Value BuiltIns::range(Value low, Value high) {
  if (low.is(Value::Kind::silence)) return faulty(Fault::no_domain);
  if (!low.is_integer() || !high.is_integer()) return faulty(Fault::not_an_integer);
  const std::int64_t first = heap_.number(low);
  const std::int64_t last = heap_.number(high);
  scratch_.clear();
  if (first > last) return sequence(scratch_);
  const std::uint64_t span = static_cast<std::uint64_t>(last) - static_cast<std::uint64_t>(first);
  if (span >= most_members) return too_large;
  for (std::uint64_t step = 0; step <= span; ++step)
    scratch_.push_back(heap_.integer(first + static_cast<std::int64_t>(step)));
  return sequence(scratch_);
}

Value BuiltIns::distinct(std::span<Value> members) {
  if (!holds_channel(heap_, members)) return sequence(members.first(sort_distinct(members)));
  scratch_.clear();
  for (const Value member : members) {
    if (std::ranges::count(scratch_, member) == 0) scratch_.push_back(member);
  }
  return sequence(scratch_);
}

Value BuiltIns::product(Symbol constructor, Values columns) {
  std::vector<std::vector<Value>> choices(columns.size());
  std::size_t count = 1;
  for (std::size_t index = 0; index < columns.size(); ++index) {
    if (!add_members(columns[index], choices[index])) return faulty(Fault::not_a_collection);
    if ((count *= choices[index].size()) > most_members) return too_large;
  }
  std::vector<Value> fields(columns.size());
  scratch_.clear();
  for (std::size_t row = 0; row < count; ++row) {
    for (std::size_t index = fields.size(), digits = row; index-- > 0; digits /= choices[index].size())
      fields[index] = choices[index][digits % choices[index].size()];
    scratch_.push_back(Value::compound(Value::Kind::data, constructor, heap_.intern(fields)));
  }
  return sequence(scratch_);
}

Value BuiltIns::chain(Values collections) {
  scratch_.clear();
  for (const Value collection : collections) add_members(collection, scratch_);
  return sequence(scratch_);
}

}  // namespace ccs::explorer
