// Seeded generators. A seed gives the same input on every platform.
#pragma once

#include <random>
#include <string>
#include <vector>

#include "ccs/lts.hpp"

namespace ccs::test {

class Random {
 public:
  explicit Random(unsigned seed) : engine_(seed) {}

  unsigned below(std::size_t bound) { return static_cast<unsigned>(engine_() % bound); }
  bool one_in(unsigned odds) { return below(odds) == 0; }
  std::string pick(const std::vector<std::string>& items) { return items[below(items.size())]; }

 private:
  std::mt19937 engine_;
};

/// How many seeds a property is tried on: `usual`, times the environment's CCS_TEST_SCALE.
unsigned seeds(unsigned usual);

struct Edge {
  StateId source;
  std::string label;
  StateId target;
};

Lts make_lts(StateId states, const std::vector<Edge>& edges);
std::vector<Edge> edges_of(const Lts& lts);
std::string text_of(const Lts& lts);

/// Every state is reachable. The labels are tau, a and b.
Lts random_lts(Random& random, StateId most_states);
/// After a few changes, most of which keep some weak relation.
Lts mutated(Random& random, const Lts& lts);
/// With its states other than the initial one shuffled.
Lts renumbered(Random& random, const Lts& lts);

/// A formula of the mu-calculus over tau, a and b.
std::string random_formula(Random& random, int depth);

enum class Shape { network, mobile };
/// A model with the agent `Main`. A mobile one makes agents, and passes ports and behaviours.
std::string random_model(Random& random, Shape shape);

/// Small automata that make ports, hand them over and fork, in several equal copies. There is no relabelling.
std::string random_workshop(Random& random, bool keeps_shape);

/// What the next two may use.
inline constexpr std::string_view random_declarations =
    "const N = 2;\nconst One = N - 1;\nconst Row = [k * k for k : 0..N];\ntype Bit = 0..N - 1;\n"
    "data Message = Data(n : Bit) | Pair(n : Bit, b : bool) | Stop;\nfun next(i) = (i + 1) % N;\n"
    "fun total([]) = 0;\nfun total(x : xs) = x + total(xs);\nfun sign(0) = 0;\nfun sign(n) when n > 0 = 1;\n";
/// The same in the modelling language, with those declarations. Only a mobile one forks or passes ports.
std::string random_data_model(Random& random, Shape shape);
/// It may go wrong. It needs a variable `i`, the ports `a` and `c`, and an agent `P`.
std::string random_expression(Random& random, int depth);

enum class Language { of_1982, sequential, whole };
/// A well-typed program whose recursion ends, though it may fail, loop in place or divide by zero.
std::string random_program(Random& random, Language language, int depth);

/// Silent steps only lead down, and each state has a twin, so that many classes have several members.
Lts layered(Random& random, StateId half);

}  // namespace ccs::test
