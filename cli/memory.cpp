#include "cli/memory.hpp"

#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <fstream>
#include <string>

namespace ccs::cli {

/// A table that doubles needs room beyond what is in use, so the default leaves a third spare.
std::size_t default_max_memory() {
  auto available =
      static_cast<std::size_t>(sysconf(_SC_PHYS_PAGES)) * static_cast<std::size_t>(sysconf(_SC_PAGESIZE));
  // A control group is bound by each of those above it. The lines are `0::/path`, or `N:memory:/path`.
  std::ifstream groups("/proc/self/cgroup");
  for (std::string line; std::getline(groups, line);) {
    const bool is_unified = line.starts_with("0::");
    if (!is_unified && line.find(":memory:") == std::string::npos) continue;
    for (std::string path = line.substr(line.rfind(':') + 1) + "/"; !path.empty();
         path.resize(path.substr(0, path.size() - 1).rfind('/') + 1)) {
      const std::string file = is_unified ? "/sys/fs/cgroup" + path + "memory.max"
                                          : "/sys/fs/cgroup/memory" + path + "memory.limit_in_bytes";
      if (std::size_t allowed = 0; std::ifstream(file) >> allowed) available = std::min(available, allowed);
    }
  }
  for (const auto resource : {RLIMIT_DATA, RLIMIT_AS}) {
    if (rlimit bound{}; getrlimit(resource, &bound) == 0)
      available = std::min<std::size_t>(available, bound.rlim_cur);
  }
  return available / 3 * 2;
}

}  // namespace ccs::cli
