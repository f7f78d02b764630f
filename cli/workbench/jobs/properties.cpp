// One question about one target, or about two.
#include "cli/commands/commands.hpp"
#include "cli/commands/formula_operand.hpp"
#include "cli/workbench/jobs/jobs.hpp"
#include "explorer/jobs/runs.hpp"

namespace ccs::cli::workbench {

json::object check_job(Job& job) {
  const std::string property = job.request.text("property");
  job.arguments.deadlock_free = property == "deadlock-free";
  job.arguments.divergence_free = property == "divergence-free";
  if (!job.arguments.deadlock_free && !job.arguments.divergence_free && property != "formula")
    throw Error("a property is `formula`, `deadlock-free` or `divergence-free`");
  job.arguments.operands = {job.target(), job.formula(), ""};
  json::object answer = job.answer_of(check_command);
  // A trace through minimised parts has no steps to play, so the run is looked for in the full system.
  if (answer.at("verdict") == "no" && answer.at("trace").is_array() && !answer.contains("run") &&
      !answer.contains("places") && job.session.options.reduce) {
    job.session.options.reduce = false;
    if (json::object full = job.answer_of(check_command); full.contains("run")) return full;
  }
  return answer;
}

json::object relate_job(Job& job) {
  job.arguments.operands = {job.target("left"), job.target("right"), ""};
  job.arguments.relation = job.request.text("relation");
  return job.answer_of(job.request.flag("refines") ? refines_command : equiv_command);
}

json::object formula_job(Job& job) {
  const Input input = load(job.session, job.target());
  const std::string formula = formula_for(job.session, input, job.formula());
  return {{"weak",
           explorer::has_only_weak_modalities(formula, as_target(job.session, input), job.session.options)}};
}

}  // namespace ccs::cli::workbench
