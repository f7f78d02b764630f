#include "ccs/source/compression.hpp"

#include <fstream>
#include <sstream>

#include "ccs/source/line_reader.hpp"
#include "tests/support/helpers.hpp"
#include "tests/support/random.hpp"

namespace ccs::test {
namespace {

class Compressed : public ::testing::TestWithParam<std::string> {
 protected:
  static std::string name() { return "x.aut" + GetParam(); }

  static std::string packed(const std::string& text) {
    std::ostringstream bytes;
    write_compressed(compression_of_name(name()), bytes, [&](std::ostream& out) { out << text; });
    return bytes.str();
  }

  /// Several blocks long, even when it is compressed.
  static std::string large_system() {
    constexpr unsigned states = 150'000;
    std::string text = "des (0," + std::to_string(states) + "," + std::to_string(states) + ")\n";
    for (std::uint64_t state = 0; state < states; ++state)
      text += "(" + std::to_string(state) + ",a," + std::to_string(state * state * 7919 % states) + ")\n";
    return text;
  }

 private:
  Sandbox sandbox_;
};

TEST_P(Compressed, HoldsWhatThePlainFileWould) {
  write("m.ccs", "C(n) = if n < 30000 then ('at(n).C(n + 1) + tau.C(0)) else 0; Main = C(0);");
  EXPECT_EQ(ccs_command("explore m.ccs --write-tau i -o x.aut").status, 0);
  EXPECT_EQ(ccs_command("explore m.ccs --write-tau i -o " + name()).status, 0);
  EXPECT_LT(std::filesystem::file_size(name()) * 2, std::filesystem::file_size("x.aut"));
  EXPECT_TRUE(read_file(name()) == read_file("x.aut"));
  EXPECT_EQ(ccs_command("equiv m.ccs " + name() + " -r strong --tau i").status, 0);
  EXPECT_THAT(shell("ccs explore - < " + name()).out, StartsWith("30001 states"));
}

TEST_P(Compressed, JoinedFilesAreOne) {
  write(name(), packed("des (0,2,3)\n(0,a,") + packed("") + packed("1)\n(1,b,2)\n"));
  EXPECT_EQ(read_aut(name()).transition_count(), 2U);
}

TEST_P(Compressed, ACutFileIsRefusedWhereItEnds) {
  const std::string small = packed("des (0,1,2)\n(0,a,1)\n");
  for (std::size_t length = 4; length < small.size(); ++length) {
    write(name(), small.substr(0, length));
    EXPECT_THAT(error_of([] { read_aut(name()); }), HasSubstr("is cut short")) << length;
  }
  const std::string large = packed(large_system());
  write(name(), large.substr(0, large.size() - 1));
  EXPECT_THAT(error_of([] { read_aut(name()); }), StartsWith(name() + ":150002:1: error: this "));
}

TEST_P(Compressed, DamageIsNotTakenForAMistakeInTheText) {
  const std::string sound = packed(large_system());
  for (unsigned seed = 0; seed < seeds(8); ++seed) {
    Random random(seed);
    std::string bytes = sound;
    bytes.replace(100 + random.below(static_cast<unsigned>(sound.size() - 200)), 6, "damage");
    write(name(), bytes);
    EXPECT_THAT(error_of([] { read_aut(name()); }), HasSubstr("that showed at its byte")) << seed;
  }
  write(name(), packed("des (0,1,2)\n(0,a,7)\n"));
  EXPECT_THAT(error_of([] { read_aut(name()); }), StartsWith(name() + ":2:6: error: there is no state 7"));
}

TEST_P(Compressed, AFailedWriteLeavesTheOldFile) {
  write(name(), "old");
  write("m.ccs", "C(n) = if n < 30000 then 'at(n).C(n + 1) else 0; Main = C(0);");
  EXPECT_EQ(shell("trap '' XFSZ; ulimit -f 8; ccs explore m.ccs -o " + name()).status, 2);
  EXPECT_EQ(read_file(name()), "old");
  EXPECT_EQ(shell("ls *.part").out, "");
}

INSTANTIATE_TEST_SUITE_P(Formats, Compressed, ::testing::Values(".gz", ".zst"));

TEST(Gzip, AgreesWithTheProgram) {
  const Sandbox sandbox;
  write("m.ccs", "Main = a.b.0;");
  EXPECT_THAT(
      shell("ccs explore m.ccs -o x.aut.gz >/dev/null && gzip -dc x.aut.gz | gzip -9 >y.aut.gz && ccs "
            "explore y.aut.gz")
          .out,
      StartsWith("3 states, 2 transitions"));
}

}  // namespace
}  // namespace ccs::test
