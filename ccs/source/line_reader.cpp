#include "ccs/source/line_reader.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <atomic>
#include <cerrno>
#include <fstream>
#include <iostream>
#include <map>
#include <mutex>
#include <system_error>
#include <utility>

#include "ccs/source/compression.hpp"
#include "ccs/source/encoding.hpp"
#include "ccs/support/budget.hpp"

namespace ccs {
namespace {

constexpr std::size_t block_size = std::size_t{1} << 18U;
/// For a text that is held whole, and for one line of any other.
constexpr std::size_t largest_text = std::size_t{1} << 28U;

Error unreadable(const std::string& name) {
  return Error("cannot read the file: " + std::generic_category().message(errno), {name});
}

Error too_large(const std::string& name, std::string_view what) {
  return Error(
      fmt::format("{} is larger than {} MB, which is the most that is read", what, largest_text >> 20U),
      {name});
}

/// A pipe can be read only once, but a command may look at its start first or name it twice. So it is kept.
std::FILE* open_pipe(const std::filesystem::path& path) {
  static std::mutex mutex;
  static std::map<std::filesystem::path, std::string> pipes;
  const std::scoped_lock lock(mutex);
  const auto [entry, added] = pipes.try_emplace(path);
  std::string& text = entry->second;
  if (added) {
    const auto most = static_cast<std::size_t>(sysconf(_SC_PHYS_PAGES) * sysconf(_SC_PAGESIZE)) / 8;
    std::ifstream named;
    if (path != "-") named.open(path, std::ios::binary);
    std::istream& in = path == "-" ? std::cin : named;
    for (std::string block(block_size, '\0'); in;) {
      text.append(block.data(), static_cast<std::size_t>(in.read(block.data(), block_size).gcount()));
      if (text.size() > most)
        throw Error("this is too large to read from a pipe; save it to a file", {name_of(path)});
    }
  }
  return text.empty() ? std::fopen("/dev/null", "rb") : fmemopen(text.data(), text.size(), "rb");
}

std::atomic<bool> is_confined = false;

std::FILE* open_file(const std::filesystem::path& path) {
  if (is_confined && path.lexically_normal().has_parent_path())
    throw Error("the workbench reads only the files that are open in it", {name_of(path)});
  std::error_code ignored;
  return path == "-" || std::filesystem::is_fifo(path, ignored) ? open_pipe(path)
                                                                : std::fopen(path.c_str(), "rb");
}

}  // namespace

void read_only_from_working_folder() { is_confined = true; }

LineReader::LineReader(const std::filesystem::path& path)
    : name_(name_of(path)), file_(open_file(path), std::fclose) {
  if (!file_) throw unreadable(name_);
  std::error_code no_size;
  if (const auto size = std::filesystem::file_size(path, no_size); !no_size) text_size_ = size;
  append_block(unread_);
  if (const Compression compression = compression_of_content(unread_); compression != Compression::none) {
    constexpr std::size_t generous_ratio = 32;
    text_size_ *= generous_ratio;
    decompressor_ =
        std::make_unique<Decompressor>(compression, name_, std::exchange(unread_, {}),
                                       [this](std::string& bytes) { return append_stored_block(bytes); });
    append_block(unread_);
  }
  if (const std::string_view kind = foreign_format(unread_); !kind.empty())
    throw Error(fmt::format("this is {}, and only plain text is read", kind), {name_});
  if (const std::optional<WideEncoding> wide = wide_encoding(unread_)) unread_ = decode(rest(), *wide);
  while (unread_.starts_with(byte_order_mark)) unread_.erase(0, byte_order_mark.size());
}

LineReader::~LineReader() = default;

bool LineReader::next(std::string& lines) {
  lines = unread_;
  unread_.clear();
  for (std::size_t searched = 0; append_block(lines); searched = lines.size() - 1) {
    // A carriage return at the very end may be half of a line break.
    const std::size_t last =
        std::string_view(lines).substr(searched, lines.size() - searched - 1).find_last_of("\r\n");
    if (last == std::string::npos && lines.size() > largest_text) throw too_large(name_, "a line");
    if (last == std::string::npos) continue;
    const std::size_t end = searched + last + (lines.compare(searched + last, 2, "\r\n") == 0 ? 2 : 1);
    unread_.assign(lines, end);
    lines.resize(end);
    return true;
  }
  if (lines.empty()) return false;
  lines += '\n';
  return true;
}

std::string LineReader::rest() {
  while (append_block(unread_)) {
    if (unread_.size() > largest_text) throw too_large(name_, "the file");
  }
  return std::exchange(unread_, {});
}

void LineReader::rule_out_damage(const Limits& limits) {
  for (std::string skipped; decompressor_ && append_block(skipped); skipped.clear()) check(limits);
}

bool LineReader::append_block(std::string& text) {
  if (!decompressor_) return append_stored_block(text);
  const std::size_t kept = text.size();
  text.resize(kept + block_size);
  text.resize(kept + decompressor_->read(text.data() + kept, block_size));
  return text.size() > kept;
}

bool LineReader::append_stored_block(std::string& bytes) {
  const std::size_t kept = bytes.size();
  bytes.resize(kept + block_size);
  bytes.resize(kept + std::fread(bytes.data() + kept, 1, block_size, file_.get()));
  if (std::ferror(file_.get()) != 0) throw unreadable(name_);
  return bytes.size() > kept;
}

}  // namespace ccs
