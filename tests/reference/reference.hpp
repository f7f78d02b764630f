// Naive twins of the fast algorithms, each written from its definition. They share no code with the explorer.
#pragma once

#include <optional>
#include <set>
#include <string>

#include "ccs/explore.hpp"
#include "explorer/relations/workbench_orders.hpp"

namespace ccs::test::reference {

/// By the expansion theorem on terms, with printed terms as states. Past `most_states` the rest is
/// unexplored.
Lts transition_system(const Agent& agent, StateId most_states);

bool equivalent(const Lts& left, const Lts& right, Relation relation);
bool refines(const Lts& implementation, const Lts& specification, Relation relation);
bool is_below(const Lts& left, const Lts& right, explorer::WorkbenchOrder order,
              const std::string& undefined);

/// For `strong`, `div_branching`, `branching`, `div_weak` and `weak`.
std::size_t class_count(const Lts& lts, Relation relation);

/// The fewest rounds of the game that tell the two apart, for `strong`, `weak`, `sim` and `weak_sim`.
std::size_t rounds_to_separate(const Lts& left, const Lts& right, Relation relation);

/// The length of a shortest trace at whose end a trace or failures refinement is violated.
std::optional<std::size_t> shortest_violation(const Lts& implementation, const Lts& specification,
                                              Relation relation);

/// By iterating each fixed point from scratch. The formula binds its variables with `mu` and `nu`.
bool satisfies(const Lts& lts, const std::string& formula);

}  // namespace ccs::test::reference
