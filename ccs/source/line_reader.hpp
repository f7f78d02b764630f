#pragma once

#include <cstdio>
#include <filesystem>
#include <memory>
#include <string>
#include <string_view>

#include "ccs/error.hpp"

namespace ccs {

/// The one place where input files are opened. It serves a file whole, or by lines if it may be huge.
class LineReader {
 public:
  explicit LineReader(const std::filesystem::path& path);

  /// The line has no line break, and is valid until the next call.
  bool next(std::string_view& line) {
    const std::size_t end = std::string_view(buffer_).find('\n', position_);
    if (end == std::string_view::npos) return next_after_refill(line);
    line = {buffer_.data() + position_, end - position_};
    position_ = end + 1;
    ++line_number_;
    return true;
  }

  /// All that has not been read.
  std::string rest();

  [[nodiscard]] const std::string& name() const { return name_; }
  /// 0 if it is not known.
  [[nodiscard]] std::size_t file_size() const { return file_size_; }
  /// An error at `offset` within the last line.
  [[nodiscard]] Error error(std::string_view line, std::size_t offset, std::string message) const;

 private:
  bool next_after_refill(std::string_view& line);
  bool refill();

  std::string name_;
  std::unique_ptr<std::FILE, int (*)(std::FILE*)> file_;
  std::size_t file_size_ = 0;
  std::string buffer_;
  std::size_t position_ = 0;
  std::size_t line_number_ = 0;
};

inline std::string read_file(const std::filesystem::path& path) { return LineReader(path).rest(); }

}  // namespace ccs
