// Two versions of a program: the texts that differ, and a verdict on each definition.
#include <boost/json/value_from.hpp>

#include "cli/commands/commands.hpp"
#include "cli/workbench/jobs/jobs.hpp"
#include "translate/jobs/applicative.hpp"
#include "translate/jobs/outline.hpp"

namespace ccs::cli::workbench {
namespace {

json::array texts_of(const Program& before, const Program& after) {
  return {json::value_from(translate::definition_texts(before)),
          json::value_from(translate::definition_texts(after))};
}

}  // namespace

json::object rules_job(Job& job) {
  job.arguments.list = true;
  return job.answer_of(transform_command);
}

json::object transform_job(Job& job) {
  job.arguments.operands[0] = job.target();
  job.arguments.rules = job.request.texts("rules");
  job.arguments.relation = job.request.text("relation");
  job.arguments.safe = job.request.flag("safe");
  job.arguments.definitions = true;
  const Program original = translate::as_applicative(load_program(job.session, job.target()));
  json::object answer = job.answer_of(transform_command);
  answer["original"] = original.text();
  answer["texts"] = texts_of(original, Program::parse(std::string(answer.at("program").as_string())));
  return answer;
}

json::object definitions_job(Job& job) {
  job.arguments.operands = {job.target("left"), job.target("right"), ""};
  job.arguments.relation = job.request.text("relation");
  job.arguments.definitions = true;
  const json::array texts =
      texts_of(load_program(job.session, job.target("left")), load_program(job.session, job.target("right")));
  job.session.note_found("texts", texts);
  json::object answer = job.answer_of(equiv_command);
  answer["texts"] = texts;
  return answer;
}

}  // namespace ccs::cli::workbench
