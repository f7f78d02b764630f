// `ccs verify`, with each law's statement, and with its counterexample as two expressions to explore.
#include <boost/json/value_to.hpp>

#include "cli/commands/commands.hpp"
#include "cli/workbench/jobs/jobs.hpp"
#include "translate/jobs/outline.hpp"

namespace ccs::cli::workbench {

json::object verify_job(Job& job) {
  job.arguments.operands[0] = job.target();
  const Input input = load(job.session, job.target());
  if (!input.program) return job.answer_of(verify_command);
  const std::vector<translate::LawOutline> laws = translate::outline_laws(*input.program);
  if (laws.empty()) return {{"checks", json::object{}}};
  json::object answer = job.answer_of(verify_command);
  for (std::size_t index = 0; index < laws.size(); ++index) {
    json::object& fields = answer.at("checks").at(laws[index].name).as_object();
    fields["parameters"] = laws[index].parameters;
    fields["text"] = laws[index].text;
    fields["line"] = laws[index].line;
    if (!fields.contains("instance")) continue;
    const auto [left, right] = translate::closed_sides(
        *input.program, index, json::value_to<std::map<std::string, std::string>>(fields.at("instance")));
    if (!left.empty()) fields["sides"] = json::array{json::value(left), json::value(right)};
  }
  return answer;
}

}  // namespace ccs::cli::workbench
