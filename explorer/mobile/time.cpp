#include "explorer/mobile/time.hpp"

#include <algorithm>
#include <bit>
#include <cassert>

namespace ccs::explorer {
namespace {

/// Up to this age a choice is compared with itself at every earlier age. Later only with the last, the first
/// and a power of two, which still finds every cycle (Brent, "An improved Monte Carlo factorization
/// algorithm").
constexpr std::int64_t most_ages_compared = 32;
/// Compositions and renamings that time nests this deep in one choice will not come back to an earlier form.
constexpr std::size_t deepest_compared = 200;

/// Numbers what choices amount to, with all that has waited long enough unfolded. Equal numbers mean equal
/// terms, but for the order and repetition of alternatives and the names of restricted ports.
class Alternatives {
 public:
  explicit Alternatives(const Configuration& state) : scratch_(state) {}

  std::uint32_t at_age(AgentId agent, std::int64_t age) {
    const std::span<const Value> captured = scratch_.captured(agent);
    Closure whole{&scratch_.node(agent), {captured.begin(), captured.end()}};
    whole.frame.back() = Value::small(age);
    return number(std::move(whole), 0);
  }

 private:
  struct Closure {
    const Node* node;
    std::vector<Value> frame;
  };
  using Key = std::vector<std::uint64_t>;
  enum Tag : std::uint8_t { choice, waiting, composition, restriction, relabelling, too_deep };

  static Key key_of(Tag tag, const Closure& closure) {
    Key key{tag, closure.node->identity};
    for (const Value value : closure.frame) key.push_back(value.bits());
    return key;
  }

  [[nodiscard]] Closure follow(const Edge& edge, const std::vector<Value>& frame) const {
    Closure next{&scratch_.code().nodes[edge.target], {}};
    for (const Operand operand : edge.captures)
      next.frame.push_back(scratch_.code().plain(operand, frame.data()));
    return next;
  }

  std::vector<Closure> arms_of(Closure closure) {
    const Node& node = *closure.node;
    std::vector<Closure> arms;
    if (node.kind == Node::Kind::sum || node.kind == Node::Kind::parallel) {
      for (const Edge& edge : node.edges) arms.push_back(follow(edge, closure.frame));
      return arms;
    }
    closure.frame.resize(node.frame_size);
    const auto [count, bound] = scratch_.solve(node.subject, closure.frame.data());
    for (std::size_t arm = 0; arm < count; ++arm) {
      std::ranges::copy(bound.subspan(arm * node.arity, node.arity), closure.frame.begin() + node.width);
      arms.push_back(follow(node.edges[0], closure.frame));
    }
    return arms;
  }

  Closure unfolded(Closure closure) {
    ScopeId scope = outermost;
    closure.frame.resize(closure.node->room);
    return follow(scratch_.unfold(*closure.node, closure.frame.data(), scope), closure.frame);
  }

  std::uint32_t number(Closure whole, std::size_t depth) {
    if (depth > deepest_compared) return terms_.insert(Key{too_deep, terms_.size()}).id;
    Key members{choice};
    SequenceSet<std::uint64_t> seen;
    for (std::vector<Closure> pending{std::move(whole)}; !pending.empty();) {
      Closure closure = std::move(pending.back());
      pending.pop_back();
      const Node& node = *closure.node;
      scratch_.check_unfoldings(++unfoldings_, node);
      if (node.kind == Node::Kind::nil || !seen.insert(key_of(waiting, closure)).added) continue;
      if (node.is_sum()) {
        std::ranges::move(arms_of(std::move(closure)), std::back_inserter(pending));
      } else if (node.waits() || node.is_parallel() || node.kind == Node::Kind::fresh ||
                 node.kind == Node::Kind::relabel) {
        members.push_back(terms_.insert(member(std::move(closure), depth)).id);
      } else {
        pending.push_back(unfolded(std::move(closure)));
      }
    }
    std::sort(members.begin() + 1, members.end());
    members.erase(std::unique(members.begin() + 1, members.end()), members.end());
    if (depth == 0) unfoldings_ = 0;
    return terms_.insert(members).id;
  }

  Key member(Closure closure, std::size_t depth) {
    const Node& node = *closure.node;
    if (node.waits()) return key_of(waiting, closure);
    if (node.is_parallel()) {
      Key key{composition};
      for (Closure& arm : arms_of(std::move(closure))) key.push_back(number(std::move(arm), depth + 1));
      return key;
    }
    // A restricted port is numbered by how many stand around it.
    const std::size_t outer_channels = scratch_.channels.size();
    Closure inner = unfolded(std::move(closure));
    Key key{restriction, node.identity};
    if (node.kind == Node::Kind::relabel) {
      key = {relabelling};
      for (const auto& [from, to] : scratch_.scopes.back().renamings)
        key.insert(key.end(), {from.bits(), to.bits()});
    }
    key.push_back(number(std::move(inner), depth + 1));
    scratch_.channels.resize(outer_channels);
    if (scratch_.names_ports) scratch_.port_names.resize(outer_channels);
    return key;
  }

  Configuration scratch_;
  SequenceSet<std::uint64_t> terms_;
  std::size_t unfoldings_ = 0;
};

/// The next age of a choice, or an earlier one at which it was the same.
std::int64_t next_age(AgentId agent, std::int64_t age, Alternatives& alternatives) {
  const std::uint32_t later = alternatives.at_age(agent, age + 1);
  const auto is_same = [&](std::int64_t earlier) { return alternatives.at_age(agent, earlier) == later; };
  if (is_same(age)) return age;
  if (age > most_ages_compared) {
    const auto power = static_cast<std::int64_t>(std::bit_floor(static_cast<std::uint64_t>(age)));
    return is_same(0) ? 0 : is_same(power) ? power : age + 1;
  }
  for (std::int64_t earlier = 0; earlier < age; ++earlier) {
    if (is_same(earlier)) return earlier;
  }
  return age + 1;
}

}  // namespace

void pass_time(const Offers& offers, Configuration& state) {
  const std::vector<AgentId> agents = state.take_unqueued();
  assert(agents == offers.agents());
  std::optional<Alternatives> alternatives;
  std::vector<AgentId> expired;
  for (std::uint32_t owner = 0; owner < agents.size(); ++owner) {
    const AgentId agent = agents[owner];
    const Node& node = state.node(agent);
    const std::span<const Offers::Delay> delays = offers.delays_of(owner);
    if (node.kind == Node::Kind::delay && delays[0].left == 1) {
      expired.push_back(agent);
      continue;
    }
    if (!delays.empty()) {
      Value& age = state.frame(Configuration::frame_of(agent))[node.width - 1];
      // No earlier age has a delay that has waited as long as this one will have.
      const bool is_new = std::ranges::any_of(
          delays, [&](const Offers::Delay& delay) { return delay.age == age.number() && delay.left > 1; });
      if (!is_new && !alternatives) alternatives.emplace(state);
      age = Value::small(is_new ? age.number() + 1 : next_age(agent, age.number(), *alternatives));
    }
    state.admit(agent);
  }
  if (state.cast) state.cast->events.push_back({{Action::Direction::input, std::string(time_label)}, {}});
  for (const AgentId agent : expired) {
    const Node& node = state.node(agent);
    if (state.cast) state.cast->descend_from(agent);
    state.resume(node, node.edges[0], Configuration::frame_of(agent), state.scope(agent));
  }
  if (state.cast) state.cast->end_move();
}

}  // namespace ccs::explorer
