// The workbench's jobs, in this process. The server and the page are tested in cli/workbench/page/tests.
#include <boost/json.hpp>
#include <set>

#include "ccs/walk.hpp"
#include "cli/workbench/worker.hpp"
#include "tests/support/helpers.hpp"
#include "translate/prover/jobs/cells.hpp"

namespace ccs::test {
namespace {

namespace json = boost::json;
using ::testing::Contains;
using ::testing::IsSupersetOf;
using ::testing::UnorderedElementsAre;

std::string text_of(const json::value& value) { return std::string(value.as_string()); }

class Workbench : public ::testing::Test {
 protected:
  void bring(const std::string& name, const std::string& text) {
    file_ = name;
    text_ = text;
  }

  [[nodiscard]] json::object target(const std::string& name = "") const {
    return {{"file", file_}, {"name", name}};
  }

  json::object reply(const char* job, json::object fields) {
    fields["job"] = job;
    fields["files"].emplace_array().push_back(json::object{{"name", file_}, {"text", text_}});
    if (!fields.contains("target")) fields["target"] = target();
    return cli::workbench::answer_request(json::serialize(fields), {}, status);
  }

  json::object ask(const char* job, const json::object& fields = {}) {
    const json::object whole = reply(job, fields);
    EXPECT_TRUE(whole.at("answer").is_object()) << whole.at("messages");
    return whole.at("answer").as_object();
  }

  std::string refusal(const char* job, const json::object& fields = {}) {
    const json::object whole = reply(job, fields);
    EXPECT_TRUE(whole.at("answer").is_null());
    return text_of(whole.at("messages"));
  }

  /// "expression => agent", with no blanks in the agent.
  Texts links(const char* scheme = "ports") {
    const json::object answer = ask("translate", {{"options", {{"scheme", scheme}}}});
    Texts found;
    for (const json::value& link : answer.at("links").as_array()) {
      const auto span = json::value_to<std::vector<std::size_t>>(link);
      std::string agent = text_of(answer.at("model")).substr(span[2], span[3] - span[2]);
      std::erase_if(agent, [](char letter) { return letter == ' ' || letter == '\n'; });
      found.push_back(text_.substr(span[0], span[1] - span[0]) + " => " + agent);
    }
    return found;
  }

  std::set<std::string> cells(const json::object& fields) {
    std::set<std::string> seen;
    const json::object graph = ask("graph", fields);
    for (const json::value& state : graph.at("states").as_array()) {
      for (const json::value& cell : state.at("cells").as_array())
        seen.insert(text_of(cell.at("name")) + " " + text_of(cell.at("status")) + " " +
                    text_of(cell.at("value")));
    }
    return seen;
  }

  cli::workbench::JobStatus status;

 private:
  Sandbox sandbox_;
  std::string file_;
  std::string text_;
};

Texts marked_labels(const json::object& graph) {
  Texts labels;
  for (const json::value& transition : graph.at("transitions").as_array()) {
    if (transition.at("marked").as_bool()) labels.push_back(text_of(transition.at("label")));
  }
  return labels;
}

TEST_F(Workbench, ReadsOnlyTheFilesThatARequestBrings) {
  write("secret.ccs", "P = a.0;");
  bring("m.ccs", "P = 0;");
  EXPECT_THAT(refusal("inspect", {{"target", {{"file", "secret.ccs"}, {"name", ""}}}}),
              HasSubstr("does not bring"));
  for (const char* const name : {"../m.ccs", "folder/m.ccs", ".request", "m.ccs:P", ""}) {
    bring(name, "P = 0;");
    EXPECT_THAT(refusal("inspect"), HasSubstr("cannot name a file"));
  }
}

TEST_F(Workbench, RefusesBadRequestsInWords) {
  EXPECT_THAT(text_of(cli::workbench::answer_request("{", {}, status).at("messages")), HasSubstr("not JSON"));
  bring("m.ccs", "P = a.0;");
  EXPECT_THAT(refusal("dance"), HasSubstr("no job `dance`"));
  EXPECT_THAT(refusal("graph", {{"grow", -1}}), HasSubstr("`grow` must be a whole number"));
  EXPECT_THAT(refusal("graph", {{"opened", json::array{0, 9}}}), HasSubstr("no such state"));
  bring("m.ccs", "P = a.;");
  EXPECT_THAT(refusal("inspect"), StartsWith("m.ccs:1:7: error:"));
}

TEST_F(Workbench, LinksEachExpressionToItsAgent) {
  bring("p.app", "f(n) = if n < 1 then \"a)\" else (2 ? 3) * n,\ng = λx. f(x),\ng(bottom)");
  EXPECT_THAT(links(), IsSupersetOf({"\"a)\" => 'rho(\"a)\").0", "f(x) => F(omega_x,rho)", "bottom => Bottom",
                                     "g = λx. f(x) => G(omega_x,rho)=tau.F(omega_x,rho)"}));
  for (const char* const scheme : {"ports", "paper"}) {
    bring("p.app", "f(n) = if n < 1 then 0 else (2 ? 3) * n,\nf(first(app(1, app(4, nil))))");
    for (const char* const start :
         {"n < 1 => (", "2 ? 3 => tau@", "(2 ? 3) * n => (", "3 => 'rho", "n => 'omega_n",
          "f(n) = if n < 1 then 0 else (2 ? 3) * n => F", "app(4, nil) => "})
      EXPECT_THAT(links(scheme), Contains(StartsWith(start))) << scheme;
  }
}

TEST_F(Workbench, ShowsCellsWaitRunAndHold) {
  bring("p.app", "Double = λx. x + x, Double(4 ? 5)");
  for (const char* const scheme : {"ports", "paper"}) {
    EXPECT_THAT(cells({{"grow", 300}, {"options", {{"scheme", scheme}}}}),
                UnorderedElementsAre("x waiting ", "x running ", "x holding 4", "x holding 5"));
  }
  bring("p.app", "let s = 1 : s in first(rest(s))");
  EXPECT_THAT(cells({{"grow", 300}}), Contains("s holding (head : s)"));
}

TEST(NamedCells, ChangeNoBehaviour) {
  for (const char* const text : {"Double = λx. x + x, Double(0 ? 1)", "let s = (0 ? 1) : s in first(rest(s))",
                                 "data T = CELL(a); NEW(omega) = omega, NEW(CELL(\"CELL(omega_x, \"))"}) {
    const Program program = Program::parse(text);
    const Model named = prover::translate_with_named_cells(program, Scheme::ports);
    EXPECT_THAT(named.text(), HasSubstr("#"));
    EXPECT_EQ(equivalent(named.agent(), program.translate().agent(), Relation::strong).verdict, Verdict::yes)
        << text;
  }
}

TEST(Chart, GrowsAnInfiniteSystemAndCompletesAFiniteOne) {
  Chart endless(agent("Count(n) = up.Count(n + 1);", "Count(0)"));
  EXPECT_FALSE(endless.first_states(3).is_complete());
  EXPECT_EQ(endless.name(3), "Count(3)");
  const Agent finite = agent("P = (a.'b.0 | b.c.0 + tau.P) \\ {b};", "a.0 | 'a.b.0");
  const Lts whole = Chart(finite, {.reduce = false}).first_states(100);
  EXPECT_TRUE(whole.is_complete());
  EXPECT_EQ(equivalent(whole, finite, Relation::strong).verdict, Verdict::yes);
}

TEST_F(Workbench, KeepsTheNumbersOfStatesAsAGraphGrows) {
  bring("m.ccs", "T(n) = a.T(2 * n) + b.T(2 * n + 1); Main = T(1);");
  const json::array before = ask("graph", {{"opened", json::array{0, 2}}}).at("states").as_array();
  const json::array after = ask("graph", {{"opened", json::array{0, 2, 1}}}).at("states").as_array();
  ASSERT_EQ(after.size(), before.size() + 2);
  for (std::size_t index = 0; index < before.size(); ++index)
    EXPECT_EQ(before[index].at("name"), after[index].at("name"));
}

TEST_F(Workbench, LeavesClosedAStateThatDoesNotFit) {
  bring("m.ccs", "P = a(x : 0..999).'b(x).0;");
  const json::object graph = ask("graph", {{"grow", 5}});
  EXPECT_EQ(graph.at("states").at(0).at("open"), false);
  EXPECT_THAT(text_of(graph.at("notes").at(0)), HasSubstr("stays closed"));
}

TEST_F(Workbench, MarksARunAndTheAttemptsToFollowIt) {
  bring("m.ccs", "P = a.tau.b.0 + a.c.0 + d.0;");
  EXPECT_THAT(marked_labels(ask("graph", {{"formula", "<<a>><<b>>tt"}})), ElementsAre("a", "tau", "b"));
  const json::object attempts = ask("graph", {{"trace", json::array{"a", "e"}}, {"weak", true}});
  EXPECT_THAT(marked_labels(attempts), ElementsAre("a", "a", "tau"));
  EXPECT_EQ(attempts.at("followed"), 1U);
}

TEST_F(Workbench, RanksTheGameAsTheEnginesDecide) {
  const std::string model = "Spin = tau.Spin;";
  bring("m.ccs", model);
  const Texts agents{"0",           "Spin",          "a.0",           "tau.a.0",
                     "a.0 + tau.0", "a.(b.0 + c.0)", "a.b.0 + a.c.0", "a.tau.(b.0 + c.0)"};
  for (const Relation relation : {Relation::strong, Relation::weak}) {
    for (const std::string& left : agents) {
      for (const std::string& right : agents) {
        const json::object game = ask("game", {{"left", target(left)},
                                               {"right", target(right)},
                                               {"relation", to_string(relation)},
                                               {"position", json::array{0, 0}}});
        EXPECT_EQ(game.at("rounds").is_null(), verdict(model, left, right, relation) == Verdict::yes)
            << left << right;
        json::value quickest;
        for (const json::value& move : game.at("moves").as_array()) {
          const json::value& more = move.at("rounds");
          if (!more.is_null() && (quickest.is_null() || more.as_uint64() < quickest.as_uint64()))
            quickest = more.as_uint64() + 1;
        }
        EXPECT_EQ(quickest, game.at("rounds")) << left << " against " << right;
      }
    }
  }
}

TEST_F(Workbench, WritesACounterexampleAsTwoTargetsThatDiffer) {
  bring("p.app", "law split(expr m : 0..1, y : 1..1) : let x = m in x + x + y ~ m + m + (λm. m)(y);");
  const json::value sides = ask("verify").at("checks").at("split").at("sides");
  EXPECT_THAT(text_of(sides.at(1)), HasSubstr("(0 ? 1) + (0 ? 1) + (λm. m)(y)"));
  const json::object comparison =
      ask("compare", {{"left", target(text_of(sides.at(0)))}, {"right", target(text_of(sides.at(1)))}});
  EXPECT_EQ(comparison.at("verdict"), "no");
}

TEST_F(Workbench, ChecksOnePropertyAndReadsNoFormulaFromAFile) {
  bring("m.ccs", "P = a.b.0 + c.P; Q = a.b.0;");
  write("secret.mu", "tt");
  EXPECT_EQ(
      ask("check", {{"target", target("P")}, {"property", "deadlock-free"}}).at("run").as_array().size(), 2);
  EXPECT_EQ(ask("check", {{"target", target("P")}, {"property", "divergence-free"}}).at("verdict"), "yes");
  json::object question{{"left", target("Q")}, {"right", target("P")}, {"relation", "trace"}};
  EXPECT_EQ(ask("relate", question).at("run_of"), "second");
  question["refines"] = true;
  EXPECT_EQ(ask("relate", question).at("verdict"), "yes");
  for (const char* const job : {"check", "formula", "formula_game"}) {
    EXPECT_THAT(refusal(job, {{"target", target("P")}, {"property", "formula"}, {"formula", "@secret.mu"}}),
                HasSubstr("reads no formula from a file"));
  }
}

TEST_F(Workbench, TellsWhatItHasFoundAndStopsWhenAsked) {
  bring("m.ccs", "P = a.P; Up(n) = a.Up(n + 1); eq(P, P); strongeq(P, 0);");
  ask("verify");
  EXPECT_EQ(status.found.at("checks").at("2").at("verdict"), "no");
  EXPECT_THAT(refusal("verify", {{"options", {{"timeout", 0}}}}), HasSubstr("positive number of seconds"));
  const json::object endless{{"left", target("P")}, {"right", target("Up(0)")}};
  json::object brief = endless;
  brief["options"] = {{"timeout", 0.05}};
  EXPECT_EQ(ask("relate", brief).at("limit"), "time");
  status.interrupt = true;
  EXPECT_THAT(text_of(reply("relate", endless).at("messages")), HasSubstr("stopped: interrupted"));
}

TEST_F(Workbench, ServeRefusesAFileThatItCannotRead) {
  const Output output = ccs_command("serve missing.ccs --no-open --port 0");
  EXPECT_EQ(output.status, 2);
  EXPECT_THAT(output.err, StartsWith("missing.ccs: error: cannot read"));
}

}  // namespace
}  // namespace ccs::test
