#pragma once

#include <cstddef>

namespace ccs {

/// Tells a run that keeps starting races, as `f = amb(1, f)` does, to stop early. Every open race is a move
/// of the state where it stops, so after a run of the usual length a search would never get past that state.
class RaceLimit {
 public:
  /// `waiting` counts those that wait to decide before the run, whether or not they can.
  explicit RaceLimit(std::size_t waiting)
      : room_(waiting < first_room ? first_room : 2), next_count_(waiting + room_) {}

  /// How many may wait before it is time to ask whether the limit `is_exceeded`.
  [[nodiscard]] std::size_t next_count() const { return next_count_; }

  /// Each count comes twice as late as the last, so that they cost little.
  template <typename CountOpen>
  bool is_exceeded(std::size_t waiting, CountOpen count_open) {
    constexpr std::size_t most_open = 6;
    if (waiting < next_count_) return false;
    room_ *= 2;
    next_count_ = waiting + room_;
    was_exceeded_ = was_exceeded_ || count_open() > most_open;
    return was_exceeded_;
  }
  [[nodiscard]] bool was_exceeded() const { return was_exceeded_; }

 private:
  static constexpr std::size_t first_room = 8;

  std::size_t room_;
  std::size_t next_count_;
  bool was_exceeded_ = false;
};

}  // namespace ccs
