#include "explorer/logic/model_checker.hpp"

#include "ccs/support/budget.hpp"
#include "explorer/logic/failure.hpp"

namespace ccs::explorer {

Evaluation evaluate(const Formula& formula, const Lts& lts, const Limits& limits) {
  FormulaGame game = make_game(formula, lts, limits);
  std::vector<Player> winners = solve(game.game, limits);
  if (winners[0] == Player::refuter && game.meets_unexplored) {
    // The prover lost with everything unexplored against them. They must also lose with it in their favour.
    game.game.owners.back() = Player::refuter;
    winners = solve(game.game, limits);
    if (winners[0] == Player::prover) return {Verdict::unknown};
  }
  Evaluation evaluation{winners[0] == Player::prover ? Verdict::yes : Verdict::no};
  // The verdict stands if a limit cuts its explanation short.
  within_limits([&] {
    const Play play = find_play(formula.parts, game, winners, limits);
    const Play shortest = rolled_back(formula.parts, game, play);
    evaluation.run = run_of(game, shortest.way_in);
    evaluation.cycle = run_of(game, shortest.cycle);
    if (evaluation.verdict == Verdict::no)
      evaluation.reason = describe_failure(formula.parts, lts, game, play);
  });
  return evaluation;
}

}  // namespace ccs::explorer
