#include "explorer/mobile/colouring.hpp"

#include <boost/unordered/unordered_flat_set.hpp>
#include <utility>

namespace ccs::explorer {
namespace {

constexpr int max_rounds = 32;

std::uint64_t outline(Value value) {
  if (value.is(Value::Kind::channel)) return Value::of(Value::Kind::channel).bits();
  return value.is_compound() ? Value::compound(value.kind(), value.name(), 0).bits() : value.bits();
}

std::uint64_t outline(std::uint64_t colour, std::span<const Value> values) {
  for (const Value value : values) colour = mix(colour, outline(value));
  return colour;
}

class Graph {
 public:
  Graph(const Configuration& state, const Survey& survey, const LiveScopes& scopes)
      : state_(state), channel_vertex_(state.channels.size(), none), tuple_vertex_(state.heap.size(), none) {
    // Scopes come first, so that a scope's number is its vertex.
    colours_.resize(scopes.scopes().size());
    for (ScopeId scope = 1; scope < scopes.scopes().size(); ++scope) {
      links_.push_back({scope, scopes.scopes()[scope].parent, none});
      for (const auto& [from, to] : scopes.scopes()[scope].renamings) {
        const std::array pair{from, to};
        links_.push_back({scope, add(0, pair), 0});
      }
    }
    colours_[outermost] = 1;
    for (const std::uint32_t owner : survey.living()) {
      const AgentId agent = survey.offers().agents()[owner];
      agent_vertices_.push_back(add(state.node(agent).identity, state.captured(agent)));
      if (const ScopeId scope = scopes.replacement(state.scope(agent)); scope != outermost) {
        links_.push_back({agent_vertices_.back(), scope, none});
      }
    }
    while (!pending_tuples_.empty()) {
      const TupleId tuple = pending_tuples_.back();
      pending_tuples_.pop_back();
      link(tuple_vertex_[tuple], state.heap[tuple]);
    }
  }

  void refine() {
    std::vector<std::uint64_t> next;
    boost::unordered_flat_set<std::uint64_t> distinct(colours_.size());
    std::size_t classes = 0;
    for (int round = 0; round < max_rounds; ++round) {
      distinct.clear();
      distinct.insert(colours_.begin(), colours_.end());
      if (std::exchange(classes, distinct.size()) == distinct.size() || classes == colours_.size()) return;
      next = colours_;
      for (std::uint64_t& colour : next) colour = mix(colour);
      for (const Link& link : links_) {
        next[link.from] += mix(colours_[link.to], std::uint64_t{link.position} * 2);
        next[link.to] += mix(colours_[link.from], std::uint64_t{link.position} * 2 + 1);
      }
      colours_.swap(next);
    }
  }

  [[nodiscard]] std::uint64_t colour_of_living(std::size_t index) const {
    return colours_[agent_vertices_[index]];
  }

 private:
  struct Link {
    std::uint32_t from;
    std::uint32_t to;
    std::uint32_t position;
  };

  std::uint32_t vertex(std::uint64_t colour) {
    colours_.push_back(colour);
    return static_cast<std::uint32_t>(colours_.size() - 1);
  }

  std::uint32_t add(std::uint64_t seed, std::span<const Value> values) {
    const std::uint32_t holder = vertex(outline(mix(seed + 1), values));
    link(holder, values);
    return holder;
  }

  void link(std::uint32_t holder, std::span<const Value> values) {
    for (std::uint32_t position = 0; position < values.size(); ++position) {
      const Value value = values[position];
      if (value.is(Value::Kind::channel)) {
        std::uint32_t& known = channel_vertex_[value.index()];
        if (known == none) known = vertex(2 + state_.channels[value.index()].revealed);
        links_.push_back({holder, known, position});
      } else if (value.has_fields()) {
        std::uint32_t& known = tuple_vertex_[value.tuple()];
        if (known == none) {
          known = vertex(outline(0, state_.heap[value.tuple()]));
          pending_tuples_.push_back(value.tuple());
        }
        links_.push_back({holder, known, position});
      }
    }
  }

  const Configuration& state_;
  std::vector<std::uint64_t> colours_;
  std::vector<Link> links_;
  std::vector<std::uint32_t> channel_vertex_;
  std::vector<std::uint32_t> tuple_vertex_;
  std::vector<std::uint32_t> agent_vertices_;
  std::vector<TupleId> pending_tuples_;
};

}  // namespace

std::uint64_t shallow_colour(const Configuration& state, AgentId agent) {
  return outline(mix(state.node(agent).identity + 1), state.captured(agent));
}

std::vector<std::uint64_t> refined_colours(const Configuration& state, const Survey& survey,
                                           const LiveScopes& scopes) {
  Graph graph(state, survey, scopes);
  graph.refine();
  std::vector<std::uint64_t> colours(survey.offers().agents().size());
  for (std::size_t index = 0; index < survey.living().size(); ++index) {
    colours[survey.living()[index]] = graph.colour_of_living(index);
  }
  return colours;
}

}  // namespace ccs::explorer
