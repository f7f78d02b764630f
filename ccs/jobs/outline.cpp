#include "ccs/jobs/outline.hpp"

#include <set>

#include "ccs/dialects/dialects.hpp"
#include "ccs/syntax/tree.hpp"

namespace ccs {
namespace {

std::optional<Agent> agent_if_any(const Model& model, std::string_view expression) {
  try {
    return model.agent(expression);
  } catch (const Error&) {
    return std::nullopt;
  }
}

}  // namespace

/// Agents that no other calls are the systems and their specifications.
std::vector<std::string> likely_targets(const Model& model) {
  std::vector<std::string> names;
  if (agent_if_any(model, "")) names.emplace_back();
  const syntax::Tree& tree = model.tree();
  std::set<syntax::Symbol> called;
  for (const syntax::Definition& definition : tree.definitions) {
    for (syntax::TermId id = definition.first_term; id <= definition.body; ++id) {
      if (tree.terms[id].kind == syntax::TermKind::call && tree.terms[id].name != definition.name)
        called.insert(tree.terms[id].name);
    }
  }
  for (const bool is_called : {false, true}) {
    for (const syntax::Definition& definition : tree.definitions) {
      if (definition.is_named_by_user() && definition.parameters.empty() &&
          called.contains(definition.name) == is_called)
        names.push_back(tree.symbols[definition.name]);
    }
  }
  return names;
}

std::vector<std::string> warnings_for(const Model& model, std::string_view target) {
  std::vector<std::string> all = model.warnings();
  const syntax::Tree& tree = model.tree();
  if (tree.gaps.empty()) return all;
  try {
    static_cast<void>(model.agent(target));
  } catch (const Error& error) {
    const std::string_view report = error.what();
    std::erase_if(all, [&](const std::string& warning) {
      return report.find(warning.substr(0, warning.find(": warning: ")) + ": error: ") !=
             std::string_view::npos;
    });
  }
  return all;
}

bool is_caal_project(std::string_view text) { return dialects::detect(text) == Dialect::caal; }

}  // namespace ccs
