#pragma once

namespace ccs {

/// Asks for the memory to be brought into the cache. GCC takes a function that only prefetches for one
/// without effect and drops its calls, which the empty assembly statement prevents.
inline void prefetch(const void* address) {
  __builtin_prefetch(address);
  asm volatile("");
}

}  // namespace ccs
