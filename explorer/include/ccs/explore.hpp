#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "ccs/limits.hpp"
#include "ccs/lts.hpp"
#include "ccs/model.hpp"

namespace ccs {

namespace explorer {
class Cluster;
}

using Target = std::variant<Agent, Lts>;

/// Whether it is a timed agent, or a system with the label of time.
bool is_timed(const Target& target);

struct IntegerRange {
  std::int64_t low = 0;
  std::int64_t high = 0;
};

/// How much a check says in the model's own words, which takes the steps of its run again.
enum class Explain : std::uint8_t {
  nothing,
  run,
  run_and_states  ///< those of the drawing too
};

struct Options {
  Limits limits{};
  unsigned threads = 0;  ///< 0 for every core. No answer depends on it
  /// The domain of open inputs that state none.
  std::optional<IntegerRange> ints{};
  /// Ports whose actions become silent.
  std::vector<std::string> hidden{};
  /// Skip confluent silent steps where the question allows it. No verdict depends on it.
  bool reduce = true;
  /// Called now and then, from the calling thread, with the number of states found so far.
  std::function<void(std::size_t)> on_progress{};
  Explain explain = Explain::nothing;
  /// A timed system is built as ever, and then its time is silent. The relations that count `tau` take their
  /// weak forms, in which only time is skipped.
  bool untimed = false;
  /// For the toolkit's own commands: where large systems are built, if not by the threads of this process.
  explorer::Cluster* cluster = nullptr;
};

/// Up to `weak_trace`, from finest to coarsest as far as they are ordered.
enum class Relation : std::uint8_t {
  strong,
  div_branching,
  branching,
  congruence,
  weak,
  coupled_sim,
  sim,
  weak_sim,
  failures,
  failures_div,
  trace,
  weak_trace,
  ready_sim,  ///< ready simulation, with `tau` as any other action
  div_weak,   ///< weak bisimilarity in which related states can both diverge, or neither
  div_pre     ///< as `div_weak`, but where the specification can diverge the implementation may do more
};

/// The name that the command line uses, such as "div-branching".
std::string_view to_string(Relation relation);
/// Takes the other names too: "observational", "must" and "may". Throws `Error` for anything else.
Relation parse_relation(std::string_view name);

/// What `explore` should produce beyond the counts.
struct Request {
  /// Skip confluent silent steps even without `minimize`.
  bool reduce = false;
  /// `strong`, `div_branching`, `branching`, `div_weak` or `weak`. The counts are then the quotient's.
  std::optional<Relation> minimize{};
  bool keep_lts = false;
  /// Name the states, unless there are too many to draw.
  bool name_states = false;
};

struct Exploration {
  std::size_t states = 0;
  std::size_t transitions = 0;
  std::size_t deadlocks = 0;
  /// Unless this is `none`, the rest describes the part that was found, and that part is not minimised.
  Limit limit = Limit::none;
  std::optional<Lts> lts{};
  std::vector<std::string> state_names{};
};

/// Builds the reachable states. Throws `Error` when the model goes wrong in one of them.
Exploration explore(const Target& target, const Request& request = {}, const Options& options = {});

}  // namespace ccs
