#include "explorer/runs/scenes.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "ccs/syntax/printer.hpp"
#include "explorer/mobile/snapshot.hpp"

namespace ccs::explorer {
namespace {

Location place_of(const Code& code, syntax::TermId term) {
  const syntax::Place place = code.tree->terms[term].place;
  return code.tree->sources[place.source]->locate(place.offset);
}

std::string bare_name(const Code& code, const Lane& lane) {
  constexpr std::size_t longest = 24;
  if (lane.agent != none) return code.symbols[lane.agent];
  return shortened(on_one_line(syntax::print_term(*code.tree, code.nodes[lane.first_node].origin)), longest);
}

/// The first few from the left.
std::vector<Memory::Departed> portraits_in(const Code& code, const Scene& scene, std::size_t most) {
  Configuration state(code, false);
  read_snapshot(scene.state, state);
  Cast().recall(scene.memory, state);
  Offers offers;
  offers.collect(state);
  std::vector<Memory::Departed> agents = scene.memory.departed;
  std::erase_if(agents, [&](const Memory::Departed& agent) { return agent.role.place >= most; });
  for (std::uint32_t owner = 0; owner < scene.memory.living.size(); ++owner) {
    const auto& [role, node] = scene.memory.living[owner];
    if (role.place >= most) continue;
    agents.push_back({role, std::make_shared<Portrait>(portrait_of(
                                state, node, state.captured(offers.agents()[owner]), offers.of(owner)))});
  }
  std::ranges::sort(agents, {}, [](const Memory::Departed& agent) { return agent.role.place; });
  return agents;
}

}  // namespace

void LaneNames::add(const Event& event) {
  if (event.actor.lane) lanes_.emplace(event.actor.lane->number, event.actor.lane);
  if (event.receiver) lanes_.emplace(event.receiver->lane->number, event.receiver->lane);
}

void LaneNames::add(const Memory& memory) {
  for (const Memory::Living& agent : memory.living) lanes_.emplace(agent.role.lane->number, agent.role.lane);
  for (const Memory::Departed& agent : memory.departed)
    lanes_.emplace(agent.role.lane->number, agent.role.lane);
}

void LaneNames::choose() {
  if (!names_.empty()) return;
  std::map<std::string, std::size_t> bare_uses;
  for (const auto& [number, lane] : lanes_) ++bare_uses[names_[number] = bare_name(code_, *lane)];
  std::map<std::string, std::size_t> uses;
  for (auto& [number, name] : names_) {
    const std::vector<Datum>& arguments = lanes_[number]->arguments;
    if (bare_uses[name] > 1 && !arguments.empty()) name = short_text(name + "(" + to_string(arguments) + ")");
    ++uses[name];
  }
  std::map<std::string, std::size_t> seen;
  for (auto& [number, name] : names_) {
    if (uses[name] > 1) name += fmt::format(" #{}", ++seen[name]);
  }
}

const std::string& LaneNames::operator[](const Lane& lane) {
  choose();
  return names_.at(lane.number);
}

std::vector<std::string> LaneNames::in_order() {
  choose();
  std::vector<std::string> all;
  for (const auto& [number, name] : names_) all.push_back(name);
  return all;
}

Run::Step step_of(const Code& code, const Event& event, std::string label, LaneNames& names) {
  const auto party = [&](const Event::Party& own) {
    return Run::Party{names[*own.lane], place_of(code, own.prefix)};
  };
  Run::Step step{std::move(label), event.action};
  if (event.actor.lane) step.actor = party(event.actor);
  if (event.receiver) step.receiver = party(*event.receiver);
  return step;
}

std::vector<Run::Agent> agents_in(const Code& code, const Scene& scene, LaneNames& names) {
  std::vector<Run::Agent> agents;
  for (const auto& [role, portrait] : portraits_in(code, scene, none)) {
    Run::Agent& agent = agents.emplace_back(Run::Agent{names[*role.lane], describe(code, *portrait), {}});
    for (const Portrait::Wait& wait : portrait->waits)
      agent.offers.push_back({wait.action, place_of(code, wait.prefix)});
  }
  return agents;
}

std::string describe(const Code& code, const Scene& scene) {
  constexpr std::size_t most_shown = 12;
  std::vector<std::string> texts;
  for (const auto& [role, portrait] : portraits_in(code, scene, most_shown))
    texts.push_back(describe(code, *portrait));
  const Memory& memory = scene.memory;
  const std::size_t count = memory.living.size() + memory.departed.size() + memory.untold_departed;
  if (count > texts.size()) texts.push_back(fmt::format("{} more", count - texts.size()));
  return texts.empty() ? "0" : fmt::to_string(fmt::join(texts, " | "));
}

}  // namespace ccs::explorer
