#pragma once

#include <string>

#include "translate/pictures/diagram.hpp"

namespace ccs::cli {

std::string dot_of(const translate::Diagram& diagram);

/// As SVG or DOT, by the extension.
void write_diagram(const std::string& path, const translate::Diagram& diagram);

}  // namespace ccs::cli
