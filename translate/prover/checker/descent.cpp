#include "translate/prover/checker/descent.hpp"

#include <algorithm>

#include "translate/prover/checker/size_change.hpp"

namespace ccs::prover::checker {
namespace {

/// A function has two measures for each parameter: its size as a structure, and its value as an integer.
/// The value counts as smaller only above a literal bound, of which a program has finitely many. Then it has
/// one for each pair of parameters: how far the first is below the second.
class Calls {
 public:
  Calls(const Terms& terms, const Definitions& definitions, std::span<const std::uint32_t> functions)
      : terms_(terms), definitions_(definitions), functions_(functions) {}

  bool descend() {
    for (const std::uint32_t function : functions_) {
      caller_ = function;
      scan(definitions_[function].body);
    }
    return work_ < most_work && is_well_founded(links_);
  }

 private:
  static constexpr std::size_t most_work = 200'000;

  void scan(Term term) {
    if (++work_ >= most_work) return;
    const Node& node = terms_[term];
    if (node.op == Op::call && std::count(functions_.begin(), functions_.end(), node.index) > 0)
      add_link(node);
    for (std::size_t index = 0; index < node.parts.size(); ++index) {
      const bool is_branch = node.op == Op::conditional && index > 0;
      if (is_branch) tests_.emplace_back(node.parts[0], index == 1);
      scan(node.parts[index]);
      if (is_branch) tests_.pop_back();
    }
  }

  static std::size_t measures(std::size_t arity) {
    constexpr std::size_t widest_with_pairs = 6;
    return 2 * arity + (arity <= widest_with_pairs ? arity * arity : 0) + 1;
  }

  /// The call passes `low + k` and `high` for them, where `low` is known to be at most `high`.
  [[nodiscard]] bool closes_gap(const Node& call, std::size_t low, std::size_t high) const {
    const auto is_parameter = [&](Term term, std::size_t index) {
      return terms_[term].op == Op::parameter && terms_[term].index == index;
    };
    const Node& sum = terms_[call.parts[low]];
    return sum.op == Op::add && is_parameter(sum.parts[0], low) && terms_[sum.parts[1]].op == Op::integer &&
           terms_[sum.parts[1]].number > 0 && is_parameter(call.parts[high], high) &&
           is_known_below([&](Term term) { return term == sum.parts[0]; }, call.parts[high]);
  }

  /// Whether some test has shown that a term which `fits` is at most `larger`.
  [[nodiscard]] bool is_known_below(const std::function<bool(Term)>& fits, Term larger) const {
    return std::any_of(tests_.begin(), tests_.end(), [&](const std::pair<Term, bool>& known) {
      const Node& test = terms_[known.first];
      const std::size_t side = known.second ? 1 : 0;
      return (test.op == Op::less || test.op == Op::at_most) && test.parts[side] == larger &&
             fits(test.parts[1 - side]);
    });
  }

  void add_link(const Node& call) {
    const std::size_t arity = definitions_[caller_].arity;
    Link& link = links_.emplace_back(caller_, measures(arity), call.index, measures(call.parts.size()));
    for (std::size_t pair = 0; call.index == caller_ && 2 * arity + pair + 1 < measures(arity); ++pair) {
      if (closes_gap(call, pair / arity, pair % arity))
        link.at(2 * arity + pair, 2 * arity + pair) = Change::smaller;
    }
    for (std::size_t position = 0; position < call.parts.size(); ++position) {
      const Term argument = call.parts[position];
      Term whole = unbuilt(argument);
      Change change = Change::no_larger;
      for (; terms_[whole].op == Op::field || terms_[whole].op == Op::select; whole = terms_[whole].parts[0])
        change = Change::smaller;
      if (terms_[whole].op == Op::parameter) link.at(2 * terms_[whole].index, 2 * position) = change;
      const Node& node = terms_[argument];
      if (node.op == Op::parameter) link.at(2 * node.index + 1, 2 * position + 1) = Change::no_larger;
      if (counts_down(node)) link.at(2 * terms_[node.parts[0]].index + 1, 2 * position + 1) = Change::smaller;
    }
  }

  /// A value that is put together again from its own fields is no larger than it was.
  [[nodiscard]] Term unbuilt(Term term) const {
    const Node& node = terms_[term];
    if (node.op != Op::construct || node.parts.empty()) return term;
    Term whole = no_term;
    for (std::size_t index = 0; index < node.parts.size(); ++index) {
      const Node& part = terms_[unbuilt(node.parts[index])];
      if (part.op != Op::field || part.index != node.index ||
          part.number != static_cast<std::int64_t>(index) || (index > 0 && part.parts[0] != whole))
        return term;
      whole = part.parts[0];
    }
    return whole;
  }

  /// `n - k` for a positive literal, where `n` is known to be above a literal.
  [[nodiscard]] bool counts_down(const Node& node) const {
    if (node.op != Op::subtract || terms_[node.parts[0]].op != Op::parameter) return false;
    const Node& step = terms_[node.parts[1]];
    return step.op == Op::integer && step.number > 0 &&
           is_known_below([&](Term bound) { return terms_[bound].op == Op::integer; }, node.parts[0]);
  }

  const Terms& terms_;
  const Definitions& definitions_;
  std::span<const std::uint32_t> functions_;
  std::uint32_t caller_ = 0;
  std::vector<std::pair<Term, bool>> tests_;  ///< on the way to the term at hand, with their answers
  std::vector<Link> links_;
  std::size_t work_ = 0;
};

}  // namespace

bool calls_descend(const Terms& terms, const Definitions& definitions,
                   std::span<const std::uint32_t> functions) {
  return Calls(terms, definitions, functions).descend();
}

}  // namespace ccs::prover::checker
