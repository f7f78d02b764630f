#include "cli/process.hpp"

#include <malloc.h>
#include <sys/mman.h>
#include <unistd.h>

#include <csignal>
#include <cstdint>
#include <cstdlib>
#include <iostream>
#include <new>

#include "ccs/support/child_process.hpp"
#include "cli/line_editor.hpp"
#include "cli/output_file.hpp"

namespace {

std::atomic<bool> interrupted{false};

/// The first Ctrl-C asks for a report of what was found. The second ends the process, as other signals do.
void on_signal(int signal) {
  ccs::cli::interrupt_command();
  ccs::cli::restore_terminal();
  static_cast<void>(std::signal(signal, SIG_DFL));
  if (signal != SIGINT) static_cast<void>(std::raise(signal));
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

void ccs::cli::interrupt_command() {
  abandon_output_files();
  interrupted = true;
  kill_child_processes();
}

ccs::cli::Console ccs::cli::take_over_process() {
#ifdef M_MMAP_THRESHOLD
  // Otherwise the threshold grows, and tables of up to 32 MB stay in the heap after they are freed.
  mallopt(M_MMAP_THRESHOLD, 1 << 17);
  mallopt(M_TRIM_THRESHOLD, 1 << 23);
#endif
  for (const int signal : {SIGINT, SIGTERM, SIGHUP}) {
    // Under `nohup` a hang-up stays ignored.
    if (std::signal(signal, on_signal) == SIG_IGN && signal == SIGHUP)
      static_cast<void>(std::signal(signal, SIG_IGN));
  }
  // A file that is too large for its quota is then a failed write, which is reported.
  static_cast<void>(std::signal(SIGXFSZ, SIG_IGN));
  return {std::cin,
          std::cout,
          std::cerr,
          isatty(STDERR_FILENO) != 0,
          &interrupted,
          true,
          isatty(STDIN_FILENO) != 0 && isatty(STDOUT_FILENO) != 0};
}
