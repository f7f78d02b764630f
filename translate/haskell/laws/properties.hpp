#pragma once

#include "translate/haskell/laws/law_writer.hpp"

namespace ccs::translate::haskell {

/// Whether it is a rule, a property or a specification. If it has an error, whether it looks like one.
bool states_a_law(Session& session, Binding& definition);

/// Precondition: `states_a_law`.
void write_law(Session& session, Reading& reading, Binding& definition);

/// Those of the module, or only the `wanted` ones and its rules. Rules of one name get primes.
std::vector<Binding*> laws_of(Session& session, const Module& module, const std::vector<std::string>* wanted);

/// The names of the parameters in a function's rules.
std::vector<std::string> parameter_names(const Node& function);

}  // namespace ccs::translate::haskell
