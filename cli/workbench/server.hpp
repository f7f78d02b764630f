// The routes of the workbench, and the checks that every request passes first.
#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <string>
#include <vector>

namespace ccs::cli::workbench {

inline constexpr std::size_t largest_request = std::size_t{8} << 20U;

struct ServerSettings {
  std::optional<unsigned> port;
  /// The command line's shared flags, which every job gets.
  std::vector<std::string> job_flags;
  /// The answer to `GET /api/files`.
  std::function<std::string()> list_files;
  std::function<void(unsigned port)> on_listening;
  /// Asked from several threads.
  std::function<bool()> should_stop;
};

/// The browser keeps saved work by port, so the default stays the same from run to run.
inline constexpr unsigned default_port = 1982;

/// Serves on the loopback address until it should stop. Throws `Error` if the port is taken; if that is only
/// the default, it takes another.
void serve(const ServerSettings& settings);

}  // namespace ccs::cli::workbench
