#include "ccs/semantics/free_names.hpp"

#include <algorithm>
#include <deque>

#include "ccs/support/sequence_set.hpp"

namespace ccs::semantics {

using namespace syntax;

namespace {

/// A term holds every bound port that it may come to use, so a chain through n of them holds n squared.
constexpr std::size_t most_names = 30'000'000;

std::vector<Name> bound_by(const Tree& tree, const Term& term) {
  std::vector<Name> bound;
  for (const Binder& binder : term.binders) bound.push_back(variable_name(binder.name));
  if (term.kind == TermKind::restriction) {
    for (const ExprId port : term.values) {
      if (tree.exprs[port].kind == ExprKind::port) bound.push_back(port_name(tree.exprs[port].name));
    }
  }
  if (term.kind == TermKind::substitution) {
    for (const Renaming& pair : term.renamings) bound.push_back(port_name(tree.exprs[pair.from].name));
  }
  sort_unique(bound);
  return bound;
}

}  // namespace

FreeNames::FreeNames(const Tree& tree)
    : tree_(tree),
      rebound_(tree.symbols.size()),
      terms_(tree.terms.size()),
      ports_(tree.definitions.size() + 1) {
  find_rebound_ports();
  for (const Expr& expr : tree.exprs) {
    if (expr.kind == ExprKind::behaviour) behaviours_.push_back(expr.name);
  }
  const std::vector<std::vector<std::uint32_t>> users = find_users();
  std::deque<std::uint32_t> pending;
  for (std::uint32_t definition = 0; definition < ports_.size(); ++definition) pending.push_front(definition);
  std::vector<bool> is_pending(ports_.size(), true);
  for (; !pending.empty(); pending.pop_front()) {
    is_pending[pending.front()] = false;
    if (!update(pending.front())) continue;
    for (const std::uint32_t user : users[pending.front()]) {
      if (!is_pending[user]) pending.push_back(user);
      is_pending[user] = true;
    }
  }
}

void FreeNames::find_rebound_ports() {
  for (const Term& term : tree_.terms) {
    if (term.kind != TermKind::restriction && term.renamings.empty()) continue;
    for_each_expr(term, [&](ExprId id) {
      const Expr& port = tree_.exprs[tree_.unindexed(id)];
      if (port.kind == ExprKind::port) rebound_[port.name] = true;
    });
  }
}

std::vector<std::vector<std::uint32_t>> FreeNames::find_users() const {
  std::vector<std::vector<std::uint32_t>> users(ports_.size());
  const auto any_behaviour = static_cast<std::uint32_t>(tree_.definitions.size());
  for (const Symbol agent : behaviours_) users[tree_.definition_index.at(agent)].push_back(any_behaviour);
  for (std::uint32_t user = 0; user < any_behaviour; ++user) {
    for (TermId id = tree_.definitions[user].first_term; id <= tree_.definitions[user].body; ++id) {
      const Term& term = tree_.terms[id];
      if (term.kind == TermKind::call) users[tree_.definition_index.at(term.name)].push_back(user);
      if (term.kind == TermKind::run) users[any_behaviour].push_back(user);
    }
  }
  return users;
}

/// Whether the definition's free ports grew.
bool FreeNames::update(std::uint32_t definition) {
  std::vector<Name> ports;
  if (definition == tree_.definitions.size()) {
    for (const Symbol agent : behaviours_) {
      const std::vector<Name>& needed = ports_[tree_.definition_index.at(agent)];
      ports.insert(ports.end(), needed.begin(), needed.end());
    }
    sort_unique(ports);
  } else {
    const Definition& updated = tree_.definitions[definition];
    for (TermId id = updated.first_term; id <= updated.body; ++id) {
      total_ -= terms_[id].size();
      terms_[id] = compute(tree_.terms[id]);
      if ((total_ += terms_[id].size()) > most_names) {
        throw tree_.error(tree_.terms[id].place,
                          "this model is too large: its terms hold more than 30 million restricted or "
                          "relabelled ports in all; use fewer ports, with values to tell their uses apart");
      }
    }
    ports = terms_[updated.body];
    std::erase_if(ports, is_variable);
  }
  if (ports.size() == ports_[definition].size()) return false;
  ports_[definition] = std::move(ports);
  return true;
}

std::vector<Name> FreeNames::compute(const Term& term) const {
  std::vector<Name> names;
  const std::vector<Name> bound = bound_by(tree_, term);
  for (const TermId part : term.parts) {
    // Whatever a term binds, it binds in its first part.
    std::set_difference(terms_[part].begin(), terms_[part].end(), bound.begin(),
                        part == term.parts[0] ? bound.end() : bound.begin(), std::back_inserter(names));
  }
  const auto mention = [&](const Expr& expr) {
    if (expr.kind == ExprKind::variable) names.push_back(variable_name(expr.name));
    if (expr.kind == ExprKind::port && rebound_[expr.name]) names.push_back(port_name(expr.name));
  };
  if (term.kind == TermKind::substitution) {
    for (const Renaming& pair : term.renamings) for_each_within(tree_, pair.to, mention);
  } else {
    for_each_expr(term, [&](ExprId id) {
      if (term.kind == TermKind::restriction && tree_.exprs[id].kind == ExprKind::port) return;
      for_each_within(tree_, id, [&](const Expr& expr) {
        if (id != term.guard || expr.kind != ExprKind::variable ||
            !std::binary_search(bound.begin(), bound.end(), variable_name(expr.name)))
          mention(expr);
      });
    });
  }
  if (term.kind == TermKind::call || term.kind == TermKind::run) {
    const auto& needed =
        term.kind == TermKind::run ? ports_.back() : ports_[tree_.definition_index.at(term.name)];
    names.insert(names.end(), needed.begin(), needed.end());
  }
  // The parts' names come in sorted runs, and a prefix adds few.
  const auto tail = std::is_sorted_until(names.begin(), names.end());
  std::sort(tail, names.end());
  std::inplace_merge(names.begin(), tail, names.end());
  names.erase(std::unique(names.begin(), names.end()), names.end());
  return names;
}

}  // namespace ccs::semantics
