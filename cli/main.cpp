#include <sys/mman.h>
#include <unistd.h>

#include <csignal>
#include <cstdint>
#include <cstdlib>
#include <iostream>
#include <new>

#include "cli/cli.hpp"

namespace {

std::atomic<bool> interrupted{false};

/// The first Ctrl-C asks for a report of what was found. The second ends the process.
void on_interrupt(int signal) {
  interrupted = true;
  static_cast<void>(std::signal(signal, SIG_DFL));
}

}  // namespace

#if defined(MADV_HUGEPAGE) && !defined(__SANITIZE_ADDRESS__)

// Tables of millions of states are probed at random, and with small pages most probes also miss the cache of
// addresses. So the command asks for large pages for every large allocation. The libraries leave that to the
// program that links them.
void* operator new(std::size_t size) {
  constexpr std::size_t large_page = std::size_t{1} << 21U;
  void* const memory = std::malloc(size == 0 ? 1 : size);
  if (memory == nullptr) throw std::bad_alloc();
  if (size >= 2 * large_page) {
    const std::size_t skipped = -reinterpret_cast<std::uintptr_t>(memory) % large_page;
    madvise(static_cast<char*>(memory) + skipped, (size - skipped) / large_page * large_page, MADV_HUGEPAGE);
  }
  return memory;
}

void operator delete(void* memory) noexcept { std::free(memory); }

void operator delete(void* memory, std::size_t /*size*/) noexcept { std::free(memory); }

#endif

int main(int argc, char** argv) {
  static_cast<void>(std::signal(SIGINT, on_interrupt));
  return ccs::cli::run({argv + 1, argv + argc},
                       {std::cin, std::cout, std::cerr, isatty(STDERR_FILENO) != 0, &interrupted});
}
