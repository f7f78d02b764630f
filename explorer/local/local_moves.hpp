// One thread's access to a local space. What is not known yet, it works out by the mobile engine's rules, in
// a configuration that holds one agent.
#pragma once

#include "explorer/local/local_space.hpp"
#include "explorer/mobile/offers.hpp"
#include "explorer/mobile/sketcher.hpp"
#include "explorer/support/budgets.hpp"

namespace ccs::explorer {

/// All that looks at moves throws `Error` when the model goes wrong there, `LimitReached`, and `Unsuited`.
class LocalMoves {
 public:
  explicit LocalMoves(LocalSpace& space);

  [[nodiscard]] const LocalSpace& space() const { return space_; }
  std::vector<LocalSpace::Agent> initial_agents();

  [[gnu::always_inline]] const Row& row(LocalId local) {
    const Row* const known = space_.records_.row(local).load(std::memory_order_acquire);
    return known != nullptr ? *known : find_row(local);
  }
  /// Whether their rows have outgrown the processor's cache.
  [[nodiscard]] bool has_many_locals() const { return rows_found_ > budgets::rows_that_stay_cached; }
  /// Asks for the memory that these will need. It may leave some out of the list.
  void foresee(std::vector<LocalId>& locals) const;
  /// Precondition: `row.has_solos()`.
  Children solos(LocalId local, const Row& row) {
    const Children* const known = row.solos.load(std::memory_order_acquire);
    return known != nullptr ? *known : find_solos(local, row);
  }
  /// For a local state that will not be met again, has no wires and does not split. `visit` gets each child,
  /// which has no number, and what it is.
  template <typename Visit>
  void for_each_loose_solo(LooseLocal local, Visit visit) {
    if (local.head == 0) return;
    load(local);
    follow_solos();
    auto loose = unnumbered_.begin();
    for (std::size_t position = 0; position < children_.size(); ++position) {
      const bool has_ended = loose == unnumbered_.end() || loose->position != position;
      visit(children_[position], has_ended ? LooseLocal() : loose_of(*loose++));
    }
  }
  LocalId number_of(LooseLocal local) { return codec_.number_of(local, space_.code()); }
  Children after(LocalId local, const Send& send) {
    const Children* const known = send.children.load(std::memory_order_acquire);
    return known != nullptr ? *known : find_after(local, send);
  }
  /// Precondition: `row.has_delay`.
  Children aged(LocalId local, const Row& row) {
    const Children* const known = row.aged.load(std::memory_order_acquire);
    return known != nullptr ? *known : find_aged(local, row);
  }
  LabelId label_of_time();
  /// The listener's moves on hearing the message, whose wires are given in the listener's numbering.
  [[gnu::flatten]] Children replies(LocalId listener, MessageId message, std::span<const Wire> wires = {}) {
    const Hearing hearing{listener, message, packed(wires)};
    ++replies_asked_;
    const auto known = replies_.find(hearing);
    return known != replies_.end() ? known->second : find_replies(hearing, wires);
  }
  /// Frees the replies if keeping them does not pay. None that was handed out may be in use.
  void review_replies();
  [[nodiscard]] std::vector<ChannelId> fixed_channels(LocalId local) const;

  /// Without wires: a name for people, and the component's share in a `Cue`.
  std::string describe(LocalId local);
  std::uint64_t sketch(std::uint32_t component, LocalId local);

  /// Together these make a configuration of several agents.
  void clear();
  AgentId add(LocalId local, std::span<const Wire> wires = {});
  Configuration& configuration() { return state_; }

  /// Called for each move that is worked out. It may throw to cut the work short.
  std::function<void()> on_move;

 private:
  struct Hearing {
    LocalId listener;
    MessageId message;
    std::uint64_t wires;

    bool operator==(const Hearing&) const = default;
  };
  struct HearingHash {
    using is_avalanching = void;  // NOLINT(readability-identifier-naming): Boost's name
    std::size_t operator()(const Hearing& hearing) const {
      return mix(hearing.wires, std::uint64_t{static_cast<std::uint32_t>(hearing.listener)} << 32U |
                                    static_cast<std::uint32_t>(hearing.message));
    }
  };

  /// A child whose local state has not been looked up yet.
  struct Unnumbered {
    RecordTable::Draft draft;
    std::size_t position;
    std::size_t first_token;
    std::size_t token_count;
  };

  const Row& find_row(LocalId local);
  void find_offers(Row& row);
  const Member* unjoined_member(LocalId local, const Row& row);
  const Outline* outline_of_loaded();
  Children find_solos(LocalId local, const Row& row);
  Children find_after(LocalId local, const Send& send);
  Children find_aged(LocalId local, const Row& row);
  Children find_replies(const Hearing& hearing, std::span<const Wire> wires);
  /// The message says how many wires there are, so no two lists of one message get the same number.
  std::uint64_t packed(std::span<const Wire> wires) {
    if (wires.size() > sizeof(std::uint64_t)) return number_of_long(wires);
    std::uint64_t word = 0;
    for (const Wire wire : wires) word = word << 8U | wire;
    return word;
  }
  std::uint64_t number_of_long(std::span<const Wire> wires);

  /// Makes `offers_` those of the local state.
  void load(LocalId local);
  void load(LooseLocal local);
  void collect_offers();
  AgentId add(NodeId node, std::span<const Value> values);
  void follow_solos();
  /// Appends the move's children to `children_`. Channels from wire `first_new` on are made by the move.
  void follow(Move move, std::span<const Value> received, LabelId label, std::size_t first_new);
  void add_children(LabelId label);
  void forget_children();
  Children numbered_children();
  [[nodiscard]] LooseLocal loose_of(const Unnumbered& child) const {
    return {child.draft.head, {tokens_.data() + child.first_token, child.token_count}};
  }
  std::span<const Value> values_of(AgentId agent);
  const Record& write(AgentId agent, Codec& codec);
  LabelId label_of(const Offer& offer, std::span<const Value> values);
  Port port_of(const Offer& offer);
  /// Those of the codec's last record.
  std::span<const Wire> written_wires();
  void check_scopes() const;

  Children keep(Children children, std::atomic<const Children*>& place);
  template <typename Item>
  Item* allocate(std::size_t count);
  template <typename Item>
  std::span<const Item> keep(std::span<const Item> items);

  LocalSpace& space_;
  std::pmr::memory_resource& arena_;
  Configuration state_;
  Codec codec_;
  Codec outliner_;
  Offers offers_;
  Sketcher sketcher_;
  Pacer pacer_;
  LocalId loaded_ = LocalId::ended;
  std::size_t rows_found_ = 0;
  std::size_t loaded_wires_ = 0;
  std::size_t loads_into_heap_ = 0;
  std::size_t values_in_use_ = 0;
  boost::unordered_flat_map<Hearing, Children, HearingHash> replies_;
  std::pmr::monotonic_buffer_resource replies_arena_;
  std::size_t replies_asked_ = 0;
  /// The last row's, which the next one mostly shares.
  std::span<const Port> last_listens_;
  std::span<const ChannelId> last_awaited_;
  SequenceSet<Wire> long_wirings_;
  SequenceSet<Value> actions_;
  std::vector<LabelId> labels_;  ///< of `actions_`
  std::vector<Move> moves_;
  std::vector<Child> children_;
  std::vector<Unnumbered> unnumbered_;
  std::vector<Token> tokens_;  ///< of those
  std::size_t token_count_ = 0;
  std::vector<Value> values_;
  std::vector<Value> message_;
  std::vector<Port> ports_;
  std::vector<ChannelId> awaited_;
};

}  // namespace ccs::explorer
