// Values as plain trees, for the expansion theorem. The explorer has a packed form of its own.
#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <vector>

#include "ccs/semantics/free_names.hpp"
#include "ccs/syntax/tree.hpp"

namespace ccs::semantics {

struct Value {
  enum class Kind : std::uint8_t {
    integer,
    boolean,
    string,
    port,  ///< `number` is 0 for a public port, and otherwise tells the restriction that made it
    data,
    behaviour,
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
  bool operator==(const Value& other) const;
};

/// What names mean at one place. A port that is not listed is the public port of that name.
using Environment = std::map<Name, Value>;

/// Throws a located `Error` for a wrong type, an overflow or a division by zero.
Value evaluate(const syntax::Tree& tree, syntax::ExprId expr, const Environment& environment);

/// The same, and an error unless the value is of that kind.
Value evaluate(const syntax::Tree& tree, syntax::ExprId expr, const Environment& environment,
               Value::Kind kind);

}  // namespace ccs::semantics
