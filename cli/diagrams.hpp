#pragma once

#include <string>

#include "cli/session.hpp"
#include "translate/pictures/diagram.hpp"

namespace ccs::cli {

std::string dot_of(const translate::Diagram& diagram);

/// As SVG or DOT, by the extension.
void write_diagram(Session& session, const std::string& path, const translate::Diagram& diagram);

}  // namespace ccs::cli
