#pragma once

#include <string>
#include <vector>

#include "cli/session.hpp"

namespace ccs::cli {

/// The answer to one law or stored check.
struct CheckReport {
  Verdict verdict;
  Limit limit;
  boost::json::object fields;
};

/// Says each answer as it is found, in the file's order. Each comes with its key: its name, or its number.
std::vector<std::pair<std::string, CheckReport>> run_stored_checks(Session& session, const Model& model);

}  // namespace ccs::cli
