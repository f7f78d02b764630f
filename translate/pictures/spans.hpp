// Where an expression or a term starts and ends in its text. The parsers keep only one place for each.
#pragma once

#include <map>

#include "ccs/syntax/tree.hpp"
#include "translate/jobs/links.hpp"
#include "translate/surface/syntax.hpp"

namespace ccs::translate {

/// Of the module's own file, by the offset of a place: the widest expression or definition that has it.
std::map<std::size_t, Span> expression_spans(const surface::Module& module);

/// By term. Precondition: the tree was read from the printer's text. A term that is not there is empty.
std::vector<Span> term_spans(const syntax::Tree& tree);

}  // namespace ccs::translate
