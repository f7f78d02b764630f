#include "ccs/semantics/value.hpp"

#include <algorithm>

namespace ccs::semantics {

using namespace syntax;

namespace {

std::vector<Datum> data_of(const Tree& tree, const std::vector<Value>& values) {
  std::vector<Datum> data;
  for (const Value& value : values) data.push_back(datum_of(tree, value));
  return data;
}

void append_parts(const Tree& tree, const Value& value, Datum& whole) {
  using Kind = Value::Kind;
  Datum::Part head{Datum::Kind::set};
  std::vector<const Value*> fields;
  for (const Value& field : value.fields) fields.push_back(&field);
  if (value.kind == Kind::integer || value.kind == Kind::boolean) {
    head = {value.kind == Kind::integer ? Datum::Kind::integer : Datum::Kind::boolean, 0, value.number};
  } else if (value.kind == Kind::string) {
    head = {Datum::Kind::string, 0, 0, value.text};
  } else if (value.kind == Kind::port) {
    head = {Datum::Kind::port, 0, 0, tree.symbols[value.name]};
    for (const Value* indices : std::exchange(fields, {}))
      head.name = indexed_name(head.name, data_of(tree, indices->fields));
  } else if (value.kind == Kind::data && value.name <= Symbols::cons) {
    const Value* rest = &value;
    for (fields.clear(); rest->kind == Kind::data && rest->name == Symbols::cons; rest = &rest->fields[1])
      fields.push_back(rest->fields.data());
    const bool ends = rest->kind == Kind::data && rest->name == Symbols::empty_list;
    if (!ends) fields.push_back(rest);
    head = {ends ? Datum::Kind::list : Datum::Kind::open_list};
  } else if (value.kind != Kind::set) {
    const std::string& name = tree.symbols[value.name];
    head = is_tuple(name)
               ? Datum::Part{Datum::Kind::tuple}
               : Datum::Part{value.kind == Kind::data ? Datum::Kind::constructed : Datum::Kind::behaviour, 0,
                             0, name};
  }
  head.fields = static_cast<std::uint32_t>(fields.size());
  whole.parts.push_back(std::move(head));
  for (const Value* field : fields) append_parts(tree, *field, whole);
}

}  // namespace

bool Value::operator==(const Value& other) const {
  return kind == other.kind && number == other.number && name == other.name && text == other.text &&
         fields == other.fields;
}

bool holds_private_port(const Value& value) {
  return value.is_private_port() || std::any_of(value.fields.begin(), value.fields.end(), holds_private_port);
}

std::strong_ordering compare(const Symbols& symbols, const Value& left, const Value& right) {
  const auto head = [&](const Value& value) {
    return std::tuple(value.kind, value.number,
                      std::string_view(value.name == none ? value.text : symbols[value.name]));
  };
  if (const std::strong_ordering order = head(left) <=> head(right); order != 0) return order;
  return std::lexicographical_compare_three_way(
      left.fields.begin(), left.fields.end(), right.fields.begin(), right.fields.end(),
      [&](const Value& first, const Value& second) { return compare(symbols, first, second); });
}

Datum datum_of(const Tree& tree, const Value& value) {
  Datum whole;
  append_parts(tree, value, whole);
  return whole;
}

}  // namespace ccs::semantics
