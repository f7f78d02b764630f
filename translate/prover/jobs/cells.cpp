#include "translate/prover/jobs/cells.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "ccs/syntax/printer.hpp"
#include "ccs/syntax/tree.hpp"

namespace ccs::prover {
namespace {

/// No name in a program has it, so the copies clash with nothing.
constexpr char copy_mark = '#';

/// A program's own `CELL` or `NEW` has no parameter that is called just `omega`.
bool is_cell_agent(const syntax::Tree& tree, const syntax::Definition& definition) {
  return definition.name != syntax::none && !definition.parameters.empty() &&
         (tree.symbols[definition.name].starts_with("CELL") ||
          tree.symbols[definition.name].starts_with("NEW")) &&
         tree.symbols[definition.parameters[0]] == "omega";
}

/// The definition once more, with `suffix` after its own name and after the agent that it calls.
std::string copy_of(const syntax::Tree& tree, const syntax::Definition& definition,
                    const std::string& suffix) {
  std::string body = syntax::print_term(tree, definition.body);
  body.insert(body.find('(', body.rfind("NEW")), suffix);
  std::vector<std::string> parameters;
  for (const syntax::Symbol parameter : definition.parameters) parameters.push_back(tree.symbols[parameter]);
  return fmt::format("{}{}({}) = {};\n", tree.symbols[definition.name], suffix, fmt::join(parameters, ", "),
                     body);
}

std::optional<Cell> cell_of(const Component& component, Scheme scheme) {
  const std::string& agent = component.definition;
  const std::size_t mark = agent.find(scheme == Scheme::ports ? copy_mark : '_');
  // A last action is an answer on its way to a reader. The cell goes on beside it.
  if (mark == std::string::npos || !(agent.starts_with("CELL") || agent.starts_with("NEW")) ||
      component.is_last_action)
    return std::nullopt;
  const auto value = component.values.find("y");
  const auto port = component.values.find("omega");
  Cell cell{agent.substr(mark + 1), port == component.values.end() ? "" : port->second,
            component.is_at_start ? "waiting" : "running", ""};
  if (value != component.values.end()) {
    cell.status = "holding";
    cell.value = value->second;
  }
  return cell;
}

/// A constructor holds the ports of its fields' cells, and those read better as the cells' names.
std::string with_names(std::string_view value, const std::map<std::string, std::string>& names) {
  std::string text;
  for (bool in_string = false; !value.empty();) {
    const bool is_port = !in_string && value[0] == '_' && (text.ends_with('(') || text.ends_with(' '));
    const std::size_t length = is_port ? value.find_first_not_of("0123456789", 1) : value[0] == '\\' ? 2 : 1;
    const std::string piece(value.substr(0, length));
    if (piece == "\"") in_string = !in_string;
    text += is_port && names.contains(piece) ? names.at(piece) : piece;
    value.remove_prefix(piece.size());
  }
  return text;
}

}  // namespace

Model translate_with_named_cells(const Program& program, Scheme scheme) {
  Model plain = program.translate(scheme);
  // The paper's scheme has such copies already.
  if (scheme == Scheme::paper) return plain;
  const Agent main = plain.agent();
  const syntax::Tree& tree = *main.tree();
  std::map<std::size_t, std::string> insertions;
  std::set<std::string> suffixes;
  const std::string_view source = tree.sources[0]->text();
  for (const syntax::Term& term : tree.terms) {
    if (term.kind != syntax::TermKind::call || !is_cell_agent(tree, tree.definition(term.name))) continue;
    const std::string port = syntax::print_expr(tree, term.values[0]);
    if (!port.starts_with("omega_")) continue;
    const std::string suffix = copy_mark + port.substr(port.find('_') + 1);
    suffixes.insert(insertions[source.find('(', term.place.offset)] = suffix);
  }
  std::string text;
  std::size_t copied = 0;
  for (const auto& [offset, suffix] : insertions) {
    text.append(source.substr(copied, offset - copied)).append(suffix);
    copied = offset;
  }
  text += source.substr(copied);
  for (const syntax::Definition& definition : tree.definitions) {
    if (!is_cell_agent(tree, definition)) continue;
    for (const std::string& suffix : suffixes) text += copy_of(tree, definition, suffix);
  }
  return Model::parse(text, tree.sources[0]->name());
}

std::vector<Cell> cells_among(const std::vector<Component>& components, Scheme scheme) {
  std::vector<Cell> cells;
  std::map<std::string, std::size_t> namesakes;
  for (const Component& component : components) {
    if (std::optional<Cell> cell = cell_of(component, scheme)) ++namesakes[cells.emplace_back(*cell).name];
  }
  std::ranges::stable_sort(cells, {}, &Cell::name);
  std::map<std::string, std::size_t> counts;
  std::map<std::string, std::string> names;
  for (Cell& cell : cells) {
    if (namesakes[cell.name] > 1) cell.name += fmt::format("#{}", ++counts[cell.name]);
    names[cell.port] = cell.name;
  }
  for (Cell& cell : cells) cell.value = with_names(cell.value, names);
  return cells;
}

}  // namespace ccs::prover
