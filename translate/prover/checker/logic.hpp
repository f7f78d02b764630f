// What proofs are made of. docs/proofs.md gives the rules, and why each is sound.
#pragma once

#include <optional>

#include "translate/prover/checker/typing.hpp"

namespace ccs::prover::checker {

class Solver;

/// A theory as terms and types. The search and the checker each have their own.
struct Logic {
  Logic(const core::Theory& source, Solver& integers)
      : theory(source),
        solver(integers),
        types(source),
        definitions(source.program, terms),
        typing(terms, types, definitions) {}

  const TypeNode& type_of(Term term) { return types[typing.of(term)]; }
  bool is_total(Term term) { return types.is_total(typing.of(term)); }
  bool is_integer(Term term) { return types.is_integer(typing.of(term)); }
  bool is_boolean(Term term) { return types.is_boolean(typing.of(term)); }
  bool is_flat(Term term) { return types.is_flat(typing.of(term)); }
  bool is_wild(Term term) { return types.is_wild(typing.of(term)); }
  /// No part of its value can be a function.
  bool is_first_order(Term term) {
    return !types.holds(typing.of(term), [](Shape shape) { return shape >= Shape::function; });
  }

  const core::Theory& theory;
  Solver& solver;
  Terms terms;
  Types types;
  Definitions definitions;
  Typing typing;
};

struct Equation {
  Term left = no_term;
  Term right = no_term;

  Term& side(bool is_right) { return is_right ? right : left; }
  [[nodiscard]] Term side(bool is_right) const { return is_right ? right : left; }
  auto operator<=>(const Equation&) const = default;
};

/// For all values of its variables that make the facts true, the claim is true.
struct Sequent {
  std::vector<Equation> facts{};
  Equation claim{};
  /// The left side may be less defined than the right, or choose among less.
  bool is_inclusion = false;

  /// Those of the claim first.
  [[nodiscard]] std::vector<Term> sides() const;
  /// In the order of `sides`.
  [[nodiscard]] std::vector<Term> variables(const Terms& terms) const;
  [[nodiscard]] Sequent mapped(const std::function<Term(Term)>& change) const;
  auto operator<=>(const Sequent&) const = default;
};

enum class Rule : std::uint8_t {
  // About values, where nothing chooses: see equational.hpp.
  simplify,
  split,
  force,
  unfold,
  congruence,
  extend,
  use,
  arithmetic,
  // About behaviour: see lockstep.hpp.
  same,
  evaluate,
  cases,
  demand,
  pair,
  call_both,
  share,
  choose,
  choose_both,
  pick,
  both_ways,
  mark,
  repeat,
  settle,
  absurd,
  purify
};

/// Where a step acts.
enum class Where : std::uint8_t { left, right, claim, everywhere, new_fact };

struct Step {
  Rule rule = Rule::simplify;
  std::vector<Term> terms{};
  Where where = Where::left;
  std::uint32_t number = 0;  ///< of a lemma, a mark or a branch
  bool is_reversed = false;
  Term measure = no_term;  ///< an integer that shrinks from a lemma to its use in its own proof
};

/// A proof lists the steps of its tree, each before those that prove what it leaves.
using Steps = std::vector<Step>;

/// Its variables are numbered from 0. Lemmas may use each other and themselves, if something shrinks.
struct Lemma {
  Sequent statement;
  Steps proof{};
};

struct Certificate {
  std::string law;
  std::vector<Lemma> lemmas{};
  Steps proof{};
};

}  // namespace ccs::prover::checker
