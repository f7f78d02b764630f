#include "translate/laws/views.hpp"

#include <algorithm>

namespace ccs::translate {

using core::Expr;
using core::make;
using core::variable;
using core::VariableId;
using Kind = Expr::Kind;

namespace {

std::uint32_t fresh_constructor(core::Program& program, std::string name) {
  const auto has_the_name = [&](const core::Constructor& other) { return other.name == name; };
  while (std::any_of(program.constructors.begin(), program.constructors.end(), has_the_name)) name += '_';
  program.constructors.push_back({name, {"result"}});
  return static_cast<std::uint32_t>(program.constructors.size() - 1);
}

/// The language has no test for a function, so `otherwise` is for what fails every other test.
Expr by_shape(core::Builder& builder, Place place, VariableId value, std::uint32_t view, Expr otherwise) {
  const Expr whole = variable(place, value);
  const auto unless_atom = [&](Expr atom) {
    otherwise = make(Kind::match_atom, place, 0, whole, whole, std::move(otherwise), std::move(atom));
  };
  for (const bool truth : {false, true}) unless_atom(core::boolean(place, truth));
  for (std::uint32_t string = 0; string < builder.program.strings.size(); ++string)
    unless_atom(make(Kind::string, place, string));
  for (std::uint32_t made = 0; made < builder.program.constructors.size(); ++made) {
    if (made == core::reference) continue;
    Expr copy{Kind::construct, place, {}, made};
    std::vector<VariableId> fields;
    for (const std::string& name : builder.program.constructors[made].fields)
      copy.parts.push_back(
          make(Kind::call, place, view, variable(place, fields.emplace_back(builder.new_variable(name)))));
    otherwise = make(Kind::match, place, made, whole, std::move(copy), std::move(otherwise));
    otherwise.binds = std::move(fields);
  }
  return make(Kind::conditional, place, 0, builder.built_in("isint", place, {whole}), whole,
              std::move(otherwise));
}

}  // namespace

Expr with_functions_applied(core::Builder& builder, Expr value,
                            const std::vector<std::vector<Expr>>& arguments) {
  const Place place = value.place;
  const std::uint32_t returns = fresh_constructor(builder.program, "Returns");
  const auto first_view = static_cast<std::uint32_t>(builder.program.functions.size());
  for (std::uint32_t level = 0; level <= arguments.size(); ++level) {
    const VariableId part = builder.new_variable("part");
    Expr result{Kind::bottom, place};
    if (level < arguments.size()) {
      Expr call{Kind::apply, place, arguments[level]};
      call.parts.insert(call.parts.begin(), variable(place, part));
      result = make(Kind::call, place, first_view + level + 1, std::move(call));
    }
    Expr body = by_shape(builder, place, part, first_view + level,
                         make(Kind::construct, place, returns, std::move(result)));
    builder.program.functions.push_back({"view", place, {part}, 0, std::move(body)});
  }
  return make(Kind::call, place, first_view, std::move(value));
}

Expr first_elements(core::Builder& builder, Expr list, unsigned count) {
  const Place place = list.place;
  Expr nil = make(Kind::construct, place, core::nil);
  if (count == 0) return nil;
  const VariableId whole = builder.new_variable("s");
  const VariableId head = builder.new_variable("h");
  const VariableId tail = builder.new_variable("t");
  Expr test = make(Kind::match, place, core::cons, variable(place, whole),
                   make(Kind::construct, place, core::cons, variable(place, head),
                        first_elements(builder, variable(place, tail), count - 1)),
                   make(Kind::match, place, core::nil, variable(place, whole), nil, Expr{Kind::fail, place}));
  test.binds = {head, tail};
  builder.program.functions.push_back({"take", place, {whole}, 0, std::move(test)});
  return make(Kind::call, place, static_cast<std::uint32_t>(builder.program.functions.size() - 1),
              std::move(list));
}

}  // namespace ccs::translate
