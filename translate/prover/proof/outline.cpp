#include "translate/prover/proof/outline.hpp"

#include <fmt/format.h>

#include "translate/laws/wording.hpp"
#include "translate/prover/checker/format.hpp"
#include "translate/prover/checker/opening.hpp"
#include "translate/prover/checker/solver.hpp"
#include "translate/prover/proof/statements.hpp"

namespace ccs::prover {

namespace search {

using namespace checker;

namespace {

class Outliner {
 public:
  Outliner(const core::Theory& theory, const Proof& proof)
      : logic_(theory, solver_),
        opening_(Opening::of(logic_, proof.goal)),
        certificate_(read_certificate(logic_, proof.certificate)),
        equational_(logic_, certificate_.lemmas),
        lockstep_(logic_, opening_.sight) {
    equational_.is_extensional = opening_.is_extensional;
    for (const core::Parameter& parameter : theory.laws[proof.goal.law].parameters)
      names_.push_back(parameter.name);
  }

  std::vector<ProofLine> run() {
    follow(opening_.duel, certificate_.proof);
    names_.clear();
    for (std::uint32_t lemma = 0; lemma < certificate_.lemmas.size(); ++lemma) {
      lines_.push_back(
          {0, in_words(certificate_.lemmas[lemma].statement), "lemma", std::to_string(lemma + 1)});
      follow(equational_.start(lemma), certificate_.lemmas[lemma].proof, 1);
    }
    return std::move(lines_);
  }

 private:
  struct Branch {
    Task goal;
    std::size_t depth;
    std::string which;  ///< "2 of 3", if the goal opens a case
  };

  void follow(const Task& root, const Steps& steps, std::size_t root_depth = 0) {
    constexpr std::size_t most_lines = 3000;
    std::vector<Branch> open{{root, root_depth, ""}};
    for (auto step = steps.begin(); step != steps.end() && lines_.size() < most_lines; ++step) {
      const auto [goal, depth, which] = std::move(open.back());
      open.pop_back();
      if (step->rule != Rule::evaluate || step == steps.begin() || step[-1].rule != Rule::evaluate) {
        const Sequent sequent = std::visit([](const auto& own) { return own.sequent; }, goal);
        if (!which.empty()) lines_.push_back({depth - 1, in_words(sequent), "case", which});
        lines_.push_back({depth, in_words(sequent), std::string(name_of(step->rule)), detail_of(*step)});
      }
      const std::vector<Task> left = apply(goal, *step);
      if (left.size() == 1) open.push_back({left[0], depth, ""});
      for (std::size_t number = left.size(); left.size() > 1 && number > 0; --number)
        open.push_back({left[number - 1], depth + 2, fmt::format("{} of {}", number, left.size())});
    }
  }

  std::vector<Task> apply(const Task& goal, const Step& step) {
    if (const Duel* const duel = std::get_if<Duel>(&goal)) return lockstep_.apply(*duel, step);
    if (step.rule == Rule::arithmetic) return {};
    const std::vector<Obligation> left = equational_.apply(std::get<Obligation>(goal), step);
    return {left.begin(), left.end()};
  }

  std::string detail_of(const Step& step) {
    if (step.rule == Rule::use) return "lemma " + std::to_string(step.number + 1);
    std::string text;
    for (const Term term : step.terms)
      text += (text.empty() ? "" : ", ") + in_words({{}, {term, term}}, true);
    return text;
  }

  std::string in_words(const Sequent& sequent, bool is_one_term = false) {
    constexpr std::uint32_t largest_shown = 2000;
    if (std::ranges::any_of(sequent.sides(),
                            [&](Term side) { return logic_.terms[side].size > largest_shown; }))
      return "(too large to show)";
    core::Statement statement = statement_within(logic_, sequent, names_);
    if (is_one_term) statement.claim.kind = core::Claim::Kind::is_true;
    return translate::in_words(logic_.theory, statement, "");
  }

  Solver solver_;
  Logic logic_;
  Opening opening_;
  Certificate certificate_;
  Equational equational_;
  Lockstep lockstep_;
  std::vector<std::string> names_;
  std::vector<ProofLine> lines_;
};

}  // namespace

}  // namespace search

std::vector<ProofLine> outline_of(const translate::core::Theory& theory, const Proof& proof) {
  return search::Outliner(theory, proof).run();
}

}  // namespace ccs::prover
