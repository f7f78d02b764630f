// mCRL2 reads no label that holds a quote or a line break, closes a bracket that is not open, or ends in `|`.
// Such a label is written with character references, as in `say(&quot;hi&quot;)`, and read back as it was.
// Every other label stands for itself.
#pragma once

#include <string>
#include <string_view>

namespace ccs::explorer {

std::string label_to_aut(std::string_view label);
std::string label_from_aut(std::string_view text);

}  // namespace ccs::explorer
