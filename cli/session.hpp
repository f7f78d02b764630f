// What one command has to work with: its arguments, the options that they amount to, and the console.
#pragma once

#include <boost/json/object.hpp>
#include <chrono>
#include <mutex>
#include <set>
#include <thread>

#include "ccs/explore.hpp"
#include "cli/arguments.hpp"

namespace ccs::cli {

/// Standard output takes no more, so there is no point in going on.
struct OutputFailed {
  int error_number;
};

class Session {
 public:
  Session(const Arguments& typed, const Console& terminal);
  ~Session();
  Session(const Session&) = delete;
  Session& operator=(const Session&) = delete;

  /// Prints for people; nothing under `--json`.
  void say(std::string_view line);
  /// Prints for scripts; nothing without `--json`. The warnings are added.
  void answer(boost::json::object fields);
  /// A field for the answer of a command that has to give up.
  void note_found(std::string_view name, boost::json::value value);
  /// Answers "unknown", from any thread. False if there has been an answer already.
  bool give_up(Limit limit);
  void warn(std::string_view message);
  /// On standard error.
  void note(std::string_view line);
  /// For a warning that has its place already. It is said once, however often its file is read.
  void report_warning(const std::string& report);
  /// "the limit of 1000 states was reached"
  [[nodiscard]] std::string describe(Limit limit) const;
  /// Says on standard error which limit was reached, if one was, and notes it in `fields`.
  void report_limit(Limit limit, boost::json::object& fields);
  /// A hidden port that no input has earns a warning beside the answer.
  void note_ports(const std::vector<std::string>& ports);
  [[nodiscard]] Relation relation_or(Relation fallback) const;

  const Arguments& arguments;
  const Console& console;
  Options options;
  /// The files that were read. One that is written over gets a backup.
  std::vector<std::string> inputs;
  /// Of the targets' own files, but for transition systems.
  std::set<std::uint32_t> text_checksums;
  /// Hears each `note_found`.
  std::function<void(std::string_view, const boost::json::value&)> on_found;
  /// While a checkpoint is being written.
  std::atomic<bool> is_saving = false;

 private:
  void warn_of_missing_ports();
  void show_progress(std::size_t states);
  void clear_progress();

  std::chrono::steady_clock::time_point started_ = std::chrono::steady_clock::now();
  std::chrono::steady_clock::time_point next_progress_ = started_ + std::chrono::seconds(1);
  bool progress_is_shown_ = false;
  std::set<std::string> reported_;
  boost::json::array warnings_;
  std::optional<std::set<std::string>> ports_;
  boost::json::object found_;
  std::thread::id owner_ = std::this_thread::get_id();
  bool has_answered_ = false;
  std::recursive_timed_mutex output_;
  std::unique_ptr<explorer::Ranks> sole_rank_;
  std::unique_ptr<explorer::Cluster> cluster_;
};

int exit_status(Verdict verdict);

}  // namespace ccs::cli
