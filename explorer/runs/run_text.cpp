#include <fmt/format.h>

#include <algorithm>

#include "ccs/run.hpp"
#include "ccs/source/source.hpp"

namespace ccs {
namespace {

/// An expression on the command line has no line to speak of.
std::string at(const Location& place, const std::string& file) {
  if (place.line == 0 || place.file == file + " (target)") return "";
  return place.file == file ? fmt::format(" (line {})", place.line)
                            : fmt::format(" ({}:{})", place.file, place.line);
}

}  // namespace

std::string describe(const Run::Step& step, const std::string& file) {
  if (!step.actor) return step.action.port == time_label && !file.empty() ? "time passes" : "";
  const std::string actor = step.actor->component + at(step.actor->place, file);
  if (step.receiver) {
    return fmt::format("{}: {} -> {}{}", to_string(step.action), actor, step.receiver->component,
                       at(step.receiver->place, file));
  }
  return step.label == "tau" && !step.action.is_silent()
             ? fmt::format("{}, hidden: {}", to_string(step.action), actor)
             : actor;
}

std::string describe(const Run::Agent& agent, const std::string& file) {
  constexpr std::size_t most_shown = 8;
  std::vector<std::string> offers;
  for (const Run::Offer& offer : agent.offers) {
    if (offers.size() == most_shown) {
      offers.push_back(fmt::format("{} more", agent.offers.size() - most_shown));
      break;
    }
    offers.push_back(to_string(offer.action) + at(offer.place, file));
  }
  const bool is_as_named = agent.component.substr(0, agent.component.rfind(" #")) == agent.text;
  return fmt::format(
      "{}{} {}", agent.component, is_as_named ? "" : ", now " + agent.text + ",",
      offers.empty() ? "offers nothing" : fmt::format("waits for {}", fmt::join(offers, " or ")));
}

std::vector<std::string> describe_steps(const Run& run) {
  constexpr std::size_t shown_at_each_end = 100;
  constexpr std::size_t widest_column = 16;
  std::size_t width = 0;
  for (const Run::Step& step : run.steps) width = std::max(width, std::min(step.label.size(), widest_column));
  std::vector<std::string> lines;
  for (std::size_t index = 0; index < run.steps.size(); ++index) {
    if (index == shown_at_each_end && run.steps.size() > 2 * shown_at_each_end + 1) {
      lines.push_back(fmt::format("    ... {} more", run.steps.size() - 2 * shown_at_each_end));
      index = run.steps.size() - shown_at_each_end;
    }
    if (index == run.cycle_start) lines.emplace_back("    and then for ever:");
    lines.push_back(fmt::format("    {:>{}}. {:<{}}  {}", index + 1, fmt::to_string(run.steps.size()).size(),
                                run.steps[index].label, width, describe(run.steps[index], run.file)));
  }
  if (run.untold_steps > 0)
    lines.push_back(fmt::format("    ({} left out)", counted(run.untold_steps, "confluent step")));
  return lines;
}

}  // namespace ccs
