// The games that the workbench lets a person play.
#include "explorer/jobs/formula_play.hpp"
#include "explorer/jobs/game.hpp"
#include "tests/reference/graph.hpp"
#include "tests/reference/reference.hpp"
#include "tests/support/helpers.hpp"
#include "tests/support/random.hpp"

namespace ccs::test {
namespace {

using explorer::Contestant;
using explorer::Rounds;

/// As Aceto, Ingolfsdottir, Larsen and Srba state the games in "Reactive Systems".
class TextbookGame {
 public:
  TextbookGame(const Lts& left, const Lts& right, Relation relation)
      : is_weak_(relation == Relation::weak || relation == Relation::weak_sim),
        has_both_sides_(relation == Relation::weak || relation == Relation::strong) {
    graph_.add(left);
    right_start = graph_.add(right);
    for (std::uint32_t round = 1; play_round(round);) ++round;
  }

  [[nodiscard]] Rounds rounds(std::size_t one, std::size_t other) const {
    const auto found = lost_.find(std::minmax(one, other));
    return found == lost_.end() ? Rounds() : found->second;
  }

  [[nodiscard]] reference::States replies(std::size_t state, const std::string& label) const {
    return is_weak_ ? graph_.weakly_after({state}, label) : graph_.after({state}, label);
  }

  std::size_t right_start;

 private:
  [[nodiscard]] bool has_winning_attack(std::size_t attacker, std::size_t defender) const {
    return reference::some(graph_.steps[attacker], [&](const auto& step) {
      return reference::every(replies(defender, step.first),
                              [&](std::size_t reply) { return rounds(step.second, reply).has_value(); });
    });
  }

  bool play_round(std::uint32_t round) {
    auto next = lost_;
    for (std::size_t left = 0; left < right_start; ++left) {
      for (std::size_t right = right_start; right < graph_.steps.size(); ++right) {
        if (has_winning_attack(left, right) || (has_both_sides_ && has_winning_attack(right, left)))
          next.try_emplace({left, right}, round);
      }
    }
    next.swap(lost_);
    return next.size() != lost_.size();
  }

  reference::Graph graph_;
  bool is_weak_;
  bool has_both_sides_;
  std::map<std::pair<std::size_t, std::size_t>, std::uint32_t> lost_;
};

void expect_textbook_attack(const TextbookGame& game, const explorer::Attack& attack) {
  const std::array<std::size_t, 2> starts{0, game.right_start};
  const std::size_t target = starts[attack.side] + attack.target;
  const std::size_t other = starts[1 - attack.side];
  reference::States replies;
  for (const StateId reply : attack.replies) {
    replies.insert(other + reply);
    EXPECT_LE(game.rounds(target, other + reply).value_or(~0U), attack.rounds.value_or(~0U));
  }
  EXPECT_EQ(replies, game.replies(other, attack.label));
  EXPECT_EQ(attack.rounds, attack.reply ? game.rounds(target, other + *attack.reply) : 0);
}

TEST(Games, RankEveryMoveAsTheTextbookDoes) {
  unsigned long_wins = 0;
  for (unsigned seed = 0; seed < seeds(400) && !HasFailure(); ++seed) {
    Random random(seed);
    const Lts left = random_lts(random, 7);
    const Lts right = mutated(random, left);
    for (const Relation relation : {Relation::strong, Relation::weak, Relation::sim, Relation::weak_sim}) {
      SCOPED_TRACE(std::string(to_string(relation)) + text_of(left) + text_of(right));
      const TextbookGame game(left, right, relation);
      const bool is_simulation = relation == Relation::sim || relation == Relation::weak_sim;
      const explorer::GamePosition found =
          explorer::judge_position(left, right, {0, 0}, relation, explorer::Attacks::steps, {});
      EXPECT_EQ(found.rounds, game.rounds(0, game.right_start));
      EXPECT_EQ(!found.rounds,
                (is_simulation ? reference::refines : reference::equivalent)(left, right, relation));
      EXPECT_EQ(found.attacks.size(),
                left.successors(0).size() + (is_simulation ? 0 : right.successors(0).size()));
      for (const explorer::Attack& attack : found.attacks) expect_textbook_attack(game, attack);
      long_wins += found.rounds > 2U ? 1 : 0;
    }
  }
  EXPECT_GT(long_wins, seeds(20));
}

TEST(Games, TheToolWinsEveryFormulaGameThatItCan) {
  unsigned cycles = 0;
  for (unsigned seed = 0; seed < seeds(3000) && !HasFailure(); ++seed) {
    Random random(seed);
    const Lts lts = random_lts(random, 5);
    const std::string formula = random_formula(random, 6);
    const bool holds = reference::satisfies(lts, formula);
    std::vector<std::uint32_t> chosen;
    explorer::FormulaPlay play;
    while (!(play = explorer::play_formula(formula, lts, lts,
                                           holds ? Contestant::attacker : Contestant::defender, chosen, {}))
                .winner)
      chosen.push_back(random.below(play.choices.size()));
    EXPECT_EQ(play.turns[0].holds, holds) << formula << text_of(lts);
    EXPECT_EQ(play.winner, holds ? Contestant::defender : Contestant::attacker) << formula << text_of(lts);
    cycles += play.repeats ? 1 : 0;
  }
  EXPECT_GT(cycles, seeds(50));
}

TEST(Games, TheToolLeavesALoopThatItWouldLoseOn) {
  // Every position is the defender's to win, and none leaves the attacker stuck.
  const Lts lts = make_lts(2, {{0, "a", 0}, {0, "a", 1}, {1, "b", 0}});
  const explorer::FormulaPlay play =
      explorer::play_formula("nu X. mu Y. <a>Y or <b>X", lts, lts, Contestant::attacker, {}, {});
  EXPECT_EQ(play.winner, Contestant::defender);
  EXPECT_EQ(play.fixed_point, "X");
}

TEST(Games, AWeakModalityIsOneMove) {
  const Lts lts = make_lts(4, {{0, "tau", 0}, {0, "tau", 1}, {1, "a", 2}, {2, "tau", 3}});
  Texts moves;
  for (const explorer::FormulaTurn& turn :
       explorer::play_formula("<<a>>tt", lts, lts, Contestant::defender, {}, {}).choices)
    moves.push_back(turn.label.value_or("") + std::to_string(turn.state) + turn.claim);
  EXPECT_THAT(moves, ElementsAre("a2tt", "a3tt"));
  EXPECT_THAT(error_of([&] { explorer::play_formula("<<a>>tt", lts, lts, Contestant::defender, {2}, {}); }),
              HasSubstr("no such move"));
}

}  // namespace
}  // namespace ccs::test
