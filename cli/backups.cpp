#include "cli/backups.hpp"

#include <fmt/format.h>

#include <charconv>

#include "ccs/error.hpp"

namespace ccs::cli {

namespace fs = std::filesystem;

namespace {

std::uint64_t highest_number(const fs::path& file) {
  const std::string start = file.filename().string() + ".~";
  std::uint64_t highest = 0;
  std::error_code unreadable;
  for (const fs::directory_entry& entry : fs::directory_iterator(file.parent_path(), unreadable)) {
    const std::string name = entry.path().filename().string();
    if (!name.starts_with(start) || !name.ends_with('~')) continue;
    std::uint32_t number = 0;
    if (std::from_chars(name.data() + start.size(), name.data() + name.size(), number).ptr == &name.back())
      highest = std::max<std::uint64_t>(highest, number);
  }
  return highest;
}

}  // namespace

bool is_same_file(const std::string& input, const fs::path& other) {
  std::error_code missing;
  return fs::equivalent(input == "-" ? "/dev/stdin" : input, other, missing);
}

fs::path back_up(const fs::path& file) {
  for (std::uint64_t number = highest_number(file) + 1;; ++number) {
    fs::path backup = fmt::format("{}.~{}~", file.string(), number);
    std::error_code problem;
    // A link is whole at once. But through another link, the file could later be changed in place.
    const bool can_link = fs::hard_link_count(file, problem) == 1;
    if (can_link) fs::create_hard_link(file, backup, problem);
    if (!can_link || (problem && problem != std::errc::file_exists)) fs::copy_file(file, backup, problem);
    if (!problem) return backup;
    if (problem == std::errc::file_exists) continue;
    const std::string why = problem.message();
    fs::remove(backup, problem);
    throw Error("this is an input too, and it stays as it is since no backup could be made: " + why,
                {file.string()});
  }
}

}  // namespace ccs::cli
