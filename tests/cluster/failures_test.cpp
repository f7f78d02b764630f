#include "tests/cluster/failures.hpp"

#include <fmt/format.h>

#include <csignal>
#include <thread>

namespace ccs::test {
namespace {

constexpr const char* endless_check =
    "check m.ccs --deadlock-free --no-reduce --threads 1 --max-memory 2G --json";

TEST_F(CutShort, EachLimitEndsInUnknown) {
  for (const char* const question :
       {"explore m.ccs -o old.aut.gz", "check m.ccs --deadlock-free", "equiv m.ccs Main Main"}) {
    for (const auto& [flag, limit] :
         {std::pair("--max-states 100000", "states"), std::pair("--max-memory 64M", "memory"),
          std::pair("--timeout 0.5", "time")}) {
      const std::string line = fmt::format("{} {} --no-reduce --json", question, flag);
      SCOPED_TRACE(line);
      expect_unknown(run_job(on_ranks(3), line), limit);
    }
  }
}

TEST_F(CutShort, TheLimitOnStatesIsForAllRanksTogether) {
  EXPECT_EQ(run_job(on_ranks(3), "explore m.ccs Few --max-states 1000000").status, 0);
  expect_unknown(run_job(on_ranks(3), "explore m.ccs Few --max-states 999999 --json"), "states");
}

TEST_F(CutShort, AnInterruptOfAnyRankEndsAllInUnknown) {
  for (const unsigned rank : {0, 2}) {
    Job job(on_ranks(3), endless_check);
    job.wait_until_all_hold(busy_rank_bytes);
    job.signal_rank(rank, SIGINT);
    expect_unknown(job.finish(), "interrupt");
  }
}

TEST_F(CutShort, AnInterruptWhileWritingLeavesTheOldFile) {
  Job job(on_ranks(3), "explore m.ccs Few -o old.aut.gz --json");
  job.wait_until([&] { return job.bytes_being_written() > 0; });
  job.signal_rank(1, SIGINT);
  const Output output = job.finish();
  EXPECT_EQ(output.status, 3) << output.out << output.err;
  expect_files_untouched();
}

TEST_F(CutShort, CtrlCOnMpirunPrintsUnknown) {
  Job job({.transport = Launcher::Transport::shared_memory, .ranks = 3, .grace_seconds = 3}, endless_check);
  job.wait_until_all_hold(busy_rank_bytes);
  job.signal_mpirun(SIGINT);
  const Output output = job.finish();
  // The status is mpirun's own.
  EXPECT_NE(output.status, 0);
  EXPECT_THAT(output.out, HasSubstr(R"("verdict":"unknown")"));
}

TEST_F(CutShort, ASignalThatMpirunPassesOnEndsInUnknown) {
  Job job(on_ranks(3), endless_check);
  job.wait_until_all_hold(busy_rank_bytes);
  job.signal_mpirun(SIGUSR1);
  expect_unknown(job.finish(), "interrupt");
}

class KilledRank : public CutShort, public ::testing::WithParamInterface<std::tuple<unsigned, int>> {
 protected:
  /// With mpirun's usual second of grace, in which the others could still speak.
  static constexpr Launcher launcher{Launcher::Transport::shared_memory, 3, 1};

  static Output after_death(Job& job) {
    job.signal_rank(std::get<0>(GetParam()), std::get<1>(GetParam()));
    return job.finish();
  }
};

TEST_P(KilledRank, GivesNoVerdict) {
  Job job(launcher, endless_check);
  job.wait_until_all_hold(busy_rank_bytes);
  expect_broken(after_death(job));
}

TEST_P(KilledRank, LeavesNoHalfWrittenFile) {
  Job job(launcher, "explore m.ccs Few -o old.aut.gz");
  job.wait_until([&] { return job.bytes_being_written() > 0; });
  expect_broken(after_death(job), counts_of_few);
}

INSTANTIATE_TEST_SUITE_P(Cluster, KilledRank,
                         ::testing::Combine(::testing::Values(0U, 2U), ::testing::Values(SIGKILL, SIGTERM)));

TEST_F(CutShort, AStoppedRankDoesNotMakeTheOthersGrow) {
  const std::string line = "explore " + shipped("scheduler.ccs:Scheduler(18)") + " --threads 1 --statistics";
  const Output usual = run_job(on_ranks(3), line);
  Job job(on_ranks(3), line);
  job.wait_until_all_hold(busy_rank_bytes);
  job.signal_rank(1, SIGSTOP);
  const std::vector<std::size_t> before{job.resident_bytes_of(0), job.resident_bytes_of(2)};
  std::this_thread::sleep_for(std::chrono::seconds(3));
  // A table may double with what was already on its way.
  EXPECT_LT(job.resident_bytes_of(0), before[0] + 32 * mebibyte);
  EXPECT_LT(job.resident_bytes_of(2), before[1] + 32 * mebibyte);
  job.signal_rank(1, SIGCONT);
  const Output delayed = job.finish();
  EXPECT_EQ(delayed.status, 0);
  EXPECT_EQ(delayed.out, usual.out);
  for (const unsigned rank : {0, 1, 2})
    EXPECT_LT(statistics_in(delayed).at(rank).most_resident,
              statistics_in(usual).at(rank).most_resident + 16 * mebibyte);
}

TEST_F(CutShort, ARankThatStaysSilentEndsTheJob) {
  for (const unsigned rank : {0, 2}) {
    Job job({.transport = Launcher::Transport::shared_memory, .ranks = 3, .silence_seconds = 3},
            endless_check);
    job.wait_until_all_hold(busy_rank_bytes);
    job.signal_rank(rank, SIGSTOP);
    const Output output = job.finish();
    expect_broken(output);
    EXPECT_THAT(output.err, HasSubstr(fmt::format("rank {} has fallen silent", rank)));
  }
}

TEST_F(CutShort, AFirstRankThatWaitsForInputIsNotSilent) {
  const Output output =
      run_job({.transport = Launcher::Transport::shared_memory, .ranks = 3, .silence_seconds = 3},
              "explore - < <(sleep 5; echo 'Main = a.0;')");
  EXPECT_EQ(output.out, "2 states, 1 transition, 1 deadlock\n") << output.err;
}

TEST_F(CutShort, RanksTogetherTakeAQuotientThatOneCannot) {
  const std::string line = "explore m.ccs Distinct --no-reduce --minimize branching --max-memory 100M";
  expect_unknown(run_job(plain_ccs, line + " --json"), "memory");
  EXPECT_EQ(run_job(on_ranks(5), line + " --threads 1").out,
            "823543 states, 5764801 transitions, 0 deadlocks in the branching quotient\n");
}

TEST_F(CutShort, AQuotientTooLargeForTheFirstRankIsUnknownAndSaysSo) {
  const Output output = run_job(
      on_ranks(5), "explore m.ccs Distinct --no-reduce --minimize weak --max-memory 100M --threads 1 --json");
  expect_unknown(output, "memory");
  EXPECT_THAT(output.err, HasSubstr("does not fit on the first rank"));
}

}  // namespace
}  // namespace ccs::test
