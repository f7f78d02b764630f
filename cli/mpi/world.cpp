#include "cli/mpi/world.hpp"

#include <sched.h>

#include <chrono>
#include <thread>

namespace ccs::cli {
namespace {

using namespace std::chrono_literals;

/// MPI counts in an `int`.
constexpr std::size_t largest_message = std::size_t{1} << 30U;

template <typename Byte, typename Post>
void post_in_pieces(std::span<Byte> bytes, Post post) {
  for (std::size_t size = 0; !bytes.empty(); bytes = bytes.subspan(size)) {
    size = std::min(bytes.size(), largest_message);
    post(bytes.data(), static_cast<int>(size));
  }
}

}  // namespace

World::World(int& argc, char**& argv) {
  MPI_Init_thread(&argc, &argv, MPI_THREAD_SERIALIZED, &thread_support_);
  MPI_Comm_rank(MPI_COMM_WORLD, &own_);
  MPI_Comm_size(MPI_COMM_WORLD, &count_);
  MPI_Comm_dup(MPI_COMM_WORLD, &notices_);
  look_at_machine();
}

World::~World() { MPI_Finalize(); }

void World::look_at_machine() {
  MPI_Comm machine = MPI_COMM_NULL;
  MPI_Comm_split_type(MPI_COMM_WORLD, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &machine);
  int size = 1;
  MPI_Comm_size(machine, &size);
  ranks_on_machine_ = static_cast<unsigned>(size);
  cpu_set_t allowed{};
  sched_getaffinity(0, sizeof(allowed), &allowed);
  std::vector<cpu_set_t> all(ranks_on_machine_);
  MPI_Allgather(&allowed, sizeof(allowed), MPI_BYTE, all.data(), sizeof(allowed), MPI_BYTE, machine);
  MPI_Comm_free(&machine);
  int sharers = 0;
  for (cpu_set_t& other : all) {
    CPU_AND(&other, &other, &allowed);
    sharers += CPU_COUNT(&other) > 0 ? 1 : 0;
  }
  cores_ = static_cast<unsigned>(std::max(CPU_COUNT(&allowed) / std::max(sharers, 1), 1));
}

/// MPI's own waiting spins, which would take the cores of a first rank that is working alone.
void World::wait() {
  const auto start = std::chrono::steady_clock::now();
  for (;;) {
    int is_done = 0;
    {
      const std::scoped_lock lock(mutex_);
      MPI_Testall(static_cast<int>(requests_.size()), requests_.data(), &is_done, MPI_STATUSES_IGNORE);
    }
    if (is_done != 0) break;
    const auto waited = std::chrono::steady_clock::now() - start;
    waited < 2ms ? std::this_thread::yield()
                 : std::this_thread::sleep_for(std::min<std::chrono::nanoseconds>(waited / 64, 5ms));
  }
  requests_.clear();
}

void World::swap_headers(std::span<const Header> sent, std::span<Header> received) {
  {
    const std::scoped_lock lock(mutex_);
    MPI_Ialltoall(sent.data(), sizeof(Header), MPI_BYTE, received.data(), sizeof(Header), MPI_BYTE,
                  MPI_COMM_WORLD, &requests_.emplace_back());
  }
  wait();
}

void World::swap_bodies(std::span<const std::span<const std::byte>> sent,
                        std::span<const std::span<std::byte>> received) {
  // Each rank starts with its neighbour, so that they do not all send to one at once.
  for (int distance = 1; distance < count_; ++distance) {
    const std::scoped_lock lock(mutex_);
    const int from = (own_ + count_ - distance) % count_;
    const int to = (own_ + distance) % count_;
    post_in_pieces(received[from], [&](std::byte* bytes, int size) {
      MPI_Irecv(bytes, size, MPI_BYTE, from, 0, MPI_COMM_WORLD, &requests_.emplace_back());
    });
    post_in_pieces(sent[to], [&](const std::byte* bytes, int size) {
      MPI_Isend(bytes, size, MPI_BYTE, to, 0, MPI_COMM_WORLD, &requests_.emplace_back());
    });
  }
  if (!requests_.empty()) wait();
}

void World::send(Notice notice) {
  const std::scoped_lock lock(mutex_);
  MPI_Request request = MPI_REQUEST_NULL;
  MPI_Isend(nullptr, 0, MPI_BYTE, static_cast<int>(notice.rank), notice.subject, notices_, &request);
  MPI_Request_free(&request);
}

std::optional<World::Notice> World::receive() {
  const std::scoped_lock lock(mutex_);
  int has_come = 0;
  MPI_Status status{};
  // The first look may only take the message off the wire.
  for (int look = 0; look < 2 && has_come == 0; ++look)
    MPI_Iprobe(MPI_ANY_SOURCE, MPI_ANY_TAG, notices_, &has_come, &status);
  if (has_come == 0) return std::nullopt;
  MPI_Recv(nullptr, 0, MPI_BYTE, status.MPI_SOURCE, status.MPI_TAG, notices_, MPI_STATUS_IGNORE);
  return Notice{static_cast<unsigned>(status.MPI_SOURCE), status.MPI_TAG};
}

}  // namespace ccs::cli
