#include <fmt/format.h>

#include <algorithm>
#include <cstdlib>
#include <numeric>
#include <sstream>

#include "tests/support/random.hpp"

namespace ccs::test {
namespace {

std::string random_label(Random& random) { return random.pick({"tau", "tau", "a", "a", "b"}); }

std::string formula(Random& random, int depth, std::vector<std::string> variables) {
  if (depth == 0)
    return !variables.empty() && !random.one_in(4) ? random.pick(variables) : random.pick({"tt", "ff"});
  const unsigned kind = random.below(9);
  if (kind == 0) return "not (" + formula(random, depth - 1, {}) + ")";
  if (kind <= 2) variables.push_back(fmt::format("X{}", depth));
  const std::string inner = formula(random, depth - 1, variables);
  if (kind <= 2) return fmt::format("({} {}. {})", kind == 1 ? "mu" : "nu", variables.back(), inner);
  if (kind <= 4)
    return fmt::format("({} {} {})", inner, kind == 3 ? "and" : "or", formula(random, depth - 1, variables));
  const std::string actions = random.pick({"a", "b", "tau", "-", "-a", "a,tau"});
  const std::vector<std::pair<std::string, std::string>> brackets{
      {"<", ">"}, {"[", "]"}, {"<<", ">>"}, {"[[", "]]"}};
  return brackets[kind - 5].first + actions + brackets[kind - 5].second + inner;
}

}  // namespace

unsigned seeds(unsigned usual) {
  const char* const scale = std::getenv("CCS_TEST_SCALE");
  return scale == nullptr ? usual : static_cast<unsigned>(usual * std::stod(scale));
}

Lts make_lts(StateId states, const std::vector<Edge>& edges) {
  Lts::Parts parts;
  std::vector<std::vector<Transition>> rows(states);
  for (const Edge& edge : edges) {
    const auto label = static_cast<LabelId>(std::find(parts.labels.begin(), parts.labels.end(), edge.label) -
                                            parts.labels.begin());
    if (label == parts.labels.size()) parts.labels.push_back(edge.label);
    rows[edge.source].push_back({label, edge.target});
  }
  for (const auto& row : rows) {
    parts.transitions.insert(parts.transitions.end(), row.begin(), row.end());
    parts.offsets.push_back(parts.transitions.size());
  }
  return Lts(std::move(parts));
}

std::vector<Edge> edges_of(const Lts& lts) {
  std::vector<Edge> edges;
  for (StateId state = 0; state < lts.state_count(); ++state) {
    for (const Transition step : lts.successors(state))
      edges.push_back({state, lts.labels()[step.label], step.target});
  }
  return edges;
}

std::string text_of(const Lts& lts) {
  std::ostringstream text;
  write_aut(lts, text);
  return text.str();
}

Lts random_lts(Random& random, StateId most_states) {
  const StateId states = 1 + random.below(most_states);
  const bool is_acyclic = random.one_in(3);
  std::vector<Edge> edges;
  for (StateId state = 1; state < states; ++state)
    edges.push_back({random.below(state), random_label(random), state});
  for (unsigned extra = random.below(states + 1); extra > 0; --extra) {
    Edge edge{random.below(states), random_label(random), random.below(states)};
    if (!is_acyclic || edge.source < edge.target) edges.push_back(edge);
  }
  return make_lts(states, edges);
}

Lts mutated(Random& random, const Lts& lts) {
  std::vector<Edge> edges = edges_of(lts);
  StateId states = lts.state_count();
  for (unsigned changes = 1 + random.below(3); changes > 0 && !edges.empty(); --changes) {
    const std::size_t chosen = random.below(edges.size());
    const Edge edge = edges[chosen];
    const unsigned kind = random.below(7);
    std::vector<Edge> onward;
    std::copy_if(edges.begin(), edges.end(), std::back_inserter(onward),
                 [&](const Edge& next) { return next.source == edge.target; });
    if (kind == 0) {
      edges[chosen].target = states;
      edges.push_back({states++, "tau", edge.target});
    } else if (kind <= 2) {
      edges.push_back({edge.source, edge.label, states});
      for (const Edge& next : onward) {
        if (kind == 1 || random.one_in(2)) edges.push_back({states, next.label, next.target});
      }
      ++states;
    } else if (kind <= 4 && !onward.empty()) {
      const Edge next = onward[random.below(onward.size())];
      if (edge.label == "tau" || next.label == "tau")
        edges.push_back({edge.source, edge.label == "tau" ? next.label : edge.label, next.target});
    } else {
      edges.push_back(kind == 5 ? Edge{edge.source, "tau", edge.source}
                                : Edge{edge.source, random_label(random), random.below(states)});
    }
  }
  return make_lts(states, edges);
}

Lts renumbered(Random& random, const Lts& lts) {
  std::vector<StateId> numbers(lts.state_count());
  std::iota(numbers.begin(), numbers.end(), 0);
  for (StateId state = 2; state < numbers.size(); ++state)
    std::swap(numbers[state], numbers[1 + random.below(state)]);
  std::vector<Edge> edges = edges_of(lts);
  std::reverse(edges.begin(), edges.end());
  for (Edge& edge : edges) edge = {numbers[edge.source], edge.label, numbers[edge.target]};
  return make_lts(lts.state_count(), edges);
}

std::string random_formula(Random& random, int depth) { return formula(random, depth, {}); }

Lts layered(Random& random, StateId half) {
  std::vector<Edge> edges;
  for (StateId state = 1; state < half; ++state) {
    for (unsigned count = 1 + random.below(3); count > 0; --count) {
      const std::string label = random.pick({"tau", "tau", "a", "b"});
      const StateId target =
          label == "tau" ? state - 1 - random.below(std::min(state, 9U)) : random.below(half);
      for (const StateId twin : {0, 1})
        edges.push_back({2 * state + twin, label, 2 * target + random.below(2)});
    }
  }
  return make_lts(2 * half, edges);
}

}  // namespace ccs::test
