// Reads a file for its errors, and lists the targets that it offers, the likeliest first.
#include <algorithm>
#include <set>

#include "ccs/syntax/tree.hpp"
#include "cli/reports.hpp"
#include "cli/workbench/jobs/jobs.hpp"
#include "translate/surface/syntax.hpp"

namespace ccs::cli::workbench {
namespace {

std::vector<std::string> targets_of(const Program& program) {
  std::vector<std::string> names;
  if (program.module().main) names.emplace_back();
  for (const translate::surface::Binding& definition : program.module().definitions) {
    if (definition.function_clauses() == nullptr) names.push_back(definition.target.text);
  }
  return names;
}

std::optional<Agent> agent_if_any(const Model& model, std::string_view expression) {
  try {
    return model.agent(expression);
  } catch (const Error&) {
    return std::nullopt;
  }
}

/// Agents that no other calls are the systems and their specifications.
std::vector<std::string> targets_of(const Model& model) {
  std::vector<std::string> names;
  std::optional<Agent> agent = agent_if_any(model, "");
  agent ? void(names.emplace_back()) : void(agent = agent_if_any(model, "0"));
  if (!agent) return names;
  const syntax::Tree& tree = *agent->tree();
  std::set<syntax::Symbol> called;
  for (const syntax::Definition& definition : tree.definitions) {
    for (syntax::TermId id = definition.first_term; id <= definition.body; ++id) {
      if (tree.terms[id].kind == syntax::TermKind::call && tree.terms[id].name != definition.name)
        called.insert(tree.terms[id].name);
    }
  }
  for (const bool is_called : {false, true}) {
    for (const syntax::Definition& definition : tree.definitions) {
      if (definition.name != syntax::none && definition.parameters.empty() &&
          called.contains(definition.name) == is_called)
        names.push_back(tree.symbols[definition.name]);
    }
  }
  return names;
}

}  // namespace

json::object inspect_job(Job& job) {
  const Input input = load(job.session, job.target());
  if (input.program) return {{"kind", "program"}, {"targets", to_json(targets_of(*input.program))}};
  if (input.model) return {{"kind", "model"}, {"targets", to_json(targets_of(*input.model))}};
  return {{"kind", "system"}, {"targets", to_json(std::vector<std::string>(1))}};
}

}  // namespace ccs::cli::workbench
