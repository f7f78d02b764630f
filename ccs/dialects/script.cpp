#include "ccs/dialects/script.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "ccs/semantics/guardedness.hpp"
#include "ccs/syntax/expr_parser.hpp"
#include "ccs/syntax/parser.hpp"

namespace ccs::dialects {
namespace {

/// Whether the main file names something that only a file that it reads in defines.
bool needs_its_inputs(const Script& script, const syntax::Tree& tree) {
  std::set<std::string_view> foreign;
  for (const Declaration& declared : script.declarations) {
    if (declared.place.source != 0) foreign.insert(declared.name);
  }
  for (const Declaration& declared : script.declarations) {
    if (declared.place.source == 0) foreign.erase(declared.name);
  }
  Scanner scanner(*tree.sources[0], syntax::term_lexicon, 0);
  while (!foreign.empty() && !scanner.at_end()) {
    const std::string_view name = scanner.peek_name();
    if (!name.empty() && foreign.contains(name)) return true;
    scanner.move_to(name == "input"
                        ? std::min(scanner.text().find(';', scanner.offset()), scanner.text().size())
                        : scanner.offset() + std::max<std::size_t>(name.size(), 1));
  }
  return false;
}

void compute_quotient(const Model& model, std::size_t position) {
  const syntax::Tree& tree = model.tree();
  const Declaration& declared = tree.script->declarations[position];
  if (!tree.quotients) {
    throw tree.error(
        declared.place,
        fmt::format("`{}` is defined by `min`, which only the `ccs` command computes", declared.name));
  }
  const std::scoped_lock lock(tree.quotients->mutex);
  auto& known = tree.quotients->known;
  const auto [entry, is_new] = known.try_emplace(position);
  if (entry->second) return;
  if (!is_new) throw tree.error(declared.place, fmt::format("`{}` is minimised from itself", declared.name));
  try {
    const Agent agent = agent_of(model_at(model, position), declared.minimised);
    entry->second = std::make_shared<const Source>(fmt::format("<min {}>", declared.name),
                                                   tree.quotients->minimise(agent, declared.name));
  } catch (...) {
    known.erase(position);
    throw;
  }
}

}  // namespace

std::vector<std::size_t> in_force(const Script& script, std::size_t position) {
  std::map<std::pair<Declaration::Kind, std::string_view>, std::size_t> chosen;
  std::vector<std::size_t> positions;
  bool is_over = false;
  for (std::size_t index = 0; index < script.declarations.size(); ++index) {
    const Declaration& declared = script.declarations[index];
    const std::pair<Declaration::Kind, std::string_view> key(
        declared.kind == Declaration::Kind::quotient ? Declaration::Kind::agent : declared.kind,
        declared.name);
    if (declared.kind == Declaration::Kind::lasting) {
      positions.push_back(index);
    } else if (declared.kind == Declaration::Kind::clear) {
      index < position ? chosen.clear() : void(is_over = true);
    } else if (index < position || (!is_over && !chosen.contains(key))) {
      chosen[key] = index;
    }
  }
  for (const auto& entry : chosen) positions.push_back(entry.second);
  std::sort(positions.begin(), positions.end());
  return positions;
}

Model model_at(const Model& model, std::size_t position) {
  const syntax::Tree& tree = model.tree();
  if (!tree.script->changes_names) return model;
  return Model(std::make_shared<syntax::Tree>(syntax::parse_again(tree, position)));
}

Agent agent_of(const Model& model, const Excerpt& expression) {
  try {
    return model.agent(expression.text);
  } catch (const Error& error) {
    const syntax::Tree& tree = model.tree();
    if (!expression.place || error.location().file != tree.target_name()) throw;
    const std::size_t within = Source("", expression.text).offset_of(error.location());
    throw tree.error({expression.place->source, expression.place->offset + within}, error.message());
  }
}

bool compute_quotients(const Model& model, const syntax::Tree& agent) {
  const auto is_quotient = [](const syntax::Definition& definition) {
    return definition.origin == syntax::Origin::quotient;
  };
  if (std::none_of(agent.definitions.begin(), agent.definitions.end(), is_quotient)) return false;
  const std::vector<bool> reachable = semantics::reachable_definitions(agent);
  bool has_computed = false;
  for (const std::size_t position : in_force(*agent.script, agent.position)) {
    const Declaration& declared = agent.script->declarations[position];
    if (declared.kind != Declaration::Kind::quotient) continue;
    const std::uint32_t index = agent.definition_index.at(agent.symbols.find(declared.name));
    if (!reachable[index] || !is_quotient(agent.definitions[index])) continue;
    compute_quotient(model, position);
    has_computed = true;
  }
  return has_computed;
}

/// A file that stands without its inputs was read by the first release too, which skipped them.
void number_checks(Script& script, const syntax::Tree& tree) {
  const bool inputs_count = needs_its_inputs(script, tree);
  std::size_t count = 0;
  for (const bool is_first : {true, false}) {
    for (Check& check : script.checks) {
      const bool is_own = inputs_count || !check.place || check.place->source == 0;
      if ((check.is_numbered_first && is_own) == is_first) check.number = ++count;
    }
  }
}

}  // namespace ccs::dialects
