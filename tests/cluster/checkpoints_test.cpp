#include <fmt/format.h>

#include <csignal>

#include "tests/cluster/failures.hpp"
#include "tests/support/random.hpp"

namespace ccs::test {
namespace {

class ClusterCheckpoints : public InSandbox {
 protected:
  static Texts checkpoints() {
    Texts found = files_here();
    std::erase_if(found, [](const std::string& name) { return !name.ends_with(".checkpoint"); });
    return found;
  }

  /// From a copy, so that `saved` stays as it is.
  static Output resume(const Launcher& launcher, const std::string& line) {
    std::filesystem::copy("saved", "copy");
    Output output = run_job(launcher, line + " --checkpoint copy");
    std::filesystem::remove_all("copy");
    EXPECT_THAT(output.err, HasSubstr("resum")) << name_of(launcher);
    return output;
  }

  static void save_part_of(const Launcher& launcher, const std::string& line) {
    std::filesystem::remove_all("saved");
    const Output output = run_job(launcher, line + " --checkpoint saved --max-states 30000");
    ASSERT_EQ(output.status, 3) << output.err;
    ASSERT_EQ(checkpoints().size(), 1U);
  }

  static void expect_refused(const std::string& line, const std::string& why) {
    const std::string before = read_file(checkpoints().at(0));
    for (const Launcher& launcher : {plain_ccs, on_ranks(2)}) {
      const Output output = run_job(launcher, line + " --checkpoint saved");
      EXPECT_EQ(output.status, 2) << name_of(launcher) << ": " << line << "\n" << output.err;
      EXPECT_EQ(output.out, "");
      EXPECT_THAT(output.err, HasSubstr(why));
      EXPECT_TRUE(read_file(checkpoints().at(0)) == before) << "a refused checkpoint was overwritten";
    }
  }
};

TEST_F(ClusterCheckpoints, AKilledRunIsResumedOnAnyNumberOfRanks) {
  const std::string line = "explore " + shipped("protocols/window.ccs") + " -D N=4";
  {
    Job job(on_ranks(3), line + " --threads 1 --checkpoint saved --checkpoint-interval 0.05");
    job.wait_until([&] { return job.bytes_being_written() > 0 && !checkpoints().empty(); });
    job.signal_rank(0, SIGKILL);
    EXPECT_EQ(job.finish().out, "");
  }
  EXPECT_EQ(files_here(), checkpoints());
  for (const Launcher& launcher : {on_ranks(2), on_ranks(5), plain_ccs})
    EXPECT_EQ(resume(launcher, line).out, "1132248 states, 5195904 transitions, 0 deadlocks\n")
        << name_of(launcher);
}

TEST_F(ClusterCheckpoints, AnInterruptSavesWhatWasFound) {
  const std::string line = "explore " + shipped("scheduler.ccs:Scheduler(40)") + " --threads 1 --json";
  std::int64_t found = 0;
  {
    Job job(on_ranks(2), line + " --max-memory 2G --checkpoint saved");
    job.wait_until_all_hold(busy_rank_bytes);
    job.signal_rank(1, SIGINT);
    const Output output = job.finish();
    EXPECT_EQ(output.status, 3);
    found = boost::json::parse(output.out).at("states").as_int64();
  }
  ASSERT_EQ(checkpoints().size(), 1U);
  const Output resumed = resume(on_ranks(3), fmt::format("{} --max-states {}", line, found + 200'000));
  EXPECT_GE(boost::json::parse(resumed.out).at("states").as_int64(), found);
}

TEST_F(ClusterCheckpoints, EveryKindOfSystemIsTheSameAfterResuming) {
  for (const std::string& model :
       {shipped("philosophers.ccs:Table(9)"), shipped("protocols/hanoi.ccs") + " -D N=10",
        shipped("protocols/server.ccs") + " -D N=5"}) {
    const Output whole = run_job(plain_ccs, "explore " + model + " -o whole.aut");
    const std::string line = "explore " + model + " -o out.aut";
    for (const auto& [saver, resumer] :
         {std::pair(on_ranks(3), on_ranks(2)), std::pair(on_ranks(2), plain_ccs),
          std::pair(plain_ccs, on_ranks(5))}) {
      SCOPED_TRACE(fmt::format("{}, from {} to {}", model, name_of(saver), name_of(resumer)));
      save_part_of(saver, line);
      EXPECT_EQ(resume(resumer, line).out, whole.out);
      expect_same_system("out.aut", "whole.aut");
      std::filesystem::remove("out.aut");
    }
  }
}

TEST_F(ClusterCheckpoints, ATraceRunsThroughWhatWasSaved) {
  const std::string line =
      "check " + shipped("protocols/election.ccs") + " -D N=8 --deadlock-free --no-reduce --json";
  const auto length = [](const Output& output) {
    return boost::json::parse(output.out).at("trace").as_array().size();
  };
  save_part_of(on_ranks(3), line);
  for (const Launcher& launcher : {on_ranks(2), plain_ccs})
    EXPECT_EQ(length(resume(launcher, line)), length(run_job(plain_ccs, line))) << name_of(launcher);
}

TEST_F(ClusterCheckpoints, OneOfAnotherModelIsRefused) {
  const std::string model =
      "const N = 40;\nRound(i, n) = 'at[i].Round(i, (n + 1) % N);\nMain = par i : 1..3 . Round(i, 0);\nOther "
      "= Round(1, 0) | Main;\n";
  write("m.ccs", model);
  save_part_of(on_ranks(3), "explore m.ccs");
  for (const char* const line : {"explore m.ccs -D N=41", "explore m.ccs Other", "explore m.ccs --hide at"})
    expect_refused(line, "another");
  write("m.ccs", "const N = 39" + model.substr(model.find(';')));
  expect_refused("explore m.ccs", "another");
}

TEST_F(ClusterCheckpoints, AModelOnStandardInputIsSavedToo) {
  const std::string line = "explore - 'Scheduler(12)' < " + shipped("scheduler.ccs");
  save_part_of(on_ranks(2), line);
  EXPECT_EQ(resume(on_ranks(3), line).out, "73728 states, 479232 transitions, 0 deadlocks\n");
  expect_refused("explore - 'Table(3)' < " + shipped("philosophers.ccs"), "another");
}

TEST_F(ClusterCheckpoints, OneOfALaterVersionIsRefused) {
  const std::string line = "explore " + shipped("scheduler.ccs:Scheduler(12)");
  save_part_of(on_ranks(2), line);
  const std::string sound = read_file(checkpoints().at(0));
  write(checkpoints().at(0), "ccs checkpoint 999" + sound.substr(sound.find('\n')));
  expect_refused(line, "version 999");
}

TEST_F(ClusterCheckpoints, ADamagedOneIsRefused) {
  const std::string line = "explore " + shipped("protocols/hanoi.ccs") + " -D N=10";
  save_part_of(on_ranks(3), line);
  const std::string file = checkpoints().at(0);
  const std::string sound = read_file(file);
  Texts damaged{"", sound.substr(0, sound.size() / 2), sound.substr(0, sound.size() - 1), sound + "x"};
  for (unsigned seed = 0; seed < seeds(6); ++seed)
    damaged.emplace_back(sound)[Random(seed).below(sound.size())] ^= 1;
  for (const std::string& bytes : damaged) {
    write(file, bytes);
    expect_refused(line, std::filesystem::path(file).filename());
  }
}

}  // namespace
}  // namespace ccs::test
