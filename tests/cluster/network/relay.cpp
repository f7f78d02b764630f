// ccs_relay MILLISECONDS HOSTS: a switch that holds every packet back, for kernels that have no netem.
//
// It makes the TUN devices wire1, wire2 and so on, says "ready", and passes each IPv4 packet to the wire that
// the last number of its address names.
#include <fcntl.h>
#include <fmt/format.h>
#include <linux/if_tun.h>
#include <net/if.h>
#include <poll.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <chrono>
#include <cstdio>
#include <deque>
#include <string>
#include <system_error>
#include <vector>

namespace {

using Clock = std::chrono::steady_clock;

int make_wire(int host) {
  ifreq request{};
  request.ifr_flags = IFF_TUN | IFF_NO_PI;
  fmt::format("wire{}", host).copy(request.ifr_name, IFNAMSIZ - 1);
  const int wire = open("/dev/net/tun", O_RDWR | O_NONBLOCK);
  if (wire < 0 || ioctl(wire, TUNSETIFF, &request) != 0)
    throw std::system_error(errno, std::generic_category(), "cannot make a TUN device");
  return wire;
}

class Relay {
 public:
  Relay(std::chrono::milliseconds delay, int hosts) : delay_(delay) {
    for (int host = 1; host <= hosts; ++host) wires_.push_back({make_wire(host), POLLIN, 0});
  }

  [[noreturn]] void run() {
    for (;;) {
      poll(wires_.data(), wires_.size(), milliseconds_to_wait());
      for (const pollfd& wire : wires_) take_from(wire.fd);
      for (; !held_.empty() && held_.front().due <= Clock::now(); held_.pop_front()) {
        const Packet& packet = held_.front();
        // A wire that is down loses the packet, as a real one would.
        [[maybe_unused]] const ssize_t written = write(packet.wire, packet.bytes.data(), packet.bytes.size());
      }
    }
  }

 private:
  struct Packet {
    Clock::time_point due;
    int wire;
    std::vector<unsigned char> bytes;
  };

  [[nodiscard]] int milliseconds_to_wait() const {
    if (held_.empty()) return -1;
    const auto left = std::chrono::ceil<std::chrono::milliseconds>(held_.front().due - Clock::now());
    return std::max(0, static_cast<int>(left.count()));
  }

  void take_from(int wire) {
    constexpr ssize_t header_size = 20;
    for (ssize_t size = 0; (size = read(wire, buffer_.data(), buffer_.size())) >= header_size;) {
      const std::size_t host = buffer_[header_size - 1];
      if (buffer_[0] >> 4U != 4 || host < 1 || host > wires_.size()) continue;
      held_.push_back(
          {Clock::now() + delay_, wires_[host - 1].fd, {buffer_.begin(), buffer_.begin() + size}});
    }
  }

  std::chrono::milliseconds delay_;
  std::vector<pollfd> wires_;
  std::deque<Packet> held_;
  std::array<unsigned char, 1U << 16U> buffer_{};
};

}  // namespace

int main(int argc, char** argv) {
  try {
    if (argc != 3) throw std::invalid_argument("usage: ccs_relay MILLISECONDS HOSTS");
    Relay relay(std::chrono::milliseconds(std::stoi(argv[1])), std::stoi(argv[2]));
    static_cast<void>(std::puts("ready"));
    static_cast<void>(std::fflush(stdout));
    relay.run();
  } catch (const std::exception& problem) {
    static_cast<void>(std::fputs(problem.what(), stderr));
    return EXIT_FAILURE;
  }
}
