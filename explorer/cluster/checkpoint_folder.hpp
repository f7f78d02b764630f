// A folder with one file for each search of one command's targets. A file is the line `ccs checkpoint
// VERSION`, and then sections: eight bytes of length and eight of CRC-32, both little-endian, and that many
// bytes. The first section names the targets, and the second the search.
#pragma once

#include <atomic>
#include <chrono>
#include <filesystem>
#include <fstream>
#include <functional>
#include <optional>
#include <string>

#include "ccs/support/draft_file.hpp"

namespace ccs::explorer {

/// All of this throws `Error`, with the file's name.
class CheckpointFolder {
 public:
  class Reader {
   public:
    explicit Reader(std::filesystem::path path);
    std::string section();
    void expect_end();
    [[noreturn]] void refuse_as_damaged() const;

   private:
    std::filesystem::path path_;
    std::ifstream file_;
    std::uintmax_t left_ = 0;
  };

  /// The old file stays as it is until `finish`.
  class Writer {
   public:
    /// It begins with the sections that name the search.
    Writer(CheckpointFolder& folder, const std::string& key);
    ~Writer();
    Writer(const Writer&) = delete;
    Writer& operator=(const Writer&) = delete;

    void add_section(std::string_view bytes);
    void finish();

   private:
    void require(std::error_code problem) const;
    void require_good_file() const;

    CheckpointFolder& folder_;
    std::filesystem::path path_;
    DraftFile draft_;
    std::ofstream file_;
  };

  /// Makes the folder if there is none. Refuses one that is in use, or has a checkpoint of other targets.
  /// `targets` is whatever tells those apart.
  CheckpointFolder(std::filesystem::path path, std::string targets, std::chrono::duration<double> interval);
  ~CheckpointFolder();
  CheckpointFolder(const CheckpointFolder&) = delete;
  CheckpointFolder& operator=(const CheckpointFolder&) = delete;

  /// After the sections that name the search.
  [[nodiscard]] std::optional<Reader> open(const std::string& key) const;
  [[nodiscard]] bool is_due() const { return std::chrono::steady_clock::now() - last_saved_ >= interval_; }
  [[nodiscard]] std::filesystem::path path_of(const std::string& key) const;

  /// Hears what a user should know.
  std::function<void(const std::string&)> on_note = [](const std::string&) {};
  /// If set, it shows that a command which is past its limits is not stuck.
  std::atomic<bool>* is_saving = nullptr;

 private:
  void look_through();

  std::filesystem::path path_;
  std::string targets_;
  std::chrono::duration<double> interval_;
  std::chrono::steady_clock::time_point last_saved_ = std::chrono::steady_clock::now();
  int lock_ = -1;
};

}  // namespace ccs::explorer
