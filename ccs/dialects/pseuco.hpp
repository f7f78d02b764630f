// The CCS of pseuCo and of ccs++.
#pragma once

#include <memory>

#include "ccs/syntax/tree.hpp"

namespace ccs::dialects {

/// With a `target`, that expression is the tree's `start()`. The file adds to `alphabet`.
syntax::Tree read_pseuco(std::shared_ptr<const Source> file, std::shared_ptr<const Source> target = nullptr,
                         syntax::Alphabet alphabet = {});

/// A bare action goes by a port of its own, so that it meets nothing. This gives it its label back at the
/// start.
void show_bare_actions(syntax::Tree& tree);

}  // namespace ccs::dialects
