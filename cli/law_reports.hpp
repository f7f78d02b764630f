// The answers to laws and to comparisons of programs, in words and in JSON.
#pragma once

#include <boost/json/object.hpp>
#include <sstream>

#include "ccs/prove.hpp"
#include "cli/session.hpp"

namespace ccs::cli {

/// From `--law`, `--inputs` and `--method`.
LawRequest law_request(const Session& session);

/// Collects what a request proves, for the file that `--witness` names, if it names one.
class ProofFile {
 public:
  ProofFile(Session& session, LawRequest& request);
  void write();

 private:
  Session& session_;
  std::ostringstream text_;
};

struct LawReport {
  std::string heading;  ///< "yes, under weak, for ..."
  std::vector<std::string> details{};
  boost::json::object fields{};
};

/// Warns of a "yes" that says nothing.
LawReport report_law(Session& session, const LawResult& result);

/// Says it under the law's name, each line after `margin`, and returns its fields.
boost::json::object say_law(Session& session, const LawResult& result, std::string_view margin = "");

/// The limit that left one of them unknown, if one did.
Limit limit_of(const std::vector<LawResult>& results);

/// The comparison, with its proviso as its reason. Warns of a "yes" that says nothing.
Comparison in_words(Session& session, const ProgramComparison& found);

}  // namespace ccs::cli
