#include "cli/workbench/jobs/picture.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <boost/json/value_from.hpp>

#include "translate/prover/jobs/cells.hpp"

namespace ccs::cli::workbench {
namespace {

constexpr std::size_t most_states = 400;
constexpr std::size_t most_transitions = 1200;
constexpr std::size_t most_cells = 100;
constexpr std::size_t most_remarks = 6;

}  // namespace

Picture::Picture(Session& session, const Input& input, bool reduce, std::optional<Relation> collapse) {
  Options options = session.options;
  options.reduce = options.reduce && reduce;
  if (collapse) {
    chart_.emplace(collapsed(session, input, *collapse), options);
  } else if (input.program) {
    cells_ = scheme_of(session);
    chart_.emplace(prover::translate_with_named_cells(*input.program, *cells_).agent(), options);
  } else {
    has_names_ = input.model.has_value();
    chart_.emplace(as_target(session, input), options);
  }
  json::object assumed;
  if (reduce || (collapse && collapse != Relation::strong)) note_assumptions(session, input, assumed);
  if (!assumed.empty()) note("This takes the model's `confluent` declaration on trust.");
}

Lts Picture::collapsed(Session& session, const Input& input, Relation relation) {
  Exploration found =
      explore(as_target(session, input), {false, relation, true, input.model.has_value()}, session.options);
  if (found.limit != Limit::none || !found.lts)
    throw Error("only a whole system can be collapsed, and " + session.describe(found.limit));
  class_names_ = std::move(found.state_names);
  return *found.lts;
}

bool Picture::open(StateId state) {
  if (std::ranges::count(opened_, state) > 0) return true;
  const std::vector<Chart::Move>& moves = chart_->moves(state);
  std::set<StateId> shown = shown_;
  shown.insert(state);
  for (const Chart::Move& move : moves) shown.insert(move.target);
  if (shown.size() > most_states || transition_count_ + moves.size() > most_transitions) {
    note(fmt::format(
        "State {} stays closed: a picture holds {} states and {} transitions. Collapse the system, "
        "hide ports, or export it.",
        state, most_states, most_transitions));
    return false;
  }
  shown_ = std::move(shown);
  transition_count_ += moves.size();
  opened_.push_back(state);
  return true;
}

void Picture::grow(std::size_t more) {
  const std::size_t wanted = shown_.size() + more;
  try {
    while (shown_.size() < wanted) {
      const auto next = std::ranges::find_if(
          shown_, [&](StateId state) { return std::ranges::count(opened_, state) == 0; });
      if (next == shown_.end() || !open(*next)) return;
    }
  } catch (const Error& error) {
    if (opened_.empty()) throw;
    note(report_of(error));
  }
}

bool Picture::mark(StateId source, const std::string& label, StateId target) {
  marked_.emplace(source, label, target);
  return open(source);
}

json::object Picture::describe(StateId state) {
  json::object fields{
      {"id", state}, {"open", std::ranges::count(opened_, state) > 0}, {"end", ends_.contains(state)}};
  if (has_names_) fields["name"] = chart_->name(state);
  // A transition system names a state by its own number for it.
  if (!class_names_.empty()) fields["name"] = class_names_.at(std::stoul(chart_->name(state)));
  if (cells_) {
    json::array cells;
    for (const prover::Cell& cell : prover::cells_among(chart_->components(state), *cells_))
      cells.push_back(json::object{{"name", cell.name}, {"status", cell.status}, {"value", cell.value}});
    fields["cell_count"] = cells.size();
    cells.resize(std::min(cells.size(), most_cells));
    fields["cells"] = std::move(cells);
  }
  return fields;
}

json::object Picture::to_json() {
  json::array states;
  for (const StateId state : shown_) states.push_back(describe(state));
  json::array transitions;
  for (const StateId source : opened_) {
    for (Chart::Move move : chart_->moves(source)) {
      if (move.remarks.size() > most_remarks) {
        move.remarks[most_remarks - 1] = fmt::format("{} more", move.remarks.size() - most_remarks + 1);
        move.remarks.resize(most_remarks);
      }
      transitions.push_back(json::object{{"source", source},
                                         {"label", move.label},
                                         {"target", move.target},
                                         {"remarks", json::value_from(move.remarks)},
                                         {"marked", marked_.contains({source, move.label, move.target})}});
    }
  }
  return {{"states", std::move(states)},
          {"transitions", std::move(transitions)},
          {"opened", json::value_from(opened_)},
          {"notes", json::value_from(std::vector(notes_.begin(), notes_.end()))}};
}

}  // namespace ccs::cli::workbench
