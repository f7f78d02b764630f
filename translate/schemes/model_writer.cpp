#include "translate/schemes/model_writer.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "ccs/source/scanner.hpp"
#include "translate/schemes/schemes.hpp"

namespace ccs::translate {

using core::Primitive;

namespace {

struct Operation {
  const char* agent;
  std::string_view formula;
};

/// In the order of `Primitive`.
constexpr std::array<Operation, 15> operations{{
    {"Add", "x + y"},
    {"Subtract", "x - y"},
    {"Multiply", "x * y"},
    {"Divide", "x / y"},
    {"Modulo", "x % y"},
    {"Less", "x < y"},
    {"AtMost", "x <= y"},
    {"Greater", "x > y"},
    {"AtLeast", "x >= y"},
    {"Equal", "x == y"},
    {"Unequal", "x != y"},
    {"SameRef", "i == j"},
    {"Negate", "-x"},
    {"Not", "not(x)"},
    {"IsInt", "defined(x + 0)"},
}};

std::string capitalised(std::string name) {
  if (is_lower(name[0])) name[0] = static_cast<char>(name[0] - 'a' + 'A');
  return starts_capital(name) ? name : "F" + name;
}

Location locate(Place place) { return place.source->locate(place.offset); }

std::string commented(std::string_view comment) {
  std::string text;
  for (const char letter : comment)
    text += letter == '\n' ? "\n* " : std::string(1, letter == '\r' ? ' ' : letter);
  return comment.empty() ? "" : "* " + text + "\n";
}

}  // namespace

std::string UniqueNames::take(const std::string& stem) {
  std::string name = stem;
  while (!taken_.insert(name).second) name = fmt::format("{}_{}", stem, ++counts_[stem] + 1);
  return name;
}

Text restricted(const std::vector<Text>& components, const std::vector<std::string>& ports) {
  if (ports.empty() && components.size() == 1) return components[0];
  const Text composition = fmt::format("({})", fmt::join(components, " | "));
  return ports.empty() ? composition : fmt::format("{} \\ {{{}}}", composition, fmt::join(ports, ", "));
}

Text applied(const std::string& name, const std::vector<Text>& arguments) {
  return arguments.empty() ? name : fmt::format("{}({})", name, fmt::join(arguments, ", "));
}

/// Constructors are named first, since labels and results show them. `Main` and `Run` are what callers look
/// for, and CCS lets data have those names too.
ModelWriter::ModelWriter(const core::Program& program) : program_(program) {
  for (const char* const fixed : {"Main", "Run", "NIL"}) capitals_.reserve(names_[fixed] = fixed);
  // An atom is compared by its name, so it goes before a built-in constructor that has the same.
  std::set<std::string> claimed;
  for (const core::Constructor& made : program.constructors) {
    if (made.fields.empty()) claimed.insert(made.name);
  }
  for (const core::Constructor& made : program.constructors) {
    const bool keeps_name = made.fields.empty() || claimed.insert(made.name).second;
    constructors_.push_back(!starts_capital(made.name) ? ""
                            : keeps_name               ? made.name
                                                       : made.name + std::string(namesake_mark));
    capitals_.reserve(constructors_.back());
    if (constructors_.back().empty()) continue;
    UniqueNames fields;
    std::vector<Text> names;
    for (const std::string& field : made.fields)
      names.push_back(fields.take(starts_small(field) ? field : "field"));
    declare_data(applied(constructors_.back(), names));
  }
  for (const char* const reported : {"CELL", "NEW"}) name(reported);
  for (const core::Function& function : program.functions)
    functions_.push_back(capitals_.take(capitalised(function.name)));
}

const std::string& ModelWriter::name(const std::string& wanted) {
  const auto [entry, added] = names_.try_emplace(wanted);
  if (added) entry->second = capitals_.take(wanted);
  return entry->second;
}

const std::string& ModelWriter::library(const std::string& wanted, std::string_view comment,
                                        std::string_view rest) {
  if (!library_.insert(wanted).second) return name(wanted);
  library_text_ += commented(comment) + name(wanted);
  for (std::size_t mark = rest.find('$'); mark != std::string_view::npos; mark = rest.find('$')) {
    const auto* const end = std::find_if(rest.begin() + mark + 1, rest.end(), [](char letter) {
      return !is_lower(letter) && !is_upper(letter) && !is_digit(letter) && letter != '_';
    });
    library_text_.append(rest.substr(0, mark)).append(name(std::string(rest.begin() + mark + 1, end)));
    rest = {end, rest.end()};
  }
  library_text_.append(rest).append(";\n");
  return name(wanted);
}

void ModelWriter::define(std::string_view comment, const Text& head, const Text& body) {
  definitions_ += fmt::format("{}{} = {};\n", commented(comment), head, body);
}

const std::string& ModelWriter::primitive(Primitive primitive, std::string_view parameters) {
  const Operation& operation = operations[static_cast<std::size_t>(primitive)];
  const Text answer = fmt::format("'rho({}).0", operation.formula);
  Text body = fmt::format("if defined({0}) then {1} else 'fault(at, why({0})).0", operation.formula, answer);
  if (primitive == Primitive::equal || primitive == Primitive::unequal) {
    body = fmt::format("if x is atom and y is atom then {} else 'fault(at, {}).0", answer,
                       quote(core::faults::not_an_atom));
  } else if (primitive == Primitive::is_integer) {
    body = answer;
  } else if (primitive == Primitive::same_reference) {
    body = fmt::format("if x is $Ref(i, a) then (if y is $Ref(j, b) then {0} else {1}) else {1}", answer,
                       fmt::format("'fault(at, {}).0", quote(core::faults::not_a_reference)));
  }
  return library(
      operation.agent,
      fmt::format("Answers {}, or reports a fault at the place `at`.",
                  primitive == Primitive::same_reference ? "x <=> y" : operation.formula),
      fmt::format("({}, {}) = {}", primitive >= Primitive::negate ? "x" : "x, y", parameters, body));
}

Text ModelWriter::literal(const core::Expr& expr) const {
  switch (expr.kind) {
    case core::Expr::Kind::integer: return std::to_string(expr.number);
    case core::Expr::Kind::boolean: return expr.number != 0 ? "true" : "false";
    case core::Expr::Kind::string: return quote(program_.strings[expr.index]);
    default: return expr.index == core::nil ? "[]" : constructors_[expr.index];
  }
}

Text ModelWriter::fault(Place place, std::string_view message) {
  return fmt::format("'fault({}, {}).0", quoted_place(place), quote(message));
}

Text ModelWriter::quoted_place(Place place) { return quote(to_string(locate(place))); }

Text ModelWriter::remark(Place place, std::string_view what) {
  const Location location = locate(place);
  const bool is_built_in = location.file == "prelude" || location.file.starts_with("<library>");
  const bool is_elsewhere = is_built_in || location.file.ends_with(" (target)");
  return "@" + quote(fmt::format("{}{}:{} {}",
                                 !is_elsewhere ? ""
                                 : is_built_in ? "prelude:"
                                               : "target:",
                                 location.line, location.column, what));
}

std::string ModelWriter::comment_for(const core::Function& function) {
  std::vector<std::string> parameters;
  for (const core::VariableId parameter : function.parameters)
    parameters.push_back(program_.variables[parameter]);
  const std::string what =
      &function == program_.functions.data() ? "The main expression" : applied(function.name, parameters);
  return fmt::format("{}, from {}", what, to_string(locate(function.place)));
}

Model ModelWriter::finish(std::string_view scheme) {
  Text text = fmt::format(
      "* A program in CCS, by the `{}` scheme. `Main` shows its value piece by piece; `Run` shows it "
      "whole.\n\n",
      scheme);
  for (const Text& made : data_) text += fmt::format("data {};\n", made);
  text += fmt::format("confluent {{{}}};\n", fmt::join(confluent_, ", "));
  try {
    return Model::parse(text + definitions_ + library_text_, "<translation>");
  } catch (const Error& refusal) {
    if (!refusal.message().starts_with(nests_too_deep)) throw;
    throw program_.functions[0].place.error(
        "this program's CCS would nest too deep, as it does with thousands of constructors or of parts in "
        "one tuple; `--engine machine` has no such limit");
  }
}

}  // namespace ccs::translate
