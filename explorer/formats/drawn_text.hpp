// Any text, made fit for a picture.
#pragma once

#include <string>
#include <string_view>

#include "ccs/source/excerpts.hpp"

namespace ccs::explorer {

/// Precondition: the text has been `shortened`.
std::string xml_escaped(std::string_view text);

/// For a quoted DOT string, in which it stays text. Graphviz refuses a very long or wide one, so that is cut
/// and wrapped.
std::string dot_escaped(std::string_view text);

}  // namespace ccs::explorer
