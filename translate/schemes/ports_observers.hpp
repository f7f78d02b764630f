// The agents that look at a value of the `ports` scheme.
#pragma once

#include <set>

#include "translate/schemes/model_writer.hpp"
#include "translate/schemes/schemes.hpp"

namespace ccs::translate {

/// The values besides atoms that a program can make.
struct Shapes {
  std::set<std::uint32_t> constructors;
  bool functions = false;
};

/// A value or a pattern: `h : t`, `(a, b)` or `Node(a, b)`.
Text constructed(ModelWriter& out, std::uint32_t constructor, const std::vector<Text>& fields);

/// Defines `Main` and `Run`.
void write_observers(ModelWriter& out, const core::Program& program, const Shapes& shapes, Observer observer,
                     std::uint32_t most_aside);

}  // namespace ccs::translate
