#include "translate/prover/checker/descent.hpp"

#include <algorithm>

#include "translate/prover/checker/size_change.hpp"

namespace ccs::prover::checker {
namespace {

/// A function has two measures for each parameter: its size as a structure, and its value as an integer.
/// The value counts as smaller only above a literal bound, of which a program has finitely many.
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

  void add_link(const Node& call) {
    const std::size_t arity = definitions_[caller_].arity;
    Link& link = links_.emplace_back(caller_, 2 * arity + 1, call.index, 2 * call.parts.size() + 1);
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
           std::any_of(tests_.begin(), tests_.end(), [&](const std::pair<Term, bool>& known) {
             const Node& test = terms_[known.first];
             const std::size_t larger = known.second ? 1 : 0;
             return (test.op == Op::less || test.op == Op::at_most) && test.parts[larger] == node.parts[0] &&
                    terms_[test.parts[1 - larger]].op == Op::integer;
           });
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
