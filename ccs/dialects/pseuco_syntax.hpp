// A pseuCo file as it is written. What `1`, `;` and `\{*}` become depends on the whole file.
#pragma once

#include <vector>

#include "ccs/syntax/resolve.hpp"

namespace ccs::dialects {

struct PseucoNode {
  enum class Kind : std::uint8_t {
    plain,  ///< `term` means what it does in the calculus
    bare_action,
    match,     ///< an input whose one binder has the only value that it takes as both ends of its range
    exit,      ///< `1`, or with a part `e.P`
    open,      ///< after a prefix that has no continuation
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
  std::set<std::string, std::less<>> agents;  ///< all that the file defines
  std::map<std::string, syntax::Binder, std::less<>> ranges;
};

/// Both read the tree's last source, and put its expressions into the tree.
void parse_pseuco_file(syntax::Tree& tree, PseucoFile& file);
void parse_pseuco_target(syntax::Tree& tree, PseucoFile& file);

}  // namespace ccs::dialects
