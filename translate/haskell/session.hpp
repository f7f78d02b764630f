#pragma once

#include "translate/haskell/front_end.hpp"
#include "translate/haskell/typing/checker.hpp"

namespace ccs::translate::haskell {

/// The trees and types of one question.
struct Session {
  Session() = default;
  Session(const Session&) = delete;
  Session& operator=(const Session&) = delete;

  /// Precondition: nothing has been checked yet.
  Module& load(const Project& project);
  /// A new definition without a name, which is not checked yet.
  Binding& target(const Project& project, Module& module);

  World world;
  Checker checker{world};
};

}  // namespace ccs::translate::haskell
