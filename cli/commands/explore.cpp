#include <fmt/format.h>

#include "ccs/source/source.hpp"
#include "ccs/support/budget.hpp"
#include "cli/commands/commands.hpp"
#include "cli/output_file.hpp"
#include "cli/targets.hpp"
#include "explorer/jobs/exploring.hpp"

namespace ccs::cli {

int explore_command(Session& session) {
  const Arguments& arguments = session.arguments;
  Request request{arguments.reduce};
  if (!arguments.minimize.empty()) request.minimize = parse_relation(arguments.minimize);
  request.keep_lts = !arguments.output.empty();
  request.name_states = request.keep_lts && is_picture(format_of(arguments.output));
  if (arguments.written_tau != "tau" && !is_aut_name(arguments.output))
    throw Error("--write-tau is for -o FILE.aut");
  const Input input = load(session, arguments.operands[0]);
  // A program's agents mean little to its author, so its states go by their numbers.
  const bool draws = std::exchange(request.name_states, request.name_states && !input.program);
  const Target target = as_target(session, input);
  const explorer::Explored explored = is_aut_name(arguments.output)
                                          ? explorer::explore_for_aut(target, request, session.options)
                                          : explorer::Explored{explore(target, request, session.options)};
  const Exploration& found = explored.found;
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
  Limit limit = found.limit;
  if (explored.write_aut || (found.lts && (complete || (draws && found.limit != Limit::interrupt)))) {
    const Limit in_drawing = within_limits([&] {
      explored.write_aut ? write_aut_file(session, arguments.output, explored.write_aut)
                         : write_system(session, arguments.output, *found.lts, {found.state_names});
    });
    if (in_drawing != Limit::none) session.warn(fmt::format("{} was not written", arguments.output));
    if (complete) limit = in_drawing;
  } else if (request.keep_lts) {
    session.warn(fmt::format("{} was not written: it would pass for the whole system", arguments.output));
  }
  session.report_limit(limit, fields);
  session.answer(fields);
  return limit == Limit::none ? yes_or_done : unknown;
}

}  // namespace ccs::cli
