// The checker: it replays a certificate by the rules of this folder, and knows nothing of how it was found.
#pragma once

#include <boost/json/value.hpp>
#include <optional>
#include <string>

#include "ccs/explore.hpp"
#include "ccs/limits.hpp"
#include "translate/core/law.hpp"

namespace ccs::prover {

namespace checker {
class Solver;
}

/// A law of a theory, read under a mark and a relation.
struct Goal {
  std::size_t law = 0;
  Inputs mark = Inputs::any;  ///< instead of the law's own
  Relation relation = Relation::weak;

  bool operator==(const Goal&) const = default;
};

/// Nothing if the certificate proves the goal, or else why it does not. Throws `LimitReached`.
std::optional<std::string> check(const translate::core::Theory& theory, const Goal& goal,
                                 const boost::json::value& certificate, const Limits& limits = {});
/// The same, with a solver that may have been started already.
std::optional<std::string> check(const translate::core::Theory& theory, const Goal& goal,
                                 const boost::json::value& certificate, const Limits& limits,
                                 checker::Solver& solver);

}  // namespace ccs::prover
