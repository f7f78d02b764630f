// Scenes and events, as the public headers show them.
#pragma once

#include <map>

#include "ccs/run.hpp"
#include "explorer/mobile/teller.hpp"

namespace ccs::explorer {

/// Names lanes by the agents that they were called as: with arguments where that tells them apart, and with
/// numbers where nothing does.
class LaneNames {
 public:
  explicit LaneNames(const Code& code) : code_(code) {}

  void add(const Event& event);
  void add(const Memory& memory);
  /// No lane can be added after these.
  const std::string& operator[](const Lane& lane);
  std::vector<std::string> in_order();

 private:
  void choose();

  const Code& code_;
  std::map<std::uint32_t, std::shared_ptr<const Lane>> lanes_;
  std::map<std::uint32_t, std::string> names_;
};

/// Only the first event of an episode has its label.
Run::Step step_of(const Code& code, const Event& event, std::string label, LaneNames& names);

/// In the order of the composition, with those that can never move again.
std::vector<Run::Agent> agents_in(const Code& code, const Scene& scene, LaneNames& names);
/// The same as one composition, cut short.
std::string describe(const Code& code, const Scene& scene);

}  // namespace ccs::explorer
