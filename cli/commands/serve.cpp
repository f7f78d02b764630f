#include <fmt/format.h>

#include <boost/json/serialize.hpp>
#include <csignal>
#include <ostream>

#include "ccs/source/line_reader.hpp"
#include "ccs/support/child_process.hpp"
#include "cli/commands/commands.hpp"
#include "cli/workbench/embedded.hpp"
#include "cli/workbench/job_process.hpp"
#include "cli/workbench/server.hpp"
#include "cli/workbench/worker.hpp"

namespace ccs::cli {
namespace {

namespace json = boost::json;

/// Several jobs may run at once, beside a browser.
constexpr std::size_t default_memory_of_a_job = std::size_t{2} << 30U;

std::atomic<bool> is_terminated{false};

json::object given_file(const std::string& path) {
  std::error_code no_size;
  if (const auto size = std::filesystem::file_size(path, no_size);
      !no_size && size > workbench::largest_request / 2) {
    throw Error(fmt::format("the workbench opens files of up to {} MB; the other commands take any",
                            workbench::largest_request >> 21U),
                {path});
  }
  return {{"name", std::filesystem::path(path).filename().string()}, {"text", read_file(path)}};
}

std::vector<std::string> job_flags(const Session& session) {
  const Arguments& typed = session.arguments;
  const std::size_t memory =
      typed.max_memory.value_or(std::min(session.options.limits.max_memory, default_memory_of_a_job));
  std::vector<std::string> flags{fmt::format("--max-memory={}", memory)};
  if (typed.threads != 0) flags.push_back(fmt::format("--threads={}", typed.threads));
  if (typed.timeout) flags.push_back(fmt::format("--timeout={}", *typed.timeout));
  if (typed.no_reduce) flags.emplace_back("--no-reduce");
  return flags;
}

/// The flags that change what an answer means go through the page, which keeps them in sight.
json::object page_options(const Arguments& typed) {
  json::object options;
  if (typed.scheme != "ports") options["scheme"] = typed.scheme;
  if (!typed.ints.empty()) options["ints"] = typed.ints;
  if (!typed.hidden.empty()) options["hide"] = fmt::format("{}", fmt::join(typed.hidden, ","));
  if (!typed.silent_labels.empty()) options["tau"] = fmt::format("{}", fmt::join(typed.silent_labels, ","));
  if (typed.max_states) options["maxStates"] = std::to_string(*typed.max_states);
  return options;
}

/// The given file is read afresh, so that a reload shows what another editor has saved.
std::string list_files(const Arguments& typed) {
  json::array examples;
  for (const workbench::EmbeddedFile& file : workbench::example_files())
    examples.push_back(json::object{{"name", file.name}, {"text", file.content}});
  json::object fields{{"examples", std::move(examples)},
                      {"given", nullptr},
                      {"problem", nullptr},
                      {"options", page_options(typed)},
                      {"largest_request", workbench::largest_request}};
  try {
    if (!typed.operands[0].empty()) fields["given"] = given_file(typed.operands[0]);
  } catch (const Error& error) {
    fields["problem"] = error.what();
  }
  return json::serialize(fields);
}

/// The opener ends with the workbench, but the browser that it has started is the user's.
bool open_browser(const std::string& address, std::optional<ChildProcess>& opener) {
  try {
    opener.emplace(ChildProcess::Launch{
        .program = "xdg-open",
        .words = {"xdg-open", address},
        .streams = {ChildProcess::discarded, ChildProcess::discarded, ChildProcess::discarded},
        .spares_offspring = true});
    return true;
  } catch (const std::system_error&) {
    return false;
  }
}

void announce(Session& session, unsigned port, std::optional<ChildProcess>& opener) {
  const std::string address = fmt::format("http://127.0.0.1:{}/", port);
  if (!session.arguments.port && port != workbench::default_port) {
    session.warn(fmt::format("port {} is taken; work that the browser saved there will not show on port {}",
                             workbench::default_port, port));
  }
  session.say(fmt::format("The workbench is at {}  (Ctrl-C stops it)", address));
  session.answer({{"address", address}});
  session.console.out.flush();
  if (!session.arguments.no_open && !open_browser(address, opener))
    session.warn("xdg-open was not found, so open that address yourself");
}

}  // namespace

int serve_command(Session& session) {
  if (std::getenv(workbench::job_variable) != nullptr) return workbench::work(session);
  const Arguments& typed = session.arguments;
  if (!typed.operands[0].empty()) given_file(typed.operands[0]);
  if (!workbench::why_page_is_missing().empty()) {
    throw Error(
        fmt::format("this ccs was built without the workbench's page: {}. Building the page takes "
                    "Node.js, npm and the npm registry; then configure and build again",
                    workbench::why_page_is_missing()));
  }
  for (const int signal : {SIGTERM, SIGHUP}) {
    // Under `nohup` a hang-up stays ignored.
    if (std::signal(signal, SIG_IGN) != SIG_IGN)
      static_cast<void>(std::signal(signal, [](int) { is_terminated = true; }));
  }
  std::optional<ChildProcess> opener;
  const std::atomic<bool>* const interrupt = session.console.interrupt;
  workbench::serve({typed.port, job_flags(session), [&] { return list_files(typed); },
                    [&](unsigned port) { announce(session, port, opener); },
                    [&] { return is_terminated || (interrupt != nullptr && *interrupt); }});
  return yes_or_done;
}

}  // namespace ccs::cli
