#include "explorer/cluster/checkpoint_folder.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/file.h>
#include <unistd.h>

#include <boost/endian/arithmetic.hpp>
#include <charconv>

#include "ccs/error.hpp"
#include "ccs/source/compression.hpp"
#include "ccs/support/sequence_set.hpp"

namespace ccs::explorer {

namespace fs = std::filesystem;

namespace {

constexpr std::string_view checkpoint_opening = "ccs checkpoint ";
constexpr unsigned checkpoint_version = 1;
constexpr std::string_view checkpoint_extension = ".checkpoint";

struct SectionHead {
  boost::endian::little_uint64_t size;
  boost::endian::little_uint64_t checksum;
};

std::string last_failure() { return std::generic_category().message(errno); }

}  // namespace

CheckpointFolder::Reader::Reader(fs::path path) : path_(std::move(path)) {
  std::error_code problem;
  left_ = fs::file_size(path_, problem);
  if (!problem) file_.open(path_, std::ios::binary);
  if (!file_.is_open())
    throw Error("cannot read the checkpoint: " + (problem ? problem.message() : last_failure()), {path_});
  std::array<char, 32> buffer{};
  file_.getline(buffer.data(), buffer.size());
  const std::string_view line = buffer.data();
  unsigned version = 0;
  if (!file_.good() || !line.starts_with(checkpoint_opening) ||
      std::from_chars(line.begin() + checkpoint_opening.size(), line.end(), version).ptr != line.end() ||
      version == 0)
    refuse_as_damaged();
  if (version > checkpoint_version) {
    throw Error(fmt::format("this checkpoint has version {}, and this release reads up to version {}",
                            version, checkpoint_version),
                {path_});
  }
  left_ -= line.size() + 1;
}

std::string CheckpointFolder::Reader::section() {
  SectionHead head{};
  if (left_ < sizeof(head) || !file_.read(reinterpret_cast<char*>(&head), sizeof(head)) ||
      head.size > left_ - sizeof(head))
    refuse_as_damaged();
  std::string bytes(head.size, '\0');
  if (!file_.read(bytes.data(), std::ssize(bytes)) || checksum_of(bytes) != head.checksum)
    refuse_as_damaged();
  left_ -= sizeof(head) + bytes.size();
  return bytes;
}

void CheckpointFolder::Reader::expect_end() {
  if (left_ != 0) refuse_as_damaged();
}

void CheckpointFolder::Reader::refuse_as_damaged() const {
  throw Error("this checkpoint is damaged; delete it to start again", {path_});
}

CheckpointFolder::Writer::Writer(CheckpointFolder& folder, const std::string& key)
    : folder_(folder), path_(folder.path_of(key)), draft_(path_), file_(draft_.path(), std::ios::binary) {
  require_good_file();
  file_ << checkpoint_opening << checkpoint_version << '\n';
  add_section(folder.targets_);
  add_section(key);
  if (folder_.is_saving != nullptr) *folder_.is_saving = true;
}

CheckpointFolder::Writer::~Writer() {
  if (folder_.is_saving != nullptr) *folder_.is_saving = false;
}

void CheckpointFolder::Writer::add_section(std::string_view bytes) {
  const SectionHead head{bytes.size(), checksum_of(bytes)};
  file_.write(reinterpret_cast<const char*>(&head), sizeof(head)) << bytes;
  require_good_file();
}

void CheckpointFolder::Writer::finish() {
  file_.close();
  require_good_file();
  require(draft_.sync());
  require(draft_.publish());
  folder_.last_saved_ = std::chrono::steady_clock::now();
}

void CheckpointFolder::Writer::require(std::error_code problem) const {
  if (problem) throw Error("cannot write the checkpoint: " + problem.message(), {path_});
}

void CheckpointFolder::Writer::require_good_file() const {
  if (!file_) require({errno == 0 ? EIO : errno, std::generic_category()});
}

CheckpointFolder::CheckpointFolder(fs::path path, std::string targets, std::chrono::duration<double> interval)
    : path_(std::move(path)), targets_(std::move(targets)), interval_(interval) {
  std::error_code problem;
  fs::create_directories(path_, problem);
  if (!problem && access(path_.c_str(), R_OK | W_OK | X_OK) != 0)
    problem.assign(errno, std::generic_category());
  if (problem) throw Error("cannot keep checkpoints here: " + problem.message(), {path_});
  lock_ = ::open(path_.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
  try {
    // Some file systems of clusters have no locks, and the checksums must do there.
    if (flock(lock_, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK)
      throw Error("another run is keeping its checkpoints here", {path_});
    look_through();
  } catch (...) {
    close(lock_);
    throw;
  }
}

CheckpointFolder::~CheckpointFolder() { close(lock_); }

void CheckpointFolder::look_through() {
  std::error_code ignored;
  for (const fs::directory_entry& entry : fs::directory_iterator(path_, ignored)) {
    if (entry.path().extension() == DraftFile::extension &&
        entry.path().stem().stem().extension() == checkpoint_extension)
      fs::remove(entry, ignored);
    if (entry.path().extension() == checkpoint_extension && Reader(entry).section() != targets_) {
      throw Error(
          "this checkpoint is of another model, or of other options for it; name another folder, or empty "
          "this "
          "one",
          {entry.path()});
    }
  }
}

fs::path CheckpointFolder::path_of(const std::string& key) const {
  return path_ / fmt::format("{:016x}{}", hash_of<char>(key), checkpoint_extension);
}

std::optional<CheckpointFolder::Reader> CheckpointFolder::open(const std::string& key) const {
  if (std::error_code ignored; !fs::exists(path_of(key), ignored)) return std::nullopt;
  Reader reader(path_of(key));
  if (reader.section() != targets_ || reader.section() != key)
    throw Error("this checkpoint is of another search than its name says", {path_of(key)});
  return reader;
}

}  // namespace ccs::explorer
