#include "ccs/dialects/caal.hpp"

#include <fmt/format.h>

#include <array>
#include <boost/json.hpp>

#include "ccs/dialects/script.hpp"
#include "ccs/syntax/expr_parser.hpp"
#include "ccs/syntax/parser.hpp"

namespace ccs::dialects {
namespace {

namespace json = boost::json;

struct Comparison {
  std::string_view class_name;
  Check::Kind kind;
  std::string_view strong;
  std::string_view weak;
};

constexpr std::array<Comparison, 5> comparisons{{
    {"Bisimulation", Check::Kind::equivalence, "strong", "weak"},
    {"Simulation", Check::Kind::refinement, "sim", "weak-sim"},
    {"SimulationEquivalence", Check::Kind::equivalence, "sim", "weak-sim"},
    {"TraceInclusion", Check::Kind::refinement, "trace", "weak-trace"},
    {"TraceEquivalence", Check::Kind::equivalence, "trace", "weak-trace"},
}};

const json::value* member(const json::value* object, std::string_view name) {
  return object != nullptr && object->is_object() ? object->get_object().if_contains(name) : nullptr;
}

/// Empty for anything that is missing or no string.
std::string text_of(const json::value* object, std::string_view name) {
  const json::value* const found = member(object, name);
  return found != nullptr && found->is_string() ? std::string(found->get_string()) : "";
}

json::value parse_json(const Source& project) {
  json::parser parser;
  json::error_code problem;
  const std::size_t read = parser.write(project.text(), problem);
  if (problem) {
    throw project.error(std::min(read, project.text().size()),
                        "a CAAL project is JSON, and this is not: " + problem.message());
  }
  return parser.release();
}

/// CAAL lets the last equation go without its `;`.
std::string terminated(const std::string& equations) {
  const Source source("", equations);
  Scanner scanner(source, syntax::term_lexicon, 0);
  char last = ';';
  for (; !scanner.at_end(); scanner.move_to(scanner.offset() + 1)) last = scanner.peek();
  const bool may_end_in_comment = equations.find('*') != std::string::npos;
  return equations.empty() ? "" : equations + (last == ';' ? "\n" : may_end_in_comment ? "\n;\n" : ";\n");
}

Check check_of(const json::value& property, bool is_timed) {
  const std::string class_name = text_of(&property, "className");
  const json::value* const options = member(&property, "options");
  if (class_name == "HML") {
    const std::string process = text_of(options, "process");
    const std::string top = text_of(options, "topFormula");
    return {.text = fmt::format("{} |= {}", process, top),
            .left = {process},
            .formula = {terminated(text_of(options, "definitions")) + top}};
  }
  const std::string type = text_of(options, "type");
  const std::string left = text_of(options, "firstProcess");
  const std::string right = text_of(options, "secondProcess");
  const bool untimed = is_timed && text_of(options, "time") == "untimed";
  const std::string text =
      fmt::format("{}{} {}({}, {})", type, untimed ? " untimed" : "", class_name, left, right);
  for (const Comparison& known : comparisons) {
    if (known.class_name != class_name || (type != "strong" && type != "weak")) continue;
    return {.kind = known.kind,
            .text = text,
            .left = {left},
            .right = {right},
            .relation = std::string(type == "weak" ? known.weak : known.strong),
            .untimed = untimed};
  }
  return {Check::Kind::unsupported, text};
}

}  // namespace

syntax::Tree read_caal_project(const Source& project) {
  const json::value root = parse_json(project);
  const json::value* const model = member(&root, "ccs");
  if (model == nullptr || !model->is_string())
    throw Error("this is JSON but no CAAL project: it has no text under `ccs`", {project.name()});
  syntax::Tree tree = syntax::parse_model(Source(project.name(), text_of(&root, "ccs")), Dialect::caal);
  tree.timed = tree.timed || text_of(&root, "inputMode") == "TCCS";
  Script script = *tree.script;
  if (const json::value* const properties = member(&root, "properties");
      properties != nullptr && properties->is_array()) {
    for (const json::value& property : properties->get_array())
      script.checks.push_back(check_of(property, tree.timed));
  }
  number_checks(script, tree);
  tree.script = std::make_shared<const Script>(std::move(script));
  return tree;
}

}  // namespace ccs::dialects
