#pragma once

#include <filesystem>

namespace ccs {

/// A file that takes another's place whole or not at all. Where the file system allows, it has no name until
/// then, so that not even a killed process leaves it behind.
class DraftFile {
 public:
  static constexpr std::string_view extension = ".part";

  explicit DraftFile(std::filesystem::path destination);
  ~DraftFile();
  DraftFile(const DraftFile&) = delete;
  DraftFile& operator=(const DraftFile&) = delete;

  /// What to open for writing.
  [[nodiscard]] const std::filesystem::path& path() const { return path_; }
  /// What a process that is ending at once should remove.
  [[nodiscard]] const std::filesystem::path& name() const { return name_; }

  /// Waits until what was written is on the disk.
  [[nodiscard]] std::error_code sync() const;
  [[nodiscard]] std::error_code publish() const;

 private:
  std::filesystem::path destination_;
  std::filesystem::path name_;
  std::filesystem::path path_;
  int nameless_ = -1;
};

}  // namespace ccs
