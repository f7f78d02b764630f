// Labels as formulas write them.
#pragma once

#include <string>
#include <string_view>

namespace ccs::explorer {

/// The label as the toolkit prints it: no blanks but one after each comma.
std::string with_standard_spacing(std::string_view label);

/// Where the value that starts at `start` ends: at a comma or a closing bracket that is not its own.
std::size_t end_of_value(std::string_view text, std::size_t start);

/// Whether `label` is `pattern` with a value for each `_`. Precondition: both have standard spacing.
bool fits(std::string_view pattern, std::string_view label);

/// Whether the text is more than literals, names and brackets: it has an operator, a set, `_`, or a call of a
/// built-in function.
bool has_computation(std::string_view values);

/// Whether a formula means just this label by it, without quotes.
bool can_stand_bare(std::string_view label);

}  // namespace ccs::explorer
