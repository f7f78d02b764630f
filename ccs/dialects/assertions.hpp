// `assert`, the stored check of this toolkit's own models.
#pragma once

#include "ccs/dialects/script.hpp"
#include "ccs/source/scanner.hpp"

namespace ccs::dialects {

/// Reads from after the word up to the `;`. A file with a malformed one loads, as it does with any unknown
/// command, so that is a check with a `flaw`. Only a forgotten `;` is thrown.
Check read_assertion(const syntax::Tree& tree, Scanner& scanner, syntax::Place place);

}  // namespace ccs::dialects
