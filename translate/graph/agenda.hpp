#pragma once

#include <array>
#include <deque>

#include "translate/graph/alternative.hpp"

namespace ccs::translate::graph {

/// Whose turn it is. Alternatives that have just forked and those that have paused wait in two queues, which
/// get equal shares of the work. So neither an endless computation nor an endless tree of choices starves the
/// other.
class Agenda {
 public:
  enum Queue : std::uint8_t { forked, paused };

  void add(Queue queue, Alternative alternative) { queues_[queue].push_back(std::move(alternative)); }
  [[nodiscard]] std::size_t size() const { return queues_[forked].size() + queues_[paused].size(); }

  /// Precondition: there is one.
  Alternative take() {
    if (queues_[forked].empty() || queues_[paused].empty()) work_ = {};
    served_ = queues_[forked].empty() || work_[paused] < work_[forked] ? paused : forked;
    for (std::deque<Alternative>& queue = queues_[served_];;) {
      Alternative next = std::move(queue.front());
      queue.pop_front();
      if (next.debt == 0) return next;
      --next.debt;
      queue.push_back(std::move(next));
    }
  }

  /// For the turn of the one last taken.
  void charge(std::size_t work) { work_[served_] += work; }

  template <typename Visit>
  void for_each(const Visit& visit) {
    for (std::deque<Alternative>& queue : queues_) {
      for (Alternative& alternative : queue) visit(alternative);
    }
  }

 private:
  std::array<std::deque<Alternative>, 2> queues_;
  std::array<std::size_t, 2> work_{};
  Queue served_ = forked;
};

}  // namespace ccs::translate::graph
