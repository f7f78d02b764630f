// A configuration of the machine: a heap of cells, and threads that each have an expression and a stack.
#pragma once

#include <boost/container/vector.hpp>
#include <deque>
#include <new>
#include <span>
#include <vector>

#include "translate/machine/code.hpp"

namespace ccs::translate::machine {

using CellId = std::uint32_t;
using ThreadId = std::uint32_t;
/// Where an environment starts in `State::slots`.
using Environment = std::uint32_t;
inline constexpr ThreadId no_thread = ~ThreadId{0};

struct Frame {
  enum class Kind : std::uint8_t {
    resume,        ///< `node` goes on with the value, in the environment `where`
    update,        ///< the value goes into the cell `where`
    right_forked,  ///< the value is `node`'s left operand, and a thread evaluates the right one into the cell
                   ///< `where`
    force,         ///< the cell `where` is next to be evaluated in full
    finish,        ///< the cell `where` is the result, or the message of `node` unless that is 0
    operate,       ///< the value is `node`'s right operand, and `left` is the other
    force_parts    ///< the value's parts are next to be evaluated in full
  };

  Kind kind = Kind::resume;
  NodeId node = 0;
  std::uint32_t where = 0;
  Object left{};
};

struct Thread {
  NodeId node = 0;
  std::vector<Frame> stack{};
  /// Not beside `node`: the compiler would load both at once, and wait for the two stores before.
  Environment environment = 0;
  std::size_t forked = 0;  ///< no frame below this has an operand that is yet to start
  ThreadId next_waiting = no_thread;

  Frame& push(Frame::Kind kind, NodeId at, std::uint32_t where) {
    Frame& frame = stack.emplace_back();
    frame.kind = kind;
    frame.node = at;
    frame.where = where;
    return frame;
  }
};

// NOLINTNEXTLINE(bugprone-exception-escape): moving a vector of Boost never allocates
struct State {
  std::vector<Object> cells;
  boost::container::vector<CellId> slots;
  std::deque<Thread> threads;
  std::vector<ThreadId> unused_threads;
  std::deque<ThreadId> ready;
  /// Threads at a choice or a race, the oldest first.
  std::vector<ThreadId> deciding;
  bool spinning = false;  ///< some thread has reached `bottom`
  bool errored = false;

  CellId new_cell(Object object) {
    cells.push_back(object);
    return static_cast<CellId>(cells.size() - 1);
  }

  /// No slot is read before it is written.
  Environment new_environment(std::size_t size) {
    const std::size_t start = slots.size();
    if (start + size >= ~Environment{0}) throw std::bad_alloc();
    slots.resize(start + size, boost::container::default_init);
    return static_cast<Environment>(start);
  }
  ThreadId new_thread(NodeId node, Environment environment);
};

using Snapshot = std::vector<std::uint32_t>;

/// What the threads can reach, with cells numbered as they are met. Equal configurations get equal snapshots.
void write_snapshot(const Code& code, const State& state, Snapshot& out);
void read_snapshot(const Code& code, std::span<const std::uint32_t> snapshot, State& state);

}  // namespace ccs::translate::machine
