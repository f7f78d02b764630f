#include "translate/prover/proof/prove.hpp"

#include <algorithm>

#include "ccs/support/budget.hpp"
#include "translate/prover/checker/format.hpp"
#include "translate/prover/checker/solver.hpp"
#include "translate/prover/proof/duelling.hpp"
#include "translate/prover/proof/statements.hpp"

namespace ccs::prover {
namespace search {
namespace {

struct Stage {
  Effort effort;
  int rounds =
      0;  ///< of running both sides in lockstep; with none, the law is taken as an equation of values
};

constexpr std::array quick{Stage{{2, 150}}, Stage{{2, 300}, 14}, Stage{{3, 300}}};
constexpr std::array further{Stage{{2, 600, true}}, Stage{{3, 1500, true}}, Stage{{3, 3000}, 40},
                             Stage{{4, 2500}}};
constexpr std::array distributing{Stage{{3, 1500, true, true}}, Stage{{4, 4000, true, true}}};
constexpr std::array longest{Stage{{4, 6000, true}}, Stage{{6, 8000}}, Stage{{6, 30'000, true}}};

class Session {
 public:
  Session(const core::Theory& theory, Solver& solver, const Goal& goal, const Limits& limits)
      : goal_(goal),
        limits_(limits),
        logic_(theory, solver),
        opening_(Opening::of(logic_, goal)),
        tester_(logic_, limits),
        notebook_(logic_, opening_.is_extensional),
        induction_(logic_, tester_, notebook_, roots(), limits),
        duelling_(logic_, opening_, tester_, induction_, limits) {}

  /// Takes the lemmas of the earlier laws that speak of this law's functions. Says whether there are any.
  bool learn_from(std::span<const Proof> proved) {
    const std::vector<std::uint32_t> own = logic_.definitions.reached_from(roots());
    const auto is_relevant = [&](std::uint32_t side) {
      const std::vector<std::uint32_t> its =
          logic_.definitions.reached_from({&logic_.definitions[side].body, 1});
      return !its.empty() && std::all_of(its.begin(), its.end(), [&](std::uint32_t function) {
        return std::count(own.begin(), own.end(), function) > 0;
      });
    };
    for (const Proof& earlier : proved) {
      const core::Claim& claim = logic_.theory.laws[earlier.goal.law].claim;
      if (!is_relevant(claim.left) && !is_relevant(claim.right)) continue;
      const Certificate certificate = read_certificate(logic_, earlier.certificate);
      certificate.lemmas.empty() ? restate(earlier.goal) : notebook_.adopt(certificate, earlier.goal.law);
    }
    return !notebook_.proved.empty();
  }

  std::optional<Proof> search(std::span<const Stage> stages) {
    for (const Stage& stage : stages) {
      logic_.solver.effort = Solver::searching;
      std::optional<Steps> steps = duelling_.prove(stage.effort, stage.rounds);
      if (!steps) continue;
      Proof proof = write_up(std::move(*steps));
      proof.is_vacuous = duelling_.is_vacuous();
      const std::optional<std::string> fault =
          check(logic_.theory, goal_, proof.certificate, limits_, logic_.solver);
      if (!fault) return proof;
    }
    return std::nullopt;
  }

  std::optional<core::Statement> stuck_on() {
    if (induction_.stuck_on) return statement_of(logic_, *induction_.stuck_on);
    return std::nullopt;
  }

 private:
  /// A law that was proved in lockstep has no lemma to take, so what it says of values is proved anew.
  void restate(const Goal& earlier) {
    const Opening opening =
        Opening::of(logic_, {earlier.law, std::max(earlier.mark, Inputs::pure), Relation::weak_trace});
    const std::size_t known = notebook_.proved.size();
    Duelling(logic_, opening, tester_, induction_, limits_).prove(quick[0].effort, 0);
    for (const std::uint32_t lemma : std::span(notebook_.proved).subspan(known))
      notebook_.entries[lemma].law = earlier.law;
    induction_.stuck_on.reset();
  }

  std::vector<Term> roots() {
    std::vector<Term> sides = opening_.duel.sequent.sides();
    Binding pure;
    for (const Term variable : opening_.duel.sequent.variables(logic_.terms)) {
      const Type type = logic_.typing.of(variable);
      pure.resize(std::max<std::size_t>(pure.size(), logic_.terms[variable].index + 1));
      pure[logic_.terms[variable].index] =
          logic_.terms.variable(logic_.terms[variable].index,
                                logic_.types.marked(type, std::max(logic_.types[type].mark, Inputs::pure)));
    }
    for (Term& side : sides) side = logic_.terms.erase(logic_.terms.substitute(side, pure));
    return sides;
  }

  /// The law's claim as it would stand in a lemma. That lemma is no news to the user.
  Equation own_claim() {
    const auto plain = [&](Term side) { return Simplifier(logic_).simplify(logic_.terms.erase(side)); };
    try {
      return renumbered(logic_, opening_.duel.sequent.mapped(plain)).statement.claim;
    } catch (const Refusal&) {
      return {};
    }
  }

  Proof write_up(Steps steps) {
    std::vector<std::uint32_t> used;
    Certificate certificate = notebook_.certificate(std::move(steps), used);
    certificate.law = logic_.theory.laws[goal_.law].name;
    Proof proof{goal_, write_certificate(logic_, certificate), opening_.computes};
    const Equation law = own_claim();
    for (const std::uint32_t lemma : used) {
      const Sequent& statement = notebook_.lemmas[lemma].statement;
      for (const Term side : statement.sides())
        proof.assumes_no_overflow = proof.assumes_no_overflow || logic_.definitions.traits_of(side).computes;
      if (const std::optional<std::size_t> source = notebook_.entries[lemma].law) {
        if (std::count(proof.laws_used.begin(), proof.laws_used.end(), *source) == 0)
          proof.laws_used.push_back(*source);
      } else if (statement.claim != law) {
        proof.lemmas.push_back(statement_of(logic_, statement));
      }
    }
    std::sort(proof.laws_used.begin(), proof.laws_used.end());
    return proof;
  }

  Goal goal_;
  const Limits& limits_;
  Logic logic_;
  Opening opening_;
  Tester tester_;
  Notebook notebook_;
  Induction induction_;
  Duelling duelling_;
};

}  // namespace
}  // namespace search

Prover::Prover(const translate::core::Theory& theory)
    : theory_(theory), solver_(std::make_unique<checker::Solver>()) {}
Prover::~Prover() = default;

Attempt Prover::prove(const Goal& goal, std::span<const Proof> proved, unsigned effort,
                      const Limits& limits) {
  using namespace search;
  Attempt attempt;
  const auto ends_with = [&](Session& session, std::span<const Stage> stages) {
    const Limit limit = within_limits([&] { attempt.proof = session.search(stages); });
    if (attempt.proof || !attempt.stuck_on)
      attempt.stuck_on = attempt.proof ? std::nullopt : session.stuck_on();
    return attempt.proof || limit != Limit::none;
  };
  try {
    // Lemmas steer all that follows, and can lead it astray. So each way to get them has a session of its
    // own.
    Session informed(theory_, *solver_, goal, limits);
    bool has_learnt = false;
    solver_->effort = Solver::searching;
    if (within_limits([&] { has_learnt = informed.learn_from(proved); }) != Limit::none) return attempt;
    if (has_learnt && ends_with(informed, quick)) return attempt;
    Session alone(theory_, *solver_, goal, limits);
    if (ends_with(alone, quick) || effort == 0 || (has_learnt && ends_with(informed, further)) ||
        ends_with(alone, further))
      return attempt;
    Session spreading(theory_, *solver_, goal, limits);
    if (!ends_with(spreading, distributing)) ends_with(has_learnt ? informed : alone, longest);
  } catch (const checker::Refusal&) {
    // The rules do not cover this law.
  }
  return attempt;
}

}  // namespace ccs::prover
