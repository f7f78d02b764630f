// What the checker trusts, against plain evaluation on random terms.
#include <algorithm>

#include "tests/prover/proof_support.hpp"
#include "tests/support/random.hpp"
#include "translate/prover/checker/opening.hpp"
#include "translate/prover/checker/solver.hpp"
#include "translate/prover/proof/induction.hpp"

namespace ccs::test {
namespace {

using namespace prover::search;

/// Expressions of integers, booleans and lists, some of them partial, wrong or endless.
class Writer {
 public:
  explicit Writer(unsigned seed) : random_(seed) {}

  std::string of(char type, int depth) {
    static const std::map<char, std::vector<std::string>> leaves{
        {'I', {"m", "n", "n", "0", "1", "-2"}}, {'B', {"c", "true", "false"}}, {'L', {"s", "s", "t", "nil"}}};
    static const std::map<char, std::vector<std::string>> forms{
        {'I', {"I + I",       "I - I",       "I * I",
               "I / I",       "I % 2",       "(I % 3 - I) % 3",
               "I / -2",      "-I",          "sum(L)",
               "length(L)",   "tally(I, L)", "zero(L)",
               "first(L)",    "f(I)",        "if B then I else I",
               "seq(I, I)",   "spar(I, I)",  "seq(L, I)",
               "triangle(I)", "flip(I)",     "foldr(λx r. x - r, I, L)"}},
        {'B',
         {"I <= I", "I > I", "I == I", "I != I", "B == B", "not(B)", "B and B", "B or B", "isnil(L)",
          "sorted(L)", "isint(I)", "case L of { [_] -> B; _ -> B }", "case B of { false -> B; true -> B }"}},
        {'L',
         {"I : L", "append(L, L)", "reverse(L)", "onto(L, L)", "weave(L, L)", "evens(L)", "odds(L)",
          "insert(I, L)", "sort(L)", "rest(L)", "take(I, L)", "drop(I, L)", "map(f, L)",
          "filter(λv. v < I, L)", "if B then L else L", "take(2, from(I))"}}};
    if (random_.one_in(60)) return random_.one_in(2) ? "bottom" : of("IBL"[random_.below(3)], 0);
    if (depth == 0 || random_.one_in(6)) return random_.pick(leaves.at(type));
    std::string text;
    for (const char letter : random_.pick(forms.at(type)))
      text += forms.contains(letter) ? "(" + of(letter, depth - 1) + ")" : std::string(1, letter);
    return text;
  }

  /// Laws that hold nothing but random terms of one type, two each.
  std::string laws(int count, int depth) {
    const char type = "IBL"[random_.below(3)];
    std::string text;
    for (int law = 0; law < count; ++law) {
      text += "law l" + std::to_string(law) +
              "(m : int, n : int, c : bool, s : list(int), t : list(int), f : int -> int) : (";
      text += of(type, depth) + ") ~ (";
      text += of(type, depth) + ");";
    }
    return text;
  }

 private:
  Random random_;
};

struct Sample {
  Sample(unsigned seed, int count, int depth)
      : laws(Writer(seed).laws(count, depth)), logic(laws.theory, solver()), tester(logic, limits) {
    for (std::size_t law = 0; law < laws.theory.laws.size(); ++law) {
      const Sequent sequent =
          Opening::of(logic, {law, seed % 2 == 0 ? Inputs::pure : Inputs::total}).duel.sequent;
      for (const Term side : sequent.sides()) terms.push_back(logic.terms.erase(side));
    }
    for (const core::Parameter& parameter : laws.theory.laws[0].parameters)
      types.push_back(
          logic.types.of_parameter(parameter.domain, seed % 2 == 0 ? Inputs::pure : Inputs::total));
  }

  static Solver& solver() {
    static Solver shared;
    shared.effort = Solver::searching;
    return shared;
  }

  std::vector<Term> values(std::size_t round) {
    std::vector<Term> all;
    for (const Type type : types) all.push_back(tester.sample(type, all.size(), round));
    return all;
  }

  Limits limits;
  Laws laws;
  Logic logic;
  Tester tester;
  std::vector<Term> terms;
  std::vector<Type> types;
};

TEST(ProofRules, SimplifyingKeepsTheValue) {
  unsigned changed = 0;
  for (unsigned seed = 0; seed < seeds(40); ++seed) {
    Sample sample(seed, 20, 4);
    for (const Term term : sample.terms) {
      const Term simple = Simplifier(sample.logic).simplify(term);
      changed += simple != term ? 1 : 0;
      EXPECT_TRUE(sample.tester.is_plausible({{}, {term, simple}})) << "seed " << seed;
    }
  }
  EXPECT_GT(changed, 15 * seeds(40));
}

TEST(ProofRules, ATypeHoldsTheValue) {
  std::array<unsigned, 2> promises{};
  for (unsigned seed = 0; seed < seeds(40); ++seed) {
    Sample sample(seed, 20, 3);
    const Terms& terms = sample.logic.terms;
    for (const Term term : sample.terms) {
      const Type type = sample.logic.typing.of(term);
      ++promises[sample.logic.types.is_total(type) ? 1 : 0];
      for (std::size_t round = 0; round < 40; ++round) {
        const Term value = sample.tester.value(term, sample.values(round));
        EXPECT_TRUE(terms[value].is_open || sample.logic.typing.fits(sample.logic.typing.of(value), type))
            << "seed " << seed;
      }
    }
  }
  EXPECT_GT(std::min(promises[0], promises[1]), 5 * seeds(40));
}

/// One side of a pair is taken as a fact about the other, so that every rule for facts is met.
TEST(ProofRules, SimplifyingFactsAndArithmeticProveNothingFalse) {
  unsigned proved = 0;
  for (unsigned seed = 0; seed < seeds(40); ++seed) {
    Sample sample(seed, 12, 2);
    const std::vector<Lemma> none;
    Equational rules(sample.logic, none);
    for (std::size_t index = 0; index + 3 < sample.terms.size(); ++index) {
      const Term value = sample.tester.value(sample.terms[index], sample.values(index));
      if (sample.logic.terms[value].is_open) continue;
      const Obligation goal{
          {{{sample.terms[index], value}, {sample.terms[index + 1], sample.terms[index + 2]}},
           {sample.terms[index + 1 + index % 3], sample.terms[index + 2]}},
          6};
      const std::vector<Obligation> left = rules.apply(goal, {Rule::simplify});
      if (!left.empty() && !Sample::solver().proves(sample.logic, left[0].sequent)) continue;
      ++proved;
      EXPECT_TRUE(sample.tester.is_plausible(goal.sequent)) << "seed " << seed;
    }
  }
  EXPECT_GT(proved, 5 * seeds(40));
}

/// The search's tests keep false goals from the rules. Here they are nearly switched off.
TEST(ProofRules, ASearchThatBelievesAnythingProvesNothingFalse) {
  unsigned tried = 0;
  for (unsigned seed = 0; seed < seeds(12); ++seed) {
    Sample sample(seed, 100, 2);
    Tester credulous(sample.logic, sample.limits);
    credulous.most_rounds = 3;
    int left_to_try = 25;
    for (std::size_t pair = 0; pair < sample.terms.size() * sample.terms.size() && left_to_try > 0;
         pair += 7) {
      const Sequent sequent{
          {},
          {sample.terms[pair / sample.terms.size()], sample.terms[pair % sample.terms.size()]},
          pair % 5 == 0};
      if (!has_call(sample.logic.terms, sequent.claim.left) || !credulous.is_plausible(sequent) ||
          sample.tester.is_plausible(sequent))
        continue;
      Notebook notebook(sample.logic, true);
      Induction induction(sample.logic, credulous, notebook, sequent.sides(), sample.limits);
      EXPECT_FALSE(induction.prove({sequent, 6}, {3, 60})) << "seed " << seed;
      for (const std::uint32_t lemma : notebook.proved)
        EXPECT_TRUE(sample.tester.is_plausible(notebook.lemmas[lemma].statement)) << "seed " << seed;
      ++tried;
      --left_to_try;
    }
  }
  EXPECT_GT(tried, 10 * seeds(12));
}

TEST(ProofRules, ALeadIsKept) {
  unsigned leads = 0;
  for (unsigned seed = 0; seed < seeds(120); ++seed) {
    Sample sample(seed, 20, 2);
    Terms& terms = sample.logic.terms;
    const Term hole = terms.variable(3, sample.types[3]);
    const auto cells_in_common = [&](Term left, Term right) {
      int cells = 0;
      for (; left != right && terms[left].parts.size() == 2 && terms[right].parts.size() == 2 &&
             terms[left].parts[0] == terms[right].parts[0];
           ++cells)
        std::tie(left, right) = std::pair(terms[left].parts[1], terms[right].parts[1]);
      return left == right || terms[left].is_open || terms[right].is_open ? 100 : cells;
    };
    for (const Term term : sample.terms) {
      const int lead = terms.contains(term, hole) ? lead_of(sample.logic, term, hole) : no_lead;
      leads += lead != no_lead ? 1 : 0;
      for (std::size_t round = 0; lead != no_lead && round < 30; ++round) {
        std::vector<Term> one = sample.values(round);
        std::vector<Term> other = one;
        other[3] = one[4];
        const int cells = static_cast<int>(round % 4);
        for (int cell = 0; cell < cells; ++cell) {
          for (Term* const list : {&one[3], &other[3]})
            *list = terms.make({Op::construct, {terms.integer(cell), *list}, core::cons});
        }
        EXPECT_GE(cells_in_common(sample.tester.value(term, one), sample.tester.value(term, other)),
                  cells + lead)
            << "seed " << seed;
      }
    }
  }
  EXPECT_GT(leads, seeds(120));
}

/// From the definition: repeat each short cycle of links, and look for a measure that comes back smaller.
bool has_endless_cycle(const std::vector<Link>& links, std::vector<const Link*>& cycle) {
  constexpr std::size_t measures = 2;
  const auto shrinks = [&](std::size_t start) {
    std::vector<Change> now(measures, Change::unknown);
    now[start] = Change::no_larger;
    for (std::size_t step = 0; step < 2 * measures * cycle.size(); ++step) {
      std::vector<Change> next(measures, Change::unknown);
      for (std::size_t arc = 0; arc < measures * measures; ++arc) {
        const Change change = cycle[step % cycle.size()]->changes[arc];
        if (change != Change::unknown && now[arc / measures] != Change::unknown)
          next[arc % measures] = std::max({next[arc % measures], change, now[arc / measures]});
      }
      now = next;
    }
    return now[start] == Change::smaller;
  };
  if (!cycle.empty() && cycle.back()->to == cycle[0]->from && !shrinks(0) && !shrinks(1)) return true;
  return cycle.size() < 6 && std::any_of(links.begin(), links.end(), [&](const Link& link) {
           if (!cycle.empty() && cycle.back()->to != link.from) return false;
           cycle.push_back(&link);
           const bool found = has_endless_cycle(links, cycle);
           cycle.pop_back();
           return found;
         });
}

TEST(ProofRules, SizeChangeAgreesWithItsDefinition) {
  std::array<unsigned, 2> answers{};
  for (unsigned seed = 0; seed < seeds(600); ++seed) {
    Random random(seed);
    std::vector<Link> links;
    while (links.size() < 1 + seed % 3) {
      const unsigned from = random.below(2);
      for (Change& change : links.emplace_back(from, 2, random.below(2), 2).changes)
        change = random.one_in(2) ? Change::unknown : static_cast<Change>(1 + random.below(2));
    }
    std::vector<const Link*> cycle;
    const bool is_founded = is_well_founded(links);
    EXPECT_EQ(is_founded, !has_endless_cycle(links, cycle)) << "seed " << seed;
    ++answers[is_founded ? 1 : 0];
  }
  EXPECT_GT(std::min(answers[0], answers[1]), seeds(600) / 10);
}

}  // namespace
}  // namespace ccs::test
