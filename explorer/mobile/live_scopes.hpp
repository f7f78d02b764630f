#pragma once

#include <vector>

#include "explorer/mobile/survey.hpp"

namespace ccs::explorer {

/// The relabellings around the living agents, simplified so that recursion through them stays finite:
/// nested ones with nothing between them are composed, and pairs that cannot apply are dropped.
class LiveScopes {
 public:
  void find(const Configuration& state, const Survey& survey);

  /// The simplified scope of an agent whose scope in the configuration is `original`.
  [[nodiscard]] ScopeId replacement(ScopeId original) const { return replacement_[original]; }
  [[nodiscard]] const std::vector<Scope>& scopes() const { return scopes_; }

 private:
  std::vector<Scope> scopes_;
  std::vector<ScopeId> replacement_;
};

}  // namespace ccs::explorer
