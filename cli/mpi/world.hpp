// The only code that knows of MPI.
#pragma once

#include <mpi.h>

#include <mutex>
#include <optional>
#include <vector>

#include "explorer/cluster/ranks.hpp"

namespace ccs::cli {

/// A failure of MPI ends the job, by its default handler.
class World final : public explorer::Ranks {
 public:
  World(int& argc, char**& argv);
  ~World() override;
  World(const World&) = delete;
  World& operator=(const World&) = delete;

  [[nodiscard]] unsigned count() const override { return static_cast<unsigned>(count_); }
  [[nodiscard]] unsigned own() const override { return static_cast<unsigned>(own_); }
  void swap_headers(std::span<const Header> sent, std::span<Header> received) override;
  void swap_bodies(std::span<const std::span<const std::byte>> sent,
                   std::span<const std::span<std::byte>> received) override;

  /// Whether the library lets several threads take turns at it.
  [[nodiscard]] bool allows_threads() const { return thread_support_ >= MPI_THREAD_SERIALIZED; }
  /// This one included.
  [[nodiscard]] unsigned ranks_on_machine() const { return ranks_on_machine_; }
  /// Its share of those that it may run on.
  [[nodiscard]] unsigned cores() const { return cores_; }

  /// A message without content, beside the ranks' steps and from any thread.
  struct Notice {
    unsigned rank;  ///< the other one
    int subject;
  };
  void send(Notice notice);
  std::optional<Notice> receive();

 private:
  void look_at_machine();
  void wait();

  std::mutex mutex_;  ///< around every call of MPI
  int own_ = 0;
  int count_ = 1;
  int thread_support_ = MPI_THREAD_SINGLE;
  unsigned ranks_on_machine_ = 1;
  unsigned cores_ = 1;
  std::vector<MPI_Request> requests_;
  MPI_Comm notices_ = MPI_COMM_NULL;
};

}  // namespace ccs::cli
