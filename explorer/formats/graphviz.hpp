#pragma once

#include <iosfwd>
#include <string>
#include <string_view>

namespace ccs::explorer {

/// The text for a quoted DOT string, in which it stays text.
std::string dot_escaped(std::string_view text);

/// Runs Graphviz's `dot`. Throws `Error` if that is missing or fails, or with `advice` if it takes too long.
void render_svg(const std::string& dot, std::ostream& out, std::string_view advice = "write .dot instead");

}  // namespace ccs::explorer
