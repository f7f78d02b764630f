#include "translate/prover/checker/check.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "ccs/support/budget.hpp"
#include "translate/prover/checker/format.hpp"
#include "translate/prover/checker/opening.hpp"
#include "translate/prover/checker/solver.hpp"

namespace ccs::prover {
namespace checker {
namespace {

class Replay {
 public:
  Replay(Logic& logic, const Certificate& certificate, const Opening& opening, const Limits& limits)
      : logic_(logic),
        limits_(limits),
        equational_(logic, certificate.lemmas),
        lockstep_(logic, opening.sight) {
    equational_.is_extensional = opening.is_extensional;
    for (std::uint32_t lemma = 0; lemma < certificate.lemmas.size(); ++lemma) {
      for (const Term side : certificate.lemmas[lemma].statement.sides()) require_erased(side);
      replay(equational_.start(lemma), certificate.lemmas[lemma].proof, fmt::format("lemma {}", lemma));
    }
    replay(opening.duel, certificate.proof, "the law");
    require(is_well_founded(equational_.links), "the lemmas use each other, and nothing shrinks");
  }

 private:
  void replay(const Task& root, const Steps& steps, const std::string& owner) {
    std::vector<Task> open{root};
    Term measure = no_term;
    for (std::size_t index = 0; index < steps.size(); ++index) {
      ccs::check(limits_);
      const Step& step = steps[index];
      try {
        require(!open.empty(), "nothing is left to prove");
        require(step.measure == no_term || measure == no_term || step.measure == measure,
                "the lemma has another measure");
        if (step.measure != no_term) measure = step.measure;
        const Task goal = std::move(open.back());
        open.pop_back();
        const std::vector<Task> left = std::visit([&](const auto& own) { return apply(own, step); }, goal);
        open.insert(open.end(), left.rbegin(), left.rend());
      } catch (const Refusal& refusal) {
        throw Refusal(fmt::format("step {} of {}: {}", index + 1, owner, refusal.what()));
      }
    }
    if (!open.empty()) throw Refusal(fmt::format("the proof of {} is not finished", owner));
  }

  std::vector<Task> apply(const Duel& goal, const Step& step) {
    require_in_scope(goal.sequent, step.terms);
    for (const Term term : step.terms) {
      const Traits traits = logic_.definitions.traits_of(term);
      require(!traits.is_beyond, "a term is beyond these rules");
    }
    return lockstep_.apply(goal, step);
  }

  std::vector<Task> apply(const Obligation& goal, const Step& step) {
    require_in_scope(goal.sequent, step.terms, goal.instance);
    for (const Term term : step.terms) require_erased(term);
    if (step.measure != no_term) require_erased(step.measure);
    const std::vector<Obligation> left = equational_.apply(goal, step);
    return {left.begin(), left.end()};
  }

  void require_erased(Term term) {
    require(logic_.terms.erase(term) == term && lockstep_.is_pure(term) &&
                !logic_.definitions.traits_of(term).is_beyond,
            "a term may choose");
  }

  /// Only the goal's own variables are sure to have a value, one type, and a number that is never given
  /// again.
  void require_in_scope(const Sequent& sequent, std::span<const Term> given,
                        std::span<const Term> instance = {}) {
    std::vector<Term> roots = sequent.sides();
    roots.insert(roots.end(), instance.begin(), instance.end());
    const std::vector<Term> known = logic_.terms.subterms(roots);
    for (const Term term : logic_.terms.subterms(given))
      require(logic_.terms[term].op != Op::variable || std::count(known.begin(), known.end(), term) > 0,
              "a variable is not the goal's");
  }

  Logic& logic_;
  const Limits& limits_;
  Equational equational_;
  Lockstep lockstep_;
};

}  // namespace
}  // namespace checker

std::optional<std::string> check(const translate::core::Theory& theory, const Goal& goal,
                                 const boost::json::value& certificate, const Limits& limits,
                                 checker::Solver& solver) {
  try {
    solver.effort = checker::Solver::checking;
    checker::Logic logic(theory, solver);
    const checker::Opening opening = checker::Opening::of(logic, goal);
    const checker::Certificate read = checker::read_certificate(logic, certificate);
    checker::require(read.law == theory.laws[goal.law].name, "the proof is of another law");
    const checker::Replay replay(logic, read, opening, limits);
    return std::nullopt;
  } catch (const checker::Refusal& refusal) {
    return refusal.what();
  }
}

std::optional<std::string> check(const translate::core::Theory& theory, const Goal& goal,
                                 const boost::json::value& certificate, const Limits& limits) {
  checker::Solver solver;
  return check(theory, goal, certificate, limits, solver);
}

}  // namespace ccs::prover
