#include <fmt/format.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <chrono>
#include <csignal>
#include <cstdio>
#include <sstream>
#include <thread>

#include "ccs/source/source.hpp"
#include "explorer/lts/operations.hpp"

namespace ccs {
namespace {

constexpr std::size_t most_drawn_states = 500;
constexpr std::size_t most_drawn_transitions = 1500;
constexpr std::chrono::seconds layout_time{20};
constexpr std::string_view too_large_advice =
    "minimise it first (--minimize weak), hide ports (--hide), or write .aut or .dot";

/// Graphviz reads `\` and `&` in a label as markup.
std::string escaped(std::string_view text) {
  std::string out;
  for (const char letter : text) {
    if (letter == '"' || letter == '\\') out += '\\';
    out += letter == '&' ? "&amp;" : std::string(1, static_cast<unsigned char>(letter) < ' ' ? ' ' : letter);
  }
  return out;
}

/// A long composition gets a line for every few components.
std::string wrapped(std::string_view name) {
  constexpr std::size_t width = 28;
  std::string out;
  for (std::size_t bar = name.find(" | "), line = 0;; bar = name.find(" | ", 1)) {
    const std::string_view part = name.substr(0, bar);
    const bool breaks = line > 0 && line + part.size() > width;
    out += breaks ? "\\n" + escaped(part.substr(1)) : escaped(part);
    line = (breaks ? 0 : line) + part.size();
    if (bar == std::string_view::npos) return out;
    name.remove_prefix(bar);
  }
}

std::string_view look_of(const Lts& lts, StateId state) {
  if (!lts.is_explored(state)) return R"(, style="rounded,dashed", color="#6b7280", fontcolor="#6b7280")";
  if (lts.successors(state).empty()) return R"(, style=filled, fillcolor="#fee2e2", color="#b91c1c")";
  return state == 0 ? R"(, fillcolor="#dbeafe", color="#1d4ed8")" : "";
}

using File = std::unique_ptr<std::FILE, int (*)(std::FILE*)>;

void run_dot(std::FILE* input, std::FILE* output) {
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_adddup2(&actions, fileno(input), STDIN_FILENO);
  posix_spawn_file_actions_adddup2(&actions, fileno(output), STDOUT_FILENO);
  std::array<std::string, 2> words{"dot", "-Tsvg"};
  std::array<char*, 3> arguments{words[0].data(), words[1].data(), nullptr};
  pid_t child = 0;
  const int failure = posix_spawnp(&child, "dot", &actions, nullptr, arguments.data(), environ);
  posix_spawn_file_actions_destroy(&actions);
  if (failure != 0)
    throw Error("drawing needs Graphviz's `dot` on the PATH; install the package `graphviz`, or write .dot");
  const auto deadline = std::chrono::steady_clock::now() + layout_time;
  int status = 0;
  while (waitpid(child, &status, WNOHANG) == 0) {
    std::this_thread::sleep_for(std::chrono::milliseconds(5));
    if (std::chrono::steady_clock::now() < deadline) continue;
    kill(child, SIGKILL);
    waitpid(child, &status, 0);
    throw Error(
        fmt::format("Graphviz found no layout in {} seconds; {}", layout_time.count(), too_large_advice));
  }
  if (status != 0) throw Error("Graphviz could not draw the graph");
}

}  // namespace

void write_dot(const Lts& lts, std::ostream& out, const Drawing& drawing) {
  auto highlighted = drawing.highlighted;
  std::sort(highlighted.begin(), highlighted.end());
  out << R"(digraph {
  graph [nodesep=0.35, ranksep=0.35, pad=0.2];
  node [shape=box, style="rounded,filled", fillcolor="#f8fafc", color="#475569", fontname="Helvetica", fontsize=11, height=0.3, width=0.3];
  edge [color="#1f2937", fontname="Helvetica", fontsize=11, arrowsize=0.7];
  start [shape=point, width=0.08, fillcolor="#1f2937"];
  start -> 0;
)";
  for (StateId state = 0; state < lts.state_count(); ++state) {
    const std::string name =
        state < drawing.state_names.size() ? wrapped(drawing.state_names[state]) : std::to_string(state);
    out << fmt::format("  {} [label=\"{}\"{}];\n", state, name, look_of(lts, state));
    for (const Transition step : lts.successors(state)) {
      const bool stands_out =
          std::binary_search(highlighted.begin(), highlighted.end(), std::pair{state, step});
      const std::string_view colour = stands_out ? R"(, color="#ea580c", fontcolor="#c2410c", penwidth=2.5)"
                                      : step.label == tau ? R"(, color="#94a3b8", fontcolor="#64748b")"
                                                          : "";
      out << fmt::format("  {} -> {} [label=\" {} \"{}{}];\n", state, step.target,
                         escaped(lts.labels()[step.label]), step.label == tau ? ", style=dashed" : "",
                         colour);
    }
  }
  out << "}\n";
}

void write_svg(const Lts& lts, std::ostream& out, const Drawing& drawing) {
  if (lts.state_count() > most_drawn_states || lts.transition_count() > most_drawn_transitions) {
    throw Error(fmt::format("{} and {} are too many to draw (at most {} and {}); {}",
                            counted(lts.state_count(), "state"),
                            counted(lts.transition_count(), "transition"), most_drawn_states,
                            most_drawn_transitions, too_large_advice));
  }
  std::ostringstream dot;
  write_dot(lts, dot, drawing);
  const File input(std::tmpfile(), std::fclose);
  const File output(std::tmpfile(), std::fclose);
  if (!input || !output || std::fputs(dot.str().c_str(), input.get()) < 0 ||
      std::fseek(input.get(), 0, SEEK_SET) != 0) {
    throw Error("cannot write a temporary file for Graphviz");
  }
  run_dot(input.get(), output.get());
  std::rewind(output.get());
  std::array<char, 4096> block{};
  while (const std::size_t length = std::fread(block.data(), 1, block.size(), output.get())) {
    out.write(block.data(), static_cast<std::streamsize>(length));
  }
}

}  // namespace ccs
