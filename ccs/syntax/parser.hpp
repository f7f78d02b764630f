#pragma once

#include "ccs/syntax/tree.hpp"

namespace ccs::syntax {

/// Reads a file, and those that it reads in, and resolves the names. The dialect is `ccs`, `cwb_nc`, or
/// `caal` for the text of a project. A name that is defined again has its last meaning.
Tree parse_model(Source source, Dialect dialect);

/// The same file as it stands after that many declarations, with the quotients that are known by now.
Tree parse_again(const Tree& model, std::size_t position);

/// Gives a constant the value of that expression. Precondition: the model has the constant.
void override_constant(Tree& model, const std::string& name, Source value);

/// Reads an agent expression in the model's scope, and makes it the tree's `start()`.
void parse_start(Tree& model, Source source, Dialect dialect);

}  // namespace ccs::syntax
