// Tests a guess on sample values before any proof of it is tried. It only guides the search: no answer rests
// on it.
#pragma once

#include <map>

#include "ccs/support/budget.hpp"
#include "translate/prover/checker/logic.hpp"

namespace ccs::prover::search {

using namespace checker;

/// Evaluates strictly, on finite values with `bottom` among their leaves. What lies too deep is `unknown`.
class Tester {
 public:
  Tester(Logic& logic, const Limits& limits);

  enum class Result : std::uint8_t {
    refuted,
    untested,  ///< no sample met the facts
    thin,      ///< few did, or one side often had no end where the other had a value
    passed
  };
  Result test(const Sequent& sequent);
  bool is_plausible(const Sequent& sequent) { return test(sequent) != Result::refuted; }

  /// The value that a variable has in a round. Early rounds have small ones.
  Term sample(Type type, std::size_t slot, std::size_t round);
  /// `values` are those of the variables, by number.
  Term value(Term term, std::span<const Term> values);

  /// With fewer, more false guesses pass.
  std::size_t most_rounds = 1500;

 private:
  class Dice;

  Term draw(Type type, Dice& dice, int size, bool is_partial);
  Term draw_structure(Type type, Dice& dice, int size, bool is_partial);
  Term evaluate(Term term, std::span<const Term> values);
  Term at_root(const Node& node, const Parts& values);
  Term call(std::uint32_t function, const Parts& arguments);
  Term apply(const Parts& values);
  Term primitive(Op op, Term left, Term right);
  [[nodiscard]] bool differ(Term left, Term right, bool is_inclusion) const;
  Result run(const Sequent& sequent);
  bool meets(const std::vector<Equation>& facts, std::vector<Term>& values);

  Logic& logic_;
  Terms& terms_;
  Pacer pacer_;
  Term unknown_;
  boost::unordered_flat_map<std::uint64_t, Term> samples_;
  ByTerm<Term> results_;
  ByTerm<Term> rough_results_;  ///< those with `unknown` in them, kept for one evaluation
  std::map<Sequent, Result> tested_;
  int depth_ = 0;
  int calls_ = 0;
  int steps_ = 0;
};

}  // namespace ccs::prover::search
