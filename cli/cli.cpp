#include "cli/cli.hpp"

#include <fmt/format.h>
#include <tbb/global_control.h>

#include <cerrno>
#include <ostream>

#include "ccs/support/budget.hpp"
#include "cli/commands/commands.hpp"
#include "cli/watchdog.hpp"
#include "explorer/cluster/cluster.hpp"

namespace ccs::cli {

namespace {

void report_use(Session& session) {
  unsigned rank = 0;
  for (const auto [sent, resident] : session.options.cluster->use())
    session.note(fmt::format("rank {}: {} bytes sent, {} bytes resident at most", rank++, sent, resident));
}

/// A limit that is reached outside a search, as while a file is read, leaves nothing to report but itself.
int run_command(const Arguments& arguments, const Console& console) {
  if (console.cluster.ranks != nullptr && arguments.command == serve_command)
    throw Error("the workbench runs on one machine; start it with `ccs serve`");
  Session session(arguments, console);
  std::optional<tbb::global_control> threads;
  if (arguments.threads > 0) threads.emplace(tbb::global_control::max_allowed_parallelism, arguments.threads);
  // The workbench's limits are those of its jobs.
  const std::jthread watchdog =
      console.owns_process && arguments.command != serve_command ? start_watchdog(session) : std::jthread();
  int status = unknown;
  if (const Limit limit = within_limits([&] { status = arguments.command(session); }); limit != Limit::none)
    session.give_up(limit);
  if (!console.out.flush()) throw OutputFailed{errno};
  if (arguments.statistics) report_use(session);
  return status;
}

}  // namespace

int run(std::vector<std::string> words, const Console& console) {
  Arguments arguments;
  if (const std::optional<int> status = parse_arguments(std::move(words), console, arguments)) return *status;
  try {
    return run_command(arguments, console);
  } catch (const Error& error) {
    // The user has never seen the text of a translation, so a place in it would not help.
    console.err << (error.location().file == "<translation>" ? "error: " + error.message() : error.what())
                << '\n';
  } catch (const OutputFailed& failure) {
    if (failure.error_number != EPIPE) console.err << "error: cannot write to standard output\n";
  }
  return bad_input;
}

}  // namespace ccs::cli
