#include "ccs/support/draft_file.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <unistd.h>

namespace ccs {
namespace {

std::error_code failure_if(bool has_failed) { return {has_failed ? errno : 0, std::generic_category()}; }

}  // namespace

DraftFile::DraftFile(std::filesystem::path destination)
    : destination_(std::move(destination)),
      name_(fmt::format("{}.{}{}", destination_.string(), getpid(), extension)),
      path_(name_) {
#ifdef O_TMPFILE
  nameless_ = open(("." / destination_).parent_path().c_str(), O_TMPFILE | O_WRONLY | O_CLOEXEC, 0666);
  const std::string alias = fmt::format("/proc/self/fd/{}", nameless_);
  if (nameless_ >= 0 && access(alias.c_str(), W_OK) == 0) path_ = alias;
#endif
}

DraftFile::~DraftFile() {
  unlink(name_.c_str());
  if (nameless_ >= 0) close(nameless_);
}

std::error_code DraftFile::sync() const {
  const int file = open(path_.c_str(), O_WRONLY | O_CLOEXEC);
  const std::error_code problem = failure_if(file < 0 || fsync(file) != 0);
  if (file >= 0) close(file);
  return problem;
}

std::error_code DraftFile::publish() const {
  if (path_ != name_) {
    unlink(name_.c_str());
    if (linkat(AT_FDCWD, path_.c_str(), AT_FDCWD, name_.c_str(), AT_SYMLINK_FOLLOW) != 0)
      return failure_if(true);
  }
  return failure_if(std::rename(name_.c_str(), destination_.c_str()) != 0);
}

}  // namespace ccs
