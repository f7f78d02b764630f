#pragma once

#include <iosfwd>
#include <string>
#include <string_view>

#include "ccs/limits.hpp"
#include "ccs/lts.hpp"
#include "explorer/formats/drawn_text.hpp"

namespace ccs::explorer {

/// Whether `write_svg` takes it.
bool can_be_drawn(const Lts& lts);

/// Runs Graphviz's `dot`. Throws `Error` if that is missing or fails, or with `advice` if it takes too long
/// and `limits` has no deadline. Throws `LimitReached`.
void render_svg(const std::string& dot, std::ostream& out, const Limits& limits = {},
                std::string_view advice = "write .dot instead");

/// As `write_svg`, but it throws `LimitReached`.
void write_svg_within(const Limits& limits, const Lts& lts, std::ostream& out, const Drawing& drawing);

}  // namespace ccs::explorer
