// One position of the bisimulation game, drawn.
#include "explorer/jobs/game.hpp"

#include <fmt/format.h>

#include "ccs/support/budget.hpp"
#include "cli/workbench/jobs/picture.hpp"

namespace ccs::cli::workbench {
namespace {

constexpr StateId most_game_states = 2000;
constexpr std::size_t states_shown = 40;

json::value or_null(std::optional<std::uint32_t> number) {
  return number ? json::value(*number) : json::value();
}

Lts whole_system(Picture& picture, const std::string& target) {
  Lts lts = picture.chart().first_states(most_game_states);
  if (!lts.is_complete())
    throw Error(fmt::format("the game is played on up to {} states a side, and {} has more", most_game_states,
                            target));
  return lts;
}

void show(Picture& picture, const Lts& lts, StateId state) {
  std::vector<StateId> way = explorer::way_back(lts, state);
  while (!way.empty() && picture.open(way.back())) way.pop_back();
}

json::object fields_of(const explorer::GamePosition& position) {
  json::array moves;
  for (const explorer::Attack& attack : position.attacks) {
    moves.push_back(json::object{{"side", attack.side},
                                 {"label", attack.label},
                                 {"target", attack.target},
                                 {"reply", or_null(attack.reply)},
                                 {"rounds", or_null(attack.rounds)}});
  }
  return {{"rounds", or_null(position.rounds)}, {"moves", std::move(moves)}};
}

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
    fields = fields_of(explorer::judge_position(systems[0], systems[1], {position[0], position[1]}, relation,
                                                job.session.options.limits));
  });
  if (limit != Limit::none) throw Error(job.session.describe(limit));
  fields["graphs"] = std::move(graphs);
  return fields;
}

}  // namespace ccs::cli::workbench
