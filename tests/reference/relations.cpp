#include <deque>

#include "tests/reference/graph.hpp"
#include "tests/reference/reference.hpp"

namespace ccs::test::reference {
namespace {

using enum Relation;
using Matrix = std::vector<std::vector<bool>>;

bool is_linear(Relation relation) { return relation >= failures && relation <= weak_trace; }
bool is_symmetric(Relation relation) { return relation <= weak || relation == div_weak; }
bool is_strong(Relation relation) {
  return relation == strong || relation == ready_sim || relation == sim || relation == trace;
}

bool can_diverge(const Graph& graph, std::size_t state) {
  return graph.diverges_within(state, graph.everything());
}

/// What a relation asks of a pair besides that `q` simulates `p`.
bool meets_side_condition(const Graph& graph, Relation relation, const Matrix& related, std::size_t p,
                          std::size_t q) {
  if (relation == div_weak) return can_diverge(graph, p) == can_diverge(graph, q);
  if (relation == coupled_sim)
    return some(graph.silently({q}), [&](std::size_t later) { return related[later][p]; });
  if (relation != ready_sim && relation != div_pre) return true;
  return every(graph.labels, [&](const std::string& label) {
    if (relation == ready_sim) return graph.after({p}, label).empty() == graph.after({q}, label).empty();
    const auto converges = [&](std::size_t state) {
      return !can_diverge(graph, state) && !some(graph.weakly_after({state}, label),
                                                 [&](std::size_t end) { return can_diverge(graph, end); });
    };
    return !converges(p) || (converges(q) && every(graph.weakly_after({q}, label), [&](std::size_t attack) {
                               return some(graph.weakly_after({p}, label),
                                           [&](std::size_t defence) { return related[defence][attack]; });
                             }));
  });
}

/// Whether `q` answers every move of `p`, within `related`.
bool answers(const Graph& graph, Relation relation, const Matrix& related, std::size_t p, std::size_t q) {
  if (!meets_side_condition(graph, relation, related, p, q)) return false;
  if (relation == branching) {
    return every(graph.steps[p], [&](const auto& step) {
      return (step.first == "tau" && related[step.second][q]) ||
             some(graph.silently({q}), [&](std::size_t middle) {
               return related[p][middle] && some(graph.after({middle}, step.first),
                                                 [&](std::size_t end) { return related[step.second][end]; });
             });
    });
  }
  return every(graph.labels, [&](const std::string& label) {
    const auto moves = [&](std::size_t state) {
      return is_strong(relation) ? graph.after({state}, label) : graph.weakly_after({state}, label);
    };
    return every(moves(p), [&](std::size_t attack) {
      return some(moves(q), [&](std::size_t defence) { return related[attack][defence]; });
    });
  });
}

Matrix next_round(const Graph& graph, Relation relation, const Matrix& related) {
  Matrix next = related;
  for (std::size_t p = 0; p < related.size(); ++p) {
    for (std::size_t q = 0; q < related.size(); ++q) {
      next[p][q] = related[p][q] && answers(graph, relation, related, p, q) &&
                   (!is_symmetric(relation) || answers(graph, relation, related, q, p));
    }
  }
  return next;
}

Matrix all_pairs(const Graph& graph) {
  return {graph.steps.size(), std::vector<bool>(graph.steps.size(), true)};
}

Matrix greatest(const Graph& graph, Relation relation, Matrix related) {
  for (Matrix before; before != related;) related = next_round(graph, relation, before = related);
  return related;
}

/// With explicit divergence: related states agree on whether they can stay in their class for ever.
Matrix greatest(const Graph& graph, Relation relation) {
  Matrix related = greatest(graph, relation == div_branching ? branching : relation, all_pairs(graph));
  for (Matrix before; relation == div_branching && before != related;) {
    before = related;
    std::vector<bool> diverges;
    for (std::size_t p = 0; p < related.size(); ++p) {
      States own = graph.everything();
      std::erase_if(own, [&](std::size_t q) { return !related[p][q]; });
      diverges.push_back(graph.diverges_within(p, own));
    }
    for (std::size_t p = 0; p < related.size(); ++p) {
      for (std::size_t q = 0; q < related.size(); ++q)
        related[p][q] = related[p][q] && diverges[p] == diverges[q];
    }
    related = greatest(graph, branching, related);
  }
  return related;
}

bool congruent(const Graph& graph, std::size_t left, std::size_t right) {
  const Matrix related = greatest(graph, weak);
  const auto matches = [&](std::size_t p, std::size_t q) {
    return every(graph.steps[p], [&](const auto& step) {
      return some(graph.silently(graph.after(graph.silently({q}), step.first)),
                  [&](std::size_t end) { return related[step.second][end]; });
    });
  };
  return matches(left, right) && matches(right, left);
}

/// Whether each stable state of `own` has a stable state of `allowed` that offers no more.
bool refusals_allowed(const Graph& graph, const States& own, const States& allowed) {
  const auto offers = [&](std::size_t state, const std::string& label) {
    return !graph.after({state}, label).empty();
  };
  return every(own, [&](std::size_t p) {
    return offers(p, "tau") || some(allowed, [&](std::size_t q) {
             return every(graph.labels,
                          [&](const std::string& label) { return !offers(q, label) || offers(p, label); });
           });
  });
}

}  // namespace

/// Both sides are made deterministic in full.
std::optional<std::size_t> shortest_violation(const Lts& implementation, const Lts& specification,
                                              Relation relation) {
  Graph graph;
  const auto start = [&](const Lts& lts) {
    return relation == trace ? States{graph.add(lts)} : graph.silently({graph.add(lts)});
  };
  const States first = start(implementation);
  std::deque<std::tuple<States, States, std::size_t>> pending{{first, start(specification), 0}};
  const auto diverges = [&](const States& states) {
    return relation == failures_div &&
           some(states, [&](std::size_t state) { return graph.diverges_within(state, graph.everything()); });
  };
  for (std::set<std::pair<States, States>> seen; !pending.empty(); pending.pop_front()) {
    const auto [own, allowed, length] = pending.front();
    if (own.empty() || !seen.emplace(own, allowed).second || diverges(allowed)) continue;
    if (allowed.empty() || diverges(own) ||
        (relation <= failures_div && !refusals_allowed(graph, own, allowed)))
      return length;
    for (const std::string& label : graph.labels) {
      if (relation == trace)
        pending.emplace_back(graph.after(own, label), graph.after(allowed, label), length + 1);
      if (relation != trace && label != "tau")
        pending.emplace_back(graph.weakly_after(own, label), graph.weakly_after(allowed, label), length + 1);
    }
  }
  return std::nullopt;
}

bool refines(const Lts& implementation, const Lts& specification, Relation relation) {
  if (is_linear(relation)) return !shortest_violation(implementation, specification, relation);
  Graph graph;
  graph.add(implementation);
  const std::size_t right = graph.add(specification);
  if (relation == div_pre) return greatest(graph, relation)[right][0];
  return relation == congruence ? congruent(graph, 0, right) : greatest(graph, relation)[0][right];
}

bool equivalent(const Lts& left, const Lts& right, Relation relation) {
  return refines(left, right, relation) && (is_symmetric(relation) || refines(right, left, relation));
}

bool is_below(const Lts& left, const Lts& right, explorer::WorkbenchOrder order,
              const std::string& undefined) {
  Graph graph;
  graph.add(left);
  const std::size_t other = graph.add(right);
  const bool contracts = order == explorer::WorkbenchOrder::contraction;
  const auto is_undefined = [&](std::size_t state) {
    return !contracts && !graph.after({state}, undefined).empty();
  };
  Matrix related = all_pairs(graph);
  const auto agree_on = [&](std::size_t p, std::size_t q, const std::string& label) {
    if (!contracts && label == undefined) return is_undefined(p) || !is_undefined(q);
    States own = graph.after({p}, label);
    const States answers = contracts ? graph.weakly_after({q}, label) : graph.after({q}, label);
    if (!every(own, [&](std::size_t end) {
          return some(answers, [&](std::size_t to) { return related[end][to]; });
        }))
      return false;
    if (contracts && label == "tau") own.insert(p);
    return is_undefined(p) || some(own, is_undefined) || every(graph.after({q}, label), [&](std::size_t to) {
             return some(own, [&](std::size_t end) { return related[end][to]; });
           });
  };
  for (Matrix before; before != related;) {
    before = related;
    for (std::size_t p = 0; p < related.size(); ++p) {
      for (std::size_t q = 0; q < related.size(); ++q)
        related[p][q] = related[p][q] &&
                        every(graph.labels, [&](const std::string& label) { return agree_on(p, q, label); });
    }
  }
  return related[0][other];
}

std::size_t class_count(const Lts& lts, Relation relation) {
  Graph graph;
  graph.add(lts);
  const Matrix related = greatest(graph, relation);
  return std::set(related.begin(), related.end()).size();
}

std::size_t rounds_to_separate(const Lts& left, const Lts& right, Relation relation) {
  Graph graph;
  graph.add(left);
  const std::size_t other = graph.add(right);
  std::size_t rounds = 0;
  for (Matrix related = all_pairs(graph); related[0][other] && related[other][0]; ++rounds)
    related = next_round(graph, relation, related);
  return rounds;
}

}  // namespace ccs::test::reference
