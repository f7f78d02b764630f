#include "cli/workbench/worker.hpp"

#include <fmt/format.h>
#include <sys/resource.h>

#include <boost/json/parse.hpp>
#include <boost/json/serialize.hpp>
#include <condition_variable>
#include <fstream>
#include <map>
#include <thread>

#include "ccs/support/budget.hpp"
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
  return arguments;
}

json::object dispatch(Job& job) {
  static const std::map<std::string, json::object (*)(Job&)> kinds{
      {"inspect", inspect_job}, {"run", run_job},       {"translate", translate_job},
      {"graph", graph_job},     {"export", export_job}, {"compare", compare_job},
      {"game", game_job},       {"verify", verify_job}};
  const auto kind = kinds.find(job.request.text("job"));
  if (kind == kinds.end()) throw Error(fmt::format("there is no job `{}`", job.request.text("job")));
  return kind->second(job);
}

/// Reports progress, and ends the process if the server has gone or the engines have overrun their memory.
void watch(const std::stop_token& stop, const Session& session, const std::atomic<std::size_t>& states) {
  constexpr auto interval = std::chrono::milliseconds(200);
  const std::size_t allowed = session.options.limits.max_memory;
  std::mutex mutex;
  std::unique_lock lock(mutex);
  std::condition_variable_any sleeper;
  while (!sleeper.wait_for(lock, stop, interval, [&] { return stop.stop_requested(); })) {
    const std::size_t resident = resident_bytes();
    const bool has_overrun = resident / 3 * 2 > allowed;
    const json::object line =
        has_overrun
            ? json::object{{"answer", nullptr}, {"messages", "stopped: " + session.describe(Limit::memory)}}
            : json::object{{"progress", {{"states", states.load()}, {"megabytes", resident >> 20U}}}};
    if (!(session.console.out << json::serialize(line) << std::endl) || has_overrun) std::_Exit(0);
  }
}

}  // namespace

json::object answer_request(std::string_view request, const Arguments& flags,
                            const std::function<void(std::size_t)>& on_progress) {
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
    const Console console{nothing, printed, messages};
    Session session(arguments, console);
    session.options.on_progress = on_progress;
    Job job{fields, arguments, session, printed};
    answer = dispatch(job);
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
  std::ostringstream request;
  request << session.console.in.rdbuf();
  std::atomic<std::size_t> states = 0;
  json::object reply;
  {
    const std::jthread watcher([&](const std::stop_token& stop) { watch(stop, session, states); });
    reply = answer_request(request.str(), session.arguments, [&](std::size_t count) { states = count; });
  }
  session.console.out << json::serialize(reply) << '\n';
  return yes_or_done;
}

}  // namespace ccs::cli::workbench
