#pragma once

#include <iosfwd>

#include "ccs/explore.hpp"

namespace ccs::explorer {

struct Explored {
  Exploration found;
  /// Set if the system is complete. It takes the silent label, and throws `LimitReached`.
  std::function<void(std::ostream&, const std::string&)> write_aut{};
};

/// As `explore`, but a system that lies on a cluster stays there, since it may fit no one rank.
Explored explore_for_aut(const Target& target, const Request& request, const Options& options);

}  // namespace ccs::explorer
