// The project's models, at sizes that are spread without being told to, and input that goes wrong.
#include <fmt/format.h>

#include "tests/cluster/agreement.hpp"

namespace ccs::test {
namespace {

class SizedProtocols : public InSandbox, public ::testing::WithParamInterface<std::string> {};

TEST_P(SizedProtocols, HaveTheSameSystemsAndVerdicts) {
  const std::size_t dash = GetParam().find('-');
  const std::string model =
      shipped("protocols/" + GetParam().substr(0, dash) + ".ccs") + " -D N=" + GetParam().substr(dash + 1);
  Agreement(Agreement::From::the_usual_size).on("explore " + model, "out.aut");
  const Agreement agree(Agreement::From::the_usual_size, {on_ranks(3)});
  agree.on_deadlocks(model, read_aut("expected-out.aut"));
  agree.on("explore " + model + " --no-reduce --minimize branching", "out.aut");
  if (!GetParam().starts_with("hanoi")) agree.on("equiv " + model + " Main Spec --no-reduce");
}

INSTANTIATE_TEST_SUITE_P(Cluster, SizedProtocols,
                         ::testing::Values("window-3", "retransmission-7", "election-8", "filter-4",
                                           "coherence-6", "commit-6", "hanoi-10", "server-5"));

class ClusterModels : public InSandbox {};

TEST_F(ClusterModels, ALargeNetworkHasTheSameDeadlockAndQuotients) {
  const std::string table = shipped("philosophers.ccs:Table(9)");
  const Agreement agree(Agreement::From::the_usual_size);
  agree.on("explore " + table, "out.aut");
  agree.on_deadlocks(table, read_aut("expected-out.aut"));
  for (const char* const relation : {"strong", "weak"})
    agree.on(fmt::format("explore {} --no-reduce --minimize {}", table, relation), "out.aut.zst");
}

TEST_F(ClusterModels, AStoredSystemIsReducedOnAllRanksBeforeItIsCompared) {
  ASSERT_EQ(run_job(plain_ccs, "explore " + shipped("protocols/commit.ccs") + " -o stored.aut.zst").status,
            0);
  const Output output = run_job(on_ranks(3), "equiv stored.aut.zst " + shipped("protocols/commit.ccs:Spec") +
                                                 " --distribute-from 100 --statistics");
  EXPECT_THAT(output.out, StartsWith("yes"));
  EXPECT_GT(statistics_in(output).at(2).bytes_sent, 10'000U);
}

TEST_F(ClusterModels, EveryRankTakesItsShare) {
  const Output output =
      run_job(on_ranks(3), "explore " + shipped("scheduler.ccs:Scheduler(14)") + " --statistics");
  EXPECT_EQ(output.out, "344064 states, 2580480 transitions, 0 deadlocks\n");
  const std::vector<RankStatistics> ranks = statistics_in(output);
  ASSERT_EQ(ranks.size(), 3U) << output.err;
  for (const RankStatistics& rank : ranks) EXPECT_GT(rank.bytes_sent, 100'000U);
}

TEST_F(ClusterModels, TextIsThatOfCcs) {
  write("m.ccs", "Main = a.tau.b.0; Other = a.b.0;");
  write("bad.ccs", "Main = a.(b.0;");
  for (const char* const line :
       {"explore m.ccs", "check m.ccs --deadlock-free", "equiv m.ccs Main Other", "expand m.ccs",
        "explore - < m.ccs", "explore bad.ccs", "explore missing.ccs", "explore m.ccs Nobody",
        "check m.ccs '<a'", "explore m.ccs -o missing/out.aut"}) {
    const Output expected = run_job(plain_ccs, line);
    const Output found = run_job(on_ranks(3), fmt::format("{} --distribute-from 0", line));
    EXPECT_EQ(std::tie(found.status, found.out, found.err),
              std::tie(expected.status, expected.out, expected.err))
        << line;
  }
  const Output refused = run_job(on_ranks(3), "explore m.ccs --no-such-flag");
  EXPECT_EQ(refused.status, 2);
  EXPECT_THAT(refused.err, HasSubstr("--no-such-flag"));
}

TEST_F(ClusterModels, OptionsReachEveryRank) {
  write("m.ccs", "const N = 1; Cell = in(x).'out(x).Cell; Main = par i : 1..N . Cell;");
  const Agreement agree(Agreement::From::the_first_state, {on_ranks(3)});
  for (const char* const options :
       {"--ints 1..3 -D N=3", "--ints 0..1 -D N=2 --hide out --write-tau i", "--ints 0..1 --timed"})
    EXPECT_EQ(agree.on(fmt::format("explore m.ccs {}", options), "out.aut").at("complete"), true);
}

TEST_F(ClusterModels, AModelThatGoesWrongIsReportedOnceWithAShortestRun) {
  write("m.ccs",
        "Up(n) = if n < 199 then up.Up(n + 1) else 'done(1 / (n - 199)).0;\n"
        "Round(n) = on.Round((n + 1) % 40);\nMain = Up(0) | Round(0) | Round(1);");
  for (const Agreement::From from : {Agreement::From::the_first_state, Agreement::From::the_usual_size})
    EXPECT_THAT(Agreement(from).on("explore m.ccs", "out.aut"), IsEmpty());
  EXPECT_THAT(files_here(), ElementsAre("m.ccs"));
}

}  // namespace
}  // namespace ccs::test
