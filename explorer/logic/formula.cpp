#include "explorer/logic/formula.hpp"

#include <algorithm>

namespace ccs::explorer {

FormulaId Formulas::junction(Kind kind, std::vector<FormulaId> parts) {
  std::erase_if(parts,
                [&](FormulaId part) { return nodes_[part].kind == kind && nodes_[part].parts.empty(); });
  sort_unique(parts);
  return parts.size() == 1 ? parts[0] : add({kind, false, 0, std::move(parts)});
}

FormulaId Formulas::negation(FormulaId part) {
  return nodes_[part].kind == Kind::negation ? nodes_[part].parts[0]
                                             : add({Kind::negation, false, 0, {part}});
}

FormulaId Formulas::modality(Kind kind, bool weak, const ActionSet& actions, FormulaId part) {
  std::string key = actions.complement ? "-" : "+";
  for (const std::string& label : actions.labels) key.append(label).push_back('\n');
  const auto [entry, added] = action_index_.try_emplace(key, static_cast<std::uint32_t>(action_sets_.size()));
  if (added) action_sets_.push_back(actions);
  return add({kind, weak, entry->second, {part}});
}

FormulaId Formulas::until(FormulaId invariant, FormulaId goal) {
  if (invariant == truth(true)) return modality(Kind::diamond, true, "tau", goal);
  return silent_loop(false, invariant, goal);
}

FormulaId Formulas::diverges_within(FormulaId invariant) {
  return silent_loop(true, invariant, truth(false));
}

FormulaId Formulas::silent_loop(bool greatest, FormulaId invariant, FormulaId goal) {
  const auto index = static_cast<std::uint32_t>(equations.size());
  const FormulaId again = modality(Kind::diamond, false, "tau", reference(Kind::variable, index));
  equations.push_back(
      {greatest, junction(Kind::conjunction, {invariant, junction(Kind::disjunction, {goal, again})})});
  return reference(Kind::fixpoint, index);
}

bool Formulas::has_only_weak_modalities() const {
  return std::all_of(nodes_.begin(), nodes_.end(),
                     [](const FormulaNode& node) { return node.weak || !node.is_modality(); });
}

FormulaId Formulas::add(FormulaNode node) {
  std::vector<std::uint32_t> key{static_cast<std::uint32_t>(node.kind), node.weak ? 1U : 0U, node.index};
  key.insert(key.end(), node.parts.begin(), node.parts.end());
  const auto [id, added] = keys_.insert(key);
  if (!added) return id;
  for (const FormulaId part : node.parts) node.depth = std::max(node.depth, nodes_[part].depth);
  if (node.is_modality() && node.depth < FormulaNode::unbounded) ++node.depth;
  nodes_.push_back(std::move(node));
  return id;
}

std::string with_standard_spacing(std::string_view label) {
  std::string spaced;
  bool in_string = false;
  for (std::size_t index = 0; index < label.size(); ++index) {
    const char letter = label[index];
    if (in_string || (letter != ' ' && letter != '\t')) spaced += letter;
    if (in_string && letter == '\\' && index + 1 < label.size()) spaced += label[++index];
    if (letter == '"') in_string = !in_string;
    if (letter == ',' && !in_string) spaced += ' ';
  }
  return spaced;
}

}  // namespace ccs::explorer
