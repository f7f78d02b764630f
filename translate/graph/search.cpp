// Alternatives take turns on one graph, so work that they have in common is done once. An alternative that
// comes to a state that has been met before ends there, and a cycle among such states is divergence.
#include "translate/graph/search.hpp"

#include "ccs/support/effort.hpp"
#include "translate/core/lower.hpp"
#include "translate/core/outcome_log.hpp"
#include "translate/core/show.hpp"
#include "translate/graph/agenda.hpp"
#include "translate/graph/step_view.hpp"

namespace ccs::translate::graph {
namespace {

/// Signatures are forgotten when they fill this many words. A loop is then recognised a round later.
constexpr std::size_t most_remembered = std::size_t{1} << 23U;

bool mentions_pcond(const core::Program& program) {
  return core::has_expr(program, [](const core::Expr& expr) { return expr.kind == core::Expr::Kind::pcond; });
}

using Cause = core::OutcomeLog::Cause;

class OutcomeSearch {
 public:
  OutcomeSearch(const core::Program& program, const Limits& limits, const Watch& watch)
      : program_(program),
        limits_(limits),
        watch_(watch),
        keeps_cells_(mentions_pcond(program)),
        rewriter_(program, limits),
        graph_(rewriter_.graph),
        log_(watch.on_result) {}

  Findings search() {
    const Limit limit = within_limits([&] {
      start();
      while (agenda_.size() > 0) {
        if (states() > limits_.max_states) throw LimitReached{Limit::states};
        check(limits_);
        if (graph_.wants_collection(agenda_.size())) collect();
        current_ = agenda_.take();
        turn_started_ = rewriter_.work();
        take_turn();
        agenda_.charge(rewriter_.work() - turn_started_);
      }
    });
    return {log_.outcomes(limit, states(), forgotten_ + known_.size()),
            {rewriter_.count(Step::rewrite), rewriter_.count(Step::pull_tab),
             rewriter_.count(Step::selection), rewriter_.count(Step::fork)}};
  }

 private:
  [[nodiscard]] std::size_t states() const {
    return 1 + rewriter_.count(Step::fork) + rewriter_.work() / steps_per_state;
  }

  void start() {
    current_.whole = rewriter_.rules.start();
    current_.parts = {current_.whole};
    agenda_.add(Agenda::forked, current_);
    if (!watch_.on_step) return;
    watch_.on_step(view_step(program_, graph_, current_, 0, std::nullopt, Graph::hole));
    rewriter_.on_step = [this, shown = std::size_t{0}](Step step, NodeId at) mutable {
      if (shown < watch_.steps) watch_.on_step(view_step(program_, graph_, current_, ++shown, step, at));
    };
  }

  void take_turn() {
    rewriter_.begin_turn();
    while (!current_.parts.empty() || !current_.errands.empty()) {
      const Halt halt = rewriter_.advance(current_.root(), current_.decided);
      if (halt.kind == Halt::Kind::choice) return fork(halt);
      if (halt.kind == Halt::Kind::paused) return pause(halt);
      if (halt.kind == Halt::Kind::stuck) {
        if (!get_stuck(halt)) return;
      } else if (current_.is_stuck) {
        if (end_errand().must_lose) return;
      } else if (open_part() && !current_.parts.empty()) {
        return pause({});
      }
    }
    finish();
  }

  /// Replaces the next part, which has a value, by its own parts. Returns whether the turn is over.
  bool open_part() {
    const Node& value = graph_[current_.parts.back()];
    current_.parts.pop_back();
    if (value.kind == Node::Kind::data && value.number != core::reference)
      current_.parts.insert(current_.parts.end(), value.arguments.rbegin(), value.arguments.rend());
    return rewriter_.spend(static_cast<std::uint64_t>(value.number));
  }

  /// Returns false if the alternative turns out to be no run.
  bool get_stuck(const Halt& halt) {
    const Node& node = graph_[halt.node];
    if (!halt.fault.empty()) log_.add_error(node.expr->place, halt.fault);
    if (halt.is_in_race) return false;
    current_.errored = current_.errored || !halt.fault.empty();
    current_.spins = current_.spins || node.is(core::Expr::Kind::bottom);
    current_.is_stuck ? void(end_errand()) : give_up_result(current_);
    for (const NodeId operand : halt.operands) start_errand(current_, operand, false);
    if (node.kind != Node::Kind::no_winner) return true;
    for (const NodeId side : node.arguments) start_errand(current_, side, true);
    return true;
  }

  static void give_up_result(Alternative& alternative) {
    alternative.is_stuck = true;
    alternative.whole = Graph::hole;
    alternative.parts.clear();
  }

  void start_errand(Alternative& alternative, NodeId root, bool must_lose) {
    root = graph_.resolve(root, alternative.decided);
    if (alternative.started.emplace(root, must_lose).second) alternative.errands.push_back({root, must_lose});
  }

  Alternative::Errand end_errand() {
    std::vector<Alternative::Errand>& errands = current_.errands;
    const Alternative::Errand ended = std::exchange(errands[current_.next_errand], errands.back());
    errands.pop_back();
    if (current_.next_errand == errands.size()) current_.next_errand = 0;
    return ended;
  }

  void finish() {
    if (current_.only_seeks_errors) return;
    if (current_.is_stuck) {
      log_.add_dead_end(current_.spins     ? Cause::divergence
                        : current_.errored ? Cause::error
                                           : Cause::failure);
      return;
    }
    const std::string result = core::show(program_, current_.whole, [&](NodeId id) -> core::ValueView {
      const Node& value = graph_[graph_.resolve(id, current_.decided)];
      return {static_cast<core::ValueView::Kind>(value.kind),
              value.number,
              {value.arguments.data(), value.arguments.size()}};
    });
    log_.add_result(result);
  }

  void fork(const Halt& halt) {
    const ChoiceId choice = graph_[current_.root()].number;
    rewriter_.note(Step::fork, current_.root());
    for (const std::size_t side : {0, 1}) {
      Alternative next = current_;
      next.decided = current_.decided.with(choice, side);
      next.whole = graph_.resolve(next.whole, next.decided);
      go_on(Agenda::forked, std::move(next), halt);
    }
  }

  void pause(const Halt& halt) {
    current_.debt = (rewriter_.work() - turn_started_) / Rewriter::least_turn;
    go_on(Agenda::paused, std::move(current_), halt);
  }

  /// An errand keeps its turn while it waits for a winner. If that is for ever, the alternative is no run,
  /// and its cycle is then one of nothing but waits.
  void go_on(Agenda::Queue queue, Alternative alternative, const Halt& halt) {
    alternative.has_waited = alternative.has_waited && halt.is_in_race;
    if (alternative.is_stuck && !halt.is_in_race)
      alternative.next_errand = (alternative.next_errand + 1) % alternative.errands.size();
    if (is_new(alternative)) return agenda_.add(queue, std::move(alternative));
    // It may be in a loop, which would never get to the operands beside it, or to their errors.
    give_up_result(alternative);
    alternative.only_seeks_errors = true;
    alternative.errands.clear();
    alternative.next_errand = 0;
    for (const NodeId operand : halt.operands) start_errand(alternative, operand, false);
    if (!alternative.errands.empty() && is_new(alternative)) agenda_.add(queue, std::move(alternative));
  }

  bool is_new(Alternative& alternative) {
    if (!write_signature(graph_, alternative, keeps_cells_, signature_)) return true;
    if (known_.total_length() > most_remembered) {
      forgotten_ += known_.size();
      known_.clear();
    }
    const auto [id, added] = known_.insert(signature_);
    if (!alternative.only_seeks_errors)
      log_.runs.add(alternative.state, forgotten_ + id, alternative.has_waited);
    alternative.state = forgotten_ + id;
    alternative.has_waited = true;
    return added;
  }

  void collect() {
    std::vector<NodeId> roots;
    agenda_.for_each([&](const Alternative& alternative) {
      roots.push_back(alternative.whole);
      roots.insert(roots.end(), alternative.parts.begin(), alternative.parts.end());
      for (const Alternative::Errand& errand : alternative.errands) roots.push_back(errand.root);
    });
    const std::vector<bool> stays = graph_.collect(std::move(roots));
    agenda_.for_each([&](Alternative& alternative) {
      erase_if(alternative.started,
               [&](const std::pair<NodeId, bool>& errand) { return !stays[errand.first]; });
    });
  }

  const core::Program& program_;
  const Limits& limits_;
  const Watch& watch_;
  bool keeps_cells_;
  Rewriter rewriter_;
  Graph& graph_;
  Agenda agenda_;
  Alternative current_;
  std::size_t turn_started_ = 0;

  Signature signature_;
  SequenceSet<std::uint64_t> known_;
  std::uint32_t forgotten_ = 1;  ///< states without a signature. The start is one

  core::OutcomeLog log_;
};

}  // namespace

Findings find_outcomes(const Program& program, const Limits& limits, const Watch& watch) {
  return OutcomeSearch(lowered(program), limits, watch).search();
}

}  // namespace ccs::translate::graph
