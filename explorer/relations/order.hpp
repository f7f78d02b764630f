// The relations, and which imply which.
#pragma once

#include <array>
#include <string_view>

#include "ccs/explore.hpp"

namespace ccs::explorer {

inline constexpr std::array<Relation, 15> all_relations{
    Relation::strong,    Relation::div_branching, Relation::branching, Relation::congruence,
    Relation::weak,      Relation::coupled_sim,   Relation::sim,       Relation::weak_sim,
    Relation::failures,  Relation::failures_div,  Relation::trace,     Relation::weak_trace,
    Relation::ready_sim, Relation::div_weak,      Relation::div_pre};

inline bool is_bisimilarity(Relation relation) {
  return relation <= Relation::weak || relation == Relation::div_weak;
}
/// Whether it compares runs, rather than states.
inline bool is_linear(Relation relation) {
  return relation >= Relation::failures && relation <= Relation::weak_trace;
}

/// "a, b and c", or with another last `joint`: the names of the relations that `is_wanted`.
std::string relation_names(bool (*is_wanted)(Relation), std::string_view joint);

/// Whether systems that `finer` relates are always related by `coarser`. Every relation implies itself.
bool implies(Relation finer, Relation coarser);

/// What `strong`, `sim` and `trace` become where silent steps are skipped. Throws `Error` for `ready_sim`.
Relation weak_form(Relation relation);

/// A table of verdicts in one plain sentence. `same` is "same results" or "same traces".
std::string summarise(const std::vector<std::pair<Relation, Verdict>>& verdicts, const std::string& same);

}  // namespace ccs::explorer
