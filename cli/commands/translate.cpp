#include <ostream>

#include "cli/commands/commands.hpp"
#include "cli/output_file.hpp"
#include "cli/targets.hpp"

namespace ccs::cli {

int translate_command(Session& session) {
  const std::string text =
      load_program(session, session.arguments.operands[0]).translate(scheme_of(session)).text();
  if (session.arguments.output.empty()) {
    session.say(std::string_view(text).substr(0, text.size() - 1));
  } else {
    write_file(session, session.arguments.output, [&](std::ostream& out) { out << text; });
  }
  session.answer({{"scheme", session.arguments.scheme}, {"model", text}});
  return yes_or_done;
}

}  // namespace ccs::cli
