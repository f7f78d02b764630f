// A pseuCo file as it is written. What `1`, `;` and `\{*}` become depends on the whole file.
#pragma once

#include <vector>

#include "ccs/syntax/resolve.hpp"

namespace ccs::dialects {

struct PseucoNode {
  enum class Kind : std::uint8_t {
    plain,  ///< `term` means what it does in the calculus
    bare_action,
    exit,
    sequence,  ///< of two parts
    all_but    ///< restricts every port but `term.values`
  };
  Kind kind = Kind::plain;
  /// Its parts are nodes. They stand before it.
  syntax::Term term{};
};

struct PseucoFile {
  std::vector<PseucoNode> nodes;
  /// Their terms are nodes. The main term is one too, and a target is the last and has no name.
  std::vector<syntax::Definition> definitions;
  syntax::Flaws flaws;
};

/// Both read the tree's last source, and put its expressions into the tree.
void parse_pseuco_file(syntax::Tree& tree, PseucoFile& file);
void parse_pseuco_target(syntax::Tree& tree, PseucoFile& file);

}  // namespace ccs::dialects
