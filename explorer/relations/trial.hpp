#pragma once

#include "explorer/relations/judge.hpp"
#include "explorer/spaces/space.hpp"

namespace ccs::explorer {

/// `target`, with labels that mean the same as those of `other`.
Target beside(const Target& target, const Target& other);

/// Two targets, explored side by side for as long as the questions about them need.
class Trial {
 public:
  Trial(const Target& left, const Target& right, Keep keep, Direction direction, const Options& options)
      : left_target_(beside(left, right)),
        right_target_(beside(right, left)),
        direction_(direction),
        options_(options),
        left_(left_target_, keep, options),
        right_(right_target_, keep, options) {}

  enum class Reason : std::uint8_t { wanted, not_wanted };

  /// Precondition: the spaces keep what the relation needs.
  Comparison decide(Relation relation, Reason reason);

  /// Preconditions: a question has had the verdict "yes".
  Judge& judge() { return judge_.value(); }
  std::pair<Lts, Lts> systems() {
    return {with_silent_time(left_.lts(), judge().time()), with_silent_time(right_.lts(), judge().time())};
  }

 private:
  void try_stage(Comparison& comparison, Reason reason);
  [[nodiscard]] std::string behaviour_in_labels();

  Target left_target_;
  Target right_target_;
  Direction direction_;
  const Options& options_;
  Space left_;
  Space right_;
  std::optional<Judge> judge_;
};

}  // namespace ccs::explorer
