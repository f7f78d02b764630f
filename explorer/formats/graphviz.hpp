#pragma once

#include <iosfwd>
#include <string>
#include <string_view>

#include "ccs/lts.hpp"

namespace ccs::explorer {

/// Whether `write_svg` takes it.
bool can_be_drawn(const Lts& lts);

/// The text for a quoted DOT string, in which it stays text.
std::string dot_escaped(std::string_view text);

/// Runs Graphviz's `dot`. Throws `Error` if that is missing or fails, or with `advice` if it takes too long.
void render_svg(const std::string& dot, std::ostream& out, std::string_view advice = "write .dot instead");

}  // namespace ccs::explorer
