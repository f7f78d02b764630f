#include "cli/workbench/worker.hpp"

#include <fmt/format.h>
#include <sys/resource.h>

#include <boost/json/parse.hpp>
#include <boost/json/serialize.hpp>
#include <condition_variable>
#include <fstream>
#include <map>
#include <thread>
#include <utility>

#include "ccs/source/line_reader.hpp"
#include "ccs/support/budget.hpp"
#include "cli/workbench/job_process.hpp"
#include "cli/workbench/jobs/jobs.hpp"

namespace ccs::cli::workbench {
namespace {

void write_files(const Fields& request) {
  for (const json::value& entry : request.list("files")) {
    const Fields file(entry);
    const std::string name = file.text("name");
    if (name.empty() || name[0] == '.' ||
        name.find_first_of(std::string_view("/:\0", 3)) != std::string::npos)
      throw Error(
          fmt::format("`{}` cannot name a file: it may not start with a dot, or hold `/` or `:`", name));
    if (!(std::ofstream(name, std::ios::binary) << file.text("text") << std::flush))
      throw Error("cannot make a working copy of the file", {name});
  }
}

Arguments with_options(Arguments arguments, const Fields& options) {
  arguments.json = true;
  if (options.has("scheme")) arguments.scheme = options.text("scheme");
  if (arguments.scheme != "ports" && arguments.scheme != "paper")
    throw Error("a scheme is `ports` or `paper`");
  if (options.has("ints")) arguments.ints = options.text("ints");
  if (options.has("hide")) arguments.hidden = options.texts("hide");
  if (options.has("tau")) arguments.silent_labels = options.texts("tau");
  if (options.has("max_states"))
    arguments.max_states = std::max<std::size_t>(options.number("max_states"), 1);
  if (options.has("timeout")) {
    const double wanted = options.seconds("timeout");
    arguments.timeout = std::min(wanted, arguments.timeout.value_or(wanted));
  }
  arguments.constants = options.texts("constants");
  arguments.timed = options.text("time") == "timed";
  arguments.untimed = options.text("time") == "untimed";
  if (options.has("time") && !arguments.timed && !arguments.untimed)
    throw Error("time is `timed` or `untimed`");
  arguments.inputs = options.text("inputs");
  if (!arguments.inputs.empty() && arguments.inputs != "any" && arguments.inputs != "pure" &&
      arguments.inputs != "total")
    throw Error("inputs are `any`, `pure` or `total`");
  return arguments;
}

json::object dispatch(Job& job) {
  static const std::map<std::string, json::object (*)(Job&)> kinds{{"inspect", inspect_job},
                                                                   {"run", run_job},
                                                                   {"translate", translate_job},
                                                                   {"graph", graph_job},
                                                                   {"export", export_job},
                                                                   {"compare", compare_job},
                                                                   {"game", game_job},
                                                                   {"verify", verify_job},
                                                                   {"check", check_job},
                                                                   {"relate", relate_job},
                                                                   {"formula", formula_job},
                                                                   {"formula_game", formula_game_job},
                                                                   {"rules", rules_job},
                                                                   {"transform", transform_job},
                                                                   {"definitions", definitions_job}};
  const auto kind = kinds.find(job.request.text("job"));
  if (kind == kinds.end()) throw Error(fmt::format("there is no job `{}`", job.request.text("job")));
  return kind->second(job);
}

json::object stopped(const std::string& why) {
  return {{"answer", nullptr}, {"messages", "stopped: " + why}};
}

/// Reports progress. It ends the process if the server has gone, or if the engines overrun a limit.
void watch(const std::stop_token& stop, const Session& session, JobStatus& status) {
  using Clock = std::chrono::steady_clock;
  constexpr auto interval = std::chrono::milliseconds(200);
  constexpr auto grace = std::chrono::seconds(3);
  std::unique_lock lock(status.mutex);
  std::condition_variable_any sleeper;
  Clock::time_point last_within = Clock::now();
  while (!sleeper.wait_for(lock, stop, interval, [&] { return stop.stop_requested(); })) {
    if (std::error_code ignored; std::filesystem::exists(stop_file, ignored)) status.interrupt = true;
    const Clock::time_point now = Clock::now();
    if (!status.interrupt && now <= status.deadline.value_or(now)) last_within = now;
    const std::size_t resident = resident_bytes();
    json::object progress{{"states", status.states.load()}, {"megabytes", resident >> 20U}};
    if (!status.found.empty()) progress["found"] = std::exchange(status.found, {});
    session.console.out << json::serialize(json::object{{"progress", std::move(progress)}}) << std::endl;
    const std::string overrun = resident / 3 * 2 > session.options.limits.max_memory
                                    ? session.describe(Limit::memory)
                                : now < last_within + grace ? ""
                                : status.interrupt          ? session.describe(Limit::interrupt)
                                                            : status.out_of_time;
    if (!overrun.empty()) session.console.out << json::serialize(stopped(overrun)) << std::endl;
    if (!session.console.out || !overrun.empty()) std::_Exit(0);
  }
}

void connect(Session& session, JobStatus& status) {
  session.options.on_progress = [&status](std::size_t count) { status.states = count; };
  session.on_found = [&status](std::string_view name, const json::value& value) {
    const std::scoped_lock lock(status.mutex);
    status.found[name] = value;
  };
  const std::scoped_lock lock(status.mutex);
  status.deadline = session.options.limits.deadline;
  status.out_of_time = session.describe(Limit::time);
}

}  // namespace

json::object answer_request(std::string_view request, const Arguments& flags, JobStatus& status) {
  std::istringstream nothing;
  std::ostringstream printed;
  std::ostringstream messages;
  json::value answer;
  try {
    json::error_code malformed;
    const json::value parsed = json::parse(request, malformed);
    if (malformed) throw Error("the request is not JSON: " + malformed.message());
    const Fields fields(parsed);
    write_files(fields);
    Arguments arguments = with_options(flags, fields.part("options"));
    arguments.outlines_proofs = fields.flag("proofs");
    const Console console{nothing, printed, messages, false, &status.interrupt};
    Session session(arguments, console);
    connect(session, status);
    Job job{fields, arguments, session, printed};
    if (const Limit limit = within_limits([&] { answer = dispatch(job); }); limit != Limit::none)
      messages << "stopped: " << session.describe(limit) << '\n';
  } catch (const Error& error) {
    messages << report_of(error) << '\n';
  } catch (const std::bad_alloc&) {
    messages << "stopped: ran out of memory\n";
  }
  return {{"answer", std::move(answer)}, {"messages", messages.str()}};
}

int work(Session& session) {
  const rlimit no_core{0, 0};
  setrlimit(RLIMIT_CORE, &no_core);
  read_only_from_working_folder();
  std::ostringstream request;
  request << session.console.in.rdbuf();
  JobStatus status;
  json::object reply;
  {
    const std::jthread watcher([&](const std::stop_token& stop) { watch(stop, session, status); });
    reply = answer_request(request.str(), session.arguments, status);
  }
  session.console.out << json::serialize(reply) << '\n';
  return yes_or_done;
}

}  // namespace ccs::cli::workbench
