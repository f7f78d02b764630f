// The checker against proofs that are damaged, misplaced or forged.
#include <gmock/gmock.h>

#include <boost/json.hpp>
#include <set>

#include "tests/prover/proof_support.hpp"
#include "translate/prover/checker/format.hpp"
#include "translate/prover/checker/opening.hpp"
#include "translate/prover/checker/solver.hpp"

// NOLINTBEGIN(bugprone-suspicious-missing-comma): a long law is split over lines
namespace ccs::test {
namespace {

using namespace prover::checker;
namespace json = boost::json;
using testing::HasSubstr;

/// A true law, and a false one that is written almost like it.
const std::vector<std::pair<std::string, std::string>> twins{
    {"total law it(s : list(a)) : reverse(reverse(s)) ~ s",
     "pure law it(s : list(a)) : reverse(reverse(s)) ~ s"},
    {"total law it(n : int) : 2 * triangle(n) ~ n * (n + 1) when n >= 0",
     "total law it(n : int) : 2 * triangle(n) ~ n * (n + 1) when n >= -2"},
    {"law it() : from(0) ~ let s = 0 : map(inc, s) in s",
     "law it() : from(0) ~ let s = 0 : map(inc, rest(s)) in s"},
    {"law it(p : a -> bool, q : a -> bool, s : list(a)) : filter(p, filter(q, s)) ~ filter(λv. q(v) and "
     "p(v), s)",
     "law it(p : a -> bool, q : a -> bool, s : list(a)) : filter(p, filter(q, s)) ~ filter(λv. p(v) and "
     "q(v), s)"},
    {"law it(x : a, y : a, z : a) under failures : (x ? y) ? z ~ x ? (y ? z)",
     "law it(x : a, y : a, z : a) : (x ? y) ? z ~ x ? (y ? z)"},
    {"law it(expr m : int) under weak-trace : let x = m in x + x refines m + m",
     "law it(expr m : int) under weak-trace : let x = m in x + x ~ m + m"},
};

json::value proof_of(const Laws& law) { return law.attempt().proof.value().certificate; }

std::string fault_in(const Laws& law, const json::value& proof) {
  static Solver solver;
  return prover::check(law.theory, law.goal(), proof, {}, solver).value_or("");
}

/// Calls `visit` with a copy of the proof, one of its lists of steps, and a position in that list.
template <typename Visit>
void for_each_step(const json::value& proof, const Visit& visit) {
  for (std::size_t list = 0; list <= proof.at("lemmas").as_array().size(); ++list) {
    const auto steps_of = [&](auto& whole) -> auto& {
      return (list == 0 ? whole : whole.at("lemmas").at(list - 1)).at("steps").as_array();
    };
    for (std::size_t position = 0; position < steps_of(proof).size(); ++position) {
      json::value copy = proof;
      visit(copy, steps_of(copy), position);
    }
  }
}

/// Calls `visit` each time that one number, truth or name within `part` has been changed.
template <typename Visit>
void for_each_slip(json::value& part, const Visit& visit) {
  if (part.is_array()) {
    for (json::value& inner : part.as_array()) for_each_slip(inner, visit);
  } else if (part.is_object()) {
    for (auto& entry : part.as_object()) for_each_slip(entry.value(), visit);
  } else {
    const json::value before = part;
    const std::vector<json::value> others =
        part.is_number() ? std::vector<json::value>{part.to_number<std::int64_t>() + 1,
                                                    part.to_number<std::int64_t>() - 1, 1'000'000}
        : part.is_bool() ? std::vector<json::value>{!part.as_bool()}
                         : std::vector<json::value>{"same", "arithmetic", "settle", "right", "total",
                                                    "pure", "wild",       "bottom", 7};
    for (const json::value& other : others) {
      part = other;
      visit();
    }
    part = before;
  }
}

TEST(Checker, RejectsAProofThatIsCutShortAtAnyStep) {
  for (const auto& twin : twins) {
    const Laws law(twin.first);
    for_each_step(proof_of(law), [&](json::value& proof, json::array& steps, std::size_t position) {
      steps.resize(position);
      EXPECT_THAT(fault_in(law, proof), HasSubstr("is not finished")) << twin.first;
    });
  }
}

TEST(Checker, RejectsAProofThatLacksAStepWhichBranchesOrEnds) {
  // Without one of these, a later step may do its work too.
  const std::set<std::string> optional{"simplify",   "mark", "evaluate", "unfold",
                                       "congruence", "use",  "demand"};
  for (const auto& twin : twins) {
    const Laws law(twin.first);
    for_each_step(proof_of(law), [&](json::value& proof, json::array& steps, std::size_t position) {
      if (optional.contains(steps[position].at("rule").as_string().c_str())) return;
      steps.erase(steps.begin() + position);
      EXPECT_NE(fault_in(law, proof), "") << twin.first << " at " << position;
    });
  }
}

TEST(Checker, RejectsAProofWithAStepOfTheOtherKindOrOneTooMany) {
  for (const auto& twin : twins) {
    const Laws law(twin.first);
    for_each_step(proof_of(law), [&](json::value& proof, json::array& steps, std::size_t position) {
      const json::value step = steps[position];
      steps[position].at("rule") = step.at("rule") == "same" ? "simplify" : "same";
      EXPECT_NE(fault_in(law, proof), "") << twin.first << " at " << position;
      steps[position] = step;
      steps.push_back(step);
      EXPECT_THAT(fault_in(law, proof), HasSubstr("nothing is left to prove"));
    });
  }
}

TEST(Checker, TakesNoSlipOfAProofForOneOfAFalseLaw) {
  for (const auto& twin : twins) {
    const Laws wrong(twin.second);
    json::value proof = proof_of(Laws(twin.first));
    EXPECT_NE(fault_in(wrong, proof), "") << twin.second;
    for_each_slip(proof, [&] { EXPECT_NE(fault_in(wrong, proof), "") << twin.second << proof; });
  }
}

TEST(Checker, BindsAProofToItsLawItsProgramAndItsVersion) {
  const std::string law = "; total law it(s : list(int)) : f(s) ~ s";
  const Laws right("f(nil) = nil; f(x : s) = x : f(s)" + law);
  json::value proof = json::parse(json::serialize(proof_of(right)));
  EXPECT_EQ(fault_in(right, proof), "");
  EXPECT_NE(fault_in(Laws("f(nil) = nil; f(x : s) = 0 : f(s)" + law), proof), "");
  EXPECT_THAT(fault_in(Laws("f(s) = s; total law other(s : list(int)) : f(s) ~ s"), proof),
              HasSubstr("another law"));
  proof.at("version") = 2;
  EXPECT_THAT(fault_in(right, proof), HasSubstr("version"));
  for (const char* const junk : {"null", "[]", "{}", R"({"version": 1, "types": [[]]})"})
    EXPECT_THAT(fault_in(right, json::parse(junk)), HasSubstr("malformed"));
}

/// A proof of a false law, written by hand. It starts with the law as lemma 0, which it proves by `steps`.
class Forgery {
  Laws law_;
  Solver solver_;

 public:
  explicit Forgery(const std::string& text)
      : law_(text), logic(law_.theory, solver_), start(Opening::of(logic, law_.goal()).duel.sequent) {
    for (const core::Parameter& parameter : law_.theory.laws[0].parameters) {
      const Type type =
          logic.types.of_parameter(parameter.domain, std::max(law_.goal().mark, parameter.mark));
      variables.push_back(logic.terms.variable(static_cast<std::uint32_t>(variables.size()), type));
    }
  }

  /// Variable `number`, of the type of parameter `like`.
  Term variable(std::uint32_t number, std::size_t like = 0) {
    return logic.terms.variable(number, logic.typing.of(variables[like]));
  }
  [[nodiscard]] Sequent erased() {
    return start.mapped([&](Term term) { return logic.terms.erase(term); });
  }

  std::string fault(const Steps& steps, const std::vector<Lemma>& lemmas = {}) {
    return fault_in(law_, write_certificate(logic, {"it", lemmas, steps}));
  }

  /// When the law is its own lemma, with that proof.
  std::string fault_as_lemma(const Steps& steps) {
    Steps use{{Rule::settle}, {Rule::simplify}, {Rule::use, variables}};
    use.resize(use.size() + start.facts.size() + 1, {Rule::simplify});
    return fault(use, {{erased(), steps}});
  }

  Logic logic;
  Sequent start;
  std::vector<Term> variables;
};

constexpr const char* in_a_circle = "nothing shrinks";
const Step simplify{Rule::simplify};

TEST(Forgeries, AHypothesisBeforeAnyProgress) {
  Forgery forgery("total law it(s : list(int)) : length(s) ~ 0");
  EXPECT_THAT(forgery.fault_as_lemma({{Rule::use, forgery.variables}, simplify}), HasSubstr(in_a_circle));
}

TEST(Forgeries, AnInductionWithoutTheCaseOfBottom) {
  for (const std::string mark : {"total", "pure"}) {
    Forgery forgery(mark + " law it(s : list(a)) : zero(s) ~ 0");
    const std::string fault = forgery.fault_as_lemma(
        {{Rule::split, forgery.variables}, simplify, simplify, {Rule::use, {forgery.variable(2)}}, simplify});
    EXPECT_EQ(fault.empty(), mark == "total") << fault;
  }
}

TEST(Forgeries, AnInductionOnAStream) {
  Forgery forgery("law it(s : stream(int)) : zero(s) ~ 0");
  EXPECT_THAT(forgery.fault_as_lemma(
                  {{Rule::split, forgery.variables}, simplify, {Rule::use, {forgery.variable(2)}}, simplify}),
              HasSubstr(in_a_circle));
}

/// Only an infinite list meets the condition, so no finite part of a counterexample is one.
TEST(Forgeries, AnInductionUnderAFactThatFinitePartsDoNotKeep) {
  Forgery forgery("pure law it(s : list(int)) : 0 ~ 1 when map(λv. 0, s) ~ repeat(0)");
  const Term endless = forgery.erased().facts[0].right;
  const Step unfold{Rule::unfold, {endless}, Where::everywhere};
  const Steps steps{unfold,   {Rule::split, forgery.variables},   simplify, simplify,
                    simplify, {Rule::use, {forgery.variable(2)}}, simplify, simplify};
  EXPECT_THAT(forgery.fault_as_lemma(steps), HasSubstr(in_a_circle));
}

TEST(Forgeries, ACoinductionThatLooksAhead) {
  Forgery forgery("odd = 1 : odds(odd); law it() : odd ~ repeat(1)");
  const Equation claim = forgery.erased().claim;
  // odds(repeat(1)) ~ repeat(1) is true, and a lemma of its own.
  const Term tail =
      forgery.logic.terms[forgery.logic.definitions[forgery.logic.terms[claim.left].index].body].parts[1];
  const Equation side{forgery.logic.terms.replace(tail, claim.left, claim.right), claim.right};
  const Step unfold_left{Rule::unfold, {claim.right}};
  const Step unfold_right{Rule::unfold, {claim.right}, Where::right};
  const Lemma main{{{}, claim},
                   {{Rule::unfold, {claim.left}},
                    unfold_right,
                    {Rule::congruence},
                    {Rule::use},
                    {Rule::use, {}, Where::left, 1},
                    simplify}};
  const Lemma helper{{{}, side},
                     {unfold_left,
                      unfold_left,
                      unfold_right,
                      simplify,
                      {Rule::congruence},
                      {Rule::use, {}, Where::left, 1},
                      simplify}};
  EXPECT_THAT(forgery.fault({{Rule::settle}, {Rule::use}, simplify}, {main, helper}), HasSubstr(in_a_circle));
}

TEST(Forgeries, AMeasureWithoutAFloor) {
  Forgery forgery("total law it(n : int) : down(n) ~ 0");
  Terms& terms = forgery.logic.terms;
  const Term n = forgery.variables[0];
  const Step use{
      .rule = Rule::use, .terms = {terms.make({Op::subtract, {n, terms.integer(1)}})}, .measure = n};
  EXPECT_THAT(forgery.fault_as_lemma({{Rule::split, {terms.make({Op::equal, {n, terms.integer(0)}})}},
                                      simplify,
                                      use,
                                      simplify,
                                      simplify}),
              HasSubstr("may not shrink"));
}

TEST(Forgeries, ATotalVariableForACallThatMayNotEnd) {
  Forgery forgery("total law it(n : int) : down(n) * 0 ~ 0");
  Terms& terms = forgery.logic.terms;
  const Term product = forgery.erased().claim.left;
  const Term call = terms[product].parts[0];
  const Lemma lemma{{{}, {terms.replace(product, call, forgery.variables[0]), terms.integer(0)}}, {simplify}};
  EXPECT_THAT(forgery.fault({{Rule::settle}, {Rule::use, {call}, Where::new_fact}, simplify}, {lemma}),
              HasSubstr("outside its variable's domain"));
}

TEST(Forgeries, StepsAboutBehaviour) {
  const Step left{Rule::evaluate};
  const Step same{Rule::same};
  const std::vector<std::tuple<std::string, Steps, std::string>> all{
      {"law it() : spin(0) ~ 1", {{Rule::mark}, left, {Rule::repeat}}, "has not moved"},
      {"law it(expr m : int) : let x = m in (x, x) ~ (m, m)", {same}, "the sides differ"},
      {"law it(expr m : int) : let x = m in (x, x) ~ (m, m)", {{Rule::pair}, same, same}, "share a cell"},
      {"law it(x : int, y : int) : seq(x, y, 0) ~ seq(y, x, 0)", {{Rule::demand}}, "the same cells"},
      {"law it(x : int, y : int) : seq(x, y, 0) ~ seq(y, x, 0)", {{Rule::settle}}, "may choose"},
      {"law it(x : int, y : int) : seq(x, y, 0) ~ seq(y, x, 0)",
       {{Rule::purify}},
       "sees when a choice is made"},
      {"law it() under failures : fail ~ bottom", {{Rule::settle}, simplify}, "differ here"},
      {"law it() : 1 ~ 1 ? 2", {{Rule::pick}}, "only the right side of a refinement"},
      {"law it() : (1 ? 2) ? 3 ~ 1 ? (2 ? 3)", {{Rule::both_ways}}, "not refinement both ways"},
      {"law it(x : int) : seq(x, 1 ? 2) ~ seq(x, 1) ? seq(x, 2)", {{Rule::choose_both}}, "no choice"},
      {"law it() : (1, λx y. seq(x, y, 0)) ~ (1, λx y. seq(y, x, 0))",
       {{Rule::settle}, {Rule::congruence}, {Rule::extend}},
       "may be given a choice"},
  };
  for (const auto& [law, steps, fault] : all) EXPECT_THAT(Forgery(law).fault(steps), HasSubstr(fault)) << law;
}

TEST(Forgeries, SharingWhatTheRestOfASideShares) {
  Forgery forgery("law it(expr m : int) : let x = m in (x + 1, x) ~ (m + 1, m)");
  const Terms& terms = forgery.logic.terms;
  const Step share{Rule::share,
                   {terms[forgery.start.claim.left].parts[0], terms[forgery.start.claim.right].parts[0]}};
  EXPECT_THAT(forgery.fault({share, {Rule::same}, {Rule::same}}), HasSubstr("shares a cell with the rest"));
}

}  // namespace
}  // namespace ccs::test
// NOLINTEND(bugprone-suspicious-missing-comma)
