#pragma once

#include "translate/prover/checker/logic.hpp"

namespace ccs::prover::search {

using namespace checker;

/// A term for each variable of a pattern, by number, or `no_term`.
using Binding = std::vector<Term>;

/// Extends the binding so that the pattern becomes the term, labels aside. After a failure it is of no use.
bool match_exactly(const Terms& terms, Term pattern, Term term, Binding& binding);
/// The same, but a sum also matches one that is equal to it, and may be solved for a variable.
bool match(Logic& logic, Term pattern, Term term, Binding& binding);

/// What rewriting with lemmas makes smaller. A call weighs as much as all within it, so calls side by side
/// are lighter than nested ones.
std::size_t weight_of(const Terms& terms, Term term);
/// By weight, and among equals by an order that nests to the right.
bool is_simpler(const Terms& terms, Term term, Term other);

bool has_call(const Terms& terms, Term term);
/// The calls within the terms that no other call holds.
std::vector<Term> outer_calls(const Terms& terms, std::span<const Term> roots);

}  // namespace ccs::prover::search
