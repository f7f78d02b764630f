// The types at which a law with class constraints is tried, once it has failed for all instances.
#pragma once

#include "translate/haskell/session.hpp"

namespace ccs::translate::haskell {

inline constexpr std::size_t most_lawful_cases = 3;

/// A `Foldable` is a list in any case. From case 1 on, each other variable too is a type with the instances
/// that it needs: one of the library's, starting with `Int`, or else one for which the user wrote an
/// instance. Throws if there is none.
Substitution lawful_types(Session& session, const std::vector<Type*>& variables,
                          const std::vector<Constraint>& context, std::size_t number);

/// What a law that holds at `Int`, for total inputs, needs of any other type that has these methods. Nothing
/// unless they only compare. A counterexample meets countably many values, so `Int` has a copy of it.
std::optional<std::vector<std::string>> laws_of_comparisons(
    const std::vector<std::pair<const Binding*, std::string>>& methods, bool takes_functions);

}  // namespace ccs::translate::haskell
