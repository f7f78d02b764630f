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

constexpr std::array quick_stages{Stage{{2, 150}}, Stage{{2, 300}, 14}, Stage{{3, 300}}};
constexpr std::array further_stages{Stage{{2, 600, true}},   Stage{{3, 1500, true}}, Stage{{3, 3000}, 40},
                                    Stage{{4, 2500}},        Stage{{4, 6000, true}}, Stage{{6, 8000}},
                                    Stage{{6, 30'000, true}}};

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
        duelling_(logic_, opening_, induction_, limits) {}

  /// Takes the lemmas of an earlier law, if one of them is about nothing but this law's functions.
  void learn_from(const Proof& earlier) {
    const Certificate certificate = read_certificate(logic_, earlier.certificate);
    const std::vector<std::uint32_t> own = logic_.definitions.reached_from(roots());
    const auto is_relevant = [&](Term side) {
      const std::vector<std::uint32_t> its = logic_.definitions.reached_from({&side, 1});
      return !its.empty() && std::all_of(its.begin(), its.end(), [&](std::uint32_t function) {
        return std::count(own.begin(), own.end(), function) > 0;
      });
    };
    const bool helps =
        std::any_of(certificate.lemmas.begin(), certificate.lemmas.end(), [&](const Lemma& lemma) {
          return is_relevant(lemma.statement.claim.left) || is_relevant(lemma.statement.claim.right);
        });
    if (helps) notebook_.adopt(certificate, earlier.goal.law);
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
  Attempt attempt;
  try {
    // Other laws' lemmas can lead the search astray, so the quick try is made without them too.
    for (const bool learns : {true, false}) {
      if (!learns && proved.empty()) break;
      search::Session session(theory_, *solver_, goal, limits);
      within_limits([&] {
        for (const Proof& earlier : learns ? proved : std::span<const Proof>()) session.learn_from(earlier);
        attempt.proof = session.search(search::quick_stages);
        if (!attempt.proof && effort > 0) attempt.proof = session.search(search::further_stages);
      });
      if (attempt.proof) return {std::move(attempt.proof)};
      if (!attempt.stuck_on) attempt.stuck_on = session.stuck_on();
    }
  } catch (const checker::Refusal&) {
    // The rules do not cover this law.
  }
  return attempt;
}

}  // namespace ccs::prover
