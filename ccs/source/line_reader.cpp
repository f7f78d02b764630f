#include "ccs/source/line_reader.hpp"

#include <cerrno>
#include <system_error>

#include "ccs/source/source.hpp"

namespace ccs {
namespace {

constexpr std::size_t block_size = std::size_t{1} << 18U;
constexpr std::string_view byte_order_mark = "\xEF\xBB\xBF";

Error unreadable(const std::string& name) {
  return Error("cannot read the file: " + std::generic_category().message(errno), {name});
}

}  // namespace

LineReader::LineReader(const std::filesystem::path& path)
    : name_(path.string()), file_(std::fopen(path.c_str(), "rb"), std::fclose) {
  if (!file_) throw unreadable(name_);
  std::error_code no_size;
  if (const auto size = std::filesystem::file_size(path, no_size); !no_size) file_size_ = size;
  refill();
  if (buffer_.starts_with(byte_order_mark)) position_ = byte_order_mark.size();
}

std::string LineReader::rest() {
  while (refill()) {
  }
  return std::move(buffer_);
}

Error LineReader::error(std::string_view line, std::size_t offset, std::string message) const {
  return Source(name_, std::string(line), line_number_).error(offset, std::move(message));
}

bool LineReader::next_after_refill(std::string_view& line) {
  for (std::size_t searched = buffer_.size() - position_; refill(); searched = buffer_.size()) {
    if (buffer_.find('\n', searched) != std::string::npos) return next(line);
  }
  if (buffer_.empty()) return false;
  buffer_ += '\n';
  return next(line);
}

bool LineReader::refill() {
  buffer_.erase(0, position_);
  position_ = 0;
  const std::size_t kept = buffer_.size();
  buffer_.resize(kept + block_size);
  buffer_.resize(kept + std::fread(buffer_.data() + kept, 1, block_size, file_.get()));
  if (std::ferror(file_.get()) != 0) throw unreadable(name_);
  return buffer_.size() > kept;
}

}  // namespace ccs
