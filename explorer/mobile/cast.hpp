// Who is who in a configuration. A search forgets that, so that equal states are one. To explain a run, its
// steps are taken again with a cast, which follows each agent through them and notes what it does.
#pragma once

#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "explorer/mobile/portrait.hpp"

namespace ccs::explorer {

using AgentId = std::uint32_t;

/// A component of the model. It goes on as the agent that it becomes, and others may split off from it.
struct Lane {
  std::uint32_t number = 0;  ///< in the order of birth
  Symbol agent = none;       ///< as which it was called, if it was
  std::vector<Datum> arguments{};
  NodeId first_node = 0;
};

struct Role {
  std::shared_ptr<const Lane> lane{};
  std::uint32_t place = 0;  ///< from left to right in the composition
};

struct Event {
  struct Party {
    std::shared_ptr<const Lane> lane;
    syntax::TermId prefix;
  };

  Action action;
  Party actor;  ///< without a lane for a unit of time
  std::optional<Party> receiver{};
};

struct PortName {
  Symbol name;
  std::uint32_t birth;  ///< how many channels there were before it
};

/// What a snapshot leaves out.
struct Memory {
  struct Living {
    Role role;
    NodeId node;  ///< the snapshot has only the first that is equal to it
  };
  struct Departed {
    Role role;
    std::shared_ptr<const Portrait> portrait;
  };

  std::vector<Living> living{};  ///< in the snapshot's order
  std::vector<PortName> ports{};
  /// The agents that can never move again.
  std::vector<Departed> departed{};
  std::size_t untold_departed = 0;
  std::uint32_t lane_count = 0;
  /// Sums of `Sketcher` hashes: of the departed, and of all.
  std::uint64_t departed_sketch = 0;
  std::uint64_t sketch = 0;
};

class Cast {
 public:
  /// Gives the agents of a snapshot, just read, their roles back. Events stay.
  void recall(const Memory& memory, Configuration& state);
  /// The roles of `written` and the names of the channels, in the order of a snapshot that was just written.
  Memory remember(const Configuration& state, const class Offers& offers,
                  std::span<const std::uint32_t> written,
                  std::span<const std::uint32_t> channel_numbers) const;

  [[nodiscard]] const Role& role(AgentId agent) const { return roles_[agent]; }

  /// What a move does. `port` is silence for a silent prefix, and `receiver` is null unless it is a
  /// handshake.
  void note(const Configuration& state, std::pair<AgentId, const Node*> actor,
            std::pair<AgentId, const Node*> receiver, Value port, std::span<const Value> values);

  /// A move is told as calls of these. Agents that follow come from `parent`, and stand by `arms` among those
  /// that do.
  void descend_from(AgentId parent, std::vector<std::uint32_t> arms = {});
  void pass_call(const Configuration& state, Symbol agent, std::span<const Value> arguments);
  void pass_fork() { called_ = {}; }
  /// `agent` is `none` if the arm came to nothing.
  void end_arm(const Configuration& state, AgentId agent);
  void end_move();

  std::vector<Event> events;
  std::size_t untold_events = 0;

 private:
  struct Birth {
    AgentId agent;
    Role parent;
    std::vector<std::uint32_t> arms;
    Lane lane;
  };

  void give_roles(std::span<Birth> siblings);
  [[nodiscard]] std::vector<std::uint32_t> places_in_order() const;

  const Memory* memory_ = nullptr;  ///< the last that was recalled; it outlives the move
  std::vector<Role> roles_;         ///< by agent
  /// An agent that splits is the parent of its parts' places, which come later here.
  std::vector<std::uint32_t> parent_places_;
  std::uint32_t lane_count_ = 0;
  Role parent_;
  std::vector<std::uint32_t> arms_;
  Lane called_;
  std::vector<Birth> births_;
};

}  // namespace ccs::explorer
