#include <fmt/format.h>

#include "cli/commands/commands.hpp"
#include "cli/proofs/programs.hpp"
#include "cli/targets.hpp"
#include "translate/typing/stream_check.hpp"

namespace ccs::cli {

int typecheck_command(Session& session) {
  const std::string& target = session.arguments.operands[0];
  const Program program = load_program(session, target);
  const auto found = translate::typing::check_streams(lowered(program));
  if (const auto* type = std::get_if<std::string>(&found)) {
    session.say(fmt::format("yes: {} has the type {}", target, *type));
    session.answer({{"verdict", "yes"}, {"type", *type}, {"place", nullptr}, {"reason", nullptr}});
    return yes_or_done;
  }
  const auto& [place, reason] = std::get<translate::typing::Breach>(found);
  const Error report = place.error(reason);
  session.say(fmt::format("no: {} breaks the rules for streams\n{}", target, report.what()));
  session.answer(
      {{"verdict", "no"}, {"type", nullptr}, {"place", to_string(report.location())}, {"reason", reason}});
  return no;
}

}  // namespace ccs::cli
