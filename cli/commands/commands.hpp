// The subcommands. Each returns its exit status, and throws `Error` for bad input.
#pragma once

#include "cli/session.hpp"

namespace ccs::cli {

int serve_command(Session& session);
int translate_command(Session& session);
int run_command(Session& session);
int draw_command(Session& session);
int typecheck_command(Session& session);
int netlist_command(Session& session);
int expand_command(Session& session);
int explore_command(Session& session);
int equiv_command(Session& session);
int refines_command(Session& session);
int witness_command(Session& session);
int check_command(Session& session);
int verify_command(Session& session);
int transform_command(Session& session);
int step_command(Session& session);

}  // namespace ccs::cli
