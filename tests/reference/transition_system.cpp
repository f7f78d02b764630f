#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "ccs/semantics/reify.hpp"
#include "ccs/syntax/printer.hpp"
#include "tests/reference/reference.hpp"

namespace ccs::test::reference {
namespace {

using namespace semantics;

class Builder {
 public:
  explicit Builder(const syntax::Tree& model)
      : model_(model), free_names_(model), expansion_(model), scratch_(model) {}

  Lts build(StateId most_states) {
    number({expansion_.start(), {}});
    std::size_t done = 0;
    for (; done < states_.size() && states_.size() < most_states; ++done) {
      const State state = states_[done];
      for (const Summand& summand : expansion_.summands(state.process, state.revealed))
        add_transitions(state, summand);
      parts_.offsets.push_back(parts_.transitions.size());
    }
    parts_.unexplored = states_.size() - done;
    return Lts(std::move(parts_));
  }

 private:
  struct State {
    ProcessPtr process;
    std::vector<Value> revealed;
  };

  void add_transitions(const State& state, const Summand& summand) {
    if (summand.kind != Summand::Kind::input) return add_transition(state, summand, {}, {});
    expansion_.any_reception(summand,
                             [&](const std::vector<Value>& received, const std::vector<Value>& bound) {
                               add_transition(state, summand, received, bound);
                               return false;
                             });
  }

  void add_transition(State state, const Summand& summand, const std::vector<Value>& received,
                      const std::vector<Value>& bound) {
    const bool is_input = summand.kind == Summand::Kind::input;
    std::string label = summand.kind == Summand::Kind::time ? "1" : "tau";
    if (summand.port) {
      label = (is_input ? "" : "'") + text(*summand.port, state.revealed);
      label += listed(is_input ? received : summand.values, state.revealed);
    }
    const auto id = static_cast<LabelId>(std::find(parts_.labels.begin(), parts_.labels.end(), label) -
                                         parts_.labels.begin());
    if (id == parts_.labels.size()) parts_.labels.push_back(label);
    parts_.transitions.push_back({id, number({summand.after(bound), state.revealed})});
  }

  std::string listed(const std::vector<Value>& values, std::vector<Value>& revealed) {
    std::vector<std::string> texts;
    for (const Value& value : values) texts.push_back(text(value, revealed));
    return texts.empty() ? "" : fmt::format("({})", fmt::join(texts, ", "));
  }

  std::string text(Value value, std::vector<Value>& revealed) {
    reveal(value, revealed);
    return to_string(datum_of(scratch_, value));
  }

  /// Gives each private port its number as a name.
  void reveal(Value& value, std::vector<Value>& revealed) {
    if (value.is_private_port()) {
      const auto position = std::find(revealed.begin(), revealed.end(), value.base_port()) - revealed.begin();
      if (position == std::ssize(revealed)) revealed.push_back(value.base_port());
      value.name = scratch_.symbols.intern(fmt::format("#{}", position + 1));
    }
    for (Value& field : value.fields) reveal(field, revealed);
  }

  StateId number(const State& state) {
    Reifier reifier(model_, free_names_, scratch_, *state.process, state.revealed);
    std::string key = syntax::print_term(scratch_, reifier.restricted(reifier.body()));
    for (const Value& port : state.revealed) key += " " + syntax::print_expr(scratch_, reifier.expr(port));
    const auto [entry, added] = numbers_.try_emplace(key, states_.size());
    if (added) states_.push_back(state);
    return entry->second;
  }

  const syntax::Tree& model_;
  FreeNames free_names_;
  Expansion expansion_;
  syntax::Tree scratch_;
  std::vector<State> states_;
  std::map<std::string, StateId> numbers_;
  Lts::Parts parts_;
};

}  // namespace

Lts transition_system(const Agent& agent, StateId most_states) {
  return Builder(*agent.tree()).build(most_states);
}

}  // namespace ccs::test::reference
