#include <fmt/format.h>
#include <sys/wait.h>
#include <unistd.h>

#include <boost/json.hpp>
#include <csignal>

#include "ccs/source/line_reader.hpp"
#include "tests/support/helpers.hpp"

namespace ccs::test {
namespace {

class Commands : public ::testing::Test {
 protected:
  Commands() {
    write("m.ccs",
          "P = a.(tau.b.P + tau.c.0);\nQ = a.(b.Q + c.0);\nBag = up.(Bag | down.0);\nReg(n) = 'get(n).0;\n");
    write("p.app",
          "double = λx. x + x;\nshared = double(0 ? 1);\ncopied = (0 ? 1) + (0 ? 1);\nlaw wrong(expr m : "
          "0..1) : double(m) ~ m + m;\nshared");
  }

  /// The command's JSON must have these fields, and its exit status must be `status`.
  static void expect(const std::string& line, int status, const std::string& fields) {
    const Output output = ccs_command(line + " --json");
    ASSERT_EQ(output.status, status) << line << '\n' << output.err;
    const boost::json::value answer = boost::json::parse(output.out);
    const boost::json::value wanted = boost::json::parse(fields);
    for (const auto& field : wanted.as_object())
      EXPECT_EQ(answer.at(field.key()), field.value()) << line << ": " << field.key();
  }

  static void expect_refusal(const std::string& line, const std::string& message) {
    const Output output = ccs_command(line);
    EXPECT_EQ(output.status, 2) << line;
    EXPECT_THAT(output.err, HasSubstr(message)) << line;
  }

 private:
  Sandbox sandbox_;
};

TEST_F(Commands, EachAnswersInJson) {
  expect(
      "run p.app", 0,
      R"({"results": ["0", "2"], "total": true, "may_fail": false, "may_diverge": false, "errors": [], "complete": true})");
  expect("run 'p.app:1 / 0' --engine machine", 0,
         R"j({"errors": [{"place": "p.app (target):1:3", "message": "division by zero"}]})j");
  expect("expand m.ccs:P", 0, R"j({"expansion": "a.(tau.b.P + tau.c.0)"})j");
  expect("explore m.ccs:P", 0, R"({"states": 5, "transitions": 5, "deadlocks": 1, "complete": true})");
  expect("explore m.ccs:Bag --max-states 10", 3, R"({"states": 10, "complete": false, "limit": "states"})");
  expect(
      "equiv p.app shared copied", 1,
      R"j({"verdict": "no", "relation": "weak", "formula": "[['rho(1)]]ff", "reason": "the right side can answer 1; the left cannot"})j");
  expect("equiv m.ccs:P m.ccs:Q -r may", 0,
         R"({"verdict": "yes", "relation": "weak-trace", "formula": null})");
  expect("equiv m.ccs Bag Bag --timeout 0.05", 3, R"({"verdict": "unknown", "limit": "time"})");
  expect("refines m.ccs P Q", 1, R"({"verdict": "no", "relation": "failures", "trace": ["a"]})");
  expect("refines m.ccs Q P", 0, R"({"verdict": "yes"})");
  expect("check m.ccs:P --deadlock-free", 1, R"({"verdict": "no", "trace": ["a", "tau", "c"]})");
  expect("check m.ccs:P '[a]<<b>>tt'", 0, R"({"verdict": "yes"})");
  expect("verify p.app", 1, R"({"verdict": "no"})");
  expect("transform p.app --apply inline,split", 1, R"({"verdict": "no", "rewrites": 2})");
}

TEST_F(Commands, TheSpectrumEndsInASentenceAndKeepsTheExitStatus) {
  expect("equiv p.app '(1 ? 2) ? 3' '1 ? (2 ? 3)' --spectrum -r coupled-sim", 0, R"({
    "spectrum": {"strong": "no", "div-branching": "no", "branching": "no", "congruence": "no", "weak": "no", "coupled-sim": "yes",
                 "sim": "no", "weak-sim": "yes", "failures": "yes", "failures-div": "yes", "trace": "no", "weak-trace": "yes",
                 "ready-sim": "no", "div-weak": "no", "div-pre": "no"},
    "summary": "same results and same divergence; only the moment of a choice differs"})");
}

TEST_F(Commands, AnyKindOfTargetMeetsAnyOther) {
  ASSERT_EQ(ccs_command("translate p.app --scheme paper -o t.ccs").status, 0);
  ASSERT_EQ(ccs_command("explore p.app --minimize weak -o 'a b:c.aut'").status, 0);
  ASSERT_EQ(ccs_command("explore 'a b:c.aut' -o again.ccs").status, 0);
  expect("equiv t.ccs 'a b:c.aut'", 0, R"({"assumes_confluence": true})");
  expect("equiv again.ccs 'p.app:first(double(0 ? 1) : nil)' --no-reduce", 0, "{}");
  for (const std::string target : {"t.ccs", "'a b:c.aut'", "again.ccs"})
    expect("run " + target, 0, R"({"results": ["0", "2"], "total": true})");
  expect("explore 'm.ccs:Reg(1) | Reg(2)' --hide get,absent --minimize weak", 0,
         R"({"states": 1, "transitions": 0})");
}

TEST_F(Commands, CadpsSilentActionEarnsAWarningUntilItIsNamed) {
  write("c.aut", "des (0, 1, 2)\n(0, i, 1)\n");
  EXPECT_THAT(ccs_command("explore c.aut").err, HasSubstr("--tau i"));
  EXPECT_THAT(ccs_command("explore c.aut --tau i").err, IsEmpty());
  expect("explore --tau i c.aut --minimize weak", 0, R"({"states": 1})");
}

TEST_F(Commands, BadUsageIsStatusTwo) {
  expect_refusal("explor m.ccs", "did you mean `explore`?");
  expect_refusal("explore absent.ccs:A", "absent.ccs: error: cannot read the file");
  expect_refusal("explore m.ccs", "The agents are P, Q, Bag, Reg");
  expect_refusal("explore m.ccs:P -o x.png", "must end in .aut");
  expect_refusal("explore m.ccs:P --minimize trace", "minimise by strong");
  expect_refusal("explore m.ccs:P --ints 3", "--ints:1:2: error: expected `..`");
  expect_refusal("explore m.ccs:P --max-states -1", "at least 1");
  expect_refusal("explore m.ccs:P -o missing/x.aut", "cannot write the file");
  expect_refusal("translate m.ccs:P", "needs a program");
  expect_refusal("check m.ccs:P", "give a formula");
  expect_refusal("equiv m.ccs P Q -r sim --witness w.json", "no bisimilarity");
  expect_refusal("transform p.app --apply splt", "did you mean `split`?");
  expect_refusal("explore p.app:double", "error: this value is or holds a function");
}

TEST_F(Commands, HelpHasExamples) {
  for (const std::string command : {"", "translate", "run", "expand", "explore", "equiv", "refines", "check",
                                    "verify", "transform", "step", "witness"}) {
    const Output output = ccs_command(command + " --help");
    EXPECT_EQ(output.status, 0);
    EXPECT_THAT(output.out, HasSubstr("Examples:\n  ccs " + command));
  }
}

TEST_F(Commands, AFileIsWrittenWholeOrNotAtAll) {
  for (const char* const file : {"old.aut", "old.svg", "old.json"}) write(file, "old");
  EXPECT_EQ(ccs_command("explore m.ccs:Bag --max-states 10 -o old.aut").status, 3);
  EXPECT_EQ(ccs_command("explore m.ccs:Bag --max-states 600 -o old.svg").status, 2);
  EXPECT_EQ(ccs_command("equiv m.ccs P Q --witness old.json").status, 1);
  for (const char* const file : {"old.aut", "old.svg", "old.json"}) EXPECT_EQ(read_file(file), "old");
  EXPECT_EQ(std::distance(std::filesystem::directory_iterator("."), {}), 5);
}

TEST_F(Commands, AWitnessIsWrittenAndConfirmed) {
  expect("equiv p.app shared '0 ? 2' --witness w.json", 0, "{}");
  expect("witness w.json p.app:shared 'p.app:2 ? 0'", 0, R"({"verdict": "yes", "relation": "weak"})");
  expect("witness w.json p.app:shared p.app:copied", 1, R"({"verdict": "no"})");
}

TEST_F(Commands, ATraceThroughAProgramShowsItsPlaces) {
  expect("refines p.app:copied p.app:shared -r may", 1, R"j({"trace": ["'rho(1)"]})j");
  const Output output = ccs_command("equiv p.app shared 0");
  EXPECT_THAT(output.out, HasSubstr("  in p.app:shared:\n    2:19 x is demanded\n    2:19 ? goes right\n"));
}

TEST_F(Commands, ACounterexampleIsHighlighted) {
  ASSERT_EQ(ccs_command("equiv m.ccs P Q -o d.dot").status, 1);
  EXPECT_THAT(read_file("d.dot"), ::testing::ContainsRegex("label=\" a \"[^;]*penwidth"));
  EXPECT_THAT(read_file("d.dot"), HasSubstr("label=\"tau.b.P + tau.c.0\""));
}

TEST_F(Commands, StepWalksUndoesAndReplays) {
  EXPECT_EQ(ccs_command("step m.ccs:P", "1\nundo\nundo\na c\nzzz\nquit\n").out,
            "P\n  1. a -> tau.b.P + tau.c.0\n"
            "> tau.b.P + tau.c.0\n  1. tau -> b.P\n  2. tau -> c.0\n"
            "> P\n  1. a -> tau.b.P + tau.c.0\n"
            "> this is the start\nP\n  1. a -> tau.b.P + tau.c.0\n"
            "> took a -> tau.b.P + tau.c.0\ntook tau -> c.0\ntook c -> 0\n0\n  no transitions\n"
            "> no run from here has that trace; `help` lists the commands\n0\n  no transitions\n> ");
  expect(R"(step m.ccs:P --replay '["a", "tau", "c"]')", 0, R"({"state": "0", "choices": []})");
  expect("step m.ccs:P --replay 'a a'", 1, R"({"trace": []})");
  EXPECT_THAT(ccs_command("step p.app").out, HasSubstr("1. tau   [2:19 ? goes left]"));
}

TEST_F(Commands, CtrlCReportsWhatWasFound) {
  write("n.app", "nat(n) = n ? nat(n + 1); nat(0)");
  std::array<int, 2> ends{};
  ASSERT_EQ(pipe(ends.data()), 0);
  const pid_t child = fork();
  if (child == 0) {
    dup2(ends[1], STDOUT_FILENO);
    execl(CCS_BINARY, "ccs", "run", "n.app", nullptr);
    _exit(127);
  }
  close(ends[1]);
  std::string out;
  std::array<char, 4096> block{};
  for (ssize_t length = 0; (length = read(ends[0], block.data(), block.size())) > 0;
       out.append(block.data(), length)) {
    if (out.empty()) kill(child, SIGINT);
  }
  close(ends[0]);
  int status = 0;
  waitpid(child, &status, 0);
  EXPECT_EQ(WEXITSTATUS(status), 3);
  EXPECT_THAT(out, StartsWith("0\n"));
  EXPECT_THAT(out, HasSubstr("not every run was explored"));
}

TEST_F(Commands, OfALargeSystemOnlyTheRunIsDrawn) {
  write("d.ccs", "D(n) = a.D(n + 1) + c.D(n + 2) + (if n == 2 then b.0);");
  EXPECT_EQ(ccs_command("check 'd.ccs:D(0)' --deadlock-free -o run.svg").status, 1);
  EXPECT_THAT(read_file("run.svg"), HasSubstr("D(4)"));
  EXPECT_THAT(read_file("run.svg"), ::testing::Not(HasSubstr("D(5)")));
}

TEST_F(Commands, AnEndlessLawStarvesNoOther) {
  write("l.app", "from(n) = n : from(n + 1); law endless : from(0) ~ 0 : from(1); law easy : 1 ~ 1;");
  EXPECT_THAT(ccs_command("verify l.app --timeout 2 --max-states 1000000000").out, HasSubstr("easy: yes"));
}

TEST_F(Commands, ALawThatHoldsByAnErrorEarnsAWarning) {
  write("l.app", "law mistyped(x : 0..1) : not(x) ~ x and x;");
  EXPECT_THAT(ccs_command("verify l.app").err, HasSubstr("both sides end in an error"));
}

TEST_F(Commands, ARewriteThatWasNotComparedIsNamed) {
  write("u.app", "twice(y) = let x = y ? y + 1 in x + x; used = let z = 1 in z; used");
  expect("transform u.app --apply split", 0, R"({"unchecked": ["twice"]})");
}

TEST_F(Commands, ALimitAtThePromptIsNoBadInput) {
  EXPECT_EQ(ccs_command("step m.ccs:P --timeout 0").status, 3);
}

}  // namespace
}  // namespace ccs::test
