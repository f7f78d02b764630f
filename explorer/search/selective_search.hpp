#pragma once

#include "ccs/support/sequence_set.hpp"
#include "explorer/search/search.hpp"

namespace ccs::explorer {

/// A search on one thread that expands only the states that it asks for, in whatever order.
class SelectiveSearch : public Search {
 public:
  SelectiveSearch(System& system, const Options& options);

  void advance(std::size_t until) final;
  [[nodiscard]] bool is_over() const final {
    return limit_ != Limit::none || (states_.size() > 0 && is_done());
  }
  [[nodiscard]] std::size_t effort() const final { return states_.size() + skipped_steps_ / steps_per_state; }
  [[nodiscard]] Exploration summary() const final;
  [[nodiscard]] State state(StateId id) const final { return states_[order_[id]]; }
  [[nodiscard]] State failed_state() const final {
    return states_.size() == 0 ? State() : states_[last_source_];
  }
  Lts copy_lts() final;
  Lts take_lts() final { return copy_lts(); }

 protected:
  /// States are numbered as they are found, from 0.
  virtual void begin() = 0;
  virtual void take_step() = 0;
  [[nodiscard]] virtual bool is_done() const = 0;

  /// Valid until the next state is expanded.
  std::span<const Transition> row(StateId state);
  [[nodiscard]] bool is_expanded(StateId state) const { return row_of_[state] != unexpanded; }
  LabelTable& labels() { return system_.labels(); }

 private:
  static constexpr StateId unexpanded = ~StateId{0};

  StateId intern(State state);

  System& system_;
  const Options& options_;
  std::unique_ptr<Stepper> stepper_;
  SequenceSet<Word> states_;
  Successors successors_;
  Lts::Parts edges_;
  std::vector<StateId> row_of_;
  std::vector<StateId> expanded_;
  std::vector<StateId> order_;
  StateId last_source_ = 0;
  std::size_t skipped_steps_ = 0;
  Limit limit_ = Limit::none;
};

}  // namespace ccs::explorer
