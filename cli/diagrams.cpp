#include "cli/diagrams.hpp"

#include <fmt/format.h>

#include <array>
#include <ostream>
#include <utility>

#include "cli/output_file.hpp"
#include "explorer/formats/graphviz.hpp"

namespace ccs::cli {

using translate::Diagram;

namespace {

std::string label(std::string_view text) {
  constexpr std::size_t longest = 200;
  return fmt::format("label=\"{}\"", explorer::dot_escaped(shortened(text, longest)));
}

}  // namespace

std::string dot_of(const Diagram& diagram) {
  constexpr std::array directions{"TB", "BT", "LR"};
  constexpr std::array shapes{"ellipse", "box", "diamond", "plaintext"};
  std::vector<std::string> contents(diagram.frames.size());
  for (std::size_t index = 0; index < diagram.nodes.size(); ++index) {
    const Diagram::Node& node = diagram.nodes[index];
    contents[node.frame] += fmt::format("  n{} [{}, shape={}{}];\n", index, label(node.label),
                                        shapes[static_cast<std::size_t>(node.shape)],
                                        node.is_marked ? ", style=filled, fillcolor=gold" : "");
  }
  for (std::size_t index = diagram.frames.size(); index-- > 1;) {
    contents[diagram.frames[index].around] +=
        fmt::format("  subgraph cluster{} {{\n  {}; style=rounded; color=gray50;\n{}  }}\n", index,
                    label(diagram.frames[index].label), std::exchange(contents[index], {}));
  }
  // Graphviz turns the place of a label over with the picture.
  const bool is_turned = diagram.direction == Diagram::Direction::up;
  std::string dot = fmt::format(
      "digraph {{\n  graph [{}, rankdir={}, labelloc={}, fontname=Helvetica, ranksep=0.3{}];\n"
      "  node [fontname=Helvetica, width=0.4, height=0.3];\n"
      "  edge [fontname=Helvetica, fontsize=9, arrowsize=0.7];\n{}",
      label(diagram.frames[0].label), directions[static_cast<std::size_t>(diagram.direction)],
      is_turned ? "b" : "t", diagram.direction == Diagram::Direction::down ? ", ordering=out" : "",
      contents[0]);
  for (const Diagram::Arrow& arrow : diagram.arrows) {
    dot += fmt::format("  n{} -> n{}{};\n", arrow.from, arrow.to,
                       arrow.label.empty() ? "" : " [" + label(arrow.label) + "]");
  }
  return dot + "}\n";
}

void write_diagram(Session& session, const std::string& path, const Diagram& diagram) {
  write_file(session, path, [&](std::ostream& out) {
    has_extension(path, ".svg") ? explorer::render_svg(dot_of(diagram), out, session.options.limits)
                                : void(out << dot_of(diagram));
  });
}

}  // namespace ccs::cli
