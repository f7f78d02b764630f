// What it means for `ccs-mpi` to give the same answer as `ccs`.
#pragma once

#include <boost/json.hpp>

#include "tests/cluster/job.hpp"

namespace ccs::test {

class InSandbox : public ::testing::Test {
  Sandbox sandbox_;
};

/// Asks `ccs` and then each launcher, with `--json`, and returns the last answer, or `{}` after an error.
///
/// Against `ccs`, only the numbers of states and the choice among equally short runs may differ. Among the
/// launchers, not a byte may, however many threads they have.
class Agreement {
 public:
  enum class From : std::uint8_t { the_first_state, the_usual_size };

  explicit Agreement(From from,
                     std::vector<Launcher> launchers = {on_ranks(1), on_ranks(2), on_ranks(3), on_ranks(5)})
      : from_(from), launchers_(std::move(launchers)) {}

  /// With `file`, the command also writes a system there.
  boost::json::object on(const std::string& line, const std::string& file = "") const;

  /// The trace must also lead to a deadlock of `system`.
  void on_deadlocks(const std::string& target, const Lts& system) const;
  /// For `equiv` and `refines`. The formula must also tell the two apart.
  void on_comparison(const std::string& command, const std::string& left, const std::string& right,
                     const std::string& relation) const;

 private:
  From from_;
  std::vector<Launcher> launchers_;
};

/// The files hold one system, but for the numbers of its states.
void expect_same_system(const std::string& file, const std::string& expected_file);

/// A model of the project's, quoted for a command line.
std::string shipped(const std::string& target);

}  // namespace ccs::test
