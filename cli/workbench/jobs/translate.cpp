// A translation, with links between the program's expressions and their agents.
#include "cli/workbench/jobs/jobs.hpp"
#include "translate/jobs/links.hpp"

namespace ccs::cli::workbench {

json::object translate_job(Job& job) {
  const Program program = load_program(job.session, job.target());
  const Scheme scheme = scheme_of(job.session);
  const std::string text = program.translate(scheme).text();
  json::array links;
  for (const auto& [expression, agent] : translate::links_of(program, scheme, text))
    links.push_back(json::array{expression.begin, expression.end, agent.begin, agent.end});
  return {{"model", text}, {"links", links}};
}

}  // namespace ccs::cli::workbench
