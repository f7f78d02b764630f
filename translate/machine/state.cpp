#include "translate/machine/state.hpp"

#include <new>

namespace ccs::translate::machine {
namespace {

constexpr std::uint32_t unseen = ~0U;
constexpr unsigned kind_bits = 3;

bool holds_a_cell(Frame::Kind kind) { return kind >= Frame::Kind::update && kind <= Frame::Kind::finish; }

class Writer {
 public:
  Writer(const Code& code, const State& state, Snapshot& out)
      : code_(code), state_(state), out_(out), numbers_(state.cells.size(), unseen) {}

  void write() {
    out_.assign({(state_.spinning ? 1U : 0U) | (state_.errored ? 2U : 0U),
                 static_cast<std::uint32_t>(state_.ready.size()),
                 static_cast<std::uint32_t>(state_.deciding.size()), 0});
    for (const ThreadId id : state_.ready) thread(state_.threads[id]);
    for (const ThreadId id : state_.deciding) thread(state_.threads[id]);
    for (std::size_t done = 0; done < order_.size();) object(state_.cells[order_[done++]]);
    out_[3] = static_cast<std::uint32_t>(order_.size());
  }

 private:
  void thread(const Thread& written) {
    out_.insert(out_.end(), {written.node, static_cast<std::uint32_t>(written.stack.size())});
    environment(written.environment, code_.nodes[written.node].live);
    for (const Frame& frame : written.stack) {
      out_.push_back(frame.node << kind_bits | static_cast<std::uint32_t>(frame.kind));
      if (frame.kind == Frame::Kind::resume) environment(frame.where, code_.nodes[frame.node].live_after);
      if (frame.kind == Frame::Kind::operate) object(frame.left);
      if (holds_a_cell(frame.kind)) cell(frame.where);
    }
  }

  void object(const Object& written) {
    const auto start = static_cast<Environment>(written.payload);
    out_.push_back((written.kind == Object::Kind::running ? 0 : written.tag << kind_bits) |
                   static_cast<std::uint32_t>(written.kind));
    if (written.kind <= Object::Kind::string) {
      out_.insert(out_.end(), {start, static_cast<std::uint32_t>(written.payload >> 32U)});
    } else if (written.kind == Object::Kind::thunk) {
      environment(start, code_.nodes[written.tag].live);
    } else if (written.kind == Object::Kind::running) {
      for (ThreadId id = written.tag; id != no_thread; id = state_.threads[id].next_waiting)
        thread(state_.threads[id]);
      out_.push_back(no_thread);
    } else {
      for (std::uint32_t field = 0, count = code_.field_count(written); field < count; ++field)
        cell(state_.slots[start + field]);
    }
  }

  void environment(Environment start, const std::vector<Slot>& live) {
    for (const Slot slot : live) cell(state_.slots[start + slot]);
  }

  void cell(CellId id) {
    if (numbers_[id] == unseen) {
      numbers_[id] = static_cast<std::uint32_t>(order_.size());
      order_.push_back(id);
    }
    out_.push_back(numbers_[id]);
  }

  const Code& code_;
  const State& state_;
  Snapshot& out_;
  std::vector<std::uint32_t> numbers_;
  std::vector<CellId> order_;
};

class Reader {
 public:
  Reader(const Code& code, std::span<const std::uint32_t> snapshot, State& state)
      : code_(code), next_(snapshot.data()), state_(state) {}

  void read() {
    state_.slots.clear();
    // The first thread's stack may be long, and is worth keeping.
    state_.threads.resize(1);
    state_.unused_threads = {0};
    state_.spinning = (*next_ & 1U) != 0;
    state_.errored = (*next_++ & 2U) != 0;
    state_.ready.resize(*next_++);
    state_.deciding.resize(*next_++);
    state_.cells.resize(*next_++);
    for (ThreadId& id : state_.ready) id = thread();
    for (ThreadId& id : state_.deciding) id = thread();
    for (Object& cell : state_.cells) cell = object();
  }

 private:
  ThreadId thread() {
    const ThreadId id = state_.new_thread(*next_++, 0);
    Thread& read = state_.threads[id];
    read.stack.resize(*next_++);
    read.environment = environment(read.node, code_.nodes[read.node].live);
    for (Frame& frame : read.stack) {
      frame.kind = static_cast<Frame::Kind>(*next_ & ((1U << kind_bits) - 1));
      frame.node = *next_++ >> kind_bits;
      if (frame.kind == Frame::Kind::resume)
        frame.where = environment(frame.node, code_.nodes[frame.node].live_after);
      if (frame.kind == Frame::Kind::operate) frame.left = object();
      if (holds_a_cell(frame.kind)) frame.where = *next_++;
    }
    return id;
  }

  Object object() {
    Object read{static_cast<Object::Kind>(*next_ & ((1U << kind_bits) - 1)), *next_ >> kind_bits};
    ++next_;
    if (read.kind <= Object::Kind::string) {
      read.payload = static_cast<std::int64_t>(next_[0] | std::uint64_t{next_[1]} << 32U);
      next_ += 2;
    } else if (read.kind == Object::Kind::thunk) {
      read.payload = environment(read.tag, code_.nodes[read.tag].live);
    } else if (read.kind == Object::Kind::running) {
      ThreadId* link = &read.tag;
      for (; *next_ != no_thread; link = &state_.threads[*link].next_waiting) *link = thread();
      *link = *next_++;
    } else if (const std::uint32_t count = code_.field_count(read); count > 0) {
      read.payload = static_cast<std::int64_t>(state_.slots.size());
      state_.slots.insert(state_.slots.end(), next_, next_ + count);
      next_ += count;
    }
    return read;
  }

  Environment environment(NodeId node, const std::vector<Slot>& live) {
    const Environment start = state_.new_environment(code_.nodes[node].environment_size);
    for (const Slot slot : live) state_.slots[start + slot] = *next_++;
    return start;
  }

  const Code& code_;
  const std::uint32_t* next_;
  State& state_;
};

}  // namespace

ThreadId State::new_thread(NodeId node, Environment environment) {
  if (unused_threads.empty()) {
    threads.push_back({node, {}, environment});
    return static_cast<ThreadId>(threads.size() - 1);
  }
  const ThreadId id = unused_threads.back();
  unused_threads.pop_back();
  threads[id].node = node;
  threads[id].environment = environment;
  threads[id].stack.clear();
  threads[id].forked = 0;
  return id;
}

void write_snapshot(const Code& code, const State& state, Snapshot& out) { Writer(code, state, out).write(); }
void read_snapshot(const Code& code, std::span<const std::uint32_t> snapshot, State& state) {
  Reader(code, snapshot, state).read();
}

}  // namespace ccs::translate::machine
