// Makes a lemma of a stuck goal, as Boyer and Moore, "A computational logic", do: it drops what is beside the
// point, and puts variables for subterms. Each such change stays only if the result passes the tests.
#pragma once

#include "translate/prover/proof/matching.hpp"
#include "translate/prover/proof/tester.hpp"

namespace ccs::prover::search {

/// A statement with its variables numbered in order, and their values in the goal that it came from.
struct Conjecture {
  Sequent statement;
  Binding values;
};

/// The most general first, and last the goal itself without the facts that it does not need.
std::vector<Conjecture> generalisations_of(Logic& logic, Tester& tester, const Sequent& goal);

/// `values` gives the value of each variable that has one other than itself.
Conjecture renumbered(Logic& logic, const Sequent& sequent, const Binding& values = {});

}  // namespace ccs::prover::search
