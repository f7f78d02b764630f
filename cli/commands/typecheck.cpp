#include <fmt/format.h>

#include "ccs/source/source.hpp"
#include "cli/commands/commands.hpp"
#include "cli/targets.hpp"
#include "translate/jobs/typecheck.hpp"

namespace ccs::cli {

int typecheck_command(Session& session) {
  const std::string& target = session.arguments.operands[0];
  const Program program = load_program(session, target);
  const auto found = translate::check_streams(program);
  if (const auto* type = std::get_if<std::string>(&found)) {
    session.say(fmt::format("yes: {} has the type {}", target, *type));
    session.answer({{"verdict", "yes"}, {"type", *type}, {"place", nullptr}, {"reason", nullptr}});
    return yes_or_done;
  }
  const auto& report = std::get<Error>(found);
  session.say(fmt::format("no: {} breaks the rules for streams\n{}", target, report.what()));
  session.answer({{"verdict", "no"},
                  {"type", nullptr},
                  {"place", to_string(report.location())},
                  {"reason", report.message()}});
  return no;
}

}  // namespace ccs::cli
