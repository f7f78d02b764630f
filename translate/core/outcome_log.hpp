// What the direct engines find on their way, and what it amounts to.
#pragma once

#include <functional>
#include <set>
#include <tuple>

#include "ccs/run_outcomes.hpp"
#include "ccs/scheduling/run_graph.hpp"
#include "ccs/support/budget.hpp"
#include "translate/core/core.hpp"

namespace ccs::translate::core {

class OutcomeLog {
 public:
  explicit OutcomeLog(std::function<void(const std::string&)> on_result) : on_result_(std::move(on_result)) {}

  void add_result(const std::string& result) {
    if (results_.insert(result).second && on_result_) on_result_(result);
  }
  void add_error(Place place, std::string_view message) {
    errors_.emplace(place.source, place.offset, message);
  }

  enum class Cause : std::uint8_t { failure, error, divergence };
  /// A run ends without a result.
  void add_dead_end(Cause cause) {
    has_dead_end_ = true;
    may_fail_ = may_fail_ || cause == Cause::failure;
    may_diverge_ = may_diverge_ || cause == Cause::divergence;
  }

  /// `limit` is the one that ended the search. The states of `runs` are numbered below `run_states`.
  [[nodiscard]] Outcomes outcomes(Limit limit, std::size_t states, std::size_t run_states) const {
    Outcomes found{{results_.begin(), results_.end()}, {}, may_fail_, may_diverge_};
    found.limit = std::max(
        limit, within_limits([&] { found.may_diverge = may_diverge_ || runs.has_fair_cycle(run_states); }));
    found.total = found.limit == Limit::none && !has_dead_end_ && !found.may_diverge;
    found.states = states;
    for (const auto& [source, offset, message] : errors_)
      found.errors.push_back({to_string(source->locate(offset)), message});
    found.tidy();
    return found;
  }

  RunGraph runs;

 private:
  std::function<void(const std::string&)> on_result_;
  std::set<std::string> results_;
  std::set<std::tuple<const Source*, std::size_t, std::string>> errors_;
  bool has_dead_end_ = false;
  bool may_fail_ = false;
  bool may_diverge_ = false;
};

}  // namespace ccs::translate::core
