#include "explorer/network/local_space.hpp"

#include <algorithm>

#include "ccs/semantics/guardedness.hpp"
#include "ccs/syntax/resolve.hpp"
#include "explorer/mobile/actions.hpp"

namespace ccs::explorer {
namespace {

using syntax::ExprKind;

bool by_port(const Offer& left, const Offer& right) {
  return left.outer_port.bits() < right.outer_port.bits();
}

/// While no output carries a port, only a parameter can hold one.
bool may_send_a_port(const syntax::Tree& tree) {
  std::vector<bool> may_hold_port(tree.parameter_count);
  std::vector<std::vector<std::uint32_t>> receivers(tree.parameter_count);
  for (const syntax::Passing& passing : syntax::passings(tree)) {
    for_each_within(tree, passing.argument, [&](const syntax::Expr& expr) {
      if (expr.kind == ExprKind::port) may_hold_port[passing.parameter] = true;
      if (expr.kind == ExprKind::variable && expr.number >= 0)
        receivers[expr.number].push_back(passing.parameter);
    });
  }
  syntax::spread(may_hold_port, receivers);
  const std::vector<bool> reachable = semantics::reachable_definitions(tree);
  bool sends_port = false;
  const auto note = [&](const syntax::Expr& expr) {
    sends_port = sends_port || expr.kind == ExprKind::port ||
                 (expr.kind == ExprKind::variable && expr.number >= 0 && may_hold_port[expr.number]);
  };
  for (std::size_t index = 0; index < reachable.size(); ++index) {
    const syntax::Definition& definition = tree.definitions[index];
    for (syntax::TermId id = definition.first_term; reachable[index] && id <= definition.body; ++id) {
      if (tree.terms[id].kind != syntax::TermKind::output) continue;
      for (const syntax::ExprId value : tree.terms[id].values) for_each_within(tree, value, note);
    }
  }
  return sends_port;
}

}  // namespace

LocalSpace::LocalSpace(std::shared_ptr<const Code> code, const Options& options, LabelTable& labels)
    : code_(std::move(code)), options_(options), labels_(labels), state_(*code_, false, options.limits) {
  state_.names_ports = true;
  state_.start();
  for (const AgentId agent : state_.take_parked()) {
    scopes_.push_back(state_.scope(agent));
    initial_.push_back(intern(static_cast<std::uint32_t>(initial_.size()), agent));
  }
}

bool LocalSpace::has_fixed_shape() const {
  std::vector<bool> seen(code_->nodes.size());
  std::vector<NodeId> pending;
  for (const LocalId local : initial_) pending.push_back(locals_[local].node);
  while (!pending.empty()) {
    const NodeId id = pending.back();
    pending.pop_back();
    if (seen[id]) continue;
    seen[id] = true;
    const Node::Kind kind = code_->nodes[id].kind;
    if (kind == Node::Kind::fresh || kind == Node::Kind::relabel || kind == Node::Kind::run ||
        code_->nodes[id].is_parallel() || code_->nodes[id].is_selective())
      return false;
    for (const Edge& edge : code_->nodes[id].edges) pending.push_back(edge.target);
  }
  bool has_port_value = false;
  for (const syntax::Term& term : code_->tree->terms) {
    for_each_value_in(*code_->tree, term, [&](const syntax::Expr& expr) {
      has_port_value = has_port_value || expr.kind == ExprKind::port;
    });
  }
  const bool binds_patterns = std::ranges::any_of(
      code_->tree->terms, [](const syntax::Term& term) { return !term.patterns.empty(); });
  return !(has_port_value && binds_patterns) && !may_send_a_port(*code_->tree);
}

LocalSpace::Local& LocalSpace::expand(LocalId id) {
  Local& local = locals_[id];
  if (local.expanded || keys_[id].size() == 1) return local;
  const std::span<const Value> key = keys_[id];
  const AgentId agent = state_.allocate(local.node, scopes_[local.component]);
  std::copy(key.begin() + 2, key.end(), state_.frame(Configuration::frame_of(agent)));
  state_.parked() = {agent};
  offers_.collect(state_);
  state_.parked().clear();
  Local filled{local.component, local.node, true};
  for (const Offer& offer : offers_.all()) {
    on_move();
    std::vector<Value> sent;
    if (offer.receives()) filled.listens.push_back(offer);
    if (offer.sends()) {
      key_ = sent = Offers::values_sent(state_, offer);
      key_.insert(key_.end(), {Value::small(local.component), offer.port});
      filled.sends.push_back({offer, messages_.insert(key_).id});
    }
    if (state_.is_private(offer.outer_port)) continue;
    for_each_reception(state_, offer, options_, [&](std::span<const Value> received) {
      const LocalId next = follow(local.component, offer, received);
      filled.solos.push_back(
          {labels_.intern(action_of(state_, offer, offer.sends() ? sent : received)), next});
    });
  }
  std::stable_sort(filled.listens.begin(), filled.listens.end(), by_port);
  return local = std::move(filled);
}

std::span<const Offer> LocalSpace::Local::listening_to(const Send& send) const {
  const auto [first, last] = std::equal_range(listens.begin(), listens.end(), send.offer, by_port);
  return {first, last};
}

LocalId LocalSpace::target(std::uint32_t component, Send& send) {
  if (send.target == none) send.target = follow(component, send.offer, {});
  return send.target;
}

std::vector<LocalId> LocalSpace::replies(LocalId listener, const Send& send) {
  std::vector<LocalId> targets;
  const Local& local = locals_[listener];
  for (const Offer& offer : local.listening_to(send)) {
    if (offer.prefix->arity == send.offer.prefix->arity &&
        ports_meet(state_, send.offer.scope, send.offer.port, offer.scope, offer.port)) {
      targets.push_back(follow(local.component, offer, messages_[send.message].first(offer.prefix->arity)));
    }
  }
  return targets;
}

LocalId LocalSpace::follow(std::uint32_t component, const Offer& offer, std::span<const Value> received) {
  on_move();
  state_.parked().clear();
  state_.resume(*offer.prefix, offer.prefix->edges[0], offer.frame, offer.scope, received);
  return intern(component, state_.parked().empty() ? none : state_.parked()[0]);
}

LocalId LocalSpace::intern(std::uint32_t component, AgentId agent) {
  key_.assign(1, Value::small(component));
  const NodeId node = agent == none ? none : state_.node_id(agent);
  if (agent != none) {
    key_.push_back(Value::small(state_.node(agent).identity));
    key_.insert(key_.end(), state_.captured(agent).begin(), state_.captured(agent).end());
    state_.release(agent, state_.node(agent));
  }
  const auto [id, added] = keys_.insert(key_);
  if (added) locals_.push_back({component, node});
  return id;
}

std::string LocalSpace::describe(LocalId local) const {
  const std::span<const Value> key = keys_[local];
  return key.size() == 1
             ? "0"
             : explorer::describe(*code_, portrait_of(state_, locals_[local].node, key.subspan(2), {}));
}

Cue LocalSpace::cue(const std::vector<LocalId>& before, LabelId label, const std::vector<LocalId>& after) {
  Cue step{label, {}, 0};
  for (std::uint32_t component = 0; component < after.size(); ++component) {
    const LocalId local = after[component];
    if (local != before[component]) step.movers.push_back(component);
    if (locals_[local].node != none)
      step.sketch += sketcher_.of(state_, component, locals_[local].node, keys_[local].subspan(2));
  }
  return step;
}

}  // namespace ccs::explorer
