#pragma once

#include "ccs/program.hpp"

namespace ccs::translate {

/// In bytes, with `end` just past the last.
struct Span {
  std::size_t begin = 0;
  std::size_t end = 0;
};

struct Link {
  Span expression;
  Span agent;
};

/// Between the program's own file and `translation`, which is the text of its translation by that scheme.
std::vector<Link> links_of(const Program& program, Scheme scheme, const std::string& translation);

}  // namespace ccs::translate
