#include "ccs/source/line_reader.hpp"
#include "tests/support/helpers.hpp"

namespace ccs::test {
namespace {

/// Each folder has a model for one engine, and version 1 of its checkpoints, with edges and without, at 20
/// states. If this fails, the syntax tree or an engine's states have changed, and old checkpoints need a
/// migration.
TEST(StoredCheckpoints, ResumeWhereTheyStopped) {
  namespace fs = std::filesystem;
  unsigned count = 0;
  for (const fs::directory_entry& folder : fs::directory_iterator(CCS_SOURCE_DIR "/tests/cli/stored")) {
    const Sandbox sandbox;
    fs::copy(folder.path() / "model.ccs", ".");
    fs::create_directory("saved");
    for (const fs::directory_entry& file : fs::directory_iterator(folder)) {
      if (file.path().extension() == ".zst") write("saved" / file.path().stem(), read_file(file));
    }
    for (const std::string more : {"", " -o resumed.aut"}) {
      const Output resumed = ccs_command("explore model.ccs --checkpoint saved" + more);
      EXPECT_THAT(resumed.err, HasSubstr("resuming")) << folder;
      EXPECT_EQ(resumed.out, ccs_command("explore model.ccs").out) << folder;
    }
    EXPECT_EQ(ccs_command("equiv model.ccs resumed.aut -r strong").status, 0) << folder;
    ++count;
  }
  EXPECT_EQ(count, 5);
}

TEST(CheckpointOption, ServesOneSetOfTargetsWhereverTheyAreReadFrom) {
  const Sandbox sandbox;
  const std::string model = "const N = 30;\nC(n) = if n < N then up.C(n + 1);\nMain = C(0);\n";
  write("one.ccs", model);
  write("copy.ccs", model);
  EXPECT_EQ(ccs_command("explore one.ccs -D N=40 --checkpoint saved --max-states 10").status, 3);
  for (const std::string other :
       {"one.ccs", "one.ccs -D N=41", "'one.ccs:C(1)' -D N=40", "one.ccs -D N=40 --hide up"}) {
    const Output refused = ccs_command("explore " + other + " --checkpoint saved");
    EXPECT_EQ(refused.status, 2) << other;
    EXPECT_THAT(refused.err, HasSubstr("another model"));
  }
  const Output resumed = shell("ccs explore - -D N=40 --checkpoint saved < copy.ccs");
  EXPECT_THAT(resumed.err, HasSubstr("resuming with 11 states"));
  EXPECT_THAT(resumed.out, StartsWith("41 states"));
  EXPECT_THAT(ccs_command("explore one.ccs --checkpoint one.ccs").err, HasSubstr("cannot keep checkpoints"));
}

}  // namespace
}  // namespace ccs::test
