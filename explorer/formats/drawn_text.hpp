// Any text, made fit for a picture.
#pragma once

#include <string>
#include <string_view>

namespace ccs::explorer {

/// Valid UTF-8 without the characters that XML forbids. Of more than `longest` characters, the middle is left
/// out.
std::string drawable(std::string_view text, std::size_t longest);

/// Precondition: the text is `drawable`.
std::string xml_escaped(std::string_view text);

/// For a quoted DOT string, in which it stays text. Graphviz refuses a very long or wide one, so that is cut
/// and wrapped.
std::string dot_escaped(std::string_view text);

}  // namespace ccs::explorer
