// Handshakes cannot say that several agents terminate at once, or that an input takes only one value. Where
// that matters, the expansion law does: each tuple of the parts' control states becomes an agent, whose
// parameters are the parts' variables, and whose alternatives follow pseuCo's rules.
#include "ccs/dialects/pseuco_product.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <deque>
#include <map>
#include <utility>

#include "ccs/dialects/pseuco_values.hpp"

namespace ccs::dialects {
namespace {

using namespace syntax;
using Kind = PseucoNode::Kind;
using Environment = std::map<Symbol, ExprId>;

constexpr std::size_t most_work = 3'000'000;
constexpr std::size_t deepest = 200;

struct TooLarge {};

/// A node with the values of its variables or, with `parts`, an operator whose operands have moved.
struct State {
  TermId node = none;  ///< `none` for inaction
  Environment values{};
  std::vector<State> parts{};
};

struct Move {
  Kind kind = Kind::plain;
  TermKind direction = TermKind::silent;
  Place place{};
  std::vector<ExprId> guards{};
  ExprId port = none;
  ExprId value = none;  ///< that is sent, or that stands for the one received
  std::optional<Binder> binder{};
  State next{};
};

void replace(State& state, ExprId old, ExprId fresh) {
  for (auto& entry : state.values) {
    if (entry.second == old) entry.second = fresh;
  }
  for (State& part : state.parts) replace(part, old, fresh);
}

class Product {
 public:
  Product(Tree& tree, const PseucoFile& file)
      : tree_(tree), file_(file), free_(file.nodes.size()), made(file) {
    for (const Definition& definition : file.definitions) callees_[definition.name] = &definition;
    for (TermId id = 0; id < file.nodes.size(); ++id) find_variables(id);
  }

  void multiply_out(TermId id) {
    State start{id};
    for (const auto& [name, use] : free_[id]) start.values[name] = use;
    const Term call = call_of(start);
    for (std::vector<TermId> below{id}; !below.empty();) {
      PseucoNode& node = made.nodes[below.back()];
      below.pop_back();
      below.insert(below.end(), node.term.parts.begin(), node.term.parts.end());
      node = {Kind::plain, {TermKind::nil, node.term.place}};
    }
    made.nodes[id].term = call;
    for (; !pending_.empty(); pending_.pop_front()) define(pending_.front().first, pending_.front().second);
  }

 private:
  void find_variables(TermId id) {
    const Term& term = file_.nodes[id].term;
    for (const TermId part : term.parts) free_[id].insert(free_[part].begin(), free_[part].end());
    for (const Binder& binder : term.binders) free_[id].erase(binder.name);
    std::vector<ExprId> pending;
    for_each_expr(term, [&](ExprId root) { pending.push_back(root); });
    while (!pending.empty()) {
      const Expr& expr = tree_.exprs[pending.back()];
      if (expr.kind == ExprKind::variable) free_[id][expr.name] = pending.back();
      pending.pop_back();
      pending.insert(pending.end(), expr.operands.begin(), expr.operands.end());
    }
  }

  void spend(std::size_t work) {
    if ((work_ += work) > most_work) throw TooLarge{};
  }

  /// Drops what the state does not need, and writes down the rest of its control.
  void describe(State& state, std::string& key, std::vector<ExprId*>& slots, std::size_t depth) {
    spend(1);
    if (depth > deepest) throw TooLarge{};
    if (state.node != none && state.parts.empty()) {
      const PseucoNode& node = file_.nodes[state.node];
      if (node.term.kind == TermKind::nil && node.term.parts.empty())
        state.node =
            node.kind == Kind::exit ? (first_exit_ = first_exit_ == none ? state.node : first_exit_) : none;
    }
    const bool is_name = state.node != none && file_.nodes[state.node].term.kind == TermKind::call &&
                         file_.nodes[state.node].term.values.empty();
    key += is_name ? fmt::format("n{}(", file_.nodes[state.node].term.name) : fmt::format("{}(", state.node);
    std::erase_if(state.values, [&](const auto& entry) {
      return state.node == none || !free_[state.node].contains(entry.first);
    });
    for (auto& entry : state.values) slots.push_back(&entry.second);
    for (State& part : state.parts) describe(part, key, slots, depth + 1);
    key += ')';
  }

  Term call_of(State state) {
    Term call{TermKind::call, state.node == none ? Place{} : file_.nodes[state.node].term.place};
    std::string key;
    std::vector<ExprId*> slots;
    describe(state, key, slots, 0);
    for (const ExprId* const slot : slots) call.values.push_back(*slot);
    const auto [entry, is_new] = names_.try_emplace(std::move(key), none);
    if (is_new) pending_.emplace_back(entry->second = tree_.name_for_agent(), std::move(state));
    call.name = entry->second;
    return call;
  }

  void define(Symbol name, State state) {
    const Place place = state.node == none ? Place{} : file_.nodes[state.node].term.place;
    Definition definition{name, place, {}, tree_.parameter_count, static_cast<TermId>(made.nodes.size())};
    definition.origin = Origin::made;
    std::string key;
    std::vector<ExprId*> slots;
    describe(state, key, slots, 0);
    for (ExprId* const slot : slots) {
      definition.parameters.push_back(
          tree_.symbols.intern(fmt::format("v^{}", definition.parameters.size())));
      *slot =
          tree_.add(Expr{ExprKind::variable, place, definition.parameters.back(), tree_.parameter_count++});
    }
    Term sum{TermKind::sum, place};
    for (const Move& move : moves(state, 0)) sum.parts.push_back(alternative(move));
    if (sum.parts.empty()) sum.kind = TermKind::nil;
    definition.body = sum.parts.size() == 1 ? sum.parts[0] : add(std::move(sum));
    made.definitions.push_back(std::move(definition));
  }

  TermId alternative(const Move& move) {
    Term action{move.direction, move.place, {add(call_of(move.next))}, move.port};
    if (move.direction == TermKind::output && move.value != none) action.values = {move.value};
    if (move.binder) action.binders = {*move.binder};
    TermId whole = add(std::move(action), move.kind);
    for (auto guard = move.guards.rbegin(); guard != move.guards.rend(); ++guard)
      whole = add({TermKind::conditional, move.place, {whole, add({TermKind::nil, move.place})}, *guard});
    return whole;
  }

  TermId add(Term term, Kind kind = Kind::plain) {
    spend(8);
    made.nodes.push_back({kind, std::move(term)});
    return static_cast<TermId>(made.nodes.size() - 1);
  }

  std::vector<Move> moves(const State& state, std::size_t depth) {
    if (state.node == none) return {};
    if (depth > 2 * deepest) throw TooLarge{};
    spend(1);
    const auto& [kind, term] = file_.nodes[state.node];
    if (kind == Kind::exit || is_prefix(term.kind)) return {prefix_move(state)};
    if (term.kind == TermKind::call) return moves(unfolded(state), depth + 1);
    State whole{state.node, {}, state.parts};
    if (state.parts.empty()) {
      for (const TermId part : term.parts) whole.parts.push_back({part, state.values});
    }
    if (term.kind == TermKind::parallel) return parallel_moves(whole, depth + 1);
    if (kind == Kind::sequence || term.kind == TermKind::restriction) return enclosed_moves(whole, depth + 1);
    std::vector<Move> all;
    for (const State& part : whole.parts) {
      for (Move& move : moves(part, depth + 1)) {
        if (term.kind == TermKind::conditional)
          move.guards.insert(move.guards.begin(), filled(term.subject, state.values));
        all.push_back(std::move(move));
      }
    }
    return all;
  }

  /// An agent that is not defined has no moves to list.
  State unfolded(const State& call) {
    const Term& term = file_.nodes[call.node].term;
    const auto callee = callees_.find(term.name);
    if (callee == callees_.end() || callee->second->parameters.size() != term.values.size()) throw TooLarge{};
    State body{callee->second->body};
    for (std::size_t index = 0; index < term.values.size(); ++index)
      body.values[callee->second->parameters[index]] = filled(term.values[index], call.values);
    return body;
  }

  Move prefix_move(const State& state) {
    const auto& [kind, term] = file_.nodes[state.node];
    Move move{kind, term.kind, term.place};
    move.next = {term.parts.empty() ? none : term.parts[0], state.values};
    move.port = filled(term.subject, state.values);
    if (!term.values.empty()) move.value = filled(term.values[0], state.values);
    if (term.binders.empty()) return move;
    const Binder& own = term.binders[0];
    const Symbol received = tree_.symbols.intern("v^");
    move.binder = {received, own.place, own.domain, filled(own.low, state.values),
                   filled(own.high, state.values)};
    move.next.values[own.name] = move.value = tree_.add(Expr{ExprKind::variable, own.place, received, -1});
    return move;
  }

  /// Of a sequence or a restriction.
  std::vector<Move> enclosed_moves(const State& whole, std::size_t depth) {
    const PseucoNode& node = file_.nodes[whole.node];
    std::vector<Move> all;
    for (Move& move : moves(whole.parts[0], depth)) {
      if (node.kind == Kind::sequence && move.kind == Kind::exit) {
        all.push_back({.place = move.place, .guards = move.guards, .next = whole.parts[1]});
      } else if (node.kind == Kind::sequence || move.port == none || passes(node, move)) {
        // Recursion through a restriction would add it again and again.
        if (node.kind == Kind::sequence || move.next.node != whole.node || move.next.parts.empty())
          move.next = with_part(whole, 0, std::move(move.next));
        all.push_back(std::move(move));
      }
    }
    return all;
  }

  /// For a port that is a variable, adds the test to the move.
  bool passes(const PseucoNode& restriction, Move& move) {
    const bool must_be_listed = restriction.kind == Kind::all_but;
    const std::vector<ExprId>& listed = restriction.term.values;
    const ExprId named = tree_.unindexed(move.port);
    if (tree_.exprs[named].kind == ExprKind::port) {
      return must_be_listed == std::any_of(listed.begin(), listed.end(), [&](ExprId port) {
               return tree_.exprs[port].name == tree_.exprs[named].name;
             });
    }
    ExprId is_listed = tree_.add(Expr{ExprKind::boolean, move.place});
    for (const ExprId port : listed)
      is_listed = operation(Operator::logical_or, {is_listed, operation(Operator::equal, {named, port})});
    move.guards.push_back(must_be_listed ? is_listed : operation(Operator::logical_not, {is_listed}));
    return true;
  }

  std::vector<Move> parallel_moves(const State& whole, std::size_t depth) {
    std::vector<Move> all;
    std::vector<std::pair<std::size_t, Move>> offers;
    std::vector<Move> exits{{.kind = Kind::exit,
                             .direction = TermKind::nil,
                             .place = file_.nodes[whole.node].term.place,
                             .next = whole}};
    for (std::size_t index = 0; index < whole.parts.size(); ++index) {
      const std::vector<Move> earlier_exits = std::exchange(exits, {});
      for (Move& move : moves(whole.parts[index], depth)) {
        if (move.kind == Kind::exit) {
          for (const Move& earlier : earlier_exits) exits.push_back(joined(earlier, index, move));
          continue;
        }
        if (move.port != none && move.kind != Kind::bare_action) offers.emplace_back(index, move);
        move.next = with_part(whole, index, std::move(move.next));
        all.push_back(std::move(move));
      }
    }
    spend(offers.size() * offers.size() / 4);
    for (const auto& [sender, output] : offers) {
      for (const auto& [receiver, input] : offers) {
        if (sender == receiver || !may_meet(output, input)) continue;
        const Move sent{
            .place = output.place, .guards = output.guards, .next = with_part(whole, sender, output.next)};
        all.push_back(joined(sent, receiver, receiving(input, output)));
      }
    }
    all.insert(all.end(), exits.begin(), exits.end());
    return all;
  }

  [[nodiscard]] bool may_meet(const Move& output, const Move& input) const {
    const Expr& from = tree_.exprs[tree_.unindexed(output.port)];
    const Expr& to = tree_.exprs[tree_.unindexed(input.port)];
    return output.direction == TermKind::output && input.direction == TermKind::input &&
           (output.value == none) == (input.value == none) &&
           (from.kind != ExprKind::port || to.kind != ExprKind::port || from.name == to.name);
  }

  Move receiving(Move input, const Move& output) {
    if (tree_.exprs[input.port].kind != ExprKind::port || tree_.exprs[output.port].kind != ExprKind::port)
      input.guards.push_back(operation(Operator::equal, {input.port, output.port}));
    if (!input.binder) return input;
    if (input.kind == Kind::match) {
      input.guards.push_back(
          operation(Operator::equal, {as_text(tree_, output.value), as_text(tree_, input.binder->low)}));
    } else if (input.binder->domain == Domain::range) {
      input.guards.push_back(is_in_range(tree_, output.value, *input.binder));
    }
    replace(input.next, input.value, output.value);
    return input;
  }

  Move joined(Move whole, std::size_t index, const Move& part) {
    whole.guards.insert(whole.guards.end(), part.guards.begin(), part.guards.end());
    whole.next = with_part(std::move(whole.next), index, part.next);
    return whole;
  }

  State with_part(State whole, std::size_t index, State part) {
    spend(whole.parts.size());
    whole.parts[index] = std::move(part);
    return whole;
  }

  ExprId operation(Operator op, std::vector<ExprId> operands) {
    const Place place = tree_.exprs[operands[0]].place;
    return tree_.add(Expr{ExprKind::operation, place, none, 0, std::move(operands), op});
  }

  /// A name that is no variable is a port.
  ExprId filled(ExprId id, const Environment& values) {
    if (id == none) return none;
    Expr expr = tree_.exprs[id];
    if (expr.kind == ExprKind::variable) {
      for_each_within(tree_, values.at(expr.name), [&](const Expr&) { spend(1); });
      return values.at(expr.name);
    }
    if (expr.kind == ExprKind::unresolved) expr.kind = ExprKind::port;
    for (ExprId& operand : expr.operands) operand = filled(operand, values);
    const ExprId copy = tree_.add(std::move(expr));
    if (tree_.exprs[copy].height > max_nesting) throw TooLarge{};
    return copy;
  }

  Tree& tree_;
  const PseucoFile& file_;
  std::map<Symbol, const Definition*> callees_;
  std::vector<Environment> free_;  ///< of each node: its free variables, and a use of each
  std::map<std::string, Symbol> names_;
  std::deque<std::pair<Symbol, State>> pending_;
  TermId first_exit_ = none;
  std::size_t work_ = 0;

 public:
  PseucoFile made;
};

}  // namespace

std::optional<TermId> multiply_out(Tree& tree, PseucoFile& file, const std::vector<bool>& marked) {
  const std::size_t expr_count = tree.exprs.size();
  Product product(tree, file);
  for (auto id = static_cast<TermId>(marked.size()); id-- > 0;) {
    // An outer one has taken this one in.
    if (!marked[id] || product.made.nodes[id].term.parts.empty()) continue;
    try {
      product.multiply_out(id);
    } catch (const TooLarge&) {
      tree.exprs.resize(expr_count);
      return id;
    }
  }
  file = std::move(product.made);
  return std::nullopt;
}

}  // namespace ccs::dialects
