// The inside of a job's process.
#pragma once

#include <functional>
#include <string_view>

#include "cli/session.hpp"

namespace ccs::cli::workbench {

/// `{answer, messages}`. The request's files are written into the working directory, so that they are read
/// as any command reads them. `flags` are the defaults of the request's options.
boost::json::object answer_request(std::string_view request, const Arguments& flags,
                                   const std::function<void(std::size_t)>& on_progress = {});

/// Answers the request on standard input, with lines of progress before the answer.
int work(Session& session);

}  // namespace ccs::cli::workbench
