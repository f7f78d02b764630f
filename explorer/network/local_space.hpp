// The components of a network of fixed shape, each a sequential agent. Their local states are numbered as
// they appear, and what each can do is worked out once.
#pragma once

#include <deque>
#include <memory>
#include <string>
#include <vector>

#include "explorer/mobile/offers.hpp"
#include "explorer/mobile/sketcher.hpp"
#include "explorer/search/system.hpp"

namespace ccs::explorer {

/// Unique across the components.
using LocalId = std::uint32_t;
/// A sending component, its port and the values.
using MessageId = std::uint32_t;

class LocalSpace {
 public:
  struct Send {
    Offer offer;
    MessageId message;
    LocalId target = none;
  };

  struct Local {
    std::uint32_t component;
    NodeId node;  ///< the first that was met of those that are equal
    bool expanded = false;
    std::vector<Transition> solos{};  ///< silent steps, and actions with the environment
    std::vector<Send> sends{};
    std::vector<Offer> listens{};  ///< by port

    [[nodiscard]] std::span<const Offer> listening_to(const Send& send) const;
  };

  LocalSpace(std::shared_ptr<const Code> code, const Options& options, LabelTable& labels);

  /// Whether no component ever splits, restricts, relabels or sends a port. Nothing else here works
  /// otherwise.
  [[nodiscard]] bool has_fixed_shape() const;

  [[nodiscard]] const std::vector<LocalId>& initial() const { return initial_; }
  [[nodiscard]] LocalId size() const { return keys_.size(); }
  [[nodiscard]] std::uint32_t component(LocalId local) const { return locals_[local].component; }

  /// These three throw `Error` when the model goes wrong there. The references stay valid.
  Local& expand(LocalId local);
  LocalId target(std::uint32_t component, Send& send);
  /// Where an expanded local state of another component can go on hearing the send.
  std::vector<LocalId> replies(LocalId listener, const Send& send);

  [[nodiscard]] std::string describe(LocalId local) const;
  [[nodiscard]] const Code& code() const { return *code_; }
  /// The step between two lists of each component's local state.
  Cue cue(const std::vector<LocalId>& before, LabelId label, const std::vector<LocalId>& after);

  /// Called for each move that is worked out. It may throw to cut the work short.
  std::function<void()> on_move = [] {};

 private:
  LocalId follow(std::uint32_t component, const Offer& offer, std::span<const Value> received);
  LocalId intern(std::uint32_t component, AgentId agent);

  std::shared_ptr<const Code> code_;
  const Options& options_;
  LabelTable& labels_;
  Configuration state_;
  Offers offers_;
  Sketcher sketcher_;
  std::vector<ScopeId> scopes_;
  std::vector<LocalId> initial_;
  SequenceSet<Value> keys_;  ///< the component; then, unless it has ended, its node's identity and values
  SequenceSet<Value> messages_;
  std::deque<Local> locals_;
  std::vector<Value> key_;
};

}  // namespace ccs::explorer
