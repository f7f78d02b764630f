#include <boost/json.hpp>

#include "ccs/dialects/dialects.hpp"
#include "tests/support/helpers.hpp"

namespace ccs::test {
namespace {

void expect_same(const std::string& foreign, const std::string& own, Relation relation = Relation::strong) {
  EXPECT_EQ(equivalent(agent(foreign), agent(own), relation).verdict, Verdict::yes) << foreign;
}

std::string dialect_error(const std::string& text) {
  return error_of([&] { static_cast<void>(Model::parse(text, "m").agent()); });
}

std::string warnings(const std::string& text) {
  std::string all;
  for (const std::string& warning : Model::parse(text, "m").warnings()) all += warning + "\n";
  return all;
}

/// The verdicts of the stored checks, in order.
Texts verdicts(const std::string& text) {
  const Sandbox sandbox;
  write("m.txt", text);
  const Output output = ccs_command("verify m.txt --json");
  if (output.out.empty()) return {output.err};
  Texts found;
  const boost::json::value answer = boost::json::parse(output.out);
  for (const auto& check : answer.at("checks").as_object())
    found.emplace_back(check.value().at("verdict").as_string());
  return found;
}

TEST(Dialects, AreToldApartByContent) {
  for (const auto& [text, dialect] : std::vector<std::pair<std::string, Dialect>>{
           {"* x := 1\nA = a.0; * y := 2", Dialect::ccs},
           {"set L = {a}\n* proc\nproc a = nil", Dialect::cwb_nc},
           {"(* A = a.0\n B = 0 *)\n// C = 0\nD[x] := 0", Dialect::pseuco},
           {"range R := 0..1", Dialect::pseuco},
           {"when (1 == 1) a.0", Dialect::pseuco},
           {"a.0 | b.0", Dialect::pseuco},
           {"when (1 == 1) a!.0", Dialect::pseuco},
           {" \n{\"ccs\": \"\"}", Dialect::caal},
           {"input \"a.cwb\";\neq(A, 'b.0)", Dialect::ccs},
           {"(* (* *)\nA = 0 *) a ; b", Dialect::pseuco},
           {"", Dialect::ccs}}) {
    EXPECT_EQ(dialects::detect(text), dialect) << text;
  }
}

TEST(Edinburgh, TakesPortsAndAgentsAsArguments) {
  expect_same(
      "agent Pass(i-1, o) = i-1.'o.0; agent Two(P) = P | P; agent One = Pass(in-0, out); Main = Two(One)",
      "Main = in-0.'out.0 | in-0.'out.0");
  expect_same("relabel R = [b/a]; set L = {'c}; agent A = (a.nil + c.0)[R] \\ L;", "A = b.0");
  expect_same("A = (a.0 + 'a.0)['b/'a];", "A = b.0 + 'b.0");
  expect_same("agent A = a.@;", "Main = a.S; S = tau.S");
  expect_same("NIL = 0; A = a.NIL;", "A = a.0");
}

TEST(NewCentury, RestrictionCoversThePrefixAndRelabellingDoesNot) {
  expect_same("proc A = a.b.nil \\ {a} + c.nil", "A = c.0");
  expect_same("proc A = a.(a.nil)[b/a]", "A = a.b.0");
  expect_same("proc A = a.nil | 'a.nil \\ {a}", "A = a.0");
  expect_same("set s = {X}\nproc go = t.X.go\nproc Main = (go | 'X.if.nil) \\ s",
              "A = tau.tau.(tau.0 | if.0)");
}

TEST(Pseuco, OperatorsBindInTheirOwnOrder) {
  expect_same("a!.0 + b!.0 | c?.0", "A = ('a.0 + 'b.0) | c.0");
  expect_same("a!.b!.0 \\ {a} + c!.0", "A = 'c.0");
  expect_same("P[n] := when (n > 0 && !(n == 9) || false) a!n * 2.P[n - 1]\nP[2]", "A = 'a(4).'a(2).0");
  expect_same("range R := 1..2\na?x:R.b!x.0 + c?y:0..0.i.0", "A = a(x : 1..2).'b(x).0 + c(y : 0..0).tau.0");
  expect_same("(a!.b!.0 | a?.c!.0) \\ {*, b}", "A = tau.'b.0");
  expect_same("Main := a!.0\nb!.Main", "A = 'b.'a.0");
  EXPECT_THAT(warnings("a!.0 | a?.0 \\ {a}"), HasSubstr("only the last operand"));
}

TEST(Pseuco, APortMayHaveAnIndex) {
  expect_same("B[n] := slot(n)?x.got(n + 1)!x.0\n(slot(2)!5.0 | B[1] | B[2]) \\ {slot}",
              "A = tau.'got[3](5).0");
  expect_same("(a(1).0 | a(1)!.0 | b(0).0) \\ {*, a}", "A = a[1].'a[1].0 + 'a[1].a[1].0");
  expect_same("(c(0)?(1).a!.0 | c(1)?(1).b!.0 | c(1)!1.0) \\ {c}", "A = tau.'b.0");
}

TEST(Pseuco, ABareActionNeverSynchronises) {
  expect_same("a.0 | a!.0", "A = a.'a.0 + 'a.a.0");
  expect_same("(a.0 | a!.0 | b.0) \\ {a}", "A = b.0");
  expect_same("(a.0 | a!.0 | b.0 | b!.0) \\ {*, a}", "A = a.'a.0 + 'a.a.0");
  EXPECT_EQ(verdict("A := a.0\nB := a?.0", "A", "B", Relation::weak), Verdict::no);
}

TEST(Pseuco, LabelsAreChosenOverBothSides) {
  const auto compare = [](const std::string& left, const std::string& right) {
    return equivalent(agent(left), agent(right), Relation::strong).verdict;
  };
  EXPECT_EQ(compare("a?.0 + b.0", "a.0 + b?.0"), Verdict::no);
  EXPECT_EQ(compare("P := a?.0\na.0", "P := 0\na.0"), Verdict::yes);
  EXPECT_EQ(compare("P[c] := c?.0\nP[a]", "a.0"), Verdict::no);
  EXPECT_EQ(verdict("P := a.0", "P", "a?.0", Relation::weak), Verdict::no);
  EXPECT_THAT(error_of([&] { compare("a!.1", "a!.e?.0"); }), HasSubstr("`e` is termination"));
}

TEST(Pseuco, ASemicolonDoesNotSwallowTheMainTerm) {
  EXPECT_THAT(dialect_error("P := a!.0;\nP | P"),
              HasSubstr("m:1:10: error: this `;` makes the next line a part of `P`"));
  EXPECT_THAT(warnings("P := a!.0;\n  P | P"), HasSubstr("what follows its `;` never runs"));
  expect_same("P := a!.1;\nb!.0\nP", "A = 'a.tau.'b.0");
  expect_same("P := (a!.1;\nb!.0)", "A = 'a.tau.'b.0");
}

TEST(Dialects, TauEarnsAWarningWhereItIsNotTheSilentStep) {
  EXPECT_THAT(warnings("proc A = tau.a.nil"), HasSubstr("m:1:10: warning: this is read as the silent step"));
  EXPECT_THAT(warnings("P := tau.a!.0\nP"), HasSubstr("has `i` for that"));
  EXPECT_THAT(warnings("proc A = t.a.nil") + warnings("i.a!.0"), IsEmpty());
}

TEST(Pseuco, TerminationIsJointAndSequencingWaitsForIt) {
  expect_same("a!.1; b!.1", "A = 'a.tau.'b.e.0");
  expect_same("(1 + a!.0); b!.0", "A = tau.'b.0 + 'a.0");
  expect_same("L := a!.1; L", "L = 'a.tau.L");
  expect_same("(a!.1 | b!.0); c!.0", "A = 'a.0 | 'b.0");
  expect_same("(a!.1 \\ {*, a} | b!.1 | 1); c!.0", "A = 'a.'b.'c.0 + 'b.'a.'c.0", Relation::div_branching);
  expect_same("a!.1 | b!.1", "A = 'a.'b.e.0 + 'b.'a.e.0", Relation::div_branching);
  EXPECT_THAT(warnings("a!.1 | b!.1"), HasSubstr("a silent step that pseuCo does not have"));
}

TEST(Pseuco, ArithmeticIsItsOwn) {
  expect_same("a!-7 % 2.a!7 % -2.a!-7 / 2.a!1 < 2 == 3 < 4.0", "A = 'a(-1).'a(1).'a(-4).'a(true).0");
  expect_same(
      R"(P[$s, _n] := when (_n < 2) a!$s ^ _n + 1.P[$s ^ true, _n + 1] + when ($s == "xtrue") b!1 == "1".0)"
      "\nP[\"x\", 0]",
      R"(A = 'a("x1").('a("xtrue2").0 + 'b(true).0))");
  EXPECT_EQ(agent(R"(a!"x" ^ -5 % 3.0)").expand(), R"('a("x-2").0)");
  expect_same("P[n:0..1] := a!n.P[n + 1]\nP[0]", "A = 'a(0).'a(1).0");
  EXPECT_THAT(error_of([] { lts_of(agent("(a!5.0 | a?x:0..3.b!.0) \\ {a}")); }),
              HasSubstr("outside this range"));
  EXPECT_THAT(error_of([] { lts_of(agent("P[s] := a!.P[s ^ s]\nP[\"x\"]")); }), HasSubstr("joined string"));
}

TEST(Pseuco, APrefixNeedsNoContinuation) {
  expect_same("P := a!\nQ := b?\nR := c!1\n(P + Q + R + d + i)", "A = 'a.0 + b.0 + 'c(1).0 + d.0 + tau.0");
  expect_same("P := a!1 + 1 + b!2 + Q + (c!) + when (true) d?x:0..0\nQ := f\nP",
              "A = 'a(2).0 + 'b(2).0 + f.0 + 'c.0 + d(x : 0..0).0");
  expect_same("P := a!\nQ := P ; b!\nQ ; c!", "A = 'a.tau.'b.tau.'c.0");
  expect_same("p := a!.p\nb.p", "Main = b.P; P = 'a.P");
  EXPECT_THAT(dialect_error("P[x] := a!x + y.0\nP[1]"), HasSubstr("`y` is neither a variable nor a port"));
}

TEST(Pseuco, CompositionsAreMultipliedOutWhereHandshakesWouldNotDo) {
  expect_same("M := a!.1 + 1\n(M | M | b!.1) ; c!.0",
              "Main = 'a.One + 'b.Two; One = 'a.'b.C + 'b.('a.C + C); Two = 'a.('a.C + C) + C; C = tau.'c.0");
  expect_same("(1 | 1) + a!.0", "A = e.0 + 'a.0");
  expect_same("P[c, n] := when (n < 2) c!n.P[c, n + 1] + 1\n(P[a, 0] | a?x.b!x.1) \\ {a}",
              "A = tau.'b(0).e.0");
  expect_same("(a!1.a!2.0 | a?(1).b!.0 + a?(2).c!.0) \\ {a}", "A = tau.'b.0");
  expect_same("e.a!.0 | b!.1", "A = 'b.e.'a.0");
  expect_same("e.a!.0 ; b!.0", "A = tau.'b.0");
}

TEST(Pseuco, ARestrictionTakesAnArgumentByItsName) {
  expect_same("P[c] := (c!.0 + b!.0) \\ {*, b}\nP[a]", "A = 'b.0");
  expect_same("P[c] := (c!.0 | a?.0) \\ {a}\nP[a]", "A = tau.0");
  expect_same("P[c] := c!.0 \\ {c}\nP[a]", "A = 'a.0");
}

TEST(Dialects, WhatCannotBeLoweredIsNamed) {
  for (const auto& [text, cause] : std::vector<std::pair<std::string, std::string>>{
           {"P := 1 + a!.(P | P)\nP", "m:1:6: error: a composition waits for this termination"},
           {"P := a?(1).(P | P)\nP", "an input matches a value"},
           {"P[n] := 0\nP(1)", "takes its arguments in `[ ]`"},
           {"a?x:$..$$.0", "a range of strings"},
           {"a!.0 \\ {a!}", "one direction"},
           {"a!.0 (* open", "no closing `*)`"},
           {"proc A = a.nil [> b.nil", "disabling"},
           {"A = 'c(a.0);", "1:8: error: an agent as a value must have a name"},
           {"Q = 'c(1.0;", "expected `)`"},
           {"agent A = a.0 ++ $b.0;", "timed"},
           {R"({"ccs": "agent A = 0; agent A = a.0;"})", "defined twice"},
           {"// note\nA = 0;", "a comment starts with `*`"},
           {"{\n\"ccs\": A}", "m:2:8: error: a CAAL project is JSON"}}) {
    EXPECT_THAT(dialect_error(text), HasSubstr(cause)) << text;
  }
}

TEST(Caal, PropertiesAreChecksAndTheirStatusIsIgnored) {
  const auto compare = [](const std::string& kind, const std::string& type, const std::string& first,
                          const std::string& second) {
    return R"({"status": 0, "className": ")" + kind + R"(", "options": {"type": ")" + type +
           R"(", "firstProcess": ")" + first + R"(", "secondProcess": ")" + second + "\"}},";
  };
  EXPECT_THAT(
      verdicts(
          R"({"ccs": "A = a.0;\nB = tau.a.0;\nC = a.0 + b.0;", "properties": [)" +
          compare("Bisimulation", "strong", "A", "B") + compare("Bisimulation", "weak", "A", "B") +
          compare("Simulation", "strong", "A", "C") + compare("Simulation", "strong", "C", "A") +
          compare("SimulationEquivalence", "weak", "A", "C") + compare("TraceInclusion", "weak", "B", "C") +
          compare("TraceEquivalence", "strong", "A", "B") + compare("Bisimulation", "weak", "A", "Gone") +
          R"({"className": "HML", "options": {"process": "B", "definitions": "X MIN= <a>tt or <->X * soon; or later", "topFormula": "X;"}}]})"),
      ElementsAre("no", "yes", "yes", "no", "no", "yes", "no", "unknown", "yes"));
}

}  // namespace
}  // namespace ccs::test
