#include "cli/session.hpp"

#include <fmt/format.h>

#include <boost/json/serialize.hpp>
#include <cerrno>
#include <utility>

#include "ccs/source/scanner.hpp"
#include "ccs/support/budget.hpp"
#include "cli/memory.hpp"
#include "explorer/cluster/cluster.hpp"

namespace ccs::cli {
namespace {

constexpr std::size_t megabyte = std::size_t{1} << 20U;

IntegerRange parse_range(const std::string& text) {
  const Source source("--ints", text);
  Scanner scanner(source, {}, 0);
  IntegerRange range{scanner.integer()};
  scanner.expect("..");
  range.high = scanner.integer();
  if (!scanner.at_end()) scanner.expected("the end of the range");
  if (range.low > range.high) scanner.fail(0, "this range is empty");
  return range;
}

}  // namespace

Session::Session(const Arguments& typed, const Console& terminal) : arguments(typed), console(terminal) {
  options.limits.max_states = typed.max_states.value_or(Limits::unlimited);
  options.limits.max_memory =
      typed.max_memory ? *typed.max_memory : default_max_memory() / terminal.cluster.ranks_on_machine;
  options.limits.interrupt = terminal.interrupt;
  if (typed.timeout)
    options.limits.deadline = started_ + std::chrono::duration_cast<std::chrono::nanoseconds>(
                                             std::chrono::duration<double>(*typed.timeout));
  options.threads = typed.threads;
  options.hidden = typed.hidden;
  options.reduce = !typed.no_reduce;
  options.untimed = typed.untimed;
  if (!typed.ints.empty()) options.ints = parse_range(typed.ints);
  if (terminal.shows_progress || terminal.owns_process)
    options.on_progress = [this](std::size_t states) { show_progress(states); };
  if (terminal.cluster.ranks == nullptr && typed.checkpoint.empty()) return;
  const bool is_alone = terminal.cluster.ranks == nullptr;
  if (is_alone) sole_rank_ = std::make_unique<explorer::SoleRank>();
  cluster_ = std::make_unique<explorer::Cluster>(
      is_alone ? *sole_rank_ : *terminal.cluster.ranks,
      explorer::Cluster::Settings{typed.distribute_from, typed.max_memory, terminal.cluster.cores, is_alone});
  options.cluster = cluster_.get();
}

Session::~Session() { clear_progress(); }

void Session::note(std::string_view line) {
  const std::scoped_lock lock(output_);
  clear_progress();
  console.err << line << '\n';
}

void Session::say(std::string_view line) {
  const std::scoped_lock lock(output_);
  clear_progress();
  if (!arguments.json && !(console.out << line << std::endl)) throw OutputFailed{errno};
}

void Session::answer(boost::json::object fields) {
  const std::scoped_lock lock(output_);
  clear_progress();
  warn_of_missing_ports();
  has_answered_ = true;
  fields["warnings"] = warnings_;
  if (arguments.json) console.out << boost::json::serialize(fields) << '\n';
}

void Session::note_found(std::string_view name, boost::json::value value) {
  const std::scoped_lock lock(output_);
  if (on_found) on_found(name, value);
  found_[name] = std::move(value);
}

bool Session::give_up(Limit limit) {
  std::unique_lock lock(output_, std::chrono::milliseconds(100));
  // The other thread is stuck writing to a reader that takes nothing.
  if (!lock) return true;
  if (has_answered_) return false;
  boost::json::object fields{{"verdict", "unknown"}, {"complete", false}};
  fields.insert(found_.begin(), found_.end());
  report_limit(limit, fields);
  answer(std::move(fields));
  console.out.flush();
  // Nothing may follow this answer, and the watchdog's thread ends the process with the lock held.
  if (std::this_thread::get_id() != owner_) lock.release();
  return true;
}

void Session::warn(std::string_view message) { report_warning(fmt::format("warning: {}", message)); }

void Session::report_warning(const std::string& report) {
  const std::scoped_lock lock(output_);
  if (!reported_.insert(report).second) return;
  clear_progress();
  console.err << report << '\n';
  constexpr std::string_view heading = "warning: ";
  std::string line = report.substr(0, report.find('\n'));
  if (const std::size_t start = line.find(heading); start != std::string::npos)
    line.erase(start, heading.size());
  warnings_.emplace_back(line);
}

void Session::note_ports(const std::vector<std::string>& ports) {
  const std::scoped_lock lock(output_);
  (ports_ ? *ports_ : ports_.emplace()).insert(ports.begin(), ports.end());
}

void Session::warn_of_missing_ports() {
  if (!ports_) return;
  for (const std::string& hidden : arguments.hidden) {
    // One direction of a port, or one of its values, can be hidden too.
    if (ports_->contains(hidden) || ports_->contains(read_action(hidden).port)) continue;
    warn(fmt::format("--hide names `{}`, but there is no such port{}", hidden,
                     suggestion(hidden, {ports_->begin(), ports_->end()})));
  }
}

std::string Session::describe(Limit limit) const {
  switch (limit) {
    case Limit::states:
      return arguments.max_states ? fmt::format("the limit of {} was reached (--max-states)",
                                                counted(*arguments.max_states, "state"))
                                  : "the default limit on states was reached (--max-states raises it)";
    case Limit::memory:
      return options.limits.max_memory < megabyte
                 ? fmt::format("memory ran out (--max-memory is {} bytes; write M or G after the number)",
                               options.limits.max_memory)
                 : fmt::format("memory ran out (--max-memory is {}M)", options.limits.max_memory / megabyte);
    case Limit::time:
      return fmt::format("the time ran out after {} s (--timeout)", arguments.timeout.value_or(0));
    default: return "interrupted";
  }
}

void Session::report_limit(Limit limit, boost::json::object& fields) {
  fields["limit"] = nullptr;
  if (limit == Limit::none) return;
  fields["limit"] = to_string(limit);
  const std::scoped_lock lock(output_);
  clear_progress();
  console.err << "stopped: " << describe(limit) << '\n';
  if (const auto quotient =
          cluster_ && limit == Limit::memory ? cluster_->quotient_on_first() : std::nullopt) {
    warn(fmt::format(
        "the quotient, with {} and {}, does not fit on the first rank, which has to finish the work",
        counted(quotient->states, "state"), counted(quotient->transitions, "transition")));
  }
}

Relation Session::relation_or(Relation fallback) const {
  return arguments.relation.empty() ? fallback : parse_relation(arguments.relation);
}

void Session::show_progress(std::size_t states) {
  const auto now = std::chrono::steady_clock::now();
  if (now < next_progress_) return;
  next_progress_ = now + std::chrono::milliseconds(200);
  const std::scoped_lock lock(output_);
  note_found("states", states);
  if (!console.shows_progress) return;
  const double seconds = std::chrono::duration<double>(now - started_).count();
  console.err << fmt::format("\r{} states, {:.0f} a second, {} MB\x1b[K", states,
                             static_cast<double>(states) / seconds, resident_bytes() / megabyte)
              << std::flush;
  progress_is_shown_ = true;
}

void Session::clear_progress() {
  if (std::exchange(progress_is_shown_, false)) console.err << "\r\x1b[K" << std::flush;
}

int exit_status(Verdict verdict) {
  return verdict == Verdict::yes ? yes_or_done : verdict == Verdict::no ? no : unknown;
}

}  // namespace ccs::cli
