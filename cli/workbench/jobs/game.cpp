// One position of the bisimulation game, with the best reply to every attack. In the weak game both players
// make weak moves, so the level that has two states apart is the number of rounds that the attacker needs.
#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "cli/workbench/jobs/picture.hpp"
#include "explorer/relations/levels.hpp"
#include "explorer/relations/minimise.hpp"

namespace ccs::cli::workbench {
namespace {

constexpr StateId most_states = 2000;
constexpr std::size_t states_shown = 40;
constexpr std::uint32_t never = std::numeric_limits<std::uint32_t>::max();

json::value rounds_to_json(std::uint32_t rounds) {
  return rounds == never ? json::value() : json::value(rounds);
}

Lts whole_system(Picture& picture, const std::string& target) {
  Lts lts = picture.chart().first_states(most_states);
  if (!lts.is_complete())
    throw Error(
        fmt::format("the game is played on up to {} states a side, and {} has more", most_states, target));
  return lts;
}

/// Opens a way to the state. States are numbered breadth first, so its least predecessor is nearer the start.
void show(Picture& picture, const Lts& lts, StateId state) {
  const explorer::Predecessors into(lts, explorer::Steps::all);
  std::vector<StateId> way{state};
  while (way.back() != 0) way.push_back(std::ranges::min(into[way.back()]));
  while (!way.empty() && picture.open(way.back())) way.pop_back();
}

class Referee {
 public:
  Referee(const Lts& left, const Lts& right, Relation relation, const Limits& limits)
      : pair_(explorer::side_by_side(left, right)),
        classes_(explorer::minimise(pair_.lts, relation, limits).partition),
        levels_(pair_.lts, relation, limits) {}

  json::object judge(const std::array<StateId, 2>& position) {
    const std::array<StateId, 2> first{pair_.left, pair_.right};
    const std::array<StateId, 2> states{first[0] + position[0], first[1] + position[1]};
    const std::array moves{levels_.moves().from(states[0]), levels_.moves().from(states[1])};
    json::array listed;
    for (std::size_t side = 0; side < 2; ++side) {
      for (const Transition attack : moves[side]) {
        json::value reply;
        std::uint32_t longest = 0;
        for (const Transition defence : moves[1 - side]) {
          if (defence.label != attack.label || longest == never) continue;
          const std::uint32_t needed = rounds(attack.target, defence.target);
          if (needed > longest) reply = defence.target - first[1 - side];
          longest = std::max(longest, needed);
        }
        listed.push_back(json::object{{"side", side},
                                      {"label", pair_.lts.labels()[attack.label]},
                                      {"target", attack.target - first[side]},
                                      {"reply", reply},
                                      {"rounds", rounds_to_json(longest)}});
      }
    }
    return {{"rounds", rounds_to_json(rounds(states[0], states[1]))}, {"moves", std::move(listed)}};
  }

 private:
  std::uint32_t rounds(StateId left, StateId right) {
    return classes_.block_of[left] == classes_.block_of[right] ? never : levels_.separation(left, right);
  }

  explorer::Pair pair_;
  explorer::Partition classes_;
  explorer::Levels levels_;
};

}  // namespace

json::object game_job(Job& job) {
  const Relation relation = parse_relation(job.request.text("relation"));
  if (relation != Relation::strong && relation != Relation::weak)
    throw Error("the game is played for `strong` or `weak`");
  const std::vector<StateId> position = job.request.numbers("position");
  if (position.size() != 2) throw Error("a position is two states");
  std::vector<Lts> systems;
  json::array graphs;
  for (const char* const side : {"left", "right"}) {
    const Input input = load(job.session, job.target(side));
    Picture picture(job.session, input, relation == Relation::weak && input.program);
    const StateId state = position[systems.size()];
    const Lts& lts = systems.emplace_back(whole_system(picture, input.text));
    if (state >= lts.state_count()) throw Error("there is no such state");
    picture.grow(states_shown);
    show(picture, lts, state);
    graphs.push_back(picture.to_json());
  }
  json::object fields;
  const Limit limit = within_limits([&] {
    fields = Referee(systems[0], systems[1], relation, job.session.options.limits)
                 .judge({position[0], position[1]});
  });
  if (limit != Limit::none) throw Error(job.session.describe(limit));
  fields["graphs"] = std::move(graphs);
  return fields;
}

}  // namespace ccs::cli::workbench
