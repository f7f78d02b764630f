// A run as a message sequence chart: a lane for each component and one for the environment, with time going
// down.
#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <ostream>

#include "ccs/run.hpp"
#include "ccs/source/source.hpp"
#include "explorer/formats/drawn_text.hpp"

namespace ccs {
namespace {

constexpr int letter_width = 8;
constexpr int row_height = 30;
constexpr int line_height = 16;
constexpr int margin = 16;
constexpr int header_height = 28;
constexpr std::size_t longest_text = 40;
constexpr std::size_t most_offers = 4;

constexpr std::string_view preamble = R"(<style>
text { font: 12px "DejaVu Sans Mono", Menlo, monospace; fill: #1f2937; text-anchor: middle; paint-order: stroke; }
.label { stroke: #ffffff; stroke-width: 4px; }
.number { fill: #64748b; text-anchor: end; }
.lane { stroke: #cbd5e1; stroke-width: 1.5; }
.name { fill: #f1f5f9; stroke: #475569; }
.outside { fill: #ffffff; stroke: #94a3b8; stroke-dasharray: 4 3; }
.message { stroke: #1f2937; stroke-width: 1.3; marker-end: url(#head); }
.visible { stroke: #1d4ed8; }
.cycle { fill: #fff7ed; stroke: #ea580c; }
.stuck { fill: #fee2e2; stroke: #b91c1c; }
</style>
<defs><marker id="head" viewBox="0 0 10 10" refX="10" refY="5" markerWidth="7" markerHeight="7" orient="auto"><path d="M0 0L10 5L0 10z" fill="#1f2937"/></marker></defs>
<rect width="100%" height="100%" fill="#ffffff"/>
)";

std::string cut(std::string_view text) { return shortened(text, longest_text); }

int width_of(const std::string& text) {
  return letter_width * static_cast<int>(text.size() - std::ranges::count_if(text, continues_character));
}

std::string text_of(const Run::Step& step) {
  if (step.label != "tau" || step.action.is_silent()) return cut(step.label);
  return cut(to_string(step.action)) + (step.receiver ? "" : " (hidden)");
}

class ChartWriter {
 public:
  ChartWriter(const Run& run, RunEnd end, std::ostream& out) : run_(run), out_(out) {
    const auto is_visible = [](const Run::Step& step) { return step.label != "tau"; };
    has_environment_ = std::ranges::any_of(run.steps, is_visible);
    if (has_environment_) lanes_.push_back({"environment"});
    for (const std::string& name : run.components) {
      lane_of_[name] = lanes_.size();
      lanes_.push_back({cut(name)});
    }
    if (run.components.empty()) lanes_.push_back({"system"});
    if (end == RunEnd::stuck) add_waits();
    lay_out();
  }

  void write() {
    const int bottom = row(run_.steps.size());
    std::size_t most_lines = 0;
    for (const Lane& lane : lanes_) most_lines = std::max(most_lines, lane.waits.size());
    const int height = bottom + static_cast<int>(most_lines) * line_height + 2 * margin;
    out_ << fmt::format(
                R"(<svg xmlns="http://www.w3.org/2000/svg" width="{0}" height="{1}" viewBox="0 0 {0} {1}">)",
                width_, height)
         << '\n'
         << preamble;
    if (run_.cycle_start) {
      const int top = row(*run_.cycle_start) - row_height - line_height / 2;
      box("cycle", margin / 2, top, width_ - margin, bottom - row_height / 2 - top);
      out_ << fmt::format(R"(<text x="{}" y="{}" style="text-anchor: start; fill: #c2410c">for ever</text>)",
                          margin, top + line_height - 2)
           << '\n';
    }
    for (const Lane& lane : lanes_) write_lane(lane, bottom);
    for (std::size_t index = 0; index < run_.steps.size(); ++index) write_step(index);
    out_ << "</svg>\n";
  }

 private:
  struct Lane {
    std::string name;
    std::vector<std::string> waits{};
    int half_width = 0;
    int x = 0;
  };

  void add_waits() {
    for (const Run::Agent& agent : run_.agents) {
      std::vector<std::string>& lines = lanes_[lane_of_.at(agent.component)].waits;
      lines.emplace_back(agent.offers.empty() ? "offers nothing" : "waits for");
      for (std::size_t index = 0; index < std::min(agent.offers.size(), most_offers); ++index)
        lines.push_back((index == 0 ? "" : "or ") + cut(to_string(agent.offers[index].action)));
      if (agent.offers.size() > most_offers) lines.emplace_back("...");
    }
  }

  /// From the sender to the receiver. They are one for a step that a component takes alone.
  [[nodiscard]] std::pair<std::size_t, std::size_t> ends_of(const Run::Step& step) const {
    const std::size_t own = step.actor ? lane_of_.at(step.actor->component) : lanes_.size() - 1;
    if (step.receiver) return {own, lane_of_.at(step.receiver->component)};
    if (step.label == "tau") return {own, own};
    return step.action.direction == Action::Direction::output ? std::pair{own, std::size_t{0}}
                                                              : std::pair{std::size_t{0}, own};
  }

  /// A message's text stands in the gap beside the component that acts, so that gap must hold it.
  [[nodiscard]] std::size_t gap_of(const Run::Step& step) const {
    auto [own, other] = ends_of(step);
    if (step.label != "tau" && own == 0) std::swap(own, other);
    return other < own ? own - 1 : own;
  }

  void lay_out() {
    std::vector<int> gaps(lanes_.size());
    for (const Run::Step& step : run_.steps)
      gaps[gap_of(step)] = std::max(gaps[gap_of(step)], width_of(text_of(step)) + 2 * margin);
    int free_from = margin + width_of(fmt::to_string(run_.steps.size())) + margin;
    int least_x = 0;
    for (std::size_t index = 0; index < lanes_.size(); ++index) {
      Lane& lane = lanes_[index];
      lane.half_width = (width_of(lane.name) + margin) / 2;
      for (const std::string& line : lane.waits)
        lane.half_width = std::max(lane.half_width, (width_of(line) + margin) / 2);
      lane.x = std::max(least_x, free_from + lane.half_width);
      free_from = lane.x + lane.half_width + margin;
      least_x = lane.x + gaps[index];
    }
    width_ = std::max(free_from, least_x);
  }

  /// The heading of a cycle takes a row of its own.
  [[nodiscard]] int row(std::size_t index) const {
    const bool is_in_cycle = run_.cycle_start && index >= *run_.cycle_start;
    return margin + header_height + row_height * static_cast<int>(index + (is_in_cycle ? 2 : 1));
  }

  void write_lane(const Lane& lane, int bottom) {
    out_ << fmt::format(R"(<g class="component"><line class="lane" x1="{0}" y1="{1}" x2="{0}" y2="{2}"/>)",
                        lane.x, margin, bottom)
         << '\n';
    const bool is_outside = has_environment_ && &lane == lanes_.data();
    box(is_outside ? "outside" : "name", lane.x - lane.half_width, margin, 2 * lane.half_width,
        header_height);
    text("title", lane.x, margin + header_height / 2 + 4, lane.name);
    if (!lane.waits.empty())
      box("stuck", lane.x - lane.half_width, bottom, 2 * lane.half_width,
          static_cast<int>(lane.waits.size()) * line_height + 8);
    for (std::size_t index = 0; index < lane.waits.size(); ++index)
      text("wait", lane.x, bottom + static_cast<int>(index + 1) * line_height, lane.waits[index]);
    out_ << "</g>\n";
  }

  void write_step(std::size_t index) {
    const Run::Step& step = run_.steps[index];
    const auto [from, to] = ends_of(step);
    const int y = row(index);
    const std::string label = text_of(step);
    constexpr std::size_t longest_title = 400;
    out_ << "<g class=\"step\"><title>"
         << explorer::xml_escaped(shortened(step.label + "  " + describe(step, run_.file), longest_title))
         << "</title>\n";
    text("number", margin + width_of(fmt::to_string(run_.steps.size())), y + 4, fmt::to_string(index + 1));
    if (from == to) {
      out_ << fmt::format(R"(<circle cx="{}" cy="{}" r="4" fill="#64748b"/>)", lanes_[from].x, y) << '\n';
      text("label", lanes_[from].x + 10 + width_of(label) / 2, y + 4, label);
    } else {
      out_ << fmt::format(R"(<line class="message{0}" x1="{1}" y1="{3}" x2="{2}" y2="{3}"/>)",
                          step.receiver ? "" : " visible", lanes_[from].x, lanes_[to].x, y)
           << '\n';
      text("label", (lanes_[gap_of(step)].x + lanes_[gap_of(step) + 1].x) / 2, y - 6, label);
    }
    out_ << "</g>\n";
  }

  void box(std::string_view kind, int x, int y, int width, int height) {
    out_ << fmt::format(R"(<rect class="{}" x="{}" y="{}" width="{}" height="{}" rx="5"/>)", kind, x, y,
                        width, height)
         << '\n';
  }

  void text(std::string_view kind, int x, int y, std::string_view content) {
    out_ << fmt::format(R"(<text class="{}" x="{}" y="{}">{}</text>)", kind, x, y,
                        explorer::xml_escaped(content))
         << '\n';
  }

  const Run& run_;
  std::ostream& out_;
  bool has_environment_ = false;
  std::vector<Lane> lanes_;
  std::map<std::string, std::size_t> lane_of_;
  int width_ = 0;
};

}  // namespace

void write_chart(const Run& run, RunEnd end, std::ostream& out) { ChartWriter(run, end, out).write(); }

}  // namespace ccs
