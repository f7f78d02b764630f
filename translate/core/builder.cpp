#include "translate/core/builder.hpp"

#include <algorithm>
#include <array>

namespace ccs::translate::core {

using Kind = Expr::Kind;

namespace {

constexpr std::array<BuiltIn, 21> built_ins{{
    {"true", 0},   {"false", 0}, {"tt", 0},        {"ff", 0},         {"nil", 0},       {"fail", 0},
    {"bottom", 0}, {"app", 2},   {"first", 1},     {"rest", 1},       {"isnil", 1},     {"not", 1},
    {"ref", 1},    {"deref", 1}, {"seq", 1, true}, {"spar", 1, true}, {"par", 1, true}, {"pcond", 3},
    {"amb", 2},    {"gamb", 2},  {"isint", 1},
}};

constexpr std::array<std::pair<std::string_view, Kind>, 8> plain_forms{{
    {"fail", Kind::fail},
    {"bottom", Kind::bottom},
    {"isnil", Kind::is_nil},
    {"seq", Kind::seq},
    {"spar", Kind::spar},
    {"par", Kind::par},
    {"pcond", Kind::pcond},
    {"amb", Kind::amb},
}};

}  // namespace

const BuiltIn* find_built_in(std::string_view name) {
  const auto* const found = std::find_if(built_ins.begin(), built_ins.end(),
                                         [&](const BuiltIn& known) { return known.name == name; });
  return found == built_ins.end() ? nullptr : found;
}

std::vector<std::string_view> built_in_names() {
  std::vector<std::string_view> names;
  for (const BuiltIn& known : built_ins) names.push_back(known.name);
  return names;
}

Expr let(std::vector<VariableId> variables, std::vector<Expr> definitions, Expr body) {
  if (variables.empty()) return body;
  const Place place = body.place;
  definitions.push_back(std::move(body));
  return {Kind::let, place, std::move(definitions), 0, 0, std::move(variables)};
}

VariableId Builder::new_variable(std::string name) {
  program.variables.push_back(std::move(name));
  return static_cast<VariableId>(program.variables.size() - 1);
}

std::uint32_t Builder::constructor(const std::string& name, std::vector<std::string> fields) {
  // The program may have come with constructors of its own.
  for (auto known = static_cast<std::uint32_t>(reference + 1 + constructors_.size());
       known < program.constructors.size(); ++known)
    constructors_.try_emplace({program.constructors[known].name, program.constructors[known].fields.size()},
                              known);
  const auto [entry, added] = constructors_.try_emplace({name, fields.size()}, program.constructors.size());
  if (added) program.constructors.push_back({name, std::move(fields)});
  return entry->second;
}

std::uint32_t Builder::tuple(std::size_t arity) {
  return constructor("", std::vector<std::string>(arity, "part"));
}

Expr Builder::string(Place place, const std::string& text) {
  const auto [entry, added] = strings_.try_emplace(text, program.strings.size());
  if (added) program.strings.push_back(text);
  return make(Kind::string, place, entry->second);
}

Expr Builder::built_in(std::string_view name, Place place, std::vector<Expr> arguments) {
  for (const auto& [text, kind] : plain_forms) {
    if (text == name) return {kind, place, std::move(arguments)};
  }
  if (name == "nil" || name == "app")
    return {Kind::construct, place, std::move(arguments), name == "nil" ? nil : cons};
  if (name == "first" || name == "rest")
    return {Kind::select, place, std::move(arguments), cons, name == "rest" ? 1 : 0};
  if (name == "ref" || name == "deref")
    return {name == "ref" ? Kind::construct : Kind::select, place, std::move(arguments), reference};
  if (name == "not" || name == "isint") {
    return {Kind::primitive, place, std::move(arguments),
            static_cast<std::uint32_t>(name == "not" ? Primitive::invert : Primitive::is_integer)};
  }
  if (name == "gamb")
    return make(Kind::amb, place, tagged_race, tagged("Left", std::move(arguments[0])),
                tagged("Right", std::move(arguments[1])));
  return boolean(place, name == "true" || name == "tt");
}

/// `let v = value in seq(v, Tag(v))`
Expr Builder::tagged(const std::string& tag, Expr value) {
  const Place place = value.place;
  const VariableId shared = value.kind == Kind::variable ? value.index : new_variable("side");
  Expr body = make(Kind::seq, place, 0, variable(place, shared),
                   make(Kind::construct, place, constructor(tag, {"value"}), variable(place, shared)));
  if (value.kind == Kind::variable) return body;
  Expr whole = make(Kind::let, place, 0, std::move(value), std::move(body));
  whole.binds = {shared};
  return whole;
}

Expr Builder::infix(std::string_view symbol, Place place, Expr left, Expr right) {
  if (symbol == "?") return make(Kind::choice, place, 0, std::move(left), std::move(right));
  if (symbol == ":") return make(Kind::construct, place, cons, std::move(left), std::move(right));
  if (symbol == "and")
    return make(Kind::conditional, place, 0, std::move(left), std::move(right), boolean(place, false));
  if (symbol == "or")
    return make(Kind::conditional, place, 0, std::move(left), boolean(place, true), std::move(right));
  const auto index =
      std::find(primitive_symbols.begin(), primitive_symbols.end(), symbol) - primitive_symbols.begin();
  return make(Kind::primitive, place, static_cast<std::uint32_t>(index), std::move(left), std::move(right));
}

/// A long list is cut into pieces that a `let` names, so that nothing nests deep.
Expr Builder::list(Place place, std::vector<Expr> elements, Expr rest) {
  constexpr std::size_t longest_piece = 32;
  std::vector<VariableId> names;
  std::vector<Expr> pieces;
  for (std::size_t index = elements.size(); index-- > 0;) {
    rest = make(Kind::construct, place, cons, std::move(elements[index]), std::move(rest));
    if (index == 0 || index % longest_piece != 0) continue;
    pieces.push_back(std::move(rest));
    rest = variable(place, names.emplace_back(new_variable("tail")));
  }
  return let(std::move(names), std::move(pieces), std::move(rest));
}

Expr Builder::lift(std::string name, Place place, const std::vector<VariableId>& parameters, Expr body) {
  std::vector<VariableId> all = free_variables(body);
  std::erase_if(all,
                [&](VariableId used) { return std::count(parameters.begin(), parameters.end(), used) > 0; });
  Expr use = make(parameters.empty() ? Kind::call : Kind::closure, place,
                  static_cast<std::uint32_t>(program.functions.size()));
  for (const VariableId captured : all) use.parts.push_back(variable(place, captured));
  all.insert(all.end(), parameters.begin(), parameters.end());
  program.functions.push_back(
      {std::move(name), place, std::move(all), use.parts.size(), std::move(body), false, true});
  return use;
}

}  // namespace ccs::translate::core
