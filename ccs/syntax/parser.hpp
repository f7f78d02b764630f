#pragma once

#include "ccs/syntax/tree.hpp"

namespace ccs::syntax {

/// Reads a file of definitions and resolves its names. The dialect is `ccs` or `cwb_nc`.
Tree parse_model(Source source, Dialect dialect);

/// Reads an agent expression in the model's scope, and makes it the tree's `start()`.
void parse_start(Tree& model, Source source, Dialect dialect);

}  // namespace ccs::syntax
