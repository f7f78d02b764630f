#pragma once

#include <string>
#include <vector>

namespace ccs::bench {

using Words = std::vector<std::string>;

struct Measurement {
  double seconds = 0;
  double peak_megabytes = 0;
  bool timed_out = false;
  std::string output;  ///< standard output and standard error

  /// The number that the pattern's one group matches. Throws if there is none.
  [[nodiscard]] std::size_t count(const std::string& pattern) const;
};

/// The whole process, by the wall clock. Throws if its exit status is above `worst_status`.
Measurement run(const Words& command, unsigned most_seconds = 600, int worst_status = 0);

/// The median of five runs, or of three if they take seconds, or one run if it takes more than ten.
Measurement measure(const Words& command, unsigned most_seconds = 600, int worst_status = 0);

bool is_on_path(const std::string& program);

}  // namespace ccs::bench
