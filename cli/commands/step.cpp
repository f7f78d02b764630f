#include <fmt/format.h>

#include <algorithm>
#include <boost/json/parse.hpp>
#include <boost/json/value_to.hpp>
#include <istream>

#include "ccs/source/scanner.hpp"
#include "ccs/support/budget.hpp"
#include "ccs/walk.hpp"
#include "cli/commands/commands.hpp"
#include "cli/reports.hpp"
#include "cli/targets.hpp"

namespace ccs::cli {
namespace {

constexpr std::string_view help = R"(  NUMBER          take that transition
  LABEL ...       follow these labels, with any silent steps between them (also: replay LABEL ...)
  undo            go back one step
  trace           list the steps so far
  quit)";

/// A JSON list, or labels with blanks or commas between them.
std::vector<std::string> parse_trace(const std::string& text) {
  if (text.starts_with('[')) {
    try {
      return boost::json::value_to<std::vector<std::string>>(boost::json::parse(text));
    } catch (const std::exception&) {
      throw Error("this trace is not a JSON list of strings");
    }
  }
  std::vector<std::string> labels(1);
  int depth = 0;
  for (const char letter : text) {
    depth += letter == '(' ? 1 : letter == ')' ? -1 : 0;
    depth == 0 && (letter == ' ' || letter == ',') ? void(labels.emplace_back())
                                                   : labels.back().push_back(letter);
  }
  std::erase(labels, "");
  return labels;
}

class Prompt {
 public:
  Prompt(Session& session, const Input& input, const Options& options)
      : session_(session),
        is_program_(input.program),
        walk_(as_target(session, input, parse_trace(session.arguments.replay.value_or(""))), options) {}

  bool replay(const std::string& text) {
    const std::size_t before = walk_.history().size();
    const bool followed = walk_.follow(parse_trace(text));
    followed ? say_steps(before) : session_.say("no run from here has that trace; `help` lists the commands");
    return followed;
  }

  void converse() {
    say_choices();
    for (std::string line; prompt(), std::getline(session_.console.in, line);) {
      line.erase(line.find_last_not_of(" \t\r") + 1);
      line.erase(0, line.find_first_not_of(" \t"));
      if (line == "quit" || line == "exit") return;
      try {
        obey(line);
      } catch (const Error& error) {
        session_.console.err << error.what() << '\n';
      }
    }
    session_.say("");
  }

  [[nodiscard]] boost::json::object position() const {
    std::vector<std::string> trace;
    for (const Walk::Step& step : std::span(walk_.history()).subspan(1)) trace.push_back(step.label);
    std::vector<std::string> choices;
    for (const Walk::Step& step : walk_.choices()) choices.push_back(step.label);
    return {{"trace", to_json(trace)}, {"state", walk_.state()}, {"choices", to_json(choices)}};
  }

 private:
  void obey(const std::string& line) {
    constexpr std::size_t most_digits = 9;
    if (line == "help" || line == "?") {
      session_.say(help);
      return;
    }
    if (line == "trace") {
      say_steps(1);
    } else if (line == "undo") {
      if (!walk_.undo()) session_.say("this is the start");
    } else if (!line.empty() && line.size() <= most_digits &&
               std::all_of(line.begin(), line.end(), is_digit)) {
      walk_.take(std::stoul(line) - 1);
    } else if (!line.empty()) {
      replay(line.starts_with("replay ") ? line.substr(line.find(' ') + 1) : line);
    }
    say_choices();
  }

  void say_choices() {
    const std::vector<Walk::Step> choices = walk_.choices();
    session_.say(is_program_ ? fmt::format("after {}{}", counted(walk_.history().size() - 1, "step"),
                                           places(walk_.history().back()))
                             : walk_.state());
    for (std::size_t index = 0; index < choices.size(); ++index)
      session_.say(fmt::format("  {}. {}", index + 1, describe(choices[index])));
    if (choices.empty()) session_.say("  no transitions");
  }

  void say_steps(std::size_t first) {
    for (const Walk::Step& step : std::span(walk_.history()).subspan(first))
      session_.say("took " + describe(step));
  }

  [[nodiscard]] std::string describe(const Walk::Step& step) const {
    return step.label + (is_program_ ? "" : " -> " + step.target) + places(step);
  }

  static std::string places(const Walk::Step& step) {
    constexpr std::size_t most_shown = 4;
    const std::span<const std::string> shown =
        std::span(step.remarks).first(std::min(step.remarks.size(), most_shown));
    const std::string more =
        step.remarks.size() > most_shown ? fmt::format("; {} more", step.remarks.size() - most_shown) : "";
    return shown.empty() ? "" : fmt::format("   [{}{}]", fmt::join(shown, "; "), more);
  }

  void prompt() {
    if (!session_.arguments.json) session_.console.out << "> " << std::flush;
  }

  Session& session_;
  bool is_program_;
  Walk walk_;
};

}  // namespace

int step_command(Session& session) {
  const Input input = load(session, session.arguments.operands[0]);
  Options options = session.options;
  // A trace that has silent steps counts every one of them.
  const std::vector<std::string> trace = parse_trace(session.arguments.replay.value_or(""));
  options.reduce = options.reduce && (session.arguments.reduce ||
                                      (input.program && std::count(trace.begin(), trace.end(), "tau") == 0));
  try {
    Prompt prompt(session, input, options);
    const bool followed = !session.arguments.replay || prompt.replay(*session.arguments.replay);
    if (followed) prompt.converse();
    session.answer(prompt.position());
    return followed ? yes_or_done : no;
  } catch (const Error&) {
    // A walk reports a limit as an error, but a limit is no bad input.
    check(options.limits);
    throw;
  }
}

}  // namespace ccs::cli
