// Scripts of the Edinburgh Concurrency Workbench, and the formulas of both workbenches.
#include <fmt/format.h>

#include <boost/json.hpp>
#include <map>

#include "tests/support/helpers.hpp"
#include "tests/support/random.hpp"

namespace ccs::test {
namespace {

using ::testing::Not;

class Scripts : public ::testing::Test {
 protected:
  /// "number verdict" for each check in the file's order, or else the error.
  Texts answers(const std::string& text) {
    write("m.cwb", text);
    last = ccs_command("verify m.cwb --json");
    if (last.status == 2) return {last.err};
    Texts found;
    const boost::json::value answer = boost::json::parse(last.out);
    for (const auto& check : answer.at("checks").as_object())
      found.push_back(
          fmt::format("{} {}", std::string(check.key()), check.value().at("verdict").as_string().c_str()));
    return found;
  }

  /// A `y` or an `n` for each check.
  std::string verdicts(const std::string& text) {
    std::string letters;
    for (const std::string& answer : answers(text))
      letters += last.status == 2 ? answer : answer.substr(answer.find(' ') + 1, 1);
    return letters;
  }

  int status(const std::string& line) { return (last = ccs_command(line)).status; }

  Sandbox sandbox;
  Output last{};
};

TEST_F(Scripts, EachCommandAsksItsOwnQuestion) {
  const std::string spin = "agent Spin = tau.Spin;";
  EXPECT_EQ(verdicts("strongeq(a.0, a.tau.0); eq(a.0, tau.a.0); cong(a.0, tau.a.0);"
                     "branchingeq(a.(tau.b.0 + c.0), a.(tau.b.0 + c.0) + a.b.0); mayeq(a.0 + a.b.0, a.b.0);"
                     "musteq(a.0 + a.b.0, a.b.0); stable a.tau.0; stable (tau.0);"),
            "nynnynyn");
  EXPECT_EQ(verdicts("maypre(a.0, a.b.0); maypre(a.b.0, a.0); mustpre(@, a.0); mustpre(a.0, @);"
                     "mustpre(tau.a.0 + tau.b.0, a.0); mustpre(a.0, tau.a.0 + tau.b.0);"),
            "ynynyn");
  EXPECT_EQ(
      verdicts(
          "df(a.0, tau.a.0); dfweak(a.0, tau.a.0); dftrace(a.0 + a.b.0, a.b.0); dfweak(a.0 + a.b.0, a.b.0);"),
      "nyyn");
  EXPECT_EQ(
      verdicts(spin + "pre(a.Spin, a.b.0); pre(a.b.0, a.Spin); pre(tau.a.0, a.0); precong(tau.a.0, a.0);"
                      "precong(@, tau.a.0); diveq(Spin, 0); diveq(Spin, tau.Spin + tau.Spin);"),
      "ynynyny");
  EXPECT_EQ(
      verdicts(spin +
               "strongpre(@, a.0); strongpre(Spin, a.0); strongpre(a.0, a.0 + @); strongpre(b.0 | @, b.a.0);"
               "contraction(a.b.0, a.tau.b.0); contraction(a.tau.b.0, a.b.0);"),
      "ynnyyn");
  EXPECT_EQ(
      verdicts(spin +
               "testeq(Spin + a.0, Spin); testeq(a.0, tau.a.0); testpre(Spin, a.0); testpre(Spin + b.0, a.0);"
               "twothirdspre(a.0, a.0 + a.b.0); twothirdseq(a.0, a.0 + a.b.0);"),
      "nyynyn");
  EXPECT_EQ(verdicts(spin + "agent L = a.tau.L; deadlocks L; fd a.Spin; fdobs(tau.L); deadlocksobs a.0;"),
            "ynyn");
}

TEST_F(Scripts, SizeIsACountThatFailsNothing) {
  write("m.cwb", "agent C(X) = up.C(down.X); size a.0 | b.0; size C(0);");
  EXPECT_EQ(status("verify m.cwb --max-states 50"), 3);
  EXPECT_THAT(last.out, HasSubstr("1. size a.0 | b.0: 4 states\n2. size C(0): unknown: at least"));
}

TEST_F(Scripts, TheFirstReleasesChecksKeepTheirNumbers) {
  EXPECT_THAT(answers("fd a.0; eq(0, 0); sort 0; size 0; stable tau.0;"),
              ElementsAre("3 no", "1 yes", "4 yes", "2 no"));
  write("part.cwb", "agent P = a.0; eq(P, 0);");
  EXPECT_THAT(answers("input \"part.cwb\"; eq(0, 0);"), ElementsAre("2 no", "1 yes"));
  EXPECT_THAT(answers("input part.cwb; eq(P, P);"), ElementsAre("1 no", "2 yes"));
}

TEST_F(Scripts, ACheckSeesTheLatestDefinitionsBeforeIt) {
  EXPECT_EQ(
      verdicts("set L = {a}; relabel R = [c/b]; prop Q = <c>T; agent P = a.0; agent W = (P + b.0)[R] \\ L;"
               "cp(W, Q); relabel R = [d/b]; cp(W, Q); prop Q = <d>T; cp(W, Q); set L = {d}; cp(W, Q);"
               "agent P = e.0; cp(W, <e>T); cp(Later, <f>T); agent Later = f.0;"),
      "ynynyy");
  EXPECT_EQ(status("check m.cwb:W '<e>tt'"), 0);
  EXPECT_EQ(verdicts("agent A(x) = x.0; agent B = A(a); eq(B, a.0); agent A = 0; eq(A, 0);"), "yy");
  EXPECT_THAT(verdicts("agent P = 0;\nclear;\neq(P, 0);"), HasSubstr("m.cwb:3:4: error: unknown agent `P`"));
  EXPECT_EQ(verdicts("agent P = 0;\nagent P = a.0;\neq(P, 0);\nbye; this is not read"), "n");
  EXPECT_THAT(last.err, HasSubstr("no command has used its definition on line 1"));
  EXPECT_EQ(verdicts("agent P = 0;\nsim P;\n1;\nrandom 3;\nquit;\neq(P, 0);"), "y");
}

TEST_F(Scripts, InputsAreFoundBesideTheirFileAndTheirFaultsAreLocated) {
  std::filesystem::create_directory("lib");
  write("lib/a.cwb", "input b.cwb;\nset L = {'x};");
  write("lib/b.cwb", "bi B = 'x.0;\nbpi Sends = <L>T;");
  EXPECT_EQ(verdicts("input \"lib/a.cwb\"; input \"lib/a.cwb\"; cp(B, Sends);"), "y");
  write("lib/b.cwb", "agent B = x.;");
  EXPECT_THAT(verdicts("input lib/a.cwb;"), StartsWith("lib/b.cwb:1:13: error"));
  write("lib/b.cwb", "input \"../m.cwb\";");
  EXPECT_THAT(verdicts("input lib/a.cwb; eq(0, 0);"),
              HasSubstr("lib/b.cwb:1:1: error: `../m.cwb` cannot be read in: it is being read already"));
  EXPECT_THAT(verdicts("agent A = 0;\ninput gone;\neq(A, A);"),
              HasSubstr("m.cwb:2:1: error: `gone` cannot be read in"));
  EXPECT_EQ(status("explore m.cwb"), 0);
  EXPECT_THAT(verdicts("input lib; eq(0, 0);"), HasSubstr("no regular file"));
}

TEST_F(Scripts, MinDefinesTheWeakQuotientWhenATargetNeedsIt) {
  EXPECT_EQ(verdicts("agent A = a.tau.'b.tau.A; min(A, A); min(Two, (A | b.0) \\ b); strongeq(A, a.'b.A);"
                     "strongeq(Two, a.a.0); agent Grow = a.(Grow | b.0); min(Never, Grow);"),
            "yy");
  EXPECT_EQ(status("explore m.cwb:A --hide b"), 0);
  EXPECT_THAT(last.out, HasSubstr("2 states"));
  EXPECT_EQ(status("explore m.cwb:Never --max-states 100"), 3);
  EXPECT_THAT(verdicts("min(A, a.A); eq(A, 0);"), HasSubstr("`A` is minimised from itself"));
}

TEST_F(Scripts, AGapIsAnErrorOnlyForATargetThatReachesIt) {
  EXPECT_EQ(verdicts("agent A = a.0;\nagent B = Later(p) \\ Set + A[Map];\neq(A, A);"), "y");
  EXPECT_THAT(last.err, HasSubstr("m.cwb:2:11: warning: unknown agent `Later`"));
  EXPECT_EQ(status("explore m.cwb:B"), 2);
  EXPECT_THAT(last.err,
              ::testing::AllOf(HasSubstr("error: unknown set `Set`"),
                               HasSubstr("error: unknown relabelling `Map`"), Not(HasSubstr("warning"))));
  EXPECT_THAT(verdicts("agent Cell = 0;\neq(Cell, Cel);"),
              HasSubstr("m.cwb:2:10: error: unknown agent `Cel`"));
  EXPECT_THAT(verdicts("A = 0;\nmustpre(A, a.\n  b.B);"), HasSubstr("m.cwb:3:5: error: unknown agent `B`"));
}

TEST_F(Scripts, OtherCommandsAreSkippedWithAWarningAndMistakesAreNot) {
  EXPECT_EQ(verdicts("agent A = a.0;\necho \"x; y\";\npi A;\ninit A;\nstronge(A, A);\neq(A, A);"), "y");
  EXPECT_THAT(last.err, HasSubstr("m.cwb:2:1: warning: the command `echo` is skipped"));
  EXPECT_THAT(last.err, HasSubstr("did you mean `strongeq`?"));
  for (const std::string first : {"size", "sort"}) {
    EXPECT_THAT(verdicts("agent A = 0;\n" + first + " A\nagent B = 0;"), HasSubstr("has no `;`"));
    EXPECT_THAT(verdicts("agent A = 0;\n" + first + " A\neq(A, a.0);"), HasSubstr("has no `;`"));
  }
  EXPECT_THAT(verdicts("prop P = <a>P; A = 0; cp(A, P);"), HasSubstr("`P` is defined by itself"));
  EXPECT_THAT(
      verdicts("prop D(P) = P & P; A = 0; cp(A, " + repeated("D(", 40) + "T" + repeated(")", 41) + ";"),
      HasSubstr("too large"));
}

TEST_F(Scripts, AnyActionAgentOrSetIsAnArgument) {
  EXPECT_EQ(
      verdicts("agent Coin(true, not) = 'true.Coin(not, true); agent Echo(x) = x.'x.0; agent Then(X) = go.X;"
               "agent Off(S) = (a.0 + b.0) \\ S; set L = {a}; agent Via(y, Y) = Then(y.Y + Echo('y));"
               "strongeq(Coin(false, not), 'false.'not.Coin(false, not)); strongeq(Echo(tau), tau.tau.0);"
               "strongeq(Via('p, 0), go.('p.0 + p.'p.0)); strongeq(Then(Off(L) + Off({b, 'a})), go.b.0);"
               "strongeq(Then(0 + Then(0)), go.go.0); strongeq(Then((a.0 | 'a.0) \\ a), go.tau.0);"),
      "yyyyyy");
  EXPECT_EQ(verdicts("agent A = a.0; agent Drop(X) = 0; agent Then(X) = go.X; agent Or(X) = Then(X + X);"
                     "strongeq(Drop(A + A), 0); strongeq(Or(0), go.0);"),
            "yy");
  EXPECT_THAT(verdicts("agent C(x, X) = x.C(x, x.X); eq(C('a, 0), 0);"), HasSubstr("have no end"));
  EXPECT_THAT(verdicts("eq(('a(1).0)['b/a], 0);"), HasSubstr("an action with values cannot be turned round"));
  EXPECT_EQ(verdicts("agent D(x) = (x.0 | 'a.0) \\ a; eq(D(a), a.0); agent E = D(a);"), "y");
  EXPECT_THAT(last.err, HasSubstr("the Edinburgh workbench takes them for one"));
}

std::string random_term(Random& random, unsigned depth) {
  const auto action = [&] { return random.pick({"a", "'a", "b", "'b", "c", "'c"}); };
  const auto part = [&] { return random_term(random, depth - 1); };
  if (depth == 0) return random.one_in(2) ? "0" : fmt::format("Loop({})", action());
  switch (random.below(7)) {
    case 0: return fmt::format("({} + {})", part(), part());
    case 1: return fmt::format("({} | {})", part(), part());
    case 2: return fmt::format("({}) \\ c", part());
    case 3: return fmt::format("({})[{}/{}]", part(), action(), action());
    case 4: return fmt::format("Then({})", part());
    default: return fmt::format("{}.{}", action(), part());
  }
}

TEST(Relabelling, ToAnOutputMapsTheLabelsOfTheTransitionSystem) {
  const std::string model = "agent Loop(x) = x.'b.Loop(x); agent Then(X) = a.X;";
  const std::map<std::string, std::string> image{{"a", "'b"}, {"'a", "b"}};
  for (unsigned seed = 0; seed < seeds(200) && !HasFailure(); ++seed) {
    Random random(seed);
    const std::string term = random_term(random, 4);
    const Lts plain = lts_of(agent(model, term));
    std::vector<Edge> edges;
    for (StateId state = 0; state < plain.state_count(); ++state) {
      for (const Transition step : plain.successors(state)) {
        const std::string& label = plain.labels()[step.label];
        edges.push_back({state, image.contains(label) ? image.at(label) : label, step.target});
      }
    }
    EXPECT_EQ(equivalent(agent(model, "(" + term + ")['b/a]"), make_lts(plain.state_count(), edges),
                         Relation::strong)
                  .verdict,
              Verdict::yes)
        << term;
  }
}

TEST_F(Scripts, FormulasHaveTheirOwnSyntax) {
  EXPECT_EQ(
      verdicts(
          "agent A = a.tau.'b.A; set K = {a, 'b}; prop Can(l, P) = <l>P;"
          "cp(A, T | F & F); cp(A, F => F => F); cp(A, ~<a>T | <a,c><<eps>><'b>T); cp(A, [[K]]<<-eps>>T);"
          "cp(A, [-K]F); cp(A, Can(a, Can(tau, T))); cp(A, Can(-a, T)); cp(A, Can({-a,b}, T));"
          "cp(A, Can(-{b}, T)); cp(A, <>T); cp(true.0, <true>[true]F); cp(A, ff and ff or tt);"),
      "yyyyyynnynyy");
  EXPECT_THAT(last.err, Not(HasSubstr("Edinburgh")));
}

TEST_F(Scripts, WhereTheWorkbenchSurprisesItIsFollowedWithAWarning) {
  for (const auto& [script, verdict, warning] :
       std::vector<std::tuple<std::string, std::string, std::string>>{
           {"cp(0, F & F | T);", "n", "is read as `P & (Q | R)`"},
           {"prop Q(a) = <a,c>T; cp(b.0, Q(b));", "n", "only for a whole modality"},
           {"prop Q(a) = <-a>T; cp(b.0, Q(b));", "y", "only for a whole modality"},
           {"agent A = a.A; prop Now(P) = min(X. <->P); cp(A, max(X. Now(X)));", "n", "is captured"},
           {"prop X = F; prop Inv(P) = max(X. P & [-]X); cp(0, Inv(X));", "y", "is captured"},
           {"prop Q(X) = max(X. X); cp(0, Q(F));", "n", "is the parameter"},
           {"cp(0, <<-tau>>T);", "y", "write `-eps`"},
           {"cp(tau.0, <-eps>T);", "y", "write `tau`"},
           {"prop Q(m) = <<m>>T; cp(0, Q(tau));", "n", "at least one silent step"},
           {"strongeq(@, 0);", "n", "it has no transition"}}) {
    EXPECT_EQ(verdicts(script), verdict) << script;
    EXPECT_THAT(last.err, HasSubstr(warning)) << script;
  }
}

TEST_F(Scripts, CheckKnowsTheFilesPropsSetsAndSilentStep) {
  write("m.cwb",
        "agent A = tau.go.A + true.A; set K = {go}; prop Inv(P) = max(X. P & [-]X); prop Live = Inv(<->T);");
  write("nc.ccs", "proc A = t.go.nil");
  write("p.ccs", "i.go?.0");
  write("eps.ccs", "A = eps.0;");
  write("f.txt", "Live and <<eps>><go>tt");
  write("props.cwb", "prop One = <tau><K>T;\nprop Two = <K>T;");
  for (const auto& [line, expected] :
       std::vector<std::pair<std::string, int>>{{"m.cwb Live", 0},
                                                {"m.cwb 'Inv(<go>T)'", 1},
                                                {"m.cwb '<tau><K>tt'", 0},
                                                {"m.cwb '<true>tt'", 0},
                                                {"m.cwb @f.txt", 0},
                                                {"m.cwb @props.cwb:One", 0},
                                                {"m.cwb @props.cwb:Two", 1},
                                                {"m.cwb @props.cwb", 2},
                                                {"m.cwb '<<-tau>>tt and [[-tau]]Live'", 0},
                                                {"nc.ccs '<t><go>tt'", 0},
                                                {"nc.ccs '<\"t\">tt'", 1},
                                                {"nc.ccs 'EF <go>tt'", 0},
                                                {"p.ccs '[i]ff'", 1},
                                                {"eps.ccs '<eps>[eps]ff'", 0},
                                                {"eps.ccs 'X max= <->X;'", 1},
                                                {"eps.ccs '<a,->tt'", 0}})
    EXPECT_EQ(status("check " + line), expected) << line << last.err;
  EXPECT_EQ(status("check m.cwb Liev"), 2);
  EXPECT_THAT(last.err, HasSubstr("did you mean `Live`?"));
}

TEST_F(Scripts, CtlRangesOverMaximalRuns) {
  write("m.ccs", "proc Stop = a.nil + b.goal.nil\nproc Sure = a.goal.nil\nproc Loop = a.Loop + t.goal.nil");
  write("p.mu",
        "prop af = AF done * used before it is defined\nprop ef = EF done\nprop ag = AG not done\nprop eg = "
        "EG not done\n"
        "prop au = A(<a>tt U done)\nprop aw = A(<a>tt W done)\nprop eu = E(<b>tt U done)\nprop ew = E(not "
        "done W ff)\n"
        "prop done = <goal>tt\nprop mu' = min x = done \\/ <t>x /\\ tt");
  for (const auto& [name, expected] : std::map<std::string, std::string>{{"af", "nyn"},
                                                                         {"ef", "yyy"},
                                                                         {"ag", "nnn"},
                                                                         {"eg", "yny"},
                                                                         {"au", "nyn"},
                                                                         {"aw", "nyy"},
                                                                         {"eu", "ynn"},
                                                                         {"ew", "yny"},
                                                                         {"mu'", "nny"}}) {
    std::string found;
    for (const std::string target : {"Stop", "Sure", "Loop"})
      found += "yn??"[status(fmt::format("check m.ccs:{} \"@p.mu:{}\"", target, name))];
    EXPECT_EQ(found, expected) << name << last.err;
  }
  write("bad.mu", "prop p = AG (tt\nprop q = tt");
  EXPECT_EQ(status("check m.ccs:Sure @bad.mu:p"), 2);
  EXPECT_THAT(last.err, StartsWith("bad.mu:2:1: error: expected `)`"));
}

}  // namespace
}  // namespace ccs::test
