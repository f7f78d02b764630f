#pragma once

#include <cstdio>
#include <filesystem>
#include <memory>
#include <string>

#include "ccs/error.hpp"

namespace ccs {

/// The one place where input files are opened; `-` is standard input. It serves a file whole, or some lines
/// at a time if it may be huge. UTF-16 and UTF-32 are decoded here, and all else is left to `tidy_text`.
class LineReader {
 public:
  explicit LineReader(const std::filesystem::path& path);

  /// Replaces `lines` with whole lines, which end in a line break. False at the end of the file.
  bool next(std::string& lines);
  /// All that has not been read.
  std::string rest();

  [[nodiscard]] const std::string& name() const { return name_; }
  /// 0 if it is not known.
  [[nodiscard]] std::size_t file_size() const { return file_size_; }

 private:
  bool append_block(std::string& text);

  std::string name_;
  std::unique_ptr<std::FILE, int (*)(std::FILE*)> file_;
  std::size_t file_size_ = 0;
  std::string unread_;
};

/// What errors call the file.
inline std::string name_of(const std::filesystem::path& path) {
  return path == "-" ? "<stdin>" : path.string();
}

inline std::string read_file(const std::filesystem::path& path) { return LineReader(path).rest(); }

}  // namespace ccs
