#pragma once

#include "translate/haskell/session.hpp"

namespace ccs::translate::haskell {

/// Writes the values of a counterexample in Haskell.
class Notation {
 public:
  explicit Notation(std::shared_ptr<Session> session) : session_(std::move(session)) {}

  /// Precondition: the value is closed, and has that type.
  [[nodiscard]] std::string show(const core::Program& program, const core::Expr& value, Type* type) const;

  /// What the core's constructors stand for.
  std::map<std::uint32_t, Binding*> constructors;

 private:
  std::shared_ptr<Session> session_;
};

}  // namespace ccs::translate::haskell
