// Values as plain trees, for the expansion theorem. The explorer has a packed form of its own.
#pragma once

#include <compare>
#include <cstdint>
#include <map>
#include <string>
#include <vector>

#include "ccs/action.hpp"
#include "ccs/semantics/free_names.hpp"
#include "ccs/syntax/tree.hpp"

namespace ccs::semantics {

struct Value {
  enum class Kind : std::uint8_t {
    integer,
    boolean,
    string,
    /// `number` is 0 for a public port, and otherwise tells the restriction that made it. Each of `fields`
    /// holds the indices of one pair of brackets as its own.
    port,
    data,
    behaviour,
    set,     ///< `fields` are in order, and differ
    unknown  ///< stands for whatever an input will receive, in the variable `name`
  };

  Kind kind = Kind::integer;
  std::int64_t number = 0;
  syntax::Symbol name = syntax::none;
  std::string text{};
  std::vector<Value> fields{};
  unsigned height = 1;

  static Value integer(std::int64_t number) { return {Kind::integer, number}; }
  static Value boolean(bool truth) { return {Kind::boolean, truth ? 1 : 0}; }
  static Value port(syntax::Symbol name, std::int64_t serial = 0) { return {Kind::port, serial, name}; }
  [[nodiscard]] bool is_private_port() const { return kind == Kind::port && number != 0; }
  [[nodiscard]] Value base_port() const { return port(name, number); }
  bool operator==(const Value& other) const;
};

/// What names mean at one place. A port that is not listed is the public port of that name.
using Environment = std::map<Name, Value>;

bool holds_private_port(const Value& value);

/// The order of a set's members: by kind, then by number, text or name, then by fields from the left.
std::strong_ordering compare(const syntax::Symbols& symbols, const Value& left, const Value& right);

/// As a label shows it.
Datum datum_of(const syntax::Tree& tree, const Value& value);

}  // namespace ccs::semantics
