#include "explorer/network/network.hpp"

#include <unordered_map>

namespace ccs::explorer {
namespace {

/// Open-ended components, such as counters, use up the first allowance within milliseconds.
constexpr std::size_t allowed_locals = 20'000;
constexpr std::size_t allowed_moves = 2'000'000;

struct TooLarge {};

class Closure {
 public:
  explicit Closure(LocalSpace& space) : space_(space) {}

  Network close() {
    for (LocalId local = 0; local < space_.size(); ++local) visit(local);
    return split();
  }

 private:
  struct Sender {
    LocalId local;
    LocalSpace::Send* send;
  };
  struct Port {
    std::vector<Sender> messages;  ///< one sender for each
    std::vector<LocalId> listeners;
  };
  struct Message {
    bool heard = false;
    std::vector<Sender> waiting;
  };

  void visit(LocalId id) {
    LocalSpace::Local& local = space_.expand(id);
    moves_.emplace_back();
    for (const Transition solo : local.solos)
      moves_[id].push_back({LocalMove::Kind::solo, solo.label, solo.target});
    for (const Offer& offer : local.listens) {
      Port& port = ports_[offer.outer_port.bits()];
      if (!port.listeners.empty() && port.listeners.back() == id) continue;
      port.listeners.push_back(id);
      for (const Sender& sender : port.messages) introduce(sender, id);
    }
    for (LocalSpace::Send& send : local.sends) offer(id, send);
  }

  void offer(LocalId id, LocalSpace::Send& send) {
    const auto [message, added] = messages_.try_emplace(send.message);
    message->second.waiting.push_back({id, &send});
    if (message->second.heard) take_waiting(message->second);
    if (!added) return;
    Port& port = ports_[send.offer.outer_port.bits()];
    port.messages.push_back({id, &send});
    for (const LocalId listener : port.listeners) introduce({id, &send}, listener);
  }

  void introduce(Sender sender, LocalId listener) {
    space_.on_move();
    if (space_.component(sender.local) == space_.component(listener)) return;
    for (const LocalId target : space_.replies(listener, *sender.send)) {
      moves_[listener].push_back({LocalMove::Kind::receive, sender.send->message, target});
      take_waiting(messages_[sender.send->message]);
    }
  }

  /// Only a send that somebody hears is followed: the continuation of any other may well be an error.
  void take_waiting(Message& message) {
    message.heard = true;
    for (const Sender& sender : std::exchange(message.waiting, {})) {
      const LocalId target = space_.target(space_.component(sender.local), *sender.send);
      moves_[sender.local].push_back({LocalMove::Kind::send, sender.send->message, target});
    }
  }

  Network split() {
    Network network(space_.initial().size());
    std::vector<std::uint32_t> numbers;
    for (LocalId local = 0; local < moves_.size(); ++local) {
      auto& locals = network[space_.component(local)].locals;
      numbers.push_back(static_cast<std::uint32_t>(locals.size()));
      locals.push_back({local});
    }
    for (LocalId local = 0; local < moves_.size(); ++local) {
      for (LocalMove& move : moves_[local]) move.target = numbers[move.target];
      sort_unique(moves_[local]);
      network[space_.component(local)].rows.push_back(std::move(moves_[local]));
    }
    return network;
  }

  LocalSpace& space_;
  std::vector<std::vector<LocalMove>> moves_;
  std::unordered_map<std::uint64_t, Port> ports_;
  std::unordered_map<MessageId, Message> messages_;
};

}  // namespace

std::optional<Network> close_network(LocalSpace& space, const Limits& limits) {
  std::optional<Network> network;
  space.on_move = [left = allowed_moves, &space, pacer = Pacer(limits)]() mutable {
    pacer.tick(16);
    if (--left == 0 || space.size() > allowed_locals + 16 * space.initial().size()) throw TooLarge{};
  };
  try {
    network = Closure(space).close();
  } catch (const TooLarge&) {
    network.reset();
  } catch (const Error&) {
    network.reset();
  }
  space.on_move = [] {};
  return network;
}

}  // namespace ccs::explorer
