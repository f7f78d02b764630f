// What the library declares by a signature alone.
#include <algorithm>
#include <array>

#include "translate/haskell/lowering/lowering.hpp"
#include "translate/haskell/syntax/lexer.hpp"

namespace ccs::translate::haskell {

using core::Expr;
using core::make;
using core::Primitive;
using Form = Expr::Kind;

namespace {

struct Known {
  std::string_view name;
  std::size_t arity;
  Form form;
  Primitive operation = Primitive::add;
};

constexpr std::array<Known, 18> primitives{{
    {"primAdd", 2, Form::primitive, Primitive::add},
    {"primSubtract", 2, Form::primitive, Primitive::subtract},
    {"primMultiply", 2, Form::primitive, Primitive::multiply},
    {"primDivide", 2, Form::primitive, Primitive::divide},
    {"primModulo", 2, Form::primitive, Primitive::modulo},
    {"primLess", 2, Form::primitive, Primitive::less},
    {"primAtMost", 2, Form::primitive, Primitive::at_most},
    {"primGreater", 2, Form::primitive, Primitive::greater},
    {"primAtLeast", 2, Form::primitive, Primitive::at_least},
    {"primEqual", 2, Form::primitive, Primitive::equal},
    {"primUnequal", 2, Form::primitive, Primitive::unequal},
    {"primNegate", 1, Form::primitive, Primitive::negate},
    {"not", 1, Form::primitive, Primitive::invert},
    {"seq", 2, Form::seq},
    {"?", 2, Form::choice},
    {"undefined", 0, Form::fail},
    {"failed", 0, Form::fail},
    {"primCast", 1, Form::variable},
}};

Expr integer(Place place, std::int64_t number) { return {Form::integer, place, {}, 0, number}; }

}  // namespace

/// Division by zero is a bottom like any other, and not the core's error.
Expr Lowering::divide(Primitive operation, Place place, const Operands& arguments) {
  Expr quotient =
      make(Form::primitive, place, static_cast<std::uint32_t>(operation), lower(arguments[0], place));
  Expr divisor = lower(arguments[1], place);
  if (divisor.kind == Form::integer && divisor.number != 0) {
    quotient.parts.push_back(std::move(divisor));
    return quotient;
  }
  Cells cells;
  if (divisor.kind != Form::variable) {
    cells.definitions.push_back(std::move(divisor));
    divisor = core::variable(place, cells.variables.emplace_back(builder.new_variable("divisor")));
  }
  quotient.parts.push_back(divisor);
  return cells.around(make(Form::match_atom, place, 0, divisor, make(Form::fail, place, 0),
                           std::move(quotient), integer(place, 0)));
}

Expr Lowering::program_arguments(Place place) {
  std::vector<Expr> all;
  for (const std::string& argument : settings_.arguments) {
    std::vector<Expr> letters;
    for (const char32_t letter : code_points(argument)) letters.push_back(integer(place, letter));
    all.push_back(builder.list(place, std::move(letters), make(Form::construct, place, core::nil)));
  }
  return builder.list(place, std::move(all), make(Form::construct, place, core::nil));
}

Expr Lowering::primitive(const Binding& binding, Place place, Operands arguments) {
  // For a law they are unknown. It can only say that two actions are written alike, so any mark of its own
  // will do.
  if (binding.name == "primArguments")
    return settings_.is_for_laws ? builder.string(place, "arguments") : program_arguments(place);
  if (binding.name == "onlyAsciiIsSupported") {
    if (settings_.is_for_laws)
      throw place.error("a law about the case or class of any character is not supported");
    // An error, so that it is never taken for a bottom.
    return make(Form::primitive, place, static_cast<std::uint32_t>(Primitive::invert), integer(place, 0));
  }
  if (binding.name == "error" || binding.name == "errorWithoutStackTrace") {
    return call(place, 1, std::move(arguments), [&](const Operands& all) {
      Expr failure = make(Form::fail, place, 0);
      if (settings_.tells_errors)
        failure.parts.push_back(lower(*mention(place, world_.library_value("shortened"), {}), {all[0]}));
      return failure;
    });
  }
  const auto* const known = std::find_if(primitives.begin(), primitives.end(),
                                         [&](const Known& own) { return own.name == binding.name; });
  if (known == primitives.end()) throw place.error("`" + binding.name + "` is not supported");
  if (known->form == Form::fail) return make(Form::fail, place, 0);
  return call(place, known->arity, std::move(arguments), [&](const Operands& all) {
    if (known->form == Form::variable) return lower(all[0], place);
    if (known->operation == Primitive::divide || known->operation == Primitive::modulo)
      return divide(known->operation, place, all);
    Expr made = make(known->form, place, static_cast<std::uint32_t>(known->operation));
    while (made.parts.size() < known->arity) made.parts.push_back(lower(all[made.parts.size()], place));
    if (known->operation == Primitive::negate && made.parts[0].kind == Form::integer)
      return integer(place, -made.parts[0].number);
    return applied(std::move(made), place, all, known->arity);
  });
}

}  // namespace ccs::translate::haskell
