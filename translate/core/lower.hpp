#pragma once

#include <optional>

#include "translate/core/core.hpp"

namespace ccs::translate::core {

/// What a law's parameter stands for in one instance.
struct Argument {
  surface::LawParameter parameter;
  /// It may use only what is built in. A stream without one is an input of the program.
  std::optional<surface::Expr> value{};
};

struct Entry {
  const surface::Expr& main;
  std::vector<Argument> arguments{};
  /// Unless 0, the program is `take(prefix, main)`.
  std::int64_t prefix = 0;
};

/// Throws `Error` if the module has none.
const surface::Expr& main_of(const surface::Module& module);

/// Throws a located `Error` for an unbound name, or a known function with the wrong number of arguments.
Program lower(const surface::Module& module, const Entry& entry);

/// The same checks on every declaration, used or not.
void check_names(const surface::Module& module);

}  // namespace ccs::translate::core
