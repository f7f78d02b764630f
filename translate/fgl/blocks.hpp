// Textual FGL as it is written: Keller, "Semantics and applications of function graphs", section 4.3.
#pragma once

#include "translate/surface/syntax.hpp"

namespace ccs::translate::fgl {

struct Name {
  std::string text;
  Place place;
};

/// Its expressions are literals, names, calls, conditionals, and `binary` with an operator's symbol.
struct Block {
  Name name;
  std::vector<Name> parameters{};
  std::vector<Name> imports{};
  std::vector<std::pair<Name, surface::Expr>> abbreviations{};
  surface::Expr result{};
  std::vector<Block> inner{};
};

/// Both check the syntax only.
std::vector<Block> parse_blocks(const Source& source);
surface::Expr parse_expression(const Source& source);

std::string lower_case(std::string_view word);

}  // namespace ccs::translate::fgl
