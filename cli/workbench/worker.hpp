// The inside of a job's process.
#pragma once

#include <atomic>
#include <mutex>
#include <string_view>

#include "cli/session.hpp"

namespace ccs::cli::workbench {

/// What passes between a job and the thread that watches it.
struct JobStatus {
  std::atomic<bool> interrupt = false;
  std::atomic<std::size_t> states = 0;
  std::mutex mutex;  ///< for the rest
  /// Fields of the answer to come, which the page has not heard yet.
  boost::json::object found;
  std::optional<std::chrono::steady_clock::time_point> deadline;
  std::string out_of_time;  ///< what to say then
};

/// `{answer, messages}`. The request's files are written into the working directory, so that they are read
/// as any command reads them. `flags` are the defaults of the request's options.
boost::json::object answer_request(std::string_view request, const Arguments& flags, JobStatus& status);

/// Answers the request on standard input, with lines of progress before the answer.
int work(Session& session);

}  // namespace ccs::cli::workbench
