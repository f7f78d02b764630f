// Nothing is lost, and nothing goes on past its limits.
#include <fmt/format.h>

#include "ccs/source/line_reader.hpp"
#include "tests/support/helpers.hpp"

namespace ccs::test {
namespace {

namespace fs = std::filesystem;

class Safety : public ::testing::Test {
  Sandbox sandbox_;
};

TEST_F(Safety, AnOutputThatIsAnInputLeavesANumberedBackup) {
  const std::string model = "* the only copy\nMain = a.Main;\n";
  fs::create_directory("sub");
  fs::create_symlink("../m.ccs", "sub/link.ccs");
  unsigned number = 0;
  for (const char* const line :
       {"explore m.ccs -o m.ccs", "explore m.ccs -o sub/../m.ccs", "explore m.ccs -o sub/link.ccs",
        "explore sub/link.ccs -o m.ccs", "equiv m.ccs Main Main --witness m.ccs"}) {
    write("m.ccs", model);
    const std::string backup = fmt::format("m.ccs.~{}~", ++number);
    EXPECT_THAT(ccs_command(line).err, HasSubstr(backup));
    EXPECT_EQ(read_file(backup), model);
    EXPECT_NE(read_file("m.ccs"), model);
  }
  write("m.ccs", model);
  fs::create_hard_link("m.ccs", "hard.ccs");
  write("hard.ccs.~41~", "older");
  EXPECT_THAT(ccs_command("explore m.ccs -o hard.ccs").err, HasSubstr("hard.ccs.~42~"));
  EXPECT_THAT(shell("ccs explore - -o m.ccs < m.ccs").err, HasSubstr("m.ccs.~6~"));
  write("f.dot", "[a]ff");
  EXPECT_THAT(ccs_command("check m.ccs @f.dot -o f.dot").err, HasSubstr("f.dot.~1~"));
  write("p.app", "1 + 1");
  EXPECT_THAT(ccs_command("translate p.app -o p.app").err, HasSubstr("p.app.~1~"));
  EXPECT_EQ(ccs_command("explore m.ccs -o hard.ccs").err, "");
  EXPECT_EQ(ccs_command("equiv m.ccs Main 0 --witness m.ccs").err, "");
}

TEST_F(Safety, NumbersInOptionsAreDecimal) {
  write("m.ccs", "Count(n) = if n < 8 then up.Count(n + 1) else 0; Main = Count(0);");
  for (const char* const options : {"--max-states 010", "--max-states 09", "--max-memory 9.5G",
                                    "--max-memory '9 GiB'", "--timeout 090.5", "--threads 08"})
    EXPECT_EQ(ccs_command(fmt::format("explore m.ccs {}", options)).status, 0) << options;
  for (const char* const option : {"--max-states", "--max-memory", "--timeout", "--threads", "--depth"}) {
    for (const char* const value : {"-1", "nan", "inf", "0x10", "1x", "99999999999999999999999"})
      EXPECT_EQ(ccs_command(fmt::format("expand m.ccs {}={}", option, value)).status, 2) << option << value;
  }
  EXPECT_THAT(ccs_command("explore m.ccs --max-memory 1.5K").err, HasSubstr("1536 bytes"));
}

TEST_F(Safety, WideSystemsStopAtTheirLimitsByThemselves) {
  write("m.ccs", "A = a.'a.A + 'a.A; C(n) = a.C(n + 1) + 'a.C(n); Wide = A" + repeated(" | A", 5000) +
                     ";\nOpen = C(0)" + repeated(" | C(1)", 5000));
  for (const char* const line :
       {"explore m.ccs Wide", "explore m.ccs Open", "expand m.ccs Wide", "check m.ccs Wide 'nu X. [-]X'"}) {
    const Output output = ccs_command(fmt::format("{} --timeout 0.2 --json", line));
    EXPECT_EQ(output.status, 3) << line;
    EXPECT_THAT(output.out, HasSubstr(R"("limit":"time")")) << line;
  }
}

TEST_F(Safety, InputThatNeverComesEndsInUnknown) {
  const std::string waiting = "mkfifo -m 600 pipe; exec 3<>pipe; rm pipe\n";
  const Output timed = shell(waiting + "ccs explore - --timeout 0.1 --json <&3");
  EXPECT_EQ(timed.status, 3);
  EXPECT_THAT(timed.out, HasSubstr(R"("limit":"time")"));
  const Output stopped =
      shell(waiting + "timeout --preserve-status --foreground -s INT 1 '" CCS_BINARY "' explore - <&3");
  EXPECT_EQ(stopped.status, 3);
  EXPECT_THAT(stopped.err, HasSubstr("interrupted"));
}

/// Waits until the command fails, or for long enough to be sure that it will not.
constexpr const char* shell_tools =
    R"(until_not() { for _ in $(seq 600); do "$@" 2>/dev/null || return 0; sleep 0.05; done; return 1; }
is_running() { grep -qv '^[0-9]* ([^)]*) Z' "/proc/$1/stat"; }
)";

TEST_F(Safety, NoChildOutlivesTheCommand) {
  write("m.ccs", "Main = a.Main;");
  write("dot", "#!/bin/sh\necho $$ > pid.part; mv pid.part pid; exec sleep 1000\n");
  fs::permissions("dot", fs::perms::owner_all);
  for (const char* const ending : {"kill -INT $!", "kill -TERM $!", "kill -KILL $!"}) {
    const Output output =
        shell(fmt::format("{}rm -f pid; PATH=$PWD:$PATH '" CCS_BINARY "' explore m.ccs -o m.svg &\n"
                          "until_not test ! -e pid; {}; wait; until_not is_running $(cat pid)",
                          shell_tools, ending));
    EXPECT_EQ(output.status, 0) << ending;
    EXPECT_FALSE(fs::exists("m.svg"));
  }
  EXPECT_EQ(shell("PATH=$PWD:$PATH ccs explore m.ccs -o m.svg --timeout 0.5").status, 3);
}

TEST_F(Safety, TheWorkbenchSurvivesAHangUpUnderNohup) {
  const Output output =
      shell(fmt::format(
          "{}nohup '" CCS_BINARY "' serve --port 0 --no-open >said 2>&1 &\n"
          "until_not test ! -s said; kill -HUP $!; sleep 0.5; is_running $! && echo alive; kill $!; wait $!",
          shell_tools));
  EXPECT_EQ(output.out, "alive\n");
  EXPECT_EQ(output.status, 0);
}

TEST_F(Safety, ThePromptHasHistoryAndCtrlCCancelsALine) {
  write("m.ccs", "Main = up.Main + down.Main;");
  const Output output = shell(
      fmt::format(R"sh({}touch screen; prompts() {{ test "$(grep -c 'down ->.*Main' screen)" -lt "$1"; }}
type_after() {{ until_not prompts "$1"; sleep 0.3; printf "$2"; }}
{{ type_after 1 'u\002x\177\005p\n'; type_after 2 '\020\n'; type_after 3 'down\003'; type_after 3 'trace\n'; type_after 4 'quit\n'; }} |
  TERM=xterm script -qefc "exec '{}' step m.ccs" screen)sh",
                  shell_tools, CCS_BINARY));
  EXPECT_EQ(output.status, 0);
  std::size_t steps = 0;
  for (std::size_t at = 0; (at = output.out.find("took up", at + 1)) != std::string::npos;) ++steps;
  EXPECT_EQ(steps, 4U) << output.out;
  EXPECT_THAT(output.out, ::testing::Not(HasSubstr("took down")));
}

TEST_F(Safety, LabelsOfAnyLengthOrCharacterDrawAndExport) {
  write("m.ccs", "Main = 'say(\"" + repeated("long ", 20'000) +
                     "\").'say(\":) <b>&amp; \\\\N \\\" \x01 \xEF\xBF\xBF |\").0;");
  for (const char* const line : {"explore m.ccs -o m.svg", "check m.ccs --deadlock-free -o m.svg",
                                 "check m.ccs --deadlock-free --chart -o m.svg"}) {
    fs::remove("m.svg");
    EXPECT_EQ(ccs_command(line).err, "") << line;
    const std::string picture = read_file("m.svg");
    EXPECT_THAT(picture, HasSubstr("&lt;b&gt;&amp;amp;")) << line;
    EXPECT_EQ(picture.find('\x01'), std::string::npos);
    EXPECT_EQ(picture.find("\xEF\xBF\xBF"), std::string::npos);
  }
  ccs_command("explore m.ccs -o m.aut");
  const std::string exported = read_file("m.aut");
  EXPECT_EQ(std::ranges::count(exported, '"'), 4);
  EXPECT_EQ(ccs_command("equiv m.ccs m.aut -r strong").status, 0);
}

TEST_F(Safety, TheSilentActionCanBeSpeltForCadp) {
  write("m.ccs", "Main = tau.a.0;");
  EXPECT_EQ(ccs_command("explore m.ccs -o m.aut --write-tau i").status, 0);
  EXPECT_EQ(read_file("m.aut"), "des (0,2,3)\n(0,\"i\",1)\n(1,\"a\",2)\n");
  EXPECT_THAT(ccs_command("explore m.ccs tau.i.0 -o m.aut --write-tau i").err,
              HasSubstr("a visible action has that label"));
  EXPECT_EQ(ccs_command("explore m.ccs -o m.dot --write-tau i").status, 2);
}

TEST_F(Safety, FilesAreTakenAsEditorsNameThem) {
  write("p.app.txt", "f(x) = x + 1; f(2)");
  write("p.txt", "f(x) = x + 1; f(2)");
  write("s.AUT.TXT", "des (0,1,2)\n(0,a,1)\n");
  write("m.ccs.txt", "Main = a.Main; Other = a.b.Other;");
  for (const char* const line : {"run p.app.txt", "run p.txt", "run p.app.txt 'f(3)'", "explore s.AUT.TXT",
                                 "explore m.ccs.txt Other -o M.AUT", "check m.ccs.txt Other '<a><b>tt'",
                                 "check m.ccs.txt Other --deadlock-free"})
    EXPECT_EQ(ccs_command(line).status, 0) << line;
  for (const char* const text : {"des (0,1,3)\n(0,\"toss\",1 1/2 2)\n", "des (0 1/3 1,0,2)\n"}) {
    write("chance.aut", text);
    EXPECT_THAT(ccs_command("explore chance.aut").err, HasSubstr("probabilistic"));
  }
}

}  // namespace
}  // namespace ccs::test
