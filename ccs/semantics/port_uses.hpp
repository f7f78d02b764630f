// Which prefixes an agent may come to take, and on which port each then acts. Nothing is run: tests may go
// either way, and a port that is received may be any. So what is not listed cannot happen, however large the
// system.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "ccs/action.hpp"
#include "ccs/syntax/tree.hpp"

namespace ccs::semantics {

struct PortUse {
  syntax::Symbol port = syntax::none;         ///< `none` if it may be any
  syntax::TermId restriction = syntax::none;  ///< `none` for a public port
  bool sends = false;
  std::size_t width = 0;
  syntax::TermId prefix = 0;
  /// The arm of the innermost composition around it, with the calls that led there.
  std::uint32_t component = 0;
};

/// Of the tree's start. Nothing if that takes too much work.
std::optional<std::vector<PortUse>> find_port_uses(const syntax::Tree& tree);

/// False only if no transition has the action.
bool may_show(const syntax::Tree& tree, const std::vector<PortUse>& uses, const Action& action);

/// Warnings, as whole reports, about sends and receives that would meet but for their numbers of values.
std::vector<std::string> width_slips(const syntax::Tree& tree);

}  // namespace ccs::semantics
