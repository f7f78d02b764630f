// One position of a game, drawn.
#include "explorer/jobs/game.hpp"

#include <fmt/format.h>

#include <boost/json/value_from.hpp>

#include "cli/commands/formula_operand.hpp"
#include "cli/workbench/jobs/picture.hpp"
#include "explorer/jobs/formula_play.hpp"
#include "explorer/jobs/runs.hpp"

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
                                 {"replies", json::value_from(attack.replies)},
                                 {"reply", or_null(attack.reply)},
                                 {"rounds", or_null(attack.rounds)}});
  }
  return {{"rounds", or_null(position.rounds)}, {"moves", std::move(moves)}};
}

json::value fields_of(const explorer::FormulaTurn& turn) {
  constexpr std::array kinds{"and", "or", "box", "diamond", "unfold"};
  return json::object{{"position", turn.position},
                      {"state", turn.state},
                      {"claim", turn.claim},
                      {"kind", kinds[static_cast<std::size_t>(turn.kind)]},
                      {"label", turn.label ? json::value(*turn.label) : json::value()},
                      {"holds", turn.holds}};
}

json::array fields_of(const std::vector<explorer::FormulaTurn>& turns) {
  json::array all;
  for (const explorer::FormulaTurn& turn : turns) all.push_back(fields_of(turn));
  return all;
}

}  // namespace

json::object formula_game_job(Job& job) {
  const Input input = load(job.session, job.target());
  const std::string formula = formula_for(job.session, input, job.formula());
  const Target target = as_target(job.session, input);
  Picture picture(job.session, input,
                  input.program && explorer::has_only_weak_modalities(formula, target, job.session.options));
  const Lts lts = whole_system(picture, input.text);
  const explorer::FormulaPlay play = explorer::play_formula(
      formula, target, lts,
      job.request.flag("attacks") ? explorer::Contestant::attacker : explorer::Contestant::defender,
      job.request.numbers("choices"), job.session.options);
  picture.grow(states_shown);
  show(picture, lts, play.turns.back().state);
  json::object fields{
      {"turns", fields_of(play.turns)}, {"choices", fields_of(play.choices)}, {"winner", nullptr},
      {"repeats", play.repeats},        {"fixed_point", play.fixed_point},    {"graph", picture.to_json()}};
  if (play.winner) fields["winner"] = play.winner == explorer::Contestant::attacker ? "attacker" : "defender";
  return fields;
}

json::object game_job(Job& job) {
  const Relation relation = parse_relation(job.request.text("relation"));
  const bool is_weak = relation == Relation::weak || relation == Relation::weak_sim;
  if (!is_weak && relation != Relation::strong && relation != Relation::sim)
    throw Error("the game is played for `strong`, `weak`, `sim` or `weak-sim`");
  const std::vector<StateId> position = job.request.numbers("position");
  if (position.size() != 2) throw Error("a position is two states");
  std::vector<Lts> systems;
  json::array graphs;
  const auto [left, right] = load_both(job.session, job.target("left"), job.target("right"));
  for (const Input& input : {left, right}) {
    if (has_silent_time(job.session, input)) throw Error("the game is not played while time is silent");
    Picture picture(job.session, input, is_weak && input.program);
    const StateId state = position[systems.size()];
    const Lts& lts = systems.emplace_back(whole_system(picture, input.text));
    if (state >= lts.state_count()) throw Error("there is no such state");
    picture.grow(states_shown);
    show(picture, lts, state);
    graphs.push_back(picture.to_json());
  }
  using explorer::Attacks;
  const Attacks attacks =
      relation == Relation::weak && !job.request.flag("single_steps") ? Attacks::weak_moves : Attacks::steps;
  json::object fields = fields_of(explorer::judge_position(systems[0], systems[1], {position[0], position[1]},
                                                           relation, attacks, job.session.options.limits));
  fields["graphs"] = std::move(graphs);
  return fields;
}

}  // namespace ccs::cli::workbench
