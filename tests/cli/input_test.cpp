// Files as people save them, mistakes, and faults of the machine.
#include <fmt/format.h>

#include <sstream>

#include "ccs/source/line_reader.hpp"
#include "tests/fuzz/targets.hpp"
#include "tests/support/helpers.hpp"
#include "tests/support/random.hpp"

namespace ccs::test {
namespace {

namespace fs = std::filesystem;

class Input : public ::testing::Test {
  Sandbox sandbox_;
};

std::string replaced(std::string text, const std::string& from, const std::string& to) {
  for (std::size_t at = text.find(from); at != std::string::npos; at = text.find(from, at + to.size()))
    text.replace(at, from.size(), to);
  return text;
}

/// Precondition: the text is ASCII.
std::string widened(const std::string& text, std::size_t before, std::size_t after) {
  std::string wide;
  for (const char letter : text) wide += std::string(before, '\0') + letter + std::string(after, '\0');
  return wide;
}

Texts as_people_save(const std::string& text) {
  std::string quoted = text;
  for (std::size_t count = 0, at = quoted.find('"'); at != std::string::npos; at = quoted.find('"'))
    quoted.replace(at, 1, count++ % 2 == 0 ? "“" : "”");
  return {"\xEF\xBB\xBF" + text,
          "\xFF\xFE" + widened(replaced(text, "\n", "\r\n"), 0, 1),
          "\xFE\xFF" + widened(text, 1, 0),
          widened(text, 0, 1),
          std::string("\xFF\xFE\0\0", 4) + widened(text, 0, 3),
          replaced(text, "\n", "\r\n") + "\x1A",
          replaced(text, "\n", "\r"),
          replaced(text, " ", "\t"),
          replaced(text, " ", "\u00A0"),
          replaced(replaced(replaced(text, " ", "\xA0"), "'", "\x92"), "note", "caf\xE9 \x93"),
          replaced(replaced(quoted, "'", "’"), "tau", "τ"),
          text.substr(0, text.find_last_not_of(";\n") + 1)};
}

TEST_F(Input, EveryWayOfSavingAFileGivesTheCleanResult) {
  for (const auto& [extension, text] : std::vector<std::pair<std::string, std::string>>{
           {".ccs", "* note\nMain = a.'b(\"s\").tau.Main';\nMain' = c.Main;\n"},
           {".ccs", "* note\nproc A = a.'b.t.A\n"},
           {".ccs", "# note\nA := a?.b!\"s\".i.A\nA\n"},
           {".app", "-- note\nf(x') = (x', \"s\");\nf(1 ? 2);\n"},
           {".aut", "des (0, 3, 3)\n(0, \"a(1,2)\", 1)\n(1, tau, 2)\n(2, \"tau\", 0)\n"}}) {
    write("clean" + extension, text);
    for (const std::string& saved : as_people_save(text)) {
      write("a b:c" + extension, saved);
      const Output output = ccs_command(fmt::format("equiv clean{0} 'a b:c{0}' -r strong", extension));
      EXPECT_EQ(output.status, 0) << saved << output.out << output.err;
    }
    EXPECT_EQ(shell(fmt::format("ccs equiv - clean{0} -r strong < clean{0}", extension)).status, 0) << text;
  }
  EXPECT_EQ(shell("echo 'A = a.0; B = a.tau.0;' | ccs equiv - A B").status, 0);
  EXPECT_THAT(shell("echo 'A = a.B;' | ccs explore -:A").err,
              StartsWith("<stdin>:1:7: error: unknown agent"));
}

TEST_F(Input, TypographyStaysAsItIsInStringsAndLabels) {
  EXPECT_EQ(agent("A = ’a(\"’τ\u00A0“\").0").expand(), "'a(\"’τ\u00A0“\").0");
  write("x.aut", "des (0, 1, 2)\n(0,\u00A0\"’τ \"–\" \", 1)");
  EXPECT_THAT(read_aut("x.aut").labels(), ElementsAre("tau", "’τ \"–\" "));
  EXPECT_THAT(error_of([] { agent("A = τ.τ.’a.B;"); }), HasSubstr(":1:12: error: unknown agent"));
}

TEST_F(Input, ALargeAutFileIsReadInPiecesWithItsLinesCounted) {
  constexpr std::size_t length = 60'000;
  for (const std::string end : {"\n", "\r\n", "\r"}) {
    std::string lines;
    for (std::size_t state = 0; state < length; ++state)
      lines += fmt::format("({},\"a{}\",{}){}", state, state % 700, state + 1, end);
    const auto read = [&](std::size_t promised, const std::string& last) {
      write("x.aut", fmt::format("des (0,{},{}){}{}{}", promised, length + 1, end, lines, last));
      return read_aut("x.aut");
    };
    const Lts lts = read(length, "");
    EXPECT_EQ(lts.labels()[lts.successors(length - 1)[0].label], fmt::format("a{}", (length - 1) % 700));
    EXPECT_THAT(error_of([&] { read(length + 1, "(0,\"a\",60001)"); }),
                StartsWith("x.aut:60002:8: error: there is no state"));
    EXPECT_THAT(error_of([&] { read(50'000, ""); }),
                StartsWith("x.aut:50002:1: error: the header promises only"));
  }
}

TEST_F(Input, AFileOfAnotherKindIsRefusedByItsName) {
  write("x.aut", "BZh91AY");
  EXPECT_THAT(ccs_command("explore x.aut").err, HasSubstr("this is a bzip2 archive"));
}

TEST_F(Input, SeveralMistakesAreReportedInOneGo) {
  const auto places = [](const std::string& file, const std::string& text) {
    write(file, text);
    Texts found;
    std::istringstream lines(ccs_command("explore " + file).err);
    for (std::string line; std::getline(lines, line);) {
      if (line.starts_with(file))
        found.push_back(line.substr(file.size() + 1, line.find(": ") - file.size() - 1));
    }
    return found;
  };
  EXPECT_THAT(places("m.ccs", "A = a.(B;\nB = b.Nobody\nC = c.A + ;\nD = A(1) | C | D(2);"),
              ElementsAre("1:9", "2:7", "3:1", "3:11", "4:16"));
  EXPECT_THAT(places("m.ccs", "proc A = a.(B\nproc B = b.Nobody\nproc C = +"),
              ElementsAre("2:1", "2:12", "3:10"));
  EXPECT_THAT(places("m.ccs", "A := a!.)\nB := b?.Nobody\nA | B"), ElementsAre("1:9", "2:9"));
  EXPECT_THAT(places("p.app", "f(x) = (x + ;\ng(x) = let a = 1; b = in b;\nh(x) = x +* 1;\nf(g(1))"),
              ElementsAre("1:13", "2:23", "3:11"));
  EXPECT_THAT(places("p.app", "f(x) = y + z;\ng(x) = f(1, 2);\nh(1)"),
              ElementsAre("1:8", "1:12", "2:8", "3:1"));
  EXPECT_EQ(places("m.ccs", "A = 0;\n" + repeated("B = );\n", 1000)).size(), 21U);
}

TEST_F(Input, ANearMissGetsASuggestion) {
  write("m.ccs", "Buffer = a.Buffer;");
  write("p.app", "double(x) = x + x;");
  EXPECT_THAT(ccs_command("explore m.ccs:BUFFER").err, HasSubstr("did you mean `Buffer`?"));
  EXPECT_THAT(ccs_command("explore m.ccs:buffer").err, HasSubstr("did you mean `Buffer`?"));
  EXPECT_THAT(ccs_command("run 'p.app:duoble(1)'").err, HasSubstr("did you mean `double`?"));
  EXPECT_THAT(ccs_command("equiv m.ccs 0 0 -r waek").err, HasSubstr("did you mean `weak`?"));
}

TEST_F(Input, OtherToolsLanguagesAreRefusedRatherThanMisread) {
  const std::string mcrl2 = "act a, b;\nproc P = a.b.P;\ninit allow({a}, P);\n";
  write("m.mcrl2", mcrl2);
  write("m.ccs", mcrl2);
  write("m.bcg", "\x01");
  write("a.ccs", "Main = a.0;");
  EXPECT_THAT(ccs_command("explore m.mcrl2").err, HasSubstr("an mCRL2 specification"));
  EXPECT_THAT(ccs_command("explore m.ccs").err, HasSubstr("m.ccs:1:1: error: this looks like an mCRL2"));
  EXPECT_THAT(ccs_command("explore m.bcg").err, HasSubstr("bcg_io"));
  EXPECT_THAT(ccs_command("check a.ccs '[true*]<true>true'").err, HasSubstr("write `-` for any action"));
  write("t.aut", "des (0,1,2)\n(0,\"true\",1)\n");
  EXPECT_THAT(ccs_command("equiv t.aut a.ccs:0").out, HasSubstr("<<\"true\">>tt"));
}

TEST_F(Input, AChainThroughTooManyRestrictedPortsIsRefused) {
  std::string chain;
  std::string ports = "a";
  for (int port = 0; port < 8000; ++port) {
    chain += fmt::format("a{}.", port);
    ports += fmt::format(", a{}", port);
  }
  write("m.ccs", fmt::format("Main = ({}0) \\ {{{}}};", chain, ports));
  EXPECT_THAT(ccs_command("explore m.ccs").err, HasSubstr("more than 30 million"));
}

TEST_F(Input, ARestrictedPortThatCannotBeUsedEarnsAWarning) {
  const auto warnings = [](const std::string& text) {
    return fmt::format("{}", fmt::join(Model::parse(text, "m").warnings(), "\n"));
  };
  EXPECT_THAT(warnings("A = (link.0 | 'link.0) \\ {lnik};"),
              HasSubstr("m:1:27: warning: nothing uses the restricted port `lnik`; did you mean `link`?"));
  EXPECT_THAT(warnings("set L = {a}; A = ('a.0 | 'a.0) \\ L;"), HasSubstr("`a` only ever sends"));
  EXPECT_THAT(warnings("A = a.0 | 'a.b.0 \\ {a};"), HasSubstr("nothing within this restriction"));
  EXPECT_THAT(warnings("S = 'a.S; R = a.R; Main = S | R \\ {a};"),
              HasSubstr("`a` only ever receives within this restriction"));
  EXPECT_EQ(warnings("P(c) = (('c.0)[a/b] | a.ok.0) \\ {a}; Main = P(b);"), "");
  EXPECT_EQ(warnings("C = in.'out.C; A = (C[m/out] | C[m/in]) \\ {m}; P(p) = 'p.0; B = (P(q) | q.0) \\ {q};"),
            "");
  EXPECT_EQ(warnings(Program::parse("f(x) = x : nil; (ref(1), map(λy. y, f(1)))").translate().text()), "");
}

TEST_F(Input, GeneratedFilesOfEveryKindMayBeLong) {
  constexpr std::size_t length = 100'000;
  EXPECT_EQ(
      explore(agent("proc A = " + repeated("a.", length) + "nil" + repeated(" + b.nil", length))).states,
      length + 1);
  EXPECT_EQ(explore(agent(repeated("a!.", length) + "1" + repeated(" + b?.0", length))).states, length + 2);
}

TEST_F(Input, AFullDiskOrAnInterruptLeavesTheOldFile) {
  write("m.ccs", "C(n) = if n < 3000 then a.C(n + 1); Main = C(0) | b.0; Up(n) = a.Up(n + 1);");
  write("old.aut", "old");
  write("old.dot", "old");
  const Output full = shell("ulimit -f 8; ccs explore m.ccs -o old.aut");
  EXPECT_EQ(full.status, 2);
  EXPECT_THAT(full.err, HasSubstr("old.aut: error: cannot write the file"));
  for (const std::string signal : {"INT", "TERM"})
    shell(fmt::format("timeout -s {} 0.5 '" CCS_BINARY "' explore 'm.ccs:Up(0)' -o old.dot", signal));
  EXPECT_EQ(read_file("old.aut") + read_file("old.dot"), "oldold");
  for (const auto& entry : fs::directory_iterator(".")) EXPECT_NE(entry.path().extension(), ".part");
}

TEST_F(Input, AClosedPipeIsQuiet) {
  write("p.app", "from(n) = n ? from(n + 1); from(0)");
  for (const std::string before : {"", "trap '' PIPE; "}) {
    const Output output = shell(before + "ccs run p.app --timeout 60 | head -1");
    EXPECT_EQ(output.out + output.err, "0\n");
  }
}

#ifndef __SANITIZE_ADDRESS__
TEST_F(Input, AFailedAllocationEndsInUnknown) {
  write("m.ccs", "T(n) = l.T(2 * n) + r.T(2 * n + 1);");
  const Output output = shell("ulimit -v 400000; ccs explore 'm.ccs:T(1)' --max-memory 8G --json");
  EXPECT_EQ(output.status, 3);
  EXPECT_THAT(output.out, HasSubstr(R"("limit":"memory")"));
}
#endif

/// Inputs on which a fuzzer found a fault are among the seeds, under names that start with `fault`.
TEST_F(Input, FuzzTargetsTakeTheirSeedsWholeAndDamaged) {
  for (const fuzz::Target& target : fuzz::targets()) {
    for (const auto& entry :
         fs::directory_iterator(fs::path(CCS_SOURCE_DIR) / "tests/fuzz/seeds" / target.name)) {
      const std::string seed = read_file(entry.path());
      EXPECT_TRUE(fuzz::run(target.name, seed) || entry.path().filename().string().starts_with("fault"))
          << entry.path();
      Random random(0);
      for (unsigned count = 0; count < seeds(60); ++count) {
        std::string damaged = seed;
        damaged.replace(random.below(seed.size()), random.below(4),
                        seed.substr(random.below(seed.size()), random.below(6)));
        EXPECT_NO_THROW(fuzz::run(target.name, damaged)) << damaged;
      }
    }
  }
}

}  // namespace
}  // namespace ccs::test
