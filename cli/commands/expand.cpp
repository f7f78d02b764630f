#include <sstream>

#include "ccs/jobs/agents.hpp"
#include "cli/commands/commands.hpp"
#include "cli/targets.hpp"

namespace ccs::cli {

int expand_command(Session& session) {
  Target target = as_target(session, load(session, session.arguments.operands[0]));
  if (const Lts* lts = std::get_if<Lts>(&target)) {
    std::ostringstream model;
    write_model(*lts, model);
    target = Model::parse(model.str()).agent();
  }
  const std::string sum =
      expand_within(session.options.limits, std::get<Agent>(target), session.arguments.depth);
  session.say(sum);
  session.answer({{"expansion", sum}});
  return yes_or_done;
}

}  // namespace ccs::cli
