#include "explorer/logic/sentence.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "ccs/action.hpp"
#include "ccs/run_outcomes.hpp"

namespace ccs::explorer {
namespace {

using Kind = FormulaNode::Kind;

constexpr std::size_t most_actions_told = 12;
constexpr int most_clauses = 7;

/// A formula or its negation.
struct Part {
  FormulaId id;
  bool positive;
};

class Reader {
 public:
  explicit Reader(const Formulas& formulas) : formulas_(formulas) {}

  [[nodiscard]] Part bare(Part claim) const {
    return formulas_[claim.id].kind == Kind::negation ? Part{formulas_[claim.id].parts[0], !claim.positive}
                                                      : claim;
  }

  /// Whether the claim says that something cannot happen.
  [[nodiscard]] bool denies(Part claim) const {
    const FormulaNode& node = formulas_[claim.id];
    return !node.is_junction() && (node.kind == Kind::box) == claim.positive;
  }

  /// Moves the claim past the possibilities that it opens with, and returns their actions.
  std::vector<std::string> take_actions(Part& claim) const {
    std::vector<std::string> labels;
    for (; formulas_[claim.id].is_modality() && !denies(claim);
         claim = bare({formulas_[claim.id].parts[0], claim.positive})) {
      const FormulaNode& node = formulas_[claim.id];
      if (const std::string& label = formulas_.actions(node).labels[0]; !node.weak || label != "tau")
        labels.push_back(label);
    }
    return labels;
  }

  /// What follows "can". Precondition: the claim is neither a junction nor a denial.
  std::string ability(Part claim) {
    if (formulas_[claim.id].kind == Kind::fixpoint)
      return loop(formulas_.equations[formulas_[claim.id].index]);
    const std::vector<std::string> labels = take_actions(claim);
    const FormulaNode& rest = formulas_[claim.id];
    if (!labels.empty() && rest.is_junction() && rest.parts.empty()) return describe_actions(labels);
    return fmt::format("{} reach a state where it {}",
                       labels.empty() ? "silently" : describe_actions(labels) + " and", clause(claim));
  }

  std::string clause(Part claim) {
    claim = bare(claim);
    if (--clauses_left_ < 0) return "";
    const FormulaNode& node = formulas_[claim.id];
    if (!node.is_junction())
      return denies(claim) ? "cannot " + ability({claim.id, !claim.positive}) : "can " + ability(claim);
    std::vector<std::string> clauses;
    for (const FormulaId part : node.parts) clauses.push_back(clause({part, claim.positive}));
    return fmt::format(
        "{}", fmt::join(clauses, (node.kind == Kind::conjunction) == claim.positive ? " and " : " or "));
  }

  [[nodiscard]] bool is_too_long() const { return clauses_left_ < 0; }

 private:
  std::string loop(const Equation& equation) {
    if (!equation.greatest) clauses_left_ = -1;
    return formulas_[equation.body].is_junction()
               ? "run silently for ever without giving up any of its options"
               : "run silently for ever";
  }

  const Formulas& formulas_;
  int clauses_left_ = most_clauses;
};

std::string describe_action(const std::string& label, bool is_first) {
  const Action action = read_action(label);
  if (action.direction == Action::Direction::output && action.port == result_port && !action.values.empty())
    return "answer " + to_string(action.values);
  return is_first ? "do " + label : label;
}

}  // namespace

std::string describe_actions(const std::vector<std::string>& labels) {
  std::vector<std::string> phrases;
  for (auto run = labels.begin(); run != labels.end();) {
    const auto end = std::find_if(run, labels.end(), [&](const std::string& label) { return label != *run; });
    phrases.push_back(describe_action(*run, phrases.empty()) + (end - run == 1 ? ""
                                                                : end - run == 2
                                                                    ? " twice"
                                                                    : fmt::format(" {} times", end - run)));
    run = end;
  }
  if (phrases.size() <= most_actions_told) return fmt::format("{}", fmt::join(phrases, ", then "));
  return fmt::format("{}, then {} and so on, {} actions in all, and at last {}", phrases[0], phrases[1],
                     labels.size(), phrases.back());
}

Reading read_out(const Formulas& formulas, FormulaId formula, const Sides& sides) {
  Reader reader(formulas);
  Part claim = reader.bare({formula, true});
  const bool second_leads = reader.denies(claim);
  if (second_leads) claim.positive = !claim.positive;
  const Sides order = second_leads ? sides.swapped() : sides;
  Part rest = claim;
  const std::vector<std::string> lead = reader.take_actions(rest);
  std::string clause = reader.clause(claim);
  if (reader.is_too_long()) {
    clause = fmt::format("can {} reach a state whose choices, and their timing, are its own",
                         lead.empty() ? "silently" : describe_actions(lead) + " and");
    return {fmt::format("{} {}; {} has no state to match it", order.first, clause, order.second_again),
            second_leads};
  }
  return {fmt::format("{} {}; {} cannot", order.first, clause, order.second_again), second_leads};
}

}  // namespace ccs::explorer
