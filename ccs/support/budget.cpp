#include "ccs/support/budget.hpp"

#include <malloc.h>
#include <unistd.h>

#include <array>
#include <fstream>

namespace ccs {

std::string_view to_string(Limit limit) {
  constexpr std::array<std::string_view, 5> names{"none", "states", "memory", "time", "interrupt"};
  return names[static_cast<std::size_t>(limit)];
}

std::string_view to_string(Verdict verdict) {
  constexpr std::array<std::string_view, 3> names{"yes", "no", "unknown"};
  return names[static_cast<std::size_t>(verdict)];
}

std::size_t resident_bytes() {
  std::size_t mapped_pages = 0;
  std::size_t resident_pages = 0;
  std::ifstream("/proc/self/statm") >> mapped_pages >> resident_pages;
  return resident_pages * static_cast<std::size_t>(sysconf(_SC_PAGESIZE));
}

std::size_t peak_resident_bytes() {
  std::ifstream status("/proc/self/status");
  std::size_t kilobytes = 0;
  for (std::string word; kilobytes == 0 && status >> word;) {
    if (word == "VmHWM:") status >> kilobytes;
  }
  return kilobytes * 1024;
}

void return_freed_memory() {
#ifdef __GLIBC__
  malloc_trim(0);
#endif
}

void check(const Limits& limits) {
  if (limits.interrupt != nullptr && limits.interrupt->load(std::memory_order_relaxed)) {
    throw LimitReached{Limit::interrupt};
  }
  const auto now = std::chrono::steady_clock::now();
  if (limits.deadline && now >= *limits.deadline) throw LimitReached{Limit::time};
  // Asking the kernel costs microseconds, so it is asked only now and then.
  thread_local std::chrono::steady_clock::time_point next_memory_check;
  if (limits.max_memory == Limits::unlimited || now < next_memory_check) return;
  if (resident_bytes() > limits.max_memory) throw LimitReached{Limit::memory};
  next_memory_check = now + std::chrono::milliseconds(5);
}

}  // namespace ccs
