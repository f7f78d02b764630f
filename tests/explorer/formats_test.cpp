#include <fstream>
#include <sstream>

#include "explorer/witness/witness.hpp"
#include "tests/reference/reference.hpp"
#include "tests/support/helpers.hpp"
#include "tests/support/random.hpp"

namespace ccs::test {
namespace {

class Formats : public ::testing::Test {
 protected:
  static Lts read(const std::string& text, const Texts& silent = {}) {
    write("x.aut", text);
    return read_aut("x.aut", silent);
  }

 private:
  Sandbox sandbox_;
};

TEST_F(Formats, AutIsReadAsOtherToolsWriteIt) {
  const Lts lts = read(
      "\xEF\xBB\xBF des (2, 5, 9)\r\n\r\n( 2 ,\t\"say !\"hi\", (x)\" , 7 )\r\n(7,i,2)\n(7, i, 2)\n(3, lost, "
      "3)\n(2, \"tau\", 2)",
      {"i"});
  EXPECT_EQ(text_of(lts), "des (0,3,2)\n(0,\"tau\",0)\n(0,\"say !&quot;hi&quot;, (x)\",1)\n(1,\"tau\",0)\n");
}

TEST_F(Formats, AutReadsBack) {
  for (unsigned seed = 0; seed < seeds(50); ++seed) {
    Random random(seed);
    const Lts lts = renumbered(random, random_lts(random, seed == 0 ? 90'000 : 30));
    const Lts again = read(text_of(lts));
    EXPECT_EQ(again.transition_count(), lts.transition_count());
    EXPECT_EQ(equivalent(lts, again, Relation::strong).verdict, Verdict::yes);
  }
}

TEST_F(Formats, BadAutIsRefusedWithItsPlace) {
  for (const auto& [text, message] : std::vector<std::pair<std::string, std::string>>{
           {"", "x.aut: error: the file is empty"},
           {"(0, a, 1)", "x.aut:1:1: error: expected `des"},
           {"des (0, 2, 2)\n(0, a, 1)",
            "x.aut:1:9: error: the header promises 2 transitions, but the file has 1"},
           {"des (0, 1, 2)\n(0, a, 1)\n(1, a, 0)", "x.aut:3:1: error: the header promises only 1"},
           {"des (0, 1, 2)\n(0, a, 7)", "x.aut:2:8: error: there is no state 7"},
           {"des (5, 0, 2)", "there is no state 5"},
           {"des (0, 1, 2)\n(0, \"a, 1)", "no closing quote"},
           {"des (0, 1, 2)\n(0, a)", "x.aut:2:4"},
           {"des (0, 4000000000000, 4000000000000)", "at most"}}) {
    EXPECT_THAT(error_of([file = text] { read(file); }), HasSubstr(message)) << text;
  }
}

TEST_F(Formats, AHeaderAllocatesNothingByItself) {
  EXPECT_EQ(read("des (4000000000, 1, 4100000000)\n(4000000000, a, 7)").state_count(), 2U);
}

TEST_F(Formats, AModelIsWrittenOnlyIfItReadsBack) {
  const Agent echo =
      agent("data T = S1 | Box(b : bool); Main = in(x : -1..1, y : T).tau.'out[y](x, \"s\", {y}).Main;");
  std::ostringstream text;
  write_model(lts_of(echo), text);
  EXPECT_EQ(equivalent(agent(text.str()), echo, Relation::strong).verdict, Verdict::yes);
  EXPECT_THAT(error_of([&] {
                write_model(make_lts(2, {{0, "a.b", 1}}), text);
              }),
              HasSubstr("cannot be written as a CCS prefix"));
}

TEST_F(Formats, APictureSetsSilentStepsDeadlocksAndTheRunApart) {
  const Lts lts = make_lts(3, {{0, "tau", 1}, {1, "a\"\\N<&", 2}});
  const Drawing drawing{{"Start"}, {{1, lts.successors(1)[0]}}};
  std::ostringstream dot;
  write_dot(lts, dot, drawing);
  EXPECT_THAT(dot.str(), HasSubstr("0 [label=\"Start\""));
  EXPECT_THAT(dot.str(), HasSubstr("0 -> 1 [label=\" tau \", style=dashed"));
  EXPECT_THAT(dot.str(), ::testing::ContainsRegex("1 -> 2 [^;]*;[^;]*penwidth"));
  EXPECT_THAT(dot.str(), HasSubstr("2 [label=\"2\", style=filled"));
  std::ostringstream svg;
  write_svg(lts, svg, drawing);
  EXPECT_THAT(svg.str(), HasSubstr("a&quot;\\N&lt;&amp;"));
}

TEST_F(Formats, AGraphTooLargeToDrawGetsAdvice) {
  std::ostringstream svg;
  EXPECT_THAT(error_of([&] { write_svg(lts_of(agent("A = " + repeated("a.", 600) + "0;")), svg); }),
              HasSubstr("--minimize"));
}

TEST_F(Formats, AWitnessIsAcceptedExactlyIfItsClaimHolds) {
  unsigned rejected = 0;
  for (unsigned seed = 0; seed < seeds(1000) && !HasFailure(); ++seed) {
    Random random(seed);
    const auto relation = static_cast<Relation>(seed % 5);
    const Lts left = random_lts(random, 6);
    const Lts right = mutated(random, left);
    std::ofstream file("w.json");
    if (equivalent_with_witness(left, right, relation, file).verdict != Verdict::yes) continue;
    file.close();
    SCOPED_TRACE(text_of(left) + text_of(right));
    ASSERT_EQ(check_witness("w.json", std::pair<Target, Target>{left, right}).verdict, Verdict::yes);

    explorer::Witness damaged = explorer::read_witness("w.json");
    const auto count = static_cast<unsigned>(damaged.sides[1].classes.size());
    damaged.sides[1].steps.push_back(
        {random.below(count), random.below(damaged.labels.size()), random.below(count)});
    if (reference::equivalent(damaged.system(0), damaged.system(1), relation)) continue;
    EXPECT_NE(find_flaw(damaged, {}), "") << to_string(relation);
    ++rejected;
  }
  EXPECT_GT(rejected, seeds(100));
}

TEST_F(Formats, AWitnessOfVersionOneStaysReadable) {
  const std::string stored =
      R"({"format": "ccs-witness", "version": 1, "relation": "weak", "labels": ["tau", "a"],
    "left": {"classes": [0, 0, 1], "transitions": [[0, 0, 1], [1, 1, 2]]}, "right": {"classes": [0, 1], "transitions": [[0, 1, 1]]}})";
  write("w.json", stored);
  EXPECT_EQ(check_witness("w.json").verdict, Verdict::yes);
  EXPECT_THAT(check_witness("w.json", std::pair<Target, Target>{agent("A = a.0;"), agent("A = b.0;")}).flaw,
              HasSubstr("second target"));
  const auto with = [&](const std::string& old, const std::string& replacement) {
    write("w.json", std::string(stored).replace(stored.find(old), old.size(), replacement));
    return check_witness("w.json");
  };
  EXPECT_THAT(with("weak", "strong").flaw, HasSubstr("cannot match"));
  EXPECT_THAT(with("weak", "congruence").flaw, HasSubstr("first silent step"));
  EXPECT_THAT(with("[0, 1]", "[1, 1]").flaw, HasSubstr("different classes"));
  for (const auto& damage : {std::pair{"[1, 1, 2]", "[1, 1, 9]"},
                             {"\"version\": 1", "\"version\": 2"},
                             {"\"left\"", "\"x\""},
                             {"}}", ""},
                             {"\"a\"", "\"tau\""}}) {
    EXPECT_THAT(error_of([&] { with(damage.first, damage.second); }),
                StartsWith("w.json: error: this is not a witness"));
  }
}

}  // namespace
}  // namespace ccs::test
