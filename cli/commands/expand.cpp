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
  if (is_timed(target) && (sum.starts_with("1.") || sum.find("+ 1.") != std::string::npos))
    session.warn(
        "`1.P` stands for a unit of time after which only P is left; read back, a sum would keep its other "
        "terms");
  session.answer({{"expansion", sum}});
  return yes_or_done;
}

}  // namespace ccs::cli
