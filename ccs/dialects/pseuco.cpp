// Termination is an input on the port `e`, and whatever waits for it sends there:
//
//   [1]      = e.0
//   [P ; Q]  = ([P]{j/e} | 'j.[Q]) \ {j}
//   [P | Q]  = ([P]{j/e} | [Q]{k/e} | 'j.'k.e.0) \ {j, k}, if both can terminate
//
// The last takes a silent step for each part where pseuCo takes none. Those steps change nothing that a weak
// relation sees, as long as no `1` is one of several alternatives.
#include "ccs/dialects/pseuco.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>
#include <span>
#include <utility>

#include "ccs/dialects/pseuco_syntax.hpp"
#include "ccs/syntax/term_parser.hpp"

namespace ccs::dialects {
namespace {

using namespace syntax;
using Kind = PseucoNode::Kind;

constexpr std::string_view exit_port = "e";
/// No name of a pseuCo file has either mark.
constexpr char bare_mark = '#';
constexpr char clash_mark = '^';

/// Which nodes can come to a `1`, and how.
class Termination {
 public:
  explicit Termination(const PseucoFile& file)
      : file_(file), below_(file.nodes.size()), above_(file.nodes.size()) {
    std::unordered_map<Symbol, TermId> bodies;
    for (const Definition& definition : file.definitions) bodies[definition.name] = definition.body;
    for (TermId id = 0; id < file.nodes.size(); ++id) {
      const Term& term = file.nodes[id].term;
      below_[id] = term.parts;
      if (term.kind == TermKind::call && bodies.contains(term.name)) below_[id] = {bodies[term.name]};
      for (const TermId part : below_[id]) above_[part].push_back(id);
    }
    eventually_ =
        from_exits([&](TermId id) { return is_parallel(id) || is_sequence(id) ? below_[id].size() : 1; });
  }

  [[nodiscard]] bool can_end(TermId id) const { return eventually_[id]; }

  /// Refuses a choice that the extra silent steps of a composition would make too early.
  void check_choices(Tree& tree) const {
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
    for (TermId id = 0; id < is_joined.size(); ++id) {
      if (file_.nodes[id].term.kind != TermKind::sum) continue;
      for (const TermId part : below_[id]) {
        if (joins_at_once[part] || (is_joined[id] && at_once[part])) blame(tree, file_.nodes[part].term);
      }
    }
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
        if (++counts[whole] == needed(whole)) pending.push_back(whole);
      }
    }
    return found;
  }

  static void blame(Tree& tree, const Term& alternative) {
    if (alternative.kind != TermKind::conditional) {
      throw tree.error(
          alternative.place,
          "termination is not supported as one of several alternatives where a composition waits "
          "for it; put an action before it");
    }
    tree.warn(
        alternative.place,
        "a composition waits for this termination, so answers hold only if no other alternative is open "
        "when this one is");
  }

  const PseucoFile& file_;
  std::vector<std::vector<TermId>> below_;
  std::vector<std::vector<TermId>> above_;
  std::vector<bool> eventually_;
};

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
    if (terminates_) termination_.check_choices(tree_);
    for (Definition definition : file_.definitions) {
      const auto first = static_cast<TermId>(tree_.terms.size());
      for (TermId id = definition.first_term; id <= definition.body; ++id)
        terms_[id] = lower(file_.nodes[id], id);
      definition.first_term = first;
      definition.body = terms_[definition.body];
      if (definition.name != none) tree_.definition_index.emplace(definition.name, tree_.definitions.size());
      tree_.definitions.push_back(std::move(definition));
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
    std::set<Symbol> sent = passed;
    std::set<std::string>& heard = tree_.alphabet.inputs;
    for (const PseucoNode& node : file_.nodes) {
      terminates_ = terminates_ || node.kind == Kind::exit || node.kind == Kind::sequence;
      if (node.kind != Kind::plain || !is_prefix(node.term.kind) || node.term.subject == none) continue;
      const Expr& subject = tree_.exprs[node.term.subject];
      if (node.term.kind == TermKind::output) {
        sent.insert(subject.name);
      } else if (subject.kind == ExprKind::port) {
        heard.insert(tree_.symbols[subject.name]);
      } else {
        for (const Symbol name : std::exchange(passed, {})) heard.insert(tree_.symbols[name]);
      }
    }
    for (const PseucoNode& node : file_.nodes) {
      if (node.term.kind != TermKind::input && node.term.kind != TermKind::output) continue;
      const Expr& subject = tree_.exprs[node.term.subject];
      if (terminates_ && subject.name == exit_ && subject.kind == ExprKind::port)
        throw tree_.error(
            subject.place,
            "`e` is termination where this or the other side has `1` or `;`, and cannot be a port");
      if (node.kind == Kind::bare_action)
        note_bare(subject, sent.contains(subject.name), heard.contains(tree_.symbols[subject.name]));
    }
  }

  void note_bare(const Expr& subject, bool is_sent, bool is_heard) {
    if (subject.kind != ExprKind::port)
      throw tree_.error(subject.place, "a variable needs `!` or `?` to be used as a port");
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
    if (node.kind == Kind::exit) return prefix(TermKind::input, exit_, builder_.add({}), term.place);
    if (node.kind == Kind::sequence) {
      if (!termination_.can_end(node.term.parts[0]))
        tree_.warn(term.place, "this never comes to `1`, so what follows its `;` never runs");
      return awaited({term.parts[0]}, term.parts[1], term.place);
    }
    if (node.kind == Kind::bare_action && bare_.contains(tree_.exprs[term.subject].name))
      term.subject = port(bare_[tree_.exprs[term.subject].name], term.place);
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

  void restrict(Term& term, Kind kind) {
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
