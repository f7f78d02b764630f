// Laws over every infinite stream. Each element is a choice of the environment, made when it is first needed.
//
// There are two proofs. Deterministic sides run together on the same input, and a formula says that they
// answer alike in every state. Any sides may be compared with their reads in plain view: if they are
// equivalent even so, they are for each input. A refutation is always a closed instance, checked like any
// other.
#include <algorithm>

#include "ccs/source/scanner.hpp"
#include "translate/prover/laws/enumeration.hpp"
#include "translate/prover/programs/any_order.hpp"
#include "translate/schemes/schemes.hpp"

namespace ccs::prover {

using translate::Observer;
using translate::translate_ports;
using Elements = std::vector<std::int64_t>;

namespace {

constexpr std::string_view answers_alike =
    "nu X. ['spoilt]ff and ['must](mu Y. <->tt and [-'done]Y) and [-]X";
constexpr std::size_t first_bound = 2000;
constexpr std::size_t growth = 5;
constexpr std::size_t most_simple_inputs = 40;
constexpr std::size_t states_for_a_simple_input = 500;
/// The proofs of last resort grow fast when they are infinite, which is often.
constexpr std::size_t states_for_a_last_resort = 20'000;

struct Lasso {
  Elements prefix;
  Elements cycle;
};

/// Constant streams, then those that change once, then those that alternate.
std::vector<Lasso> simple_lassos(const core::InputStream& stream) {
  const std::int64_t count = std::min<std::int64_t>(stream.high - stream.low + 1, 4);
  std::vector<Lasso> lassos;
  for (std::int64_t first = 0; first < count; ++first) lassos.push_back({{}, {stream.low + first}});
  for (const bool alternates : {false, true}) {
    for (std::int64_t pair = 0; pair < count * count; ++pair) {
      const std::int64_t first = stream.low + pair / count;
      const std::int64_t second = stream.low + pair % count;
      if (first != second)
        lassos.push_back(alternates ? Lasso{{}, {first, second}} : Lasso{{first}, {second}});
    }
  }
  return lassos;
}

class StreamTrial {
 public:
  StreamTrial(const Instance& instance, const Options& options)
      : instance_(instance),
        claim_(instance.law().claim),
        question_(question_of(instance.law(), claim_)),
        options_(options) {
    options_.reduce = true;
    for (std::size_t index = 0; index < instance.values.size(); ++index) {
      if (instance.values[index].kind == core::Expr::Kind::input) streams_.push_back(index);
    }
  }

  Finding run(std::size_t states_in_lockstep) {
    const core::Program pair = instance_.both_sides();
    const bool can_step_together = is_deterministic(pair) && counts_only_visible_steps(question_.relation) &&
                                   question_.relation != Relation::congruence;
    const bool sees_divergence = observes_divergence(question_.relation);
    Verdict together = Verdict::no;
    if (can_step_together)
      together = in_lockstep(pair, sees_divergence ? Observer::lockstep_total : Observer::lockstep,
                             states_in_lockstep);
    if (together == Verdict::yes) return {Verdict::yes};
    if (std::optional<Finding> refuted = refute_by_trace()) return *refuted;
    if (std::optional<Finding> refuted = refute_simply()) return *refuted;
    if (together == Verdict::no && can_step_together && !sees_divergence &&
        in_lockstep(pair, Observer::lockstep_lazy, bounded(states_for_a_last_resort).limits.max_states) ==
            Verdict::yes)
      return {Verdict::yes};
    if (with_reads_in_view() == Verdict::yes) return {.verdict = Verdict::yes, .proviso = proviso_};
    if (std::optional<Finding> refuted = refute_by_trace()) return *refuted;
    return {Verdict::unknown, limit_};
  }

 private:
  Options bounded(std::size_t states) const { return with_at_most(states, options_); }

  Verdict in_lockstep(const core::Program& pair, Observer observer, std::size_t most_states) {
    const Agent both = translate_ports(pair, observer).agent();
    Options options = options_;
    for (std::size_t bound = first_bound;; bound *= growth) {
      options.limits.max_states = std::min(bound, most_states);
      const Exploration found = explore(both, {.reduce = true, .keep_lts = true}, options);
      CheckResult result{Verdict::unknown, found.limit};
      if (found.lts && found.limit <= Limit::states)
        result = check_formula(*found.lts, answers_alike, options);
      if (result.verdict == Verdict::no) trace_ = result.trace.value_or(std::vector<std::string>{});
      if (result.verdict != Verdict::unknown) return result.verdict;
      if (result.limit == Limit::states && bound < most_states) continue;
      limit_ = std::max(limit_, result.limit);
      return Verdict::unknown;
    }
  }

  Verdict with_reads_in_view() {
    const core::Program left = instance_.side(claim_.left);
    const core::Program right = instance_.side(claim_.right);
    const Options options = bounded(states_for_a_last_resort);
    const ProgramComparison found = order_may_matter(left, right, question_)
                                        ? ask_in_any_order(left, right, question_, options)
                                        : ProgramComparison{ask(question_, translate_ports(left).agent(),
                                                                translate_ports(right).agent(), options)};
    const Comparison& comparison = found.comparison;
    proviso_ = found.proviso;
    if (comparison.verdict == Verdict::unknown) limit_ = std::max(limit_, comparison.limit);
    if (!comparison.formula.empty()) {
      const CheckResult run = trace_of(
          observed_for(labels_in(comparison.formula), comparison.second_leads ? right : left).agent(),
          comparison, options);
      trace_ = run.trace.value_or(std::vector<std::string>{});
    }
    return comparison.verdict;
  }

  std::optional<Finding> refute_simply() {
    std::vector<std::vector<Lasso>> options;
    for (const core::InputStream& stream : instance_.builder.program.inputs)
      options.push_back(simple_lassos(stream));
    std::vector<std::vector<std::size_t>> picks{std::vector<std::size_t>(streams_.size())};
    for (std::size_t done = 0; done < std::min(picks.size(), most_simple_inputs); ++done) {
      std::vector<Lasso> inputs;
      for (std::size_t index = 0; index < streams_.size(); ++index) {
        inputs.push_back(options[index][picks[done][index]]);
        std::vector<std::size_t> next = picks[done];
        if (++next[index] < options[index].size() && std::count(picks.begin(), picks.end(), next) == 0)
          picks.push_back(next);
      }
      if (std::optional<Finding> refuted = refute_with(inputs, states_for_a_simple_input)) return refuted;
    }
    return std::nullopt;
  }

  /// The elements that were read on the way to a difference, followed by each simple stream.
  std::optional<Finding> refute_by_trace() {
    constexpr std::size_t most_endings = 4;
    if (!trace_) return std::nullopt;
    const std::vector<Elements> read = elements_read(*std::exchange(trace_, std::nullopt));
    for (std::size_t ending = 0; ending < most_endings; ++ending) {
      std::vector<Lasso> inputs;
      for (std::size_t index = 0; index < streams_.size(); ++index) {
        const std::vector<Lasso> endings = simple_lassos(instance_.builder.program.inputs[index]);
        Lasso& input = inputs.emplace_back(Lasso{read[index], {endings[ending % endings.size()].cycle[0]}});
        while (!input.prefix.empty() && input.prefix.back() == input.cycle[0]) input.prefix.pop_back();
      }
      if (std::optional<Finding> refuted = refute_with(inputs, states_for_a_last_resort)) return refuted;
    }
    return std::nullopt;
  }

  [[nodiscard]] std::vector<Elements> elements_read(const std::vector<std::string>& trace) const {
    std::vector<Elements> read(streams_.size());
    for (const std::string& label : trace) {
      const Source source("", label);
      Scanner scanner(source, {}, 0);
      if (!scanner.accept("'read(")) continue;
      Elements& elements = read.at(static_cast<std::size_t>(scanner.integer()));
      scanner.expect(",");
      elements.push_back(scanner.at_integer() ? scanner.integer() : scanner.at("true") ? 1 : 0);
    }
    return read;
  }

  std::optional<Finding> refute_with(const std::vector<Lasso>& inputs, std::size_t most_states) {
    Instance closed = instance_;
    for (std::size_t index = 0; index < streams_.size(); ++index)
      translate::close_stream(closed, streams_[index], inputs[index].prefix, inputs[index].cycle);
    if (agree_on_every_path(closed.side(claim_.left), closed.side(claim_.right), question_.relation,
                            bounded(most_states)))
      return std::nullopt;
    Finding result = try_closed(closed, bounded(most_states));
    return result.verdict == Verdict::no || result.limit > Limit::states ? std::optional(std::move(result))
                                                                         : std::nullopt;
  }

  const Instance& instance_;
  const core::Claim& claim_;
  Question question_;
  Options options_;
  std::vector<std::size_t> streams_;  ///< positions in the instance
  std::optional<std::vector<std::string>> trace_;
  Limit limit_ = Limit::none;
  std::optional<Proviso> proviso_;
};

}  // namespace

Finding try_streams(const Instance& instance, std::size_t states_in_lockstep, const Options& options) {
  return StreamTrial(instance, options).run(states_in_lockstep);
}

}  // namespace ccs::prover
