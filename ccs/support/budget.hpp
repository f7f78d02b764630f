#pragma once

#include <new>

#include "ccs/limits.hpp"

namespace ccs {

/// Unwinds from deep inside an algorithm. It never leaves the libraries: `within_limits` catches it.
struct LimitReached {
  Limit limit;
};

/// Throws `LimitReached` when time or memory is up, or on an interrupt. Safe from any thread.
void check(const Limits& limits);

/// For inner loops: checks the limits once in a while.
class Pacer {
 public:
  explicit Pacer(const Limits& limits) : limits_(&limits) {}

  void tick(std::size_t work = 1) {
    work_ += work;
    if (work_ < stride) return;
    work_ = 0;
    check(*limits_);
  }

 private:
  static constexpr std::size_t stride = 1U << 14U;
  const Limits* limits_;
  std::size_t work_ = 0;
};

/// Runs `work`, and says which limit cut it short.
template <typename Work>
Limit within_limits(Work work) {
  try {
    work();
    return Limit::none;
  } catch (const LimitReached& reached) {
    return reached.limit;
  } catch (const std::bad_alloc&) {
    return Limit::memory;
  }
}

std::size_t resident_bytes();
std::size_t peak_resident_bytes();
/// Many small blocks that were freed would otherwise go on counting towards the limit.
void return_freed_memory();

}  // namespace ccs
