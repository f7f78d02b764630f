// Core expressions and laws as a user would write them. Nothing else below the front end makes source text.
#pragma once

#include "translate/core/law.hpp"

namespace ccs::translate {

/// Precondition: it has no free variable.
std::string in_words(const core::Program& program, const core::Expr& expr);

/// `x : total list(int)`
std::string in_words(const core::Theory& theory, const core::Parameter& parameter);

/// A whole declaration, which can be added to the file. Without a name, only the claim and its conditions.
std::string in_words(const core::Theory& theory, const core::Statement& statement, const std::string& name);

/// A definition for each function that has a name, and function 0 as the main expression.
surface::Module module_of(core::Program program);

/// The law as a statement.
core::Statement statement_of(const core::Theory& theory, const core::Law& law);

}  // namespace ccs::translate
