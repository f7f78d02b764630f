// The models in models/protocols. Their counts are those that mCRL2 202607 gives for the same protocols.
#include "ccs/explore.hpp"
#include "tests/support/helpers.hpp"

namespace ccs::test {
namespace {

struct Protocol {
  std::string name;
  int size;
  std::size_t states;
  std::size_t transitions;
  std::size_t branching_classes;
};

void PrintTo(const Protocol& protocol, std::ostream* out) { *out << protocol.name; }

class Protocols : public ::testing::TestWithParam<Protocol> {
 protected:
  static std::string path() { return CCS_SOURCE_DIR "/models/protocols/" + GetParam().name + ".ccs"; }
};

TEST_P(Protocols, HasTheKnownCounts) {
  const Agent system = Model::load(path()).with_constants({{"N", std::to_string(GetParam().size)}}).agent();
  const Exploration found = explore(system);
  EXPECT_EQ(std::pair(found.states, found.transitions), std::pair(GetParam().states, GetParam().transitions));
  EXPECT_EQ(lts_of(system, {.minimize = Relation::branching}).state_count(), GetParam().branching_classes);
}

TEST_P(Protocols, MeetsItsRequirementsAtOtherSizes) {
  for (const std::string size : {"1", GetParam().size == 3 ? "2" : "3"}) {
    const Output result = ccs_command("verify " + path() + " -D N=" + size);
    EXPECT_EQ(result.status, 0) << result.out;
    EXPECT_THAT(result.err, IsEmpty());
  }
}

INSTANTIATE_TEST_SUITE_P(
    Models, Protocols,
    ::testing::Values(Protocol{"window", 2, 10156, 42160, 31}, Protocol{"retransmission", 4, 5446, 6736, 128},
                      Protocol{"election", 6, 3952, 14405, 2}, Protocol{"filter", 3, 2390, 7170, 248},
                      Protocol{"coherence", 4, 4330, 19840, 2}, Protocol{"commit", 5, 11893, 48738, 14},
                      Protocol{"hanoi", 8, 6561, 19681, 6561}, Protocol{"server", 4, 6561, 29160, 81}));

}  // namespace
}  // namespace ccs::test
