#include <fmt/format.h>

#include <algorithm>
#include <ostream>
#include <sstream>

#include "ccs/source/source.hpp"
#include "explorer/formats/graphviz.hpp"
#include "explorer/lts/operations.hpp"

namespace ccs {
namespace {

using explorer::dot_escaped;

constexpr std::size_t most_drawn_states = 500;
constexpr std::size_t most_drawn_transitions = 1500;
constexpr std::string_view too_large_advice =
    "minimise it first (--minimize weak), hide ports (--hide), or write .aut or .dot";

/// A long composition gets a line for every few components.
std::string wrapped(std::string_view name) {
  constexpr std::size_t width = 28;
  std::string out;
  for (std::size_t bar = name.find(" | "), line = 0;; bar = name.find(" | ", 1)) {
    const std::string_view part = name.substr(0, bar);
    const bool breaks = line > 0 && line + part.size() > width;
    out += breaks ? "\\n" + dot_escaped(part.substr(1)) : dot_escaped(part);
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
                         dot_escaped(lts.labels()[step.label]), step.label == tau ? ", style=dashed" : "",
                         colour);
    }
  }
  out << "}\n";
}

bool explorer::can_be_drawn(const Lts& lts) {
  return lts.state_count() <= most_drawn_states && lts.transition_count() <= most_drawn_transitions;
}

void write_svg(const Lts& lts, std::ostream& out, const Drawing& drawing) {
  explorer::write_svg_within({}, lts, out, drawing);
}

void explorer::write_svg_within(const Limits& limits, const Lts& lts, std::ostream& out,
                                const Drawing& drawing) {
  if (!explorer::can_be_drawn(lts)) {
    throw Error(fmt::format("{} and {} are too many to draw (at most {} and {}); {}",
                            counted(lts.state_count(), "state"),
                            counted(lts.transition_count(), "transition"), most_drawn_states,
                            most_drawn_transitions, too_large_advice));
  }
  std::ostringstream dot;
  write_dot(lts, dot, drawing);
  explorer::render_svg(dot.str(), out, limits, too_large_advice);
}

}  // namespace ccs
