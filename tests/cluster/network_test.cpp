// Ranks on hosts of their own, with TCP and a delay between them. Only the first can see the input.
#include <csignal>

#include "tests/cluster/failures.hpp"

namespace ccs::test {
namespace {

class OverTcp : public CutShort {
 protected:
  void SetUp() override {
    if (const std::string why = why_hosts_cannot_be_made(); !why.empty()) GTEST_SKIP() << why;
  }
};

TEST_F(OverTcp, AnswersAreThoseOverSharedMemory) {
  const Agreement agree(Agreement::From::the_first_state, {on_ranks(2), on_hosts(3)});
  std::filesystem::copy(CCS_SOURCE_DIR "/models/protocols", ".");
  write("p.app", "amb(1 ? 2, 3) + (10 ? 20)");
  agree.on("explore server.ccs", "out.aut.zst");
  agree.on("explore election.ccs -D N=6", "out.aut");
  agree.on_deadlocks("election.ccs -D N=6", read_aut("expected-out.aut"));
  agree.on("explore commit.ccs -D N=3 --no-reduce --minimize branching", "out.aut");
  agree.on_comparison("equiv", "server.ccs:Main", "server.ccs:Spec", "strong");
  agree.on("explore p.app", "out.aut");
}

TEST_F(OverTcp, WhatIsSaidToBeSentCrossesTheWires) {
  Job job(on_hosts(3), "explore " + shipped("scheduler.ccs:Scheduler(14)") + " --statistics");
  const Output output = job.finish();
  EXPECT_EQ(output.out, "344064 states, 2580480 transitions, 0 deadlocks\n") << output.err;
  for (const unsigned rank : {0, 1, 2}) {
    const std::size_t said = statistics_in(output).at(rank).bytes_sent;
    EXPECT_GT(said, 100'000U);
    EXPECT_GT(job.bytes_on_wires().at(rank), said);
    EXPECT_LT(job.bytes_on_wires().at(rank), 2 * said);
  }
}

TEST_F(OverTcp, AnInterruptOnAnotherHostEndsInUnknown) {
  Job job(on_hosts(3), "check m.ccs --deadlock-free --no-reduce --max-memory 2G --json");
  job.wait_until_all_hold(busy_rank_bytes);
  job.signal_rank(2, SIGINT);
  expect_unknown(job.finish(), "interrupt");
}

TEST_F(OverTcp, ADeathOnAnotherHostLeavesNoFile) {
  Job job(on_hosts(3), "explore m.ccs Few -o old.aut.gz");
  job.wait_until([&] { return job.bytes_being_written() > 0; });
  job.signal_rank(2, SIGKILL);
  expect_broken(job.finish(), counts_of_few);
}

}  // namespace
}  // namespace ccs::test
