#include <cstdint>
#include <cstdlib>

#include "tests/fuzz/targets.hpp"

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer fixes the name.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  static const char* const target = std::getenv("CCS_FUZZ_TARGET");
  ccs::fuzz::run(target == nullptr ? "model" : target, {data, data + size});
  return 0;
}
