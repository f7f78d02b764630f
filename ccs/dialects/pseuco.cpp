// Termination is an input on the port `e`, and whatever waits for it sends there:
//
//   [1]      = e.0
//   [P ; Q]  = ([P]{j/e} | 'j.[Q]) \ {j}
//   [P | Q]  = ([P]{j/e} | [Q]{k/e} | 'j.'k.e.0) \ {j, k}, if both can terminate
//
// The last takes a silent step for each part where pseuCo takes none. Those steps change nothing that a weak
// relation sees, as long as no `1` is one of several alternatives. If one is, compositions are multiplied
// out.
#include "ccs/dialects/pseuco.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>
#include <span>
#include <utility>

#include "ccs/dialects/pseuco_product.hpp"
#include "ccs/dialects/pseuco_syntax.hpp"
#include "ccs/dialects/pseuco_values.hpp"
#include "ccs/syntax/term_parser.hpp"

namespace ccs::dialects {
namespace {

using namespace syntax;
using Kind = PseucoNode::Kind;

constexpr std::string_view exit_port = "e";
constexpr std::string_view out_of_range =
    "a value outside this range is sent here. pseuCo would leave that handshake out, which is not supported; "
    "test the value before it is sent";
/// No name of a pseuCo file has either mark.
constexpr char bare_mark = '#';
constexpr char clash_mark = '^';

using Edges = std::vector<std::vector<TermId>>;

/// Each node's parts, or the body that it calls.
Edges edges_down(const PseucoFile& file) {
  std::unordered_map<Symbol, TermId> bodies;
  for (const Definition& definition : file.definitions) bodies[definition.name] = definition.body;
  Edges below;
  for (const PseucoNode& node : file.nodes) {
    const bool calls = node.term.kind == TermKind::call && bodies.contains(node.term.name);
    below.push_back(calls ? std::vector{bodies[node.term.name]} : node.term.parts);
  }
  return below;
}

Edges reversed(const Edges& below) {
  Edges above(below.size());
  for (TermId id = 0; id < below.size(); ++id) {
    for (const TermId part : below[id]) above[part].push_back(id);
  }
  return above;
}

/// A missing continuation is `1` if the left side of any `;` leads to it, and otherwise `0`.
void complete_prefixes(PseucoFile& file) {
  std::vector<bool> is_awaited(file.nodes.size());
  for (const PseucoNode& node : file.nodes) {
    if (node.kind == Kind::sequence) is_awaited[node.term.parts[0]] = true;
  }
  spread(is_awaited, edges_down(file));
  for (TermId id = 0; id < file.nodes.size(); ++id) {
    if (file.nodes[id].kind == Kind::open) file.nodes[id].kind = is_awaited[id] ? Kind::exit : Kind::plain;
  }
}

/// Which nodes can come to a `1`, and how.
class Termination {
 public:
  explicit Termination(const PseucoFile& file)
      : file_(file), below_(edges_down(file)), above_(reversed(below_)) {
    eventually_ =
        from_exits([&](TermId id) { return is_parallel(id) || is_sequence(id) ? below_[id].size() : 1; });
  }

  [[nodiscard]] bool can_end(TermId id) const { return eventually_[id]; }

  /// The alternatives that the extra silent steps of a composition would choose too early.
  [[nodiscard]] std::vector<TermId> hasty_alternatives() const {
    const std::vector<bool> at_once = from_exits([&](TermId id) {
      return is_prefix(file_.nodes[id].term.kind) || is_sequence(id) || !can_end(id) ? never : 1;
    });
    std::vector<bool> is_joined(file_.nodes.size());
    for (TermId id = 0; id < is_joined.size(); ++id) is_joined[id] = is_parallel(id) && can_end(id);
    std::vector<bool> joins_at_once = is_joined;
    std::vector<std::vector<TermId>> last_parts = below_;
    std::vector<std::vector<TermId>> unguarded_in(above_.size());
    for (TermId id = 0; id < is_joined.size(); ++id) {
      joins_at_once[id] = joins_at_once[id] && at_once[id];
      if (is_sequence(id)) last_parts[id] = {below_[id][1]};
      if (!is_prefix(file_.nodes[id].term.kind) && !below_[id].empty()) {
        for (const TermId part : std::span(below_[id]).first(is_sequence(id) ? 1 : below_[id].size()))
          unguarded_in[part].push_back(id);
      }
    }
    spread(is_joined, last_parts);
    spread(joins_at_once, unguarded_in);
    std::vector<TermId> hasty;
    for (TermId id = 0; id < is_joined.size(); ++id) {
      if (file_.nodes[id].term.kind != TermKind::sum) continue;
      for (const TermId part : below_[id]) {
        if (joins_at_once[part] || (is_joined[id] && at_once[part])) hasty.push_back(part);
      }
    }
    return hasty;
  }

 private:
  static constexpr std::size_t never = ~std::size_t{0};

  [[nodiscard]] bool is_parallel(TermId id) const { return file_.nodes[id].term.kind == TermKind::parallel; }
  [[nodiscard]] bool is_sequence(TermId id) const { return file_.nodes[id].kind == Kind::sequence; }

  /// The exits, and each node that has as many such nodes below it as it needs.
  template <typename Needed>
  std::vector<bool> from_exits(Needed needed) const {
    std::vector<bool> found(file_.nodes.size());
    std::vector<std::size_t> counts(found.size());
    std::vector<TermId> pending;
    for (TermId id = 0; id < found.size(); ++id) {
      if (file_.nodes[id].kind == Kind::exit) pending.push_back(id);
    }
    while (!pending.empty()) {
      const TermId id = pending.back();
      pending.pop_back();
      found[id] = true;
      for (const TermId whole : above_[id]) {
        if (file_.nodes[whole].kind != Kind::exit && ++counts[whole] == needed(whole))
          pending.push_back(whole);
      }
    }
    return found;
  }

  const PseucoFile& file_;
  Edges below_;
  Edges above_;
  std::vector<bool> eventually_;
};

/// The compositions around an input that matches a value, and the compositions and sequences around an `e`
/// with a continuation.
std::vector<bool> beyond_handshakes(const PseucoFile& file) {
  std::vector<bool> matches;
  std::vector<bool> outlives;
  for (const auto& [kind, term] : file.nodes) {
    matches.push_back(kind == Kind::match);
    const PseucoNode* const next =
        kind == Kind::exit && !term.parts.empty() ? &file.nodes[term.parts[0]] : nullptr;
    outlives.push_back(next != nullptr && (next->kind != Kind::plain || next->term.kind != TermKind::nil));
  }
  const Edges above = reversed(edges_down(file));
  spread(matches, above);
  spread(outlives, above);
  std::vector<bool> marked;
  for (TermId id = 0; id < file.nodes.size(); ++id) {
    const auto& [kind, term] = file.nodes[id];
    marked.push_back(kind == Kind::sequence
                         ? outlives[term.parts[0]]
                         : term.kind == TermKind::parallel && (matches[id] || outlives[id]));
  }
  return marked;
}

void multiply_out_where_needed(Tree& tree, PseucoFile& file) {
  constexpr std::string_view proviso =
      "that needs agents which are all defined, and have few control states together";
  const Termination termination(file);
  const std::vector<TermId> hasty = termination.hasty_alternatives();
  const std::vector<bool> needed = beyond_handshakes(file);
  std::vector<bool> wanted = needed;
  for (TermId id = 0; id < wanted.size() && !hasty.empty(); ++id)
    wanted[id] = wanted[id] || (file.nodes[id].term.kind == TermKind::parallel && termination.can_end(id));
  if (std::count(wanted.begin(), wanted.end(), true) == 0) return;
  std::optional<TermId> failed = multiply_out(tree, file, wanted);
  if (!failed) return;
  for (const TermId id : hasty) {
    const Term& alternative = file.nodes[id].term;
    if (alternative.kind != TermKind::conditional) {
      throw tree.error(
          alternative.place,
          fmt::format("a composition waits for this termination, which is one of several alternatives; {}",
                      proviso));
    }
    tree.warn(
        alternative.place,
        "a composition waits for this termination, so answers hold only if no other alternative is open "
        "when this one is");
  }
  if (wanted != needed) failed = multiply_out(tree, file, needed);
  if (failed) {
    throw tree.error(
        file.nodes[*failed].term.place,
        fmt::format("within this, an input matches a value or `e` has a continuation; {}", proviso));
  }
}

class Lowering {
 public:
  Lowering(Tree& tree, const PseucoFile& file)
      : tree_(tree),
        file_(file),
        termination_(file),
        scanner_(*tree.sources[0], pseuco_lexicon, max_nesting),
        builder_(tree, scanner_),
        exit_(tree.symbols.intern(exit_port)),
        terms_(file.nodes.size()) {}

  void lower() {
    survey();
    for (Definition definition : file_.definitions) {
      has_parameters_ = !definition.parameters.empty();
      const auto first = static_cast<TermId>(tree_.terms.size());
      for (TermId id = definition.first_term; id <= definition.body; ++id)
        terms_[id] = lower(file_.nodes[id], id);
      definition.first_term = first;
      definition.body = terms_[definition.body];
      tree_.define(std::move(definition));
    }
  }

 private:
  void survey() {
    std::set<Symbol> passed;
    for (const Expr& expr : tree_.exprs) {
      const bool is_passed = expr.kind == ExprKind::unresolved && expr.operands.empty();
      if (is_passed || expr.kind == ExprKind::port) ports_.insert(expr.name);
      if (is_passed) passed.insert(expr.name);
    }
    passes_ports_ = !passed.empty();
    const std::set<Symbol> arguments = passed;
    std::set<Symbol> sent = passed;
    bool directs_argument = false;
    std::set<std::string>& heard = tree_.alphabet.inputs;
    for (const PseucoNode& node : file_.nodes) {
      terminates_ = terminates_ || node.kind == Kind::exit || node.kind == Kind::sequence;
      if (node.kind == Kind::bare_action || !is_prefix(node.term.kind) || node.term.subject == none) continue;
      const Expr& subject = port_named_by(node.term);
      directs_argument =
          directs_argument || subject.kind != ExprKind::port || arguments.contains(subject.name);
      if (!node.term.values.empty())
        given_values_.insert(subject.kind == ExprKind::port ? subject.name : none);
      if (node.term.kind == TermKind::output) {
        sent.insert(subject.name);
      } else if (subject.kind == ExprKind::port) {
        heard.insert(tree_.symbols[subject.name]);
      } else {
        for (const Symbol name : std::exchange(passed, {})) heard.insert(tree_.symbols[name]);
      }
    }
    survey_bare_actions(sent, directs_argument);
  }

  void survey_bare_actions(const std::set<Symbol>& sent, bool directs_argument) {
    const std::set<std::string>& heard = tree_.alphabet.inputs;
    for (const PseucoNode& node : file_.nodes) {
      if (node.term.kind != TermKind::input && node.term.kind != TermKind::output) continue;
      const Expr& subject = port_named_by(node.term);
      if (terminates_ && subject.name == exit_ && subject.kind == ExprKind::port)
        throw tree_.error(
            subject.place,
            "`e` is termination where this or the other side has `1` or `;`, and cannot be a port");
      if (node.kind != Kind::bare_action) continue;
      if (subject.kind != ExprKind::port && directs_argument)
        throw tree_.error(
            subject.place,
            "a variable needs `!` or `?` here, since the ports that are passed have them elsewhere");
      if (subject.kind == ExprKind::port)
        note_bare(subject, sent.contains(subject.name), heard.contains(tree_.symbols[subject.name]));
    }
  }

  void note_bare(const Expr& subject, bool is_sent, bool is_heard) {
    if ((!is_sent && !is_heard) || bare_.contains(subject.name)) return;
    const std::string name = tree_.symbols[subject.name];
    bare_[subject.name] = tree_.symbols.intern(name + (is_heard ? clash_mark : bare_mark));
    if (is_heard)
      tree_.warn(subject.place,
                 fmt::format("`{0}` and `{0}?` are different actions; the first has the label `{0}{1}`", name,
                             clash_mark));
  }

  TermId lower(const PseucoNode& node, TermId id) {
    Term term = node.term;
    if (term.place.source == 0) scanner_.move_to(term.place.offset);
    for (TermId& part : term.parts) part = terms_[part];
    if (node.kind == Kind::exit)
      return prefix(TermKind::input, exit_, term.parts.empty() ? builder_.add({}) : term.parts[0],
                    term.place);
    if (node.kind == Kind::plain && term.kind == TermKind::input && !term.binders.empty()) watch_range(term);
    if (node.kind == Kind::sequence) {
      if (!termination_.can_end(node.term.parts[0]))
        tree_.warn(term.place, "this never comes to `1`, so what follows its `;` never runs");
      return awaited({term.parts[0]}, term.parts[1], term.place);
    }
    if (node.kind == Kind::bare_action) set_apart(term);
    if (term.kind == TermKind::restriction) restrict(term, node.kind);
    if (term.kind != TermKind::parallel || !terminates_) return builder_.add(std::move(term));
    if (!termination_.can_end(id)) {
      const Place place = term.place;
      return builder_.add({.kind = TermKind::restriction,
                           .place = place,
                           .parts = {builder_.add(std::move(term))},
                           .values = {port(exit_, place)}});
    }
    if (!std::exchange(has_joined_, true)) {
      tree_.warn(term.place,
                 "when a composition terminates, each part takes a silent step that pseuCo does not have; "
                 "`strong`, `sim`, `trace` and the counts of states see those steps");
    }
    return awaited(term.parts, prefix(TermKind::input, exit_, builder_.add({}), term.place), term.place);
  }

  [[nodiscard]] const Expr& port_named_by(const Term& prefix) const {
    return tree_.exprs[tree_.unindexed(prefix.subject)];
  }

  void set_apart(Term& bare_action) {
    const Expr& named = port_named_by(bare_action);
    if (named.kind != ExprKind::port || !bare_.contains(named.name)) return;
    const ExprId own = port(bare_[named.name], bare_action.place);
    Expr subject = tree_.exprs[bare_action.subject];
    if (subject.is(Operator::index)) subject.operands[0] = own;
    bare_action.subject = subject.is(Operator::index) ? tree_.add(std::move(subject)) : own;
  }

  /// In pseuCo a range also keeps a handshake from happening. Here it cannot, so such a handshake is an
  /// error.
  void watch_range(Term& input) {
    const Binder bound = input.binders[0];
    const Expr& subject = port_named_by(input);
    const bool may_meet = subject.kind != ExprKind::port
                              ? !given_values_.empty()
                              : given_values_.contains(subject.name) || given_values_.contains(none);
    if (bound.domain != Domain::range || !may_meet || !has_compositions_) return;
    const ExprId value = tree_.add(Expr{ExprKind::variable, bound.place, bound.name, -1});
    const ExprId message = tree_.add(Expr{ExprKind::string, bound.place, tree_.symbols.intern(out_of_range)});
    const ExprId fits = is_in_range(tree_, value, bound);
    const ExprId stop =
        tree_.add(Expr{ExprKind::operation, bound.place, none, 0, {message}, Operator::abort});
    const ExprId test =
        tree_.add(Expr{ExprKind::operation, bound.place, none, 0, {fits, stop}, Operator::logical_or});
    input.parts[0] =
        builder_.add({TermKind::conditional, bound.place, {input.parts[0], builder_.add({})}, test});
  }

  void restrict(Term& term, Kind kind) {
    // pseuCo puts an argument into the text, where a restriction takes it by its name.
    tree_.needs_copies = tree_.needs_copies || (has_parameters_ && passes_ports_);
    std::set<Symbol> listed;
    for (const ExprId id : term.values) listed.insert(tree_.exprs[id].name);
    if (kind == Kind::all_but) {
      term.values.clear();
      for (const Symbol name : ports_) {
        if (!listed.contains(name)) term.values.push_back(port(name, term.place));
      }
    }
    if (terminates_) std::erase_if(term.values, [&](ExprId id) { return tree_.exprs[id].name == exit_; });
    for (const auto& [name, own] : bare_) {
      if (listed.contains(name) != (kind == Kind::all_but)) term.values.push_back(port(own, term.place));
    }
  }

  /// Runs `parts` side by side, and `next` once they have all terminated.
  TermId awaited(const std::vector<TermId>& parts, TermId next, Place place) {
    Term together{TermKind::parallel, place};
    Term whole{TermKind::restriction, place};
    for (const TermId part : parts) {
      const Symbol signal = tree_.symbols.intern(fmt::format("{}{}{}", exit_port, clash_mark, ++signals_));
      whole.values.push_back(port(signal, place));
      together.parts.push_back(builder_.add({.kind = TermKind::substitution,
                                             .place = place,
                                             .parts = {part},
                                             .renamings = {{whole.values.back(), port(exit_, place)}}}));
      next = prefix(TermKind::output, signal, next, place);
    }
    together.parts.push_back(next);
    whole.parts = {builder_.add(std::move(together))};
    return builder_.add(std::move(whole));
  }

  TermId prefix(TermKind kind, Symbol name, TermId next, Place place) {
    return builder_.add({kind, place, {next}, port(name, place)});
  }

  ExprId port(Symbol name, Place place) { return tree_.add(Expr{ExprKind::port, place, name}); }

  Tree& tree_;
  const PseucoFile& file_;
  Termination termination_;
  Scanner scanner_;
  TermBuilder builder_;
  Symbol exit_;
  std::vector<TermId> terms_;  ///< of each node
  std::set<Symbol> ports_;
  std::map<Symbol, Symbol> bare_;
  bool& terminates_ = tree_.alphabet.has_termination;
  std::set<Symbol> given_values_;  ///< the ports on which values are sent; `none` for a variable
  bool passes_ports_ = false;
  bool has_parameters_ = false;  ///< of the definition at hand
  bool has_compositions_ = std::any_of(file_.nodes.begin(), file_.nodes.end(), [](const PseucoNode& node) {
    return node.term.kind == TermKind::parallel;
  });
  bool has_joined_ = false;
  std::size_t signals_ = 0;
};

}  // namespace

Tree read_pseuco(std::shared_ptr<const Source> file, std::shared_ptr<const Source> target,
                 Alphabet alphabet) {
  Tree tree;
  tree.alphabet = std::move(alphabet);
  tree.dialect = Dialect::pseuco;
  PseucoFile written;
  tree.sources.push_back(std::move(file));
  parse_pseuco_file(tree, written);
  const bool has_target = target != nullptr;
  if (has_target) {
    tree.sources.push_back(std::move(target));
    parse_pseuco_target(tree, written);
  }
  complete_prefixes(written);
  if (written.flaws.mistakes.empty()) multiply_out_where_needed(tree, written);
  Lowering(tree, written).lower();
  resolve_names(tree, std::move(written.flaws));
  if (has_target) show_bare_actions(tree);
  return tree;
}

void show_bare_actions(Tree& tree) {
  Term shown{TermKind::relabelling, tree.start().place, {tree.start().body}};
  for (Symbol symbol = 0, count = static_cast<Symbol>(tree.symbols.size()); symbol < count; ++symbol) {
    const std::string name = tree.symbols[symbol];
    if (name.size() < 2 || !name.ends_with(bare_mark)) continue;
    shown.renamings.push_back(
        {tree.add(Expr{ExprKind::port, {}, tree.symbols.intern(name.substr(0, name.size() - 1))}),
         tree.add(Expr{ExprKind::port, {}, symbol})});
  }
  if (!shown.renamings.empty()) tree.definitions.back().body = tree.add(std::move(shown));
}

}  // namespace ccs::dialects
