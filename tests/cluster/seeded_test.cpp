// Random inputs, spread over 1, 2, 3 and 5 ranks from their first state, against `ccs`.
#include <fmt/format.h>

#include "ccs/source/line_reader.hpp"
#include "tests/cluster/agreement.hpp"
#include "tests/support/random_timed_models.hpp"

namespace ccs::test {
namespace {

struct InputKind {
  std::string name;
  std::string extension;
  std::string (*make)(Random&);
};

void PrintTo(const InputKind& kind, std::ostream* out) { *out << kind.name; }

class Seeded : public InSandbox, public ::testing::WithParamInterface<InputKind> {
 protected:
  /// Starting ranks costs more than exploring, so inputs that are too small to show much are passed over.
  static Lts write_input(Random& random) {
    constexpr StateId fewest_states = 40;
    for (;;) {
      write(input(), GetParam().make(random));
      if (ccs_command("explore " + input() + " --max-states 1000 --threads 1 -o whole.aut").status != 0)
        continue;
      if (Lts whole = read_aut("whole.aut"); whole.state_count() >= fewest_states) return whole;
    }
  }

  static std::string input() { return "input" + GetParam().extension; }

  /// Each test has seeds of its own.
  static void for_each_input(unsigned usual, const std::function<void(unsigned, Random&, const Lts&)>& test) {
    for (unsigned seed = 0; seed < std::max(1U, seeds(usual)) && !HasFailure(); ++seed) {
      Random random(10 * seed + usual);
      const Lts whole = write_input(random);
      SCOPED_TRACE(fmt::format("seed {}:\n{}", seed, read_file(input())));
      test(seed, random, whole);
    }
  }

  const Agreement agree{Agreement::From::the_first_state};
};

TEST_P(Seeded, SystemsAndDeadlocks) {
  for_each_input(3, [&](unsigned seed, Random& random, const Lts& whole) {
    agree.on("explore " + input() + (random.one_in(3) ? " --reduce" : ""));
    agree.on("explore " + input(), Texts{"out.aut", "out.aut.gz", "out.aut.zst"}[seed % 3]);
    agree.on_deadlocks(input(), whole);
  });
}

TEST_P(Seeded, Quotients) {
  for_each_input(2, [&](unsigned seed, Random& /*random*/, const Lts& /*whole*/) {
    for (const char* const relation : {"strong", "branching", "div-branching", "weak"})
      agree.on(
          fmt::format("explore {} --minimize {}{}", input(), relation, seed % 2 == 0 ? " --no-reduce" : ""),
          "out.aut");
  });
}

TEST_P(Seeded, ComparisonsAndFormulas) {
  for_each_input(1, [&](unsigned /*seed*/, Random& random, const Lts& whole) {
    write("near.aut", text_of(mutated(random, whole)));
    agree.on_comparison("equiv", input(), "whole.aut", "strong");
    agree.on_comparison("equiv", "near.aut", input(),
                        random.pick({"strong", "branching", "div-branching", "weak"}));
    agree.on_comparison("refines", input(), "near.aut",
                        random.pick({"trace", "weak-trace", "failures", "failures-div"}));
    agree.on(fmt::format("check {} '{}'", input(), random_formula(random, 4)));
    agree.on(GetParam().extension == ".app" ? "run " + input() : "check " + input() + " --divergence-free");
  });
}

INSTANTIATE_TEST_SUITE_P(
    Cluster, Seeded,
    ::testing::Values(
        InputKind{"networks", ".ccs", [](Random& random) { return random_model(random, Shape::network); }},
        InputKind{"passed_ports", ".ccs", [](Random& random) { return random_model(random, Shape::mobile); }},
        InputKind{"data", ".ccs", [](Random& random) { return random_data_model(random, Shape::network); }},
        InputKind{"data_and_forks", ".ccs",
                  [](Random& random) { return random_data_model(random, Shape::mobile); }},
        InputKind{"time", ".ccs", random_timed_model},
        InputKind{"programs", ".app",
                  [](Random& random) { return random_program(random, Language::whole, 2); }},
        InputKind{"stored_systems", ".aut",
                  [](Random& random) { return text_of(random_lts(random, 300)); }}));

}  // namespace
}  // namespace ccs::test
