// The transitions of one state of the mobile engine.
#pragma once

#include "explorer/mobile/mobile_system.hpp"
#include "explorer/mobile/settler.hpp"

namespace ccs::explorer {

/// Looks on while a stepper works, with a cast.
class StepObserver {
 public:
  virtual ~StepObserver() = default;

  /// Gives the state its cast, before anything is done with it.
  virtual void enter(Configuration& source) = 0;
  /// Lists the moves to take.
  virtual void list_moves(const Configuration& source, const Offers& offers, std::vector<Move>& moves) = 0;
  /// `shown` is the label without a mark of waiting.
  virtual void reach(LabelId label, LabelId shown, State target, Settler& settler) = 0;
  /// The stepper then goes on with the next move.
  virtual void fail(const Error& error, LabelId shown, Settler& settler) = 0;
};

/// All that it is given must outlive it. `observer` may be null.
std::unique_ptr<Stepper> make_mobile_stepper(const Code& code, MobileSettings settings,
                                             const Options& options, LabelTable& labels,
                                             StepObserver* observer);

}  // namespace ccs::explorer
