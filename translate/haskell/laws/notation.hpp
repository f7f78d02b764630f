#pragma once

#include "translate/haskell/lowering/lowering.hpp"
#include "translate/haskell/session.hpp"

namespace ccs::translate::haskell {

/// Writes values and lemmas in Haskell or Curry.
class Notation {
 public:
  explicit Notation(std::shared_ptr<Session> session) : session_(std::move(session)) {}

  /// Precondition: the value is closed, and has that type.
  [[nodiscard]] std::string show(const core::Program& program, const core::Expr& value, Type* type) const;

  /// As `in_words`: a property, or a rule where the inputs may be partial.
  [[nodiscard]] std::string show(const core::Program& program, const core::Statement& statement,
                                 const std::string& name) const;

  /// What the core's constructors and functions stand for, by their names.
  std::map<std::string, Binding*> constructors;
  std::map<std::string, Lowering::Origin> functions;

 private:
  std::shared_ptr<Session> session_;
};

}  // namespace ccs::translate::haskell
