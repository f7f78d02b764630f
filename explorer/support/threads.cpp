#include "explorer/support/threads.hpp"

#include <tbb/parallel_for.h>
#include <tbb/task_arena.h>

#include <algorithm>

#include "ccs/support/budget.hpp"

namespace ccs::explorer {

Limit within_options(const Options& options, const std::function<void()>& work) {
  return within_limits([&] {
    options.threads == 0 ? work() : tbb::task_arena(static_cast<int>(options.threads)).execute(work);
  });
}

std::size_t thread_count() { return static_cast<std::size_t>(tbb::this_task_arena::max_concurrency()); }

void for_each_range(std::size_t count, std::size_t grain,
                    const std::function<void(std::size_t, std::size_t)>& work) {
  if (count <= grain) {
    work(0, count);
    return;
  }
  tbb::parallel_for(std::size_t{0}, count, grain,
                    [&](std::size_t begin) { work(begin, std::min(begin + grain, count)); });
}

}  // namespace ccs::explorer
