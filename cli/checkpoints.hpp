#pragma once

#include "cli/session.hpp"

namespace ccs::cli {

/// Under `--checkpoint`, once the targets have been read. `names` are those of their agents or expressions.
void open_checkpoints(Session& session, const std::vector<std::string>& names);

}  // namespace ccs::cli
