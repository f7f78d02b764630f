#include <fmt/format.h>

#include <algorithm>
#include <istream>

#include "ccs/jobs/agents.hpp"
#include "ccs/source/scanner.hpp"
#include "ccs/support/budget.hpp"
#include "ccs/walk.hpp"
#include "cli/commands/commands.hpp"
#include "cli/line_editor.hpp"
#include "cli/reports.hpp"
#include "cli/run_report.hpp"
#include "cli/targets.hpp"

namespace ccs::cli {
namespace {

constexpr std::string_view help = R"(  NUMBER          take that transition
  LABEL ...       follow these labels, with any silent steps between them (also: replay LABEL ...)
  undo            go back one step
  trace           list the steps so far
  quit)";

class Prompt {
 public:
  Prompt(Session& session, const Input& input, const Options& options, LineEditor* editor)
      : session_(session),
        editor_(editor),
        file_(input.model ? files_of(*input.model)[0] : ""),
        is_program_(input.program),
        walk_(as_target(session, input, read_trace(session.arguments.replay.value_or(""))), options) {}

  bool replay(const std::string& text) {
    const std::size_t before = walk_.history().size();
    const bool followed = walk_.follow(read_trace(text));
    followed ? say_steps(before) : session_.say("no run from here has that trace; `help` lists the commands");
    return followed;
  }

  void converse() {
    say_choices();
    for (std::string line; read(line);) {
      line.erase(line.find_last_not_of(" \t\r\n") + 1);
      line.erase(0, line.find_first_not_of(" \t"));
      if (line == "quit" || line == "exit") return;
      try {
        obey(line);
      } catch (const Error& error) {
        check(session_.options.limits);
        session_.console.err << error.what() << '\n';
      }
      LineEditor::forget_interrupt();
    }
    session_.say("");
  }

  [[nodiscard]] boost::json::object position() const {
    Run run;
    std::vector<std::string> trace;
    for (const Walk::Step& step : std::span(walk_.history()).subspan(1)) {
      trace.push_back(step.label);
      run.steps.push_back(step.move.value_or(Run::Step{step.label}));
    }
    std::vector<std::string> choices;
    for (const Walk::Step& step : walk_.choices()) choices.push_back(step.label);
    return {{"trace", to_json(trace)},
            {"handshakes", handshakes_of(trace, run)},
            {"state", walk_.state()},
            {"choices", to_json(choices)}};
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
    if (!choices.empty()) return;
    session_.say("  no transitions");
    if (const std::vector<Run::Agent> agents = walk_.agents(); !is_program_ && !agents.empty())
      say_waiting(session_, agents, 0, file_);
  }

  void say_steps(std::size_t first) {
    for (const Walk::Step& step : std::span(walk_.history()).subspan(first))
      session_.say("took " + describe(step));
  }

  [[nodiscard]] std::string describe(const Walk::Step& step) const {
    if (is_program_) return step.label + places(step);
    const bool is_told = step.move && step.label == "tau" && !step.move->action.is_silent();
    return fmt::format("{} -> {}{}{}", step.label, step.target,
                       is_told ? "   [" + ccs::describe(*step.move, file_) + "]" : "", places(step));
  }

  static std::string places(const Walk::Step& step) {
    constexpr std::size_t most_shown = 4;
    const std::span<const std::string> shown =
        std::span(step.remarks).first(std::min(step.remarks.size(), most_shown));
    const std::string more =
        step.remarks.size() > most_shown ? fmt::format("; {} more", step.remarks.size() - most_shown) : "";
    return shown.empty() ? "" : fmt::format("   [{}{}]", fmt::join(shown, "; "), more);
  }

  bool read(std::string& line) {
    if (editor_ != nullptr) {
      const std::optional<std::string> typed = editor_->read();
      line = typed.value_or("");
      return typed.has_value();
    }
    if (!session_.arguments.json) session_.console.out << "> " << std::flush;
    return static_cast<bool>(std::getline(session_.console.in, line));
  }

  Session& session_;
  LineEditor* editor_;
  std::string file_;
  bool is_program_;
  Walk walk_;
};

}  // namespace

int step_command(Session& session) {
  const Input input = load(session, session.arguments.operands[0]);
  Options options = session.options;
  // A trace that has silent steps counts every one of them.
  const std::vector<std::string> trace = read_trace(session.arguments.replay.value_or(""));
  options.reduce = options.reduce && (session.arguments.reduce ||
                                      (input.program && std::count(trace.begin(), trace.end(), "tau") == 0));
  const std::unique_ptr<LineEditor> editor =
      session.console.is_interactive && !session.arguments.json ? std::make_unique<LineEditor>() : nullptr;
  if (editor) options.limits.interrupt = &LineEditor::interrupt();
  try {
    Prompt prompt(session, input, options, editor.get());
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
