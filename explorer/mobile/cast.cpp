#include "explorer/mobile/cast.hpp"

#include <algorithm>
#include <tuple>

#include "explorer/mobile/offers.hpp"
#include "explorer/mobile/sketcher.hpp"
#include "explorer/mobile/unpacking.hpp"

namespace ccs::explorer {
namespace {

/// A translated program takes millions of confluent steps in a row, and leaves as many agents behind.
constexpr std::size_t most_events = 10'000;
constexpr std::size_t most_departed = 1000;
constexpr std::size_t most_parts_told = 4096;

void renumber_places(Memory& memory, const std::vector<std::uint32_t>& order) {
  std::vector<Role*> roles;
  for (Memory::Living& agent : memory.living) roles.push_back(&agent.role);
  for (Memory::Departed& agent : memory.departed) roles.push_back(&agent.role);
  std::ranges::sort(roles, {}, [&](const Role* role) { return order[role->place]; });
  for (std::uint32_t place = 0; place < roles.size(); ++place) roles[place]->place = place;
}

}  // namespace

void Cast::recall(const Memory& memory, Configuration& state) {
  memory_ = &memory;
  lane_count_ = memory.lane_count;
  parent_places_.assign(memory.living.size() + memory.departed.size(), none);
  state.port_names = memory.ports;
  roles_.assign(state.unqueued().empty() ? 0 : state.unqueued().back() + 1, {});
  for (std::size_t index = 0; index < memory.living.size(); ++index) {
    roles_[state.unqueued()[index]] = memory.living[index].role;
    state.move_to_equal_node(state.unqueued()[index], memory.living[index].node);
  }
}

Memory Cast::remember(const Configuration& state, const Offers& offers,
                      std::span<const std::uint32_t> written,
                      std::span<const std::uint32_t> channel_numbers) const {
  Memory memory{.lane_count = lane_count_};
  if (memory_ != nullptr) {
    memory.departed = memory_->departed;
    memory.untold_departed = memory_->untold_departed;
    memory.sketch = memory.departed_sketch = memory_->departed_sketch;
  }
  std::vector<bool> is_living(offers.agents().size());
  for (const std::uint32_t owner : written) {
    const AgentId agent = offers.agents()[owner];
    if (!is_living[owner]) memory.living.push_back({roles_[agent], state.node_id(agent)});
    is_living[owner] = true;
  }
  Sketcher sketcher;
  for (std::uint32_t owner = 0; owner < is_living.size(); ++owner) {
    const AgentId agent = offers.agents()[owner];
    const std::uint64_t sketch =
        sketcher.of(state, roles_[agent].lane->number, state.node_id(agent), state.captured(agent));
    memory.sketch += sketch;
    if (is_living[owner]) continue;
    memory.departed_sketch += sketch;
    if (memory.departed.size() == most_departed) {
      ++memory.untold_departed;
    } else {
      memory.departed.push_back(
          {roles_[agent], std::make_shared<Portrait>(portrait_of(state, state.node_id(agent),
                                                                 state.captured(agent), offers.of(owner)))});
    }
  }
  for (std::size_t channel = 0; channel < channel_numbers.size(); ++channel) {
    if (channel_numbers[channel] == none) continue;
    memory.ports.resize(std::max<std::size_t>(memory.ports.size(), channel_numbers[channel] + 1));
    memory.ports[channel_numbers[channel]] = state.port_names[channel];
  }
  renumber_places(memory, places_in_order());
  return memory;
}

/// Each place gets the number of places that come before it in the tree.
std::vector<std::uint32_t> Cast::places_in_order() const {
  std::vector<std::uint32_t> sizes(parent_places_.size(), 1);
  for (std::size_t place = sizes.size(); place-- > 0;) {
    if (parent_places_[place] != none) sizes[parent_places_[place]] += sizes[place];
  }
  std::vector<std::uint32_t> order(sizes.size());
  std::vector<std::uint32_t> next_within(sizes.size());
  std::uint32_t next_at_top = 0;
  for (std::size_t place = 0; place < sizes.size(); ++place) {
    std::uint32_t& next = parent_places_[place] == none ? next_at_top : next_within[parent_places_[place]];
    order[place] = std::exchange(next, next + sizes[place]);
    next_within[place] = order[place] + 1;
  }
  return order;
}

void Cast::note(const Configuration& state, std::pair<AgentId, const Node*> actor,
                std::pair<AgentId, const Node*> receiver, Value port, std::span<const Value> values) {
  if (events.size() == most_events) {
    ++untold_events;
    return;
  }
  Event& event = events.emplace_back(Event{{}, {roles_[actor.first].lane, actor.second->origin}});
  if (receiver.second != nullptr) event.receiver = {roles_[receiver.first].lane, receiver.second->origin};
  if (!port.is_port()) return;
  const bool sends = actor.second->kind == Node::Kind::output && receiver.second == nullptr;
  event.action = action_on(state, sends ? Action::Direction::output : Action::Direction::input, port);
  for (const Value value : values) event.action.values.push_back(unpack_start(state, value, most_parts_told));
}

void Cast::descend_from(AgentId parent, std::vector<std::uint32_t> arms) {
  parent_ = roles_[parent];
  arms_ = std::move(arms);
  called_ = {};
}

void Cast::pass_call(const Configuration& state, Symbol agent, std::span<const Value> arguments) {
  if (called_.agent != none) return;
  called_.agent = agent;
  if (untold_events > 0) return;
  for (const Value value : arguments) called_.arguments.push_back(unpack_start(state, value));
}

void Cast::end_arm(const Configuration& state, AgentId agent) {
  Lane lane = std::exchange(called_, {});
  if (agent == none) return;
  lane.first_node = state.node_id(agent);
  births_.push_back({agent, parent_, arms_, std::move(lane)});
}

void Cast::end_move() {
  std::stable_sort(births_.begin(), births_.end(), [](const Birth& left, const Birth& right) {
    return std::tie(left.parent.place, left.arms) < std::tie(right.parent.place, right.arms);
  });
  for (auto first = births_.begin(); first != births_.end();) {
    const auto last = std::find_if(
        first, births_.end(), [&](const Birth& other) { return other.parent.place != first->parent.place; });
    give_roles({first, last});
    first = last;
  }
  births_.clear();
}

/// Of several agents, the lane goes on in the one that is called as it was, or else in the last without a
/// name.
void Cast::give_roles(std::span<Birth> siblings) {
  const Role parent = siblings[0].parent;
  const Birth* heir = parent.lane && siblings.size() == 1 ? siblings.data() : nullptr;
  for (const Birth& birth : parent.lane ? siblings : std::span<Birth>()) {
    if (birth.lane.agent == none || birth.lane.agent == parent.lane->agent) heir = &birth;
    if (heir == &birth && birth.lane.agent != none) break;
  }
  for (Birth& birth : siblings) {
    Role role = parent;
    if (&birth != heir) {
      birth.lane.number = lane_count_++;
      role.lane = std::make_shared<const Lane>(std::move(birth.lane));
    }
    if (siblings.size() > 1 || !parent.lane) {
      role.place = static_cast<std::uint32_t>(parent_places_.size());
      parent_places_.push_back(parent.lane ? parent.place : none);
    }
    roles_.resize(std::max<std::size_t>(roles_.size(), birth.agent + 1));
    roles_[birth.agent] = std::move(role);
  }
}

}  // namespace ccs::explorer
