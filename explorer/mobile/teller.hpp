#pragma once

#include <optional>
#include <vector>

#include "explorer/mobile/cast.hpp"
#include "explorer/search/system.hpp"

namespace ccs::explorer {

/// A state of the mobile engine, with who is who in it.
struct Scene {
  std::vector<Word> state{};
  Memory memory{};
};

/// One transition.
struct Episode {
  LabelId label = tau;
  LabelId shown_label = tau;  ///< without a mark of waiting
  /// The move that the label belongs to, and then the confluent steps after it.
  std::vector<Event> events{};
  std::size_t untold_events = 0;
  Scene scene{};
  /// If set, the model went wrong in the last event, and there is no scene.
  std::optional<Error> failure{};
};

/// A stepper that keeps a cast. Both steps throw `LimitReached`.
class Teller {
 public:
  virtual ~Teller() = default;

  [[nodiscard]] virtual const Code& code() const = 0;
  virtual Episode first_episode() = 0;
  /// In the order of `Stepper::expand`, but with the repeats. With `movers`, only those in which these lanes
  /// take part.
  virtual std::vector<Episode> episodes(const Scene& scene, std::span<const std::uint32_t> movers = {}) = 0;
};

}  // namespace ccs::explorer
