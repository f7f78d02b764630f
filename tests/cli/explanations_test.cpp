// Answers in the model's own words, and warnings about answers that rest on a slip.
#include <fmt/format.h>

#include <boost/json.hpp>

#include "ccs/source/line_reader.hpp"
#include "tests/support/helpers.hpp"

namespace ccs::test {
namespace {

namespace json = boost::json;
using ::testing::AllOf;
using ::testing::Not;

class Explanations : public ::testing::Test {
  Sandbox sandbox_;
};

std::string field(const std::string& line, const std::string& name) {
  return json::serialize(json::parse(ccs_command(line + " --json").out).at(name));
}

/// What follows the first `heading` in the output, up to the end of its line.
std::string printed(const std::string& line, const std::string& heading) {
  const std::string out = ccs_command(line).out;
  const std::size_t start = out.find(heading) + heading.size();
  return out.substr(start, out.find('\n', start) - start);
}

constexpr const char* locks = R"(Lock(get, put) = get.put.Lock(get, put);
Left = 'ga.'gb.work.'pb.'pa.Left;
Right = think.'gb.
  'ga.'pa.'pb.Right;
Main = (Left | Lock(ga, pa) | Lock(gb, pb) | Right) \ {ga, pa, gb, pb};
)";

TEST_F(Explanations, ADeadlockShowsItsHandshakesAndWhoWaits) {
  write("m.ccs", locks);
  const std::string out = ccs_command("check m.ccs --deadlock-free").out;
  EXPECT_THAT(out, HasSubstr("tau    ga: Left (line 2) -> Lock(ga, pa) (line 1)\n"));
  EXPECT_THAT(out, HasSubstr("tau    gb: Right (line 3) -> Lock(gb, pb) (line 1)\n"));
  EXPECT_THAT(out, ::testing::EndsWith(R"(  waiting:
    Left, now 'gb.work.'pb.'pa.Left, waits for 'gb (line 2)
    Lock(ga, pa), now put.Lock(get, put) [get=ga, put=pa], waits for pa (line 1)
    Lock(gb, pb), now put.Lock(get, put) [get=gb, put=pb], waits for pb (line 1)
    Right, now 'ga.'pa.'pb.Right, waits for 'ga (line 4)
)"));
  EXPECT_THAT(
      field("check m.ccs --deadlock-free", "waiting"),
      HasSubstr(
          R"({"component":"Right","agent":"'ga.'pa.'pb.Right","waits_for":[{"action":"'ga","file":"m.ccs","line":4}]})"));
  EXPECT_THAT(ccs_command("step m.ccs --replay 'think tau tau'").out,
              AllOf(HasSubstr("waits for 'ga (line 4)"), Not(HasSubstr("_"))));
  EXPECT_THAT(ccs_command("check m.ccs 'a.0 | b.0' --deadlock-free").out,
              HasSubstr("every component has finished"));
}

TEST_F(Explanations, HandshakesStandBesideEveryTrace) {
  write("m.cwb", "P = (a.'w(7).tau.'h.0 | w(x).0) \\ {w}; Q = a.tau.0;\ncheckprop(P, [a][tau]F);");
  EXPECT_EQ(field("check m.cwb P --deadlock-free --hide h", "handshakes"), R"x([null,"w(7)",null,"'h"])x");
  EXPECT_EQ(field("check m.cwb P '[a][tau]ff'", "handshakes"), R"x([null,"w(7)"])x");
  EXPECT_EQ(field("check m.cwb P \"[[a]][['h]]ff\"", "handshakes"), "[null,null]");
  EXPECT_EQ(field("equiv m.cwb Q P -r trace", "handshakes"), R"x([null,"w(7)",null])x");
  EXPECT_EQ(field("refines m.cwb P Q -r trace", "handshakes"), R"x([null,"w(7)",null])x");
  EXPECT_EQ(field("step m.cwb P --replay 'a tau'", "handshakes"), R"x([null,"w(7)"])x");
  EXPECT_THAT(field("verify m.cwb", "checks"), HasSubstr(R"x("handshakes":[null,"w(7)"])x"));
  EXPECT_EQ(field("equiv m.cwb P P", "handshakes"), "null");
}

TEST_F(Explanations, ADivergenceIsALasso) {
  write("m.ccs", "Ping = 'p.q.Ping; Pong = p.'q.Pong; Main = go.(Ping | Pong) \\ {p, q};");
  EXPECT_EQ(field("check m.ccs --divergence-free", "trace"), R"(["go"])");
  EXPECT_EQ(field("check m.ccs --divergence-free", "cycle"), R"(["tau","tau"])");
  EXPECT_EQ(field("check m.ccs --divergence-free", "cycle_handshakes"), R"(["p","q"])");
  EXPECT_THAT(ccs_command("check m.ccs 'mu X. [-]X'").out,
              HasSubstr("and then for ever:\n    2. tau  p: Ping (line 1) -> Pong (line 1)"));
}

TEST_F(Explanations, AChartHasALaneForEachComponent) {
  write("m.ccs", locks);
  EXPECT_EQ(ccs_command("check m.ccs --deadlock-free --chart -o run.svg").status, 1);
  const std::string chart = read_file("run.svg");
  std::size_t at = 0;
  for (const char* const lane : {"environment", "Left", "Lock(ga, pa)", "Lock(gb, pb)", "Right", "think"})
    EXPECT_NE(at = chart.find(fmt::format(">{}</text>", lane), at), std::string::npos) << lane;
  EXPECT_THAT(chart, HasSubstr(">waits for</text>"));
  EXPECT_EQ(ccs_command("equiv m.ccs Main 0 --chart -o weak.svg").status, 1);
  EXPECT_THAT(read_file("weak.svg"), HasSubstr(">Left</text>"));
  EXPECT_THAT(ccs_command("check m.ccs tt --chart -o none.svg").err, HasSubstr("there is no run to draw"));
  EXPECT_EQ(ccs_command("check m.ccs tt --chart -o run.dot").status, 2);
  EXPECT_EQ(ccs_command("check m.ccs tt --chart").status, 2);
}

TEST_F(Explanations, WhateverIsPrintedAsATraceReplays) {
  write("odd.aut",
        "des (0,5,6)\n(0,\"[x\",1)\n(1,\"PUT !1, 2\",2)\n(2,\"(empty)\",3)\n(3,\"say "
        "\"a\\\",4)\n(4,\"b|a\",5)\n");
  write("m.ccs", "Main = 'say(\"a) b\", [1, 2]).tau.0;");
  for (const std::string target : {"odd.aut", "m.ccs", "m.ccs:0"}) {
    const std::string trace = printed("check " + target + " --deadlock-free", "trace: ");
    EXPECT_THAT(ccs_command("step " + target + " --json", "replay " + trace + "\n").out,
                HasSubstr("\"trace\":" + field("check " + target + " --deadlock-free", "trace")));
  }
  EXPECT_EQ(ccs_command("step m.ccs --replay '(empty)'").status, 0);
  EXPECT_EQ(ccs_command("step m.ccs --replay absent").status, 1);
}

TEST_F(Explanations, ASlipEarnsAWarningInTheTextAndTheJson) {
  write("m.cwb",
        "Door = enter.'leave(1).Door; Up(n) = up.Up(n + 1) + down.Up(n + 2);\n"
        "Wide = ('c(1, 2).0 | c(x).0) \\ {c};\ncheckprop(Door, [entr]F); eq(Wide, 0);");
  write("s.aut", "des (0,1,2)\n(0,\"send(1)|take\",1)\n");
  write("p.app", "1 / 0");
  for (const auto& [line, warning] : std::vector<std::pair<std::string, std::string>>{
           {"check m.cwb Door '[entr]ff'", "`entr`, which no transition has; did you mean `enter`?"},
           {"check m.cwb Door \"[enter]['leave]ff\"", "the labels carry values, as in `'leave(1)`"},
           {"check m.cwb Door '[enter]ff' --hide enter", "since its port is hidden"},
           {"check m.cwb 'Up(0)' '[dwon]ff'", "did you mean `down`?"},
           {"check s.aut '[take]ff'", "only a part of a multi-action"},
           {"verify m.cwb", "`entr`"},
           {"verify m.cwb", "this sends 2 values on `c`"},
           {"verify m.cwb --hide leav", "`leav`"},
           {"explore m.cwb Wide", "this sends 2 values on `c`"},
           {"explore m.cwb Door --hide leav",
            "--hide names `leav`, but there is no such port; did you mean `leave`?"},
           {"equiv s.aut m.cwb:Door --hide send,enter,tak", "`tak`"},
           {"explore p.app --hide roh", "`roh`"},
           {"equiv p.app p.app", "error"}}) {
    EXPECT_THAT(ccs_command(line).err, HasSubstr(warning)) << line;
    EXPECT_THAT(field(line, "warnings"), HasSubstr(warning)) << line;
  }
  for (const char* const line :
       {"equiv s.aut m.cwb:Door --hide send,enter", "check m.cwb 'Up(0)' '<up>tt'",
        "explore m.cwb x.0 --hide x", "check s.aut '<take|send(1)>tt'", "explore p.app --hide rho"})
    EXPECT_EQ(field(line, "warnings"), "[]") << line;
}

TEST_F(Explanations, HidingTakesOnlyItsOwnPartsOfAMultiAction) {
  write("m.aut",
        "des (0,4,2)\n(0,\"c|a(1)|b\",1)\n(0,\"b|a(1)|c\",1)\n(0,\"a(2)|a(3)\",1)\n(0,\"a(1)|'d\",1)\n");
  EXPECT_EQ(field("explore m.aut", "transitions"), "3");
  ccs_command("explore m.aut --hide a -o out.aut");
  EXPECT_EQ(read_file("out.aut"), "des (0,3,2)\n(0,\"tau\",1)\n(0,\"c|b\",1)\n(0,\"a(1)|'d\",1)\n");
  write("swapped.aut", "des (0,3,2)\n(0,\"tau\",1)\n(0,\"b | c\",1)\n(0,\"a(1)|'d\",1)\n");
  EXPECT_EQ(ccs_command("equiv out.aut swapped.aut -r strong --witness w.json").status, 0);
  EXPECT_EQ(ccs_command("witness w.json out.aut swapped.aut").status, 0);
}

}  // namespace
}  // namespace ccs::test
