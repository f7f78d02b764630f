// A trace on one line. Whatever the one function prints, the other reads back.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace ccs {

/// May follow a printed trace.
inline constexpr std::string_view silent_steps_left_out = "(silent steps left out)";

/// Labels with blanks between them, in quotes where they need that; or `(empty)`.
std::string trace_text(const std::vector<std::string>& trace);

/// Also takes commas between the labels, and a JSON list. Throws `Error`.
std::vector<std::string> read_trace(std::string_view text);

}  // namespace ccs
