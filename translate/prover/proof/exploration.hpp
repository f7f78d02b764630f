// Guesses equations that would make a goal simpler. It follows Claessen, Johansson, Rosén and Smallbone,
// "Automating inductive proofs using theory exploration", in telling small terms apart by their values on
// samples. But it asks only about the shapes that the goal has in it.
#pragma once

#include <map>

#include "translate/prover/proof/generalise.hpp"

namespace ccs::prover::search {

class Exploration {
 public:
  /// The terms that it builds use what `roots` can call, at the types of their subterms.
  Exploration(Logic& logic, Tester& tester, std::span<const Term> roots);

  /// The shapes of a call with what is just inside it, each group from the most general to the least.
  std::vector<std::vector<Term>> shapes_of(Term call);
  /// A simpler term that the tests cannot tell from the shape, or `no_term`.
  Term simpler_than(Term shape);
  /// For `f(g(a, b))`, some `h(f(a), f(b))` or `h(f(b), f(a))` that the tests cannot tell from it, or
  /// `no_term`.
  Term distributed(Term shape);

 private:
  /// A way to build a term: a term over parameters.
  struct Maker {
    Term shape;
    std::vector<Type> arguments;
    Type result;
  };
  struct Sampled {
    Term term;
    std::vector<Term> values;  ///< in each round
  };
  /// Small terms over some variables, no two with the same values, by type.
  using Bank = std::map<Type, std::vector<Sampled>>;

  Type kind_of(Term term) { return logic_.types.marked(logic_.typing.of(term), Inputs::total); }
  void add_makers(const std::function<Term(const Parts&)>& build, std::size_t arity);
  const Bank& bank_for(const std::vector<Term>& variables);
  Sampled sampled(Term term, const std::vector<Term>& variables);
  Term find_simpler(Term shape);
  Term abstracted(Term call, std::size_t kept, int depth, bool shares, bool keeps_literals);
  /// Calls `visit` with each choice of arguments from the bank whose sizes add up to at most `room`.
  static void for_each_filling(const Terms& terms, const Bank& bank, const Maker& maker, std::size_t room,
                               const std::function<void(std::span<const Sampled* const>)>& visit);
  Term value_at(const Maker& maker, std::span<const Sampled* const> arguments, std::size_t round);
  Term built(const Maker& maker, std::span<const Sampled* const> arguments);

  Logic& logic_;
  Terms& terms_;
  Tester& tester_;
  std::vector<Type> kinds_;
  std::vector<Term> constants_;
  std::vector<Maker> makers_;
  std::map<std::vector<Term>, Bank> banks_;
  ByTerm<Term> simpler_;
};

}  // namespace ccs::prover::search
