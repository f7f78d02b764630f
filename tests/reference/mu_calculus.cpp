#include <map>

#include "explorer/logic/formula.hpp"
#include "tests/reference/graph.hpp"
#include "tests/reference/reference.hpp"

namespace ccs::test::reference {
namespace {

using explorer::FormulaNode;
using Kind = FormulaNode::Kind;
using Valuation = std::map<std::uint32_t, States>;

States meaning(const Graph& graph, const explorer::Formulas& formulas, explorer::FormulaId id,
               Valuation valuation) {
  const FormulaNode& node = formulas[id];
  if (node.kind == Kind::variable) return valuation.at(node.index);
  if (node.kind == Kind::fixpoint) {
    States& guess = valuation[node.index] =
        formulas.equations[node.index].greatest ? graph.everything() : States{};
    for (std::size_t round = 0; round <= graph.steps.size(); ++round)
      guess = meaning(graph, formulas, formulas.equations[node.index].body, valuation);
    return guess;
  }
  std::vector<States> parts;
  for (const explorer::FormulaId part : node.parts)
    parts.push_back(meaning(graph, formulas, part, valuation));
  States holding = graph.everything();
  std::erase_if(holding, [&](std::size_t state) {
    const auto has_state = [&](const States& part) { return part.contains(state); };
    if (!node.is_modality())
      return node.kind == Kind::conjunction ? !every(parts, has_state)
                                            : some(parts, has_state) == (node.kind == Kind::negation);
    const explorer::ActionSet& actions = formulas.actions(node);
    States targets;
    for (const std::string& label : graph.labels) {
      if (some(actions.labels, [&](const std::string& listed) { return listed == label; }) ==
          actions.complement)
        continue;
      targets.merge(node.weak ? graph.weakly_after({state}, label) : graph.after({state}, label));
    }
    const auto is_good = [&](std::size_t target) { return parts[0].contains(target); };
    return node.kind == Kind::diamond ? !some(targets, is_good) : !every(targets, is_good);
  });
  return holding;
}

}  // namespace

bool satisfies(const Lts& lts, const std::string& formula) {
  Graph graph;
  graph.add(lts);
  const explorer::Formula parsed = explorer::parse_formula(formula);
  return meaning(graph, parsed.parts, parsed.root, {}).contains(0);
}

}  // namespace ccs::test::reference
