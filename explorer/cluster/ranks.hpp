// All that the explorer asks of a transport. `ccs-mpi` has one on MPI, and the tests one on threads.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <span>

namespace ccs::explorer {

/// The processes that work on one command. All of them call the same two functions in the same order.
class Ranks {
 public:
  static constexpr unsigned most = 1024;

  struct Header {
    std::uint64_t trouble = 0;
    std::uint64_t body_size = 0;
    std::array<std::uint64_t, 8> figures{};
  };

  virtual ~Ranks() = default;

  [[nodiscard]] virtual unsigned count() const = 0;
  [[nodiscard]] virtual unsigned own() const = 0;

  /// Each list has an entry for each rank.
  virtual void swap_headers(std::span<const Header> sent, std::span<Header> received) = 0;
  /// The sizes are those that the headers announced. A rank's entries for itself are empty.
  virtual void swap_bodies(std::span<const std::span<const std::byte>> sent,
                           std::span<const std::span<std::byte>> received) = 0;

  /// To other ranks, so far.
  std::uint64_t bytes_sent = 0;
};

class SoleRank final : public Ranks {
 public:
  [[nodiscard]] unsigned count() const override { return 1; }
  [[nodiscard]] unsigned own() const override { return 0; }
  void swap_headers(std::span<const Header> sent, std::span<Header> received) override {
    received[0] = sent[0];
  }
  void swap_bodies(std::span<const std::span<const std::byte>> /*sent*/,
                   std::span<const std::span<std::byte>> /*received*/) override {}
};

}  // namespace ccs::explorer
