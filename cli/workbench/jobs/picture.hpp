// The part of a target that the page draws. Nothing is kept between jobs: the page names the states that it
// has opened, and opening them again in that order gives every state the number that it had.
#pragma once

#include <map>
#include <set>

#include "ccs/walk.hpp"
#include "cli/workbench/jobs/jobs.hpp"

namespace ccs::cli::workbench {

/// A picture shows time as it passes, so it cannot show what such a question is about.
inline bool has_silent_time(Session& session, const Input& input) {
  return session.options.untimed && !input.program && is_timed(as_target(session, input));
}

class Picture {
 public:
  /// With `collapse`, it is of the quotient, and an `Error` if a limit stands in the way of that.
  Picture(Session& session, const Input& input, bool reduce, std::optional<Relation> collapse = {});

  Chart& chart() { return *chart_; }

  /// Shows the state's transitions. False if the picture has no room for them.
  bool open(StateId state);
  /// Opens states, the oldest first, until about `more` others are shown. A state that goes wrong ends this.
  void grow(std::size_t more);
  /// Opens the state, and marks its transitions that have this label and target.
  bool mark(StateId source, const std::string& label, StateId target);
  void mark_end(StateId state) { ends_.insert(state); }
  void note(const std::string& remark) { notes_.insert(remark); }

  json::object to_json();

 private:
  Lts collapsed(Session& session, const Input& input, Relation relation);
  json::object describe(StateId state);

  std::optional<Chart> chart_;
  std::optional<Scheme> cells_;  ///< set if states have cells
  bool has_names_ = false;
  std::vector<std::string> class_names_;
  std::vector<StateId> opened_;
  std::set<StateId> shown_{0};
  std::size_t transition_count_ = 0;
  std::set<std::tuple<StateId, std::string, StateId>> marked_;
  std::set<StateId> ends_;
  std::set<std::string> notes_;
};

}  // namespace ccs::cli::workbench
