#pragma once

#include <variant>

#include "ccs/program.hpp"

namespace ccs::translate {

/// The type of the main expression, or a place in it, or in what it uses, that breaks the rules for streams.
std::variant<std::string, Error> check_streams(const Program& program);

}  // namespace ccs::translate
