// Reads a file for its errors, and lists what it offers: targets, the likeliest first, and stored checks.
#include "ccs/jobs/agents.hpp"
#include "ccs/jobs/outline.hpp"
#include "cli/reports.hpp"
#include "cli/workbench/jobs/jobs.hpp"
#include "explorer/jobs/stored_checks.hpp"
#include "translate/jobs/outline.hpp"

namespace ccs::cli::workbench {
namespace {

std::vector<std::string> targets_of(const Program& program) {
  std::vector<std::string> names = translate::constant_names(program);
  if (translate::has_main(program)) names.emplace(names.begin());
  return names;
}

json::array some_labels(const Lts& lts) {
  constexpr std::size_t most_labels = 1000;
  std::vector<std::string> labels = lts.labels();
  labels.resize(std::min(labels.size(), most_labels));
  return to_json(labels);
}

json::array checks_of(const Model& model) {
  json::array checks;
  for (const explorer::StoredCheck& check : explorer::StoredChecks(model).list())
    checks.push_back(json::object{{"name", check.key}, {"line", check.line}, {"text", check.text}});
  return checks;
}

json::array laws_of(const Program& program) {
  json::array laws;
  for (const translate::LawOutline& law : translate::outline_laws(program)) {
    laws.push_back(json::object{
        {"name", law.name}, {"line", law.line}, {"parameters", law.parameters}, {"text", law.text}});
  }
  return laws;
}

}  // namespace

json::object inspect_job(Job& job) {
  const Input input = load(job.session, job.target());
  if (input.program) {
    return {{"kind", "program"},
            {"targets", to_json(targets_of(*input.program))},
            {"checks", laws_of(*input.program)}};
  }
  if (input.model) {
    const std::vector<std::string> warnings = warnings_for(*input.model, input.name);
    // The others are of undefined agents that the target reaches, and reading it reports those as errors.
    if (warnings.size() < input.model->warnings().size()) static_cast<void>(input.model->agent(input.name));
    for (const std::string& warning : warnings) job.session.report_warning(warning);
    return {{"kind", "model"},
            {"targets", to_json(likely_targets(*input.model))},
            {"checks", checks_of(*input.model)},
            {"constants", to_json(input.model->constants())},
            {"ports", to_json(ports_of(*input.model))}};
  }
  return {{"kind", "system"},
          {"targets", to_json(std::vector<std::string>(1))},
          {"labels", some_labels(input.lts.value())}};
}

}  // namespace ccs::cli::workbench
