#include "explorer/network/network.hpp"

#include <unordered_map>

#include "explorer/local/local_moves.hpp"
#include "explorer/support/budgets.hpp"

namespace ccs::explorer {
namespace {

struct TooLarge {};

class Closure {
 public:
  explicit Closure(LocalSpace& space) : space_(space), moves_(space), pacer_(space.options().limits) {
    moves_.on_move = [this] { count_move(); };
  }

  Network close() {
    for (std::uint32_t component = 0; component < space_.initial().size(); ++component)
      number_of({component, space_.initial()[component].local});
    for (std::uint32_t state = 0; state < states_.size(); ++state) visit(state);
    return split();
  }

 private:
  struct Sender {
    std::uint32_t state;
    const Send* send;
  };
  struct Audience {
    std::vector<std::uint32_t> messages;
    std::vector<std::uint32_t> listeners;
  };
  /// As one component sends it.
  struct Message {
    std::uint32_t component;
    MessageId content;
    bool is_heard = false;
    std::vector<Sender> waiting{};
  };

  void count_move() {
    pacer_.tick(16);
    if (++move_count_ > budgets::listed_moves ||
        moves_.configuration().evaluation_work() - work_before_ > budgets::listed_evaluation_work ||
        states_.size() > budgets::listed_local_states + 16 * space_.initial().size())
      throw TooLarge{};
  }

  std::uint32_t number_of(Placed state) {
    const auto [entry, added] = numbers_.try_emplace({state.component, state.local}, states_.size());
    if (added) states_.push_back(state);
    return entry->second;
  }

  void add_move(std::uint32_t state, LocalMove::Kind kind, std::uint32_t action, LocalId target) {
    count_move();
    rows_[state].push_back({kind, action, number_of({states_[state].component, target})});
  }

  void visit(std::uint32_t state) {
    const LocalId local = states_[state].local;
    const Row& row = moves_.row(local);
    rows_.emplace_back();
    for (const Child& solo : row.has_solos() ? moves_.solos(local, row) : Children())
      add_move(state, LocalMove::Kind::solo, solo.label, solo.local);
    for (const Port port : row.listens) {
      Audience& audience = audiences_[port.name];
      audience.listeners.push_back(state);
      for (const std::uint32_t message : audience.messages) introduce(message, state);
    }
    for (const Send& send : row.sends) offer(state, send);
  }

  void offer(std::uint32_t state, const Send& send) {
    const std::uint32_t component = states_[state].component;
    const auto [entry, added] = message_numbers_.try_emplace({component, send.message}, messages_.size());
    const std::uint32_t message = entry->second;
    if (added) messages_.push_back({component, send.message});
    messages_[message].waiting.push_back({state, &send});
    if (messages_[message].is_heard) take_waiting(message);
    if (!added) return;
    Audience& audience = audiences_[send.port.name];
    audience.messages.push_back(message);
    for (const std::uint32_t listener : audience.listeners) introduce(message, listener);
  }

  void introduce(std::uint32_t message, std::uint32_t listener) {
    count_move();
    if (messages_[message].component == states_[listener].component) return;
    for (const Child& reply : moves_.replies(states_[listener].local, messages_[message].content)) {
      add_move(listener, LocalMove::Kind::receive, message, reply.local);
      take_waiting(message);
    }
  }

  /// Only a send that somebody hears is followed: the continuation of any other may well be an error.
  void take_waiting(std::uint32_t message) {
    messages_[message].is_heard = true;
    for (const auto [state, send] : std::exchange(messages_[message].waiting, {}))
      add_move(state, LocalMove::Kind::send, message, moves_.after(states_[state].local, *send)[0].local);
  }

  Network split() {
    Network network(space_.initial().size());
    std::vector<std::uint32_t> own_numbers;
    for (const Placed state : states_) {
      auto& locals = network[state.component].locals;
      own_numbers.push_back(static_cast<std::uint32_t>(locals.size()));
      locals.push_back({state});
    }
    for (std::uint32_t state = 0; state < states_.size(); ++state) {
      for (LocalMove& move : rows_[state]) move.target = own_numbers[move.target];
      sort_unique(rows_[state]);
      network[states_[state].component].rows.push_back(std::move(rows_[state]));
    }
    return network;
  }

  LocalSpace& space_;
  LocalMoves moves_;
  std::size_t work_before_ = moves_.configuration().evaluation_work();
  Pacer pacer_;
  std::size_t move_count_ = 0;
  std::vector<Placed> states_;
  boost::unordered_flat_map<std::pair<std::uint32_t, LocalId>, std::uint32_t> numbers_;
  std::vector<std::vector<LocalMove>> rows_;
  std::unordered_map<RecordId, Audience> audiences_;
  std::vector<Message> messages_;
  boost::unordered_flat_map<std::pair<std::uint32_t, MessageId>, std::uint32_t> message_numbers_;
};

}  // namespace

std::optional<Network> close_network(LocalSpace& space) {
  try {
    return Closure(space).close();
  } catch (const TooLarge&) {
    return std::nullopt;
  } catch (const Unsuited&) {
    return std::nullopt;
  } catch (const Error&) {
    return std::nullopt;
  }
}

}  // namespace ccs::explorer
