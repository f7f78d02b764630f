#pragma once

#include <cstdio>
#include <filesystem>
#include <memory>
#include <string>

#include "ccs/error.hpp"
#include "ccs/limits.hpp"

namespace ccs {

class Decompressor;

/// The one place where input files are opened; `-` is standard input. It serves a file whole, or some lines
/// at a time if it may be huge. gzip, Zstandard, UTF-16 and UTF-32 are decoded here, and all else is left to
/// `tidy_text`.
class LineReader {
 public:
  explicit LineReader(const std::filesystem::path& path);
  ~LineReader();
  LineReader(const LineReader&) = delete;
  LineReader& operator=(const LineReader&) = delete;

  /// Replaces `lines` with whole lines, which end in a line break. False at the end of the file.
  bool next(std::string& lines);
  /// All that has not been read.
  std::string rest();

  [[nodiscard]] const std::string& name() const { return name_; }
  /// 0 if it is not known. For a compressed file it is a generous guess.
  [[nodiscard]] std::size_t text_size() const { return text_size_; }

  /// Damage to a compressed file may garble its text long before a checksum shows it. This reads on, and
  /// throws if it does.
  void rule_out_damage(const Limits& limits);

 private:
  bool append_block(std::string& text);
  bool append_stored_block(std::string& bytes);

  std::string name_;
  std::unique_ptr<std::FILE, int (*)(std::FILE*)> file_;
  std::unique_ptr<Decompressor> decompressor_;
  std::size_t text_size_ = 0;
  std::string unread_;
};

/// For the rest of the process. A text that came from somebody else can then name no file of the user's.
void read_only_from_working_folder();

/// What errors call the file.
inline std::string name_of(const std::filesystem::path& path) {
  return path == "-" ? "<stdin>" : path.string();
}

inline std::string read_file(const std::filesystem::path& path) { return LineReader(path).rest(); }

}  // namespace ccs
