// Reads a file for its errors, and lists the targets that it offers, the likeliest first.
#include "ccs/jobs/outline.hpp"
#include "cli/reports.hpp"
#include "cli/workbench/jobs/jobs.hpp"
#include "translate/jobs/outline.hpp"

namespace ccs::cli::workbench {
namespace {

std::vector<std::string> targets_of(const Program& program) {
  std::vector<std::string> names = translate::constant_names(program);
  if (translate::has_main(program)) names.emplace(names.begin());
  return names;
}

}  // namespace

json::object inspect_job(Job& job) {
  const Input input = load(job.session, job.target());
  if (input.program) return {{"kind", "program"}, {"targets", to_json(targets_of(*input.program))}};
  if (input.model) {
    const std::vector<std::string> warnings = warnings_for(*input.model, input.name);
    // The others are of undefined agents that the target reaches, and reading it reports those as errors.
    if (warnings.size() < input.model->warnings().size()) static_cast<void>(input.model->agent(input.name));
    for (const std::string& warning : warnings) job.session.report_warning(warning);
    return {{"kind", "model"}, {"targets", to_json(likely_targets(*input.model))}};
  }
  return {{"kind", "system"}, {"targets", to_json(std::vector<std::string>(1))}};
}

}  // namespace ccs::cli::workbench
