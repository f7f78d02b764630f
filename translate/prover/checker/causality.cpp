#include "translate/prover/checker/causality.hpp"

#include <algorithm>

namespace ccs::prover::checker {
namespace {

/// How a value depends on the hole. It agrees for `d + lead` cells; a whole one is the same throughout if
/// that is at least 1.
struct Reach {
  int lead = -no_lead;
  bool is_whole = true;
};

constexpr Reach lost{no_lead, false};

Reach meet(Reach left, Reach right) {
  return {std::min(left.lead, right.lead), left.is_whole && right.is_whole};
}

class Causality {
 public:
  Causality(Logic& logic, Term hole) : logic_(logic), hole_(hole) {}

  Reach of(Term term, std::span<const Reach> parameters) {
    constexpr std::size_t most_work = 2000;
    const Node& node = logic_.terms[term];
    if (term == hole_ && assumed_.empty()) return {0, false};
    if (node.op == Op::parameter) return parameters[node.index];
    if (++work_ > most_work) return lost;
    std::vector<Reach> parts;
    Reach all;
    for (const Term part : node.parts) all = meet(all, parts.emplace_back(of(part, parameters)));
    if (all.is_whole) return all;
    switch (node.op) {
      case Op::construct: return construct(node, parts);
      case Op::call: return is_causal(node.index, parts) ? all : lost;
      case Op::conditional:
      case Op::seq: return all;
      case Op::field:
      case Op::select:
        return logic_.types.is_spine(node.index, node.number) ? Reach{all.lead - 1, false}
                                                              : Reach{all.lead, true};
      case Op::is:
      case Op::is_nil: return {all.lead, true};
      default: return lost;
    }
  }

 private:
  Reach construct(const Node& node, const std::vector<Reach>& fields) {
    Reach all{-no_lead, false};
    for (std::size_t field = 0; field < fields.size(); ++field) {
      const bool is_spine = logic_.types.is_spine(node.index, field);
      all = meet(all, is_spine                 ? Reach{fields[field].lead + 1, false}
                      : fields[field].is_whole ? fields[field]
                                               : lost);
    }
    return all;
  }

  /// Whether the result agrees as far as the arguments do. Its own calls may assume so, by induction on how
  /// often it unfolds.
  bool is_causal(std::uint32_t function, std::vector<Reach> arguments) {
    std::pair<std::uint32_t, std::vector<bool>> question{function, {}};
    for (Reach& argument : arguments) {
      argument.lead = 0;
      question.second.push_back(argument.is_whole);
    }
    if (std::find(assumed_.begin(), assumed_.end(), question) != assumed_.end()) return true;
    assumed_.push_back(question);
    const bool holds = of(logic_.definitions[function].body, arguments).lead >= 0;
    assumed_.pop_back();
    return holds;
  }

  Logic& logic_;
  Term hole_;
  std::vector<std::pair<std::uint32_t, std::vector<bool>>> assumed_;
  std::size_t work_ = 0;
};

}  // namespace

int lead_of(Logic& logic, Term term, Term hole) {
  const int lead = Causality(logic, hole).of(term, {}).lead;
  return lead < no_lead / 2 ? no_lead : lead;
}

}  // namespace ccs::prover::checker
