// How the tests and the benchmark start ranks.
#pragma once

#include <string>
#include <vector>

namespace ccs::test {

/// For any user, and any number of cores. It adds no banner to a status other than 0.
inline std::vector<std::string> mpirun(unsigned ranks, unsigned grace_seconds) {
  // clang-format off
  return {"mpirun", "-n", std::to_string(ranks), "--allow-run-as-root", "--oversubscribe", "--bind-to", "none", "--quiet",
          "--mca", "odls_base_sigkill_timeout", std::to_string(grace_seconds),
          "--mca", "pml", "ob1"};
  // clang-format on
}

/// It keeps to shared memory and loopback, even inside a Slurm job.
inline std::vector<std::string> mpirun_on_this_machine(unsigned ranks, unsigned grace_seconds = 0) {
  std::vector<std::string> words = mpirun(ranks, grace_seconds);
  // clang-format off
  words.insert(words.end(), {"--mca", "plm", "isolated",
                             "--mca", "ras", "^slurm,gridengine",
                             "--mca", "btl", "self,vader",
                             "--mca", "oob_tcp_if_include", "lo"});
  // clang-format on
  return words;
}

}  // namespace ccs::test
