#include <fmt/format.h>

#include "ccs/source/source.hpp"
#include "cli/commands/commands.hpp"
#include "cli/output_file.hpp"
#include "cli/targets.hpp"

namespace ccs::cli {

int explore_command(Session& session) {
  const Arguments& arguments = session.arguments;
  Request request{arguments.reduce};
  if (!arguments.minimize.empty()) request.minimize = parse_relation(arguments.minimize);
  request.keep_lts = !arguments.output.empty();
  request.name_states = request.keep_lts && is_picture(format_of(arguments.output));
  const Input input = load(session, arguments.operands[0]);
  // A program's agents mean little to its author, so its states go by their numbers.
  const bool draws = std::exchange(request.name_states, request.name_states && !input.program);
  const Exploration found = explore(as_target(session, input), request, session.options);
  const bool complete = found.limit == Limit::none;

  boost::json::object fields{{"states", found.states},
                             {"transitions", found.transitions},
                             {"deadlocks", found.deadlocks},
                             {"complete", complete}};
  const std::string kind = !complete ? " so far"
                           : request.minimize
                               ? fmt::format(" in the {} quotient", to_string(*request.minimize))
                               : "";
  session.say(fmt::format("{}, {}, {}{}", counted(found.states, "state"),
                          counted(found.transitions, "transition"), counted(found.deadlocks, "deadlock"),
                          kind));
  if (request.reduce || (request.minimize && request.minimize != Relation::strong))
    note_assumptions(session, input, fields);
  session.report_limit(found.limit, fields);
  if (found.lts && (complete || (draws && found.limit != Limit::interrupt))) {
    write_system(arguments.output, *found.lts, {found.state_names});
  } else if (request.keep_lts) {
    session.warn(fmt::format("{} was not written: it would pass for the whole system", arguments.output));
  }
  session.answer(fields);
  return complete ? yes_or_done : unknown;
}

}  // namespace ccs::cli
