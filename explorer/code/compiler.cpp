#include <algorithm>
#include <functional>
#include <unordered_map>

#include "ccs/semantics/guardedness.hpp"
#include "explorer/code/inlining.hpp"
#include "explorer/code/routine_compiler.hpp"

namespace ccs::explorer {

using namespace syntax;
using semantics::Name;
using semantics::port_name;
using semantics::variable_name;

namespace {

/// After every name that a model has.
constexpr Name age_name = ~Name{0};

/// Where each name stands in a node's frame: first what it captured, then what it binds.
class Frame {
 public:
  explicit Frame(const std::vector<Name>& captured) : captured_(captured) {}

  [[nodiscard]] Operand operator[](Name name) const {
    if (const auto found = bound_.find(name); found != bound_.end()) return found->second;
    const auto position = std::lower_bound(captured_.begin(), captured_.end(), name) - captured_.begin();
    return Operand::slot(static_cast<std::uint32_t>(position));
  }

  [[nodiscard]] RoutineCompiler::Slots slots() const {
    return [this](Name name) { return (*this)[name]; };
  }

  Operand append() { return Operand::slot(width() + appended_++); }
  void bind(Name name) { bind(name, append()); }
  void bind(Name name, Operand slot) { bound_[name] = slot; }
  void bind(const std::vector<Binder>& variables) {
    for (const Binder& variable : variables) bind(variable_name(variable.name));
  }
  [[nodiscard]] std::uint32_t width() const { return static_cast<std::uint32_t>(captured_.size()); }
  [[nodiscard]] std::uint32_t size() const { return width() + appended_; }

 private:
  const std::vector<Name>& captured_;
  std::unordered_map<Name, Operand> bound_;
  std::uint32_t appended_ = 0;
};

std::vector<Operand> first_slots(std::uint32_t count) {
  std::vector<Operand> slots;
  for (std::uint32_t slot = 0; slot < count; ++slot) slots.push_back(Operand::slot(slot));
  return slots;
}

class Compiler {
 public:
  explicit Compiler(Code& code)
      : code_(code),
        tree_(*code.tree),
        routines_(code),
        node_of_(tree_.terms.size()),
        escapes_(tree_.symbols.size()),
        confluent_(tree_.symbols.size()) {
    for (const Symbol port : tree_.confluent_ports) confluent_[port] = true;
    find_escaping_ports();
    for (TermId id = 0; tree_.timed && id < tree_.terms.size(); ++id) {
      const TermKind kind = tree_.terms[id].kind;
      with_age_.push_back(code.free_names.of(id));
      if (!is_prefix(kind) && kind != TermKind::nil) with_age_.back().push_back(age_name);
    }
  }

  void compile() {
    const std::vector<bool> reachable = semantics::reachable_definitions(tree_);
    for (std::uint32_t index = 0; index < reachable.size(); ++index) {
      if (!reachable[index]) continue;
      const Definition& definition = tree_.definitions[index];
      for (origin_ = definition.first_term; origin_ <= definition.body; ++origin_) {
        defined_ = origin_ == definition.body ? index : none;
        node_of_[origin_] = add(node_for(tree_.terms[origin_]), defined_);
      }
    }
    for (const auto& [node, body] : calls_) code_.nodes[node].edges[0].target = node_of_[body];
    routines_.finish();
    link_behaviours(reachable);
    code_.start.target = node_of_[tree_.start().body];
    for (const Name name : free(tree_.start().body)) {
      code_.start.captures.push_back(
          constant(name == age_name ? Value::small(0)
                                    : Value::of(Value::Kind::public_port, semantics::symbol_of(name))));
    }
    for (Node& node : code_.nodes) {
      for (Edge& edge : node.edges) shorten(edge);
    }
  }

 private:
  /// A port escapes if something other than its own name may come to stand for it.
  void find_escaping_ports() {
    const auto note = [&](const Expr& expr) {
      if (expr.kind == ExprKind::port) escapes_[expr.name] = true;
    };
    for (const Term& term : tree_.terms) for_each_value_in(tree_, term, note);
  }

  Node node_for(const Term& term) {
    Frame frame(free(origin_));
    Node node;
    node.remark = term.remark;
    if (tree_.timed && is_prefix(term.kind)) frame.bind(age_name, constant(Value::small(0)));
    if (term.subject != none && (term.patterns.empty() || term.kind == TermKind::input))
      node.subject = operand(term.subject, frame);
    switch (term.kind) {
      case TermKind::nil: break;
      case TermKind::silent: node.kind = Node::Kind::silent; break;
      case TermKind::sum: sum(term, node); break;
      case TermKind::parallel: node.kind = Node::Kind::parallel; break;
      case TermKind::conditional: node.kind = Node::Kind::conditional; break;
      case TermKind::match: match(term, node, frame); break;
      case TermKind::select: select(term, node, frame); break;
      case TermKind::sum_over:
      case TermKind::parallel_over: replicated(term, node, frame); break;
      case TermKind::input: input(term, node, frame); break;
      case TermKind::output: output(term, node, frame); break;
      case TermKind::restriction: restriction(term, node, frame); break;
      case TermKind::call: call(term, node, frame); break;
      case TermKind::run: run(node, frame); break;
      case TermKind::relabelling:
      case TermKind::substitution: renaming(term, node, frame); break;
      case TermKind::delay: timer(term, node, frame); break;
    }
    if (node.edges.empty()) {
      for (const TermId part : term.parts) node.edges.push_back(edge_to(part, frame));
    }
    node.width = frame.width();
    node.frame_size = frame.size();
    return node;
  }

  void sum(const Term& term, Node& node) const {
    node.kind = Node::Kind::sum;
    node.is_pure_choice = std::all_of(term.parts.begin(), term.parts.end(), [&](TermId part) {
      return tree_.terms[part].kind == TermKind::silent || code_.nodes[node_of_[part]].is_pure_choice;
    });
  }

  void timer(const Term& term, Node& node, Frame& frame) {
    node.kind = Node::Kind::timer;
    Node waiting{.kind = Node::Kind::delay,
                 .width = frame.width(),
                 .frame_size = frame.width(),
                 .subject = node.subject};
    Frame when_over = frame;
    when_over.bind(age_name, constant(Value::small(0)));
    waiting.edges = {edge_to(term.parts[0], when_over)};
    frame.bind(age_name);
    node.edges = {edge_to(term.parts[0], frame),
                  {add(std::move(waiting), defined_), none, first_slots(frame.width())}};
  }

  void match(const Term& term, Node& node, Frame& frame) const {
    node.kind = Node::Kind::match;
    node.constructor = term.name;
    const Edge otherwise = edge_to(term.parts[1], frame);
    frame.bind(term.binders);
    node.edges = {edge_to(term.parts[0], frame), otherwise};
  }

  void select(const Term& term, Node& node, Frame& frame) {
    node.kind = Node::Kind::select;
    node.subject = routines_.selection(term, frame.slots());
    const Edge otherwise = edge_to(term.parts[1], frame);
    frame.bind(term.binders);
    node.edges = {edge_to(term.parts[0], frame), otherwise};
  }

  /// One routine serves several binders, so that only what passes their filters gets a frame.
  void replicated(const Term& term, Node& node, Frame& frame) {
    constexpr std::size_t most_joined = 8;
    node.kind = term.kind == TermKind::sum_over ? Node::Kind::sum_over : Node::Kind::parallel_over;
    std::vector<const Term*> joined{&term};
    while (joined.size() < most_joined && tree_.terms[joined.back()->parts[0]].kind == term.kind)
      joined.push_back(&tree_.terms[joined.back()->parts[0]]);
    node.subject = routines_.replication(joined, frame.slots());
    for (const Term* inner : joined) frame.bind(inner->binders);
    node.arity = frame.size() - frame.width();
    node.edges = {edge_to(joined.back()->parts[0], frame)};
  }

  void input(const Term& term, Node& node, Frame& frame) {
    node.kind = Node::Kind::input;
    node.arity = static_cast<std::uint32_t>(term.width());
    const auto tests = [&](ExprId pattern) { return tree_.exprs[pattern].kind != ExprKind::binding; };
    if (term.guard != none || std::ranges::any_of(term.patterns, tests))
      node.filter = routines_.reception(term, frame.width(), frame.slots());
    node.may_queue = node.subject.is_slot() && !node.filter;
    if (!term.patterns.empty()) {
      patterns(term, node, frame);
      return;
    }
    for (const Binder& binder : term.binders) {
      for (const ExprId bound : {binder.low, binder.high}) {
        node.operands.push_back(bound == none ? constant(Value::small(static_cast<int>(binder.domain)))
                                              : operand(bound, frame));
      }
    }
    frame.bind(term.binders);
  }

  /// If a variable stands within a value, a further node takes the values apart.
  void patterns(const Term& term, Node& node, Frame& frame) {
    for (const ExprId pattern : term.patterns)
      node.operands.push_back(routines_.receivable(pattern, frame.width(), frame.slots()));
    std::size_t whole_values = 0;
    for (const ExprId pattern : term.patterns) {
      const Operand received = frame.append();
      if (tree_.exprs[pattern].kind != ExprKind::binding || tree_.exprs[pattern].name == none) continue;
      frame.bind(variable_name(tree_.exprs[pattern].name), received);
      ++whole_values;
    }
    if (whole_values == term.binders.size() || !node.filter) return;
    Node parts{.kind = Node::Kind::select, .width = frame.size(), .subject = *node.filter};
    Frame longer = frame;
    longer.bind(term.binders);
    parts.frame_size = longer.size();
    parts.edges = {edge_to(term.parts[0], longer)};
    node.edges = {{add(std::move(parts), none), none, first_slots(frame.size())}};
  }

  /// Values are computed before the agent waits, so its offer is plain and an error does not depend on a
  /// partner.
  void output(const Term& term, Node& node, Frame& frame) {
    node.kind = Node::Kind::output;
    node.arity = static_cast<std::uint32_t>(term.values.size());
    node.operands = operands(term.values, frame);
    node.may_queue = node.subject.is_slot();
    if (std::all_of(node.operands.begin(), node.operands.end(), std::mem_fn(&Operand::is_plain))) return;
    Edge to_offer = edge_to(term.parts[0], frame);
    Node offer = node;
    offer.edges = {
        {to_offer.target, none, first_slots(static_cast<std::uint32_t>(to_offer.captures.size()))}};
    const auto pass = [&](Operand value) {
      to_offer.captures.push_back(value);
      return Operand::slot(static_cast<std::uint32_t>(to_offer.captures.size() - 1));
    };
    if (!node.subject.is_plain()) node.operands.insert(node.operands.begin(), node.subject);
    offer.subject = pass(node.subject.is_plain() ? node.subject : frame.append());
    offer.may_queue = true;
    for (Operand& value : offer.operands) value = pass(frame.append());
    offer.width = offer.frame_size = static_cast<std::uint32_t>(to_offer.captures.size());
    to_offer.target = add(std::move(offer), none);
    node.kind = Node::Kind::bind;
    node.edges = {std::move(to_offer)};
  }

  /// A port that a variable holds, or that has an index, exists already, so its actions are led to a fresh
  /// channel that nothing else knows.
  void restriction(const Term& term, Node& node, Frame& frame) {
    node.kind = Node::Kind::fresh;
    Node block{Node::Kind::relabel};
    const Frame outside = frame;
    for (const ExprId id : term.values) {
      const Expr& port = tree_.exprs[id];
      node.operands.push_back(constant(Value::boolean(port.kind == ExprKind::port && confluent_[port.name])));
      if (port.kind == ExprKind::port) {
        frame.bind(port_name(port.name));
      } else {
        block.operands.insert(block.operands.end(), {port_operand(id, outside), frame.append()});
      }
    }
    if (block.operands.empty()) return;
    block.width = block.frame_size = frame.size();
    block.edges = {edge_to(term.parts[0], frame)};
    node.edges = {{add(std::move(block), none), none, first_slots(frame.size())}};
  }

  void renaming(const Term& term, Node& node, Frame& frame) {
    const bool substitutes = term.kind == TermKind::substitution || amounts_to_substitution(term);
    node.kind = substitutes ? Node::Kind::bind : Node::Kind::relabel;
    for (const Renaming& pair : term.renamings) {
      if (!substitutes) node.operands.push_back(port_operand(pair.from, frame));
      node.operands.push_back(pair.to == none ? constant(Value::of(Value::Kind::silence))
                                              : port_operand(pair.to, frame));
    }
    if (!substitutes) return;
    for (const Renaming& pair : term.renamings) frame.bind(port_name(tree_.exprs[pair.from].name));
  }

  /// Relabelling differs from substitution only if it makes two ports one, or if its ports are also values.
  [[nodiscard]] bool amounts_to_substitution(const Term& term) const {
    const auto is_confined = [&](ExprId port) {
      return port != none && tree_.exprs[port].kind == ExprKind::port && !escapes_[tree_.exprs[port].name];
    };
    std::unordered_map<Name, Name> image;
    for (const Renaming& pair : term.renamings) {
      if (!is_confined(pair.from) || !is_confined(pair.to)) return false;
      image[port_name(tree_.exprs[pair.from].name)] = port_name(tree_.exprs[pair.to].name);
    }
    std::vector<Name> images;
    for (const Name name : free(term.parts[0])) images.push_back(image.contains(name) ? image[name] : name);
    sort_unique(images);
    return images.size() == free(term.parts[0]).size();
  }

  /// Until every body has its node, the edge names the callee's body as a term.
  void call(const Term& term, Node& node, Frame& frame) {
    node.kind = Node::Kind::bind;
    node.operands = operands(term.values, frame);
    const Definition& callee = tree_.definition(term.name);
    for (const Symbol parameter : callee.parameters) frame.bind(variable_name(parameter));
    node.edges = {{unlinked | callee.body, none, edge_to(callee.body, frame).captures}};
  }

  void run(Node& node, const Frame& frame) {
    node.kind = Node::Kind::run;
    behaviour_ports_ = free(origin_);
    std::erase_if(behaviour_ports_,
                  [](Name name) { return semantics::is_variable(name) && name != age_name; });
    for (const Name port : behaviour_ports_) node.operands.push_back(frame[port]);
  }

  void link_behaviours(const std::vector<bool>& reachable) {
    code_.behaviours.resize(tree_.symbols.size());
    const std::vector<Name> nothing;
    for (const Expr& expr : tree_.exprs) {
      if (expr.kind != ExprKind::behaviour || !reachable[tree_.definition_index.at(expr.name)]) continue;
      const Definition& agent = tree_.definition(expr.name);
      Frame frame(nothing);
      for (const Symbol parameter : agent.parameters) frame.bind(variable_name(parameter));
      for (const Name port : behaviour_ports_) frame.bind(port);
      code_.behaviours[expr.name] = edge_to(agent.body, frame);
    }
  }

  /// Leads the edge past every node that only hands values on.
  void shorten(Edge& first) {
    std::vector<Edge*> chain{&first};
    while (only_hands_on(code_.nodes[chain.back()->target]))
      chain.push_back(code_.nodes[chain.back()->target].edges.data());
    for (std::size_t index = chain.size() - 1; index-- > 0;) {
      Edge& edge = *chain[index];
      const Node& skipped = code_.nodes[edge.target];
      const auto from_outside = [&](std::vector<Operand>& values) {
        for (Operand& value : values) {
          if (value.is_slot() && value.index() >= skipped.width)
            value = skipped.operands[value.index() - skipped.width];
          if (value.is_slot()) value = edge.captures[value.index()];
        }
      };
      Edge shorter = skipped.edges[0];
      from_outside(shorter.captures);
      if (const Term& term = code_.origin(skipped); term.kind == TermKind::call || shorter.call != none) {
        Call call =
            term.kind == TermKind::call ? Call{term.name, skipped.operands} : code_.calls[shorter.call];
        from_outside(call.arguments);
        shorter.call = static_cast<std::uint32_t>(code_.calls.size());
        code_.calls.push_back(std::move(call));
      }
      edge = std::move(shorter);
    }
  }

  static bool only_hands_on(const Node& node) {
    return node.kind == Node::Kind::bind &&
           std::all_of(node.operands.begin(), node.operands.end(), std::mem_fn(&Operand::is_plain));
  }

  NodeId add(Node node, std::uint32_t definition) {
    std::vector<std::uint32_t> key{static_cast<std::uint32_t>(node.kind),
                                   node.width,
                                   node.arity,
                                   node.subject.bits(),
                                   node.filter.value_or(Operand()).bits(),
                                   node.remark,
                                   definition,
                                   static_cast<std::uint32_t>(node.operands.size())};
    for (const Operand value : node.operands) key.push_back(value.bits());
    for (const Edge& edge : node.edges) {
      key.push_back(edge.target >= unlinked ? edge.target : code_.nodes[edge.target].identity);
      for (const Operand value : edge.captures) key.push_back(value.bits());
    }
    if (may_be_blamed()) key.push_back(origin_);
    const auto id = static_cast<NodeId>(code_.nodes.size());
    const auto [identity, added] = keys_.insert(key);
    if (added) code_.first_nodes.push_back(id);
    node.identity = identity;
    if (!node.edges.empty() && node.edges[0].target >= unlinked)
      calls_.emplace_back(id, node.edges[0].target - unlinked);
    node.origin = origin_;
    node.definition = definition;
    code_.nodes.push_back(std::move(node));
    return id;
  }

  /// An error must point at the text that caused it, not at a copy of that text elsewhere.
  [[nodiscard]] bool may_be_blamed() const {
    const Term& term = tree_.terms[origin_];
    if (term.subject == none ||
        (term.kind == TermKind::delay && tree_.exprs[term.subject].kind == ExprKind::integer))
      return false;
    return !is_prefix(term.kind) || !term.binders.empty() ||
           tree_.exprs[term.subject].kind == ExprKind::variable;
  }

  Edge edge_to(TermId term, const Frame& frame) const {
    Edge edge{node_of_[term]};
    for (const Name name : free(term)) edge.captures.push_back(frame[name]);
    return edge;
  }

  std::vector<Operand> operands(const std::vector<ExprId>& exprs, const Frame& frame) {
    std::vector<Operand> compiled;
    for (const ExprId expr : exprs) compiled.push_back(operand(expr, frame));
    return compiled;
  }

  Operand operand(ExprId id, const Frame& frame) { return routines_.operand(id, frame.slots()); }
  Operand port_operand(ExprId id, const Frame& frame) { return routines_.port(id, frame.slots()); }
  Operand constant(Value value) { return routines_.constant(value); }

  [[nodiscard]] const std::vector<Name>& free(TermId term) const {
    return tree_.timed ? with_age_[term] : code_.free_names.of(term);
  }

  static constexpr NodeId unlinked = 1U << 31U;

  Code& code_;
  const Tree& tree_;
  RoutineCompiler routines_;
  TermId origin_ = 0;             ///< the term being compiled
  std::uint32_t defined_ = none;  ///< the definition whose whole body it is
  std::vector<std::vector<Name>> with_age_;
  std::vector<NodeId> node_of_;
  std::vector<bool> escapes_;
  std::vector<bool> confluent_;
  std::vector<Name> behaviour_ports_;
  std::vector<std::pair<NodeId, TermId>> calls_;
  SequenceSet<std::uint32_t> keys_;
};

}  // namespace

Code::Code(std::shared_ptr<const Tree> source)
    : tree(std::move(source)), free_names(*tree), symbols(tree->symbols) {
  for (std::size_t fault = 0; fault < fault_symbols.size(); ++fault) {
    fault_symbols[fault] = symbols.intern(semantics::fault_messages[fault]);
  }
  Compiler(*this).compile();
  inline_unfoldings(*this);
}

}  // namespace ccs::explorer
