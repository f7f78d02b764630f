#pragma once

#include <vector>

#include "ccs/syntax/tree.hpp"

namespace ccs::semantics {

/// A variable or a port's name. The two may be spelt alike and are still different names.
using Name = std::uint32_t;
inline Name variable_name(syntax::Symbol symbol) { return symbol * 2 + 1; }
inline Name port_name(syntax::Symbol symbol) { return symbol * 2; }
inline bool is_variable(Name name) { return name % 2 == 1; }
inline syntax::Symbol symbol_of(Name name) { return name / 2; }

/// What each term needs from its surroundings, through every agent that it may call or run.
///
/// A port that no restriction or renaming in the model mentions means the same everywhere, and is left out.
class FreeNames {
 public:
  explicit FreeNames(const syntax::Tree& tree);

  /// In increasing order.
  [[nodiscard]] const std::vector<Name>& of(syntax::TermId term) const { return terms_[term]; }
  [[nodiscard]] bool can_be_rebound(syntax::Symbol port) const { return rebound_[port]; }

 private:
  void find_rebound_ports();
  [[nodiscard]] std::vector<std::vector<std::uint32_t>> find_users() const;
  bool update(std::uint32_t definition);
  [[nodiscard]] std::vector<Name> compute(const syntax::Term& term) const;

  const syntax::Tree& tree_;
  std::vector<bool> rebound_;
  std::vector<std::vector<Name>> terms_;
  std::size_t total_ = 0;  ///< of the names in `terms_`
  std::vector<syntax::Symbol> behaviours_;
  /// The free ports of each definition, and last those of all behaviours together.
  std::vector<std::vector<Name>> ports_;
};

}  // namespace ccs::semantics
