#include "explorer/logic/formula.hpp"

#include <algorithm>
#include <cassert>

#include "explorer/logic/labels.hpp"

namespace ccs::explorer {

bool ActionSet::has_pattern_for(std::string_view label) const {
  if (patterns.empty()) return false;
  const std::string spaced = with_standard_spacing(label);
  return std::ranges::any_of(patterns, [&](const std::string& pattern) { return fits(pattern, spaced); });
}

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
  for (const std::string& pattern : actions.patterns) key.append(pattern).push_back('\0');
  const auto [entry, added] = action_index_.try_emplace(key, static_cast<std::uint32_t>(action_sets_.size()));
  if (added) action_sets_.push_back(actions);
  return add({kind, weak, entry->second, {part}});
}

FormulaId Formulas::quantified(Kind kind, Spelling spelling) {
  std::vector<FormulaId> parts;
  for (const auto& instance : spelling.instances) parts.push_back(instance.first);
  sort_unique(parts);
  // No other junction has an index.
  const FormulaId whole = add({kind, false, size() + 1, std::move(parts)});
  spellings_.emplace(whole, std::move(spelling));
  return whole;
}

void Formulas::spell(FormulaId part, const Spelling& spelling) {
  assert(spelling.operand < part);
  spellings_.try_emplace(part, spelling);
}

const Spelling* Formulas::spelling(FormulaId part) const {
  const auto found = spellings_.find(part);
  return found == spellings_.end() ? nullptr : &found->second;
}

void Formulas::make_modalities_weak() {
  for (FormulaNode& node : nodes_) node.weak = node.is_modality();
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
  assert(std::ranges::all_of(node.parts, [&](FormulaId part) { return part < size(); }));
  const auto [id, added] = keys_.insert(key);
  if (!added) return id;
  for (const FormulaId part : node.parts) node.depth = std::max(node.depth, nodes_[part].depth);
  if (node.is_modality() && node.depth < FormulaNode::unbounded) ++node.depth;
  nodes_.push_back(std::move(node));
  return id;
}

}  // namespace ccs::explorer
