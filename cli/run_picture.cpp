#include "cli/run_picture.hpp"

#include <fmt/format.h>

#include <unordered_map>

#include "ccs/support/budget.hpp"
#include "cli/output_file.hpp"
#include "explorer/formats/graphviz.hpp"

namespace ccs::cli {
namespace {

std::pair<Lts, Drawing> around_the_run(const Lts& lts, const Drawing& whole) {
  std::vector<StateId> shown;
  std::unordered_map<StateId, StateId> numbers;
  const auto number = [&](StateId state) {
    const auto [entry, added] = numbers.try_emplace(state, shown.size());
    if (added) shown.push_back(state);
    return entry->second;
  };
  number(0);
  Drawing drawing;
  for (const auto& [source, step] : whole.highlighted) {
    const StateId from = number(source);
    drawing.highlighted.emplace_back(from, Transition{step.label, number(step.target)});
  }
  Lts::Parts parts = lts.alphabet();
  for (std::size_t index = 0, on_run = shown.size(); index < on_run && lts.is_explored(shown[index]);
       ++index) {
    for (const Transition step : lts.successors(shown[index]))
      parts.transitions.push_back({step.label, number(step.target)});
    parts.offsets.push_back(static_cast<std::uint32_t>(parts.transitions.size()));
  }
  parts.unexplored = static_cast<StateId>(shown.size() + 1 - parts.offsets.size());
  for (const StateId state : shown)
    drawing.state_names.push_back(state < whole.state_names.size() ? whole.state_names[state]
                                                                   : std::to_string(state));
  return {Lts(std::move(parts)), std::move(drawing)};
}

void draw_chart(Session& session, const std::string& path, const CheckResult& result) {
  if (!result.run) {
    session.warn(fmt::format("{} was not written: there is no run to draw", path));
    return;
  }
  const RunEnd end = session.arguments.deadlock_free ? RunEnd::stuck : RunEnd::open;
  write_file(session, path, [&](std::ostream& out) { write_chart(*result.run, end, out); });
}

void draw_graph(Session& session, const std::string& path, const CheckResult& result) {
  if (result.lts && (format_of(path) == Format::dot || explorer::can_be_drawn(*result.lts))) {
    write_system(session, path, *result.lts, result.drawing);
    return;
  }
  if (result.trace_skips_silent_steps && !result.lts) {
    session.warn(fmt::format("{} was not written: there is no run to draw", path));
    return;
  }
  if (result.lts && (result.trace || !result.drawing.highlighted.empty())) {
    if (const auto [part, drawing] = around_the_run(*result.lts, result.drawing);
        explorer::can_be_drawn(part)) {
      write_system(session, path, part, drawing);
      return;
    }
  }
  session.warn(
      fmt::format("{} was not written: there is too much to draw; hide ports, or minimise the system first "
                  "with `ccs explore --minimize`",
                  path));
}

}  // namespace

void draw_run(Session& session, const CheckResult& result) {
  const std::string& path = session.arguments.output;
  if (path.empty()) return;
  const Limit limit =
      within_limits([&] { (session.arguments.chart ? draw_chart : draw_graph)(session, path, result); });
  if (limit != Limit::none)
    session.warn(fmt::format("{} was not written: {}", path, session.describe(limit)));
}

bool needs_full_system(const Session& session, const CheckResult& result) {
  return session.arguments.chart && result.trace && !result.run;
}

}  // namespace ccs::cli
