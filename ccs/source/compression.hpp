// gzip and Zstandard, a block at a time.
#pragma once

#include <cstdint>
#include <functional>
#include <iosfwd>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include "ccs/error.hpp"

namespace ccs {

enum class Compression : std::uint8_t { none, gzip, zstd };

/// By a file's first bytes.
Compression compression_of_content(std::string_view start);
/// By `.gz` or `.zst`, in any letter case.
Compression compression_of_name(std::string_view name);
std::string_view without_compression_suffix(std::string_view name);

/// The CRC-32 of gzip.
std::uint32_t checksum_of(std::string_view bytes);

/// One direction of one library.
class Codec;

class Decompressor {
 public:
  /// Appends more of the file. False at its end.
  using Refill = std::function<bool(std::string&)>;

  /// `start` is what has been read of the file already.
  Decompressor(Compression compression, std::string file_name, std::string start, Refill refill);
  ~Decompressor();

  /// Returns less than `size` only at the end. For a damaged or cut file it throws an `Error` at the line
  /// that was reached, and the same again on every later call.
  std::size_t read(char* text, std::size_t size);

 private:
  [[noreturn]] void fail(std::string_view problem, std::string_view last_text);

  std::unique_ptr<Codec> codec_;
  Compression compression_;
  std::string file_name_;
  std::string block_;
  std::string_view unread_;
  Refill refill_;
  std::size_t bytes_before_block_ = 0;
  std::size_t line_ = 1;
  bool is_between_frames_ = false;
  std::optional<Error> failure_;
};

/// What `write` puts into its stream goes to `out` compressed. A failure of `out` is left in its state.
void write_compressed(Compression compression, std::ostream& out,
                      const std::function<void(std::ostream&)>& write);

}  // namespace ccs
