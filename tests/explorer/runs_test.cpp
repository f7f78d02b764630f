// Runs that are told in a model's own words, against the expansion theorem.
#include <fmt/format.h>

#include <map>

#include "ccs/check.hpp"
#include "ccs/walk.hpp"
#include "tests/reference/graph.hpp"
#include "tests/reference/reference.hpp"
#include "tests/support/helpers.hpp"
#include "tests/support/random.hpp"

namespace ccs::test {
namespace {

using reference::States;
using Told = ccs::Run;

Options explained(std::size_t most_states = 2000) {
  return {.limits = {.max_states = most_states}, .threads = 1, .explain = Explain::run_and_states};
}

Texts labels_of(const Told& run) {
  Texts labels;
  for (const Told::Step& step : run.steps) labels.push_back(step.label);
  return labels;
}

States after(const reference::Graph& graph, States states, std::span<const std::string> labels) {
  for (const std::string& label : labels) states = graph.after(states, label);
  return states;
}

std::vector<CheckResult> some_checks(const Agent& system) {
  return {check_deadlock_free(system, explained()),
          check_divergence_free(system, explained()),
          check_formula(system, "[[-tau]][[-tau]]ff", explained()),
          check_formula(system, "[-][-][-]ff", explained()),
          check_formula(system, "mu X. <'b>tt or [-]X", explained()),
          check_formula(system, "mu X. [[-tau]]X", explained())};
}

TEST(Runs, EveryToldRunIsARunOfTheModel) {
  unsigned told = 0;
  for (unsigned seed = 0; seed < seeds(360) && !HasFailure(); ++seed) {
    Random random(seed);
    const Shape shape = seed % 2 == 0 ? Shape::network : Shape::mobile;
    const std::string model = seed % 3 == 2 ? random_data_model(random, shape) : random_model(random, shape);
    if (explore(agent(model), {}, explained(40)).limit != Limit::none) continue;
    const Lts expected = reference::transition_system(agent(model), 60);
    if (!expected.is_complete()) continue;
    reference::Graph graph;
    graph.add(expected);
    const std::vector<CheckResult> results = some_checks(agent(model));
    for (const CheckResult& result : results) {
      if (result.verdict != Verdict::no) continue;
      ASSERT_TRUE(result.run) << model;
      const Told& run = result.run.value();
      Texts labels = labels_of(run);
      const States ends = after(graph, {0}, labels);
      EXPECT_FALSE(ends.empty()) << model << fmt::to_string(fmt::join(labels, " "));
      const auto is_stuck = [&](std::size_t state) { return graph.steps[state].empty(); };
      EXPECT_TRUE(&result != results.data() || std::ranges::any_of(ends, is_stuck)) << model;
      EXPECT_EQ(run.cycle_start.has_value(), !result.cycle.empty()) << model;
      // In a finite system, a cycle that can be taken more often than there are states can be taken for ever.
      States round = ends;
      for (StateId lap = 0; run.cycle_start && lap <= expected.state_count(); ++lap)
        round = after(graph, round, std::span(labels).subspan(run.cycle_start.value()));
      EXPECT_FALSE(round.empty()) << model;
      ++told;
    }
  }
  EXPECT_GT(told, seeds(300));
}

/// What each component does, as it would do it alone.
std::map<std::string, Texts> projections_of(const Told& run) {
  std::map<std::string, Texts> own;
  for (const Told::Step& step : run.steps) {
    own[step.actor.value().component].push_back((step.receiver ? "'" : "") + to_string(step.action));
    if (step.receiver) own[step.receiver.value().component].push_back(to_string(step.action));
  }
  return own;
}

std::set<std::string> ports_on_offer(const reference::Graph& graph, std::size_t state) {
  std::set<std::string> ports;
  for (const auto& [label, target] : graph.steps[state]) ports.insert(label.substr(0, label.find('(')));
  return ports;
}

TEST(Runs, EachComponentCanDoWhatItIsSaidTo) {
  const std::map<std::string, std::string> components{{"P", "P"}, {"Q", "Q"}, {"V", "V(1)"}, {"W", "W(b)"}};
  unsigned handshakes = 0;
  for (unsigned seed = 0; seed < seeds(200) && !HasFailure(); ++seed) {
    Random random(seed);
    const std::string model = random_model(random, Shape::network);
    // A fork that is never taken makes it a matter for the other engine.
    const Agent system = agent(model, fmt::format("(V(1) | Q | W(b) | P{}) \\ {{a, b, m, job}}",
                                                  seed % 2 == 0 ? "" : " | job.(P | P)"));
    for (const CheckResult& result : some_checks(system)) {
      if (!result.run) continue;
      const Told& run = result.run.value();
      std::map<std::string, Texts> own = projections_of(run);
      for (const auto& [name, call] : components) {
        reference::Graph graph;
        graph.add(reference::transition_system(agent(model, call), 500));
        const std::string& lane = name;
        const auto left = std::ranges::find(run.agents, lane, &Told::Agent::component);
        std::set<std::string> offered;
        for (const Told::Offer& offer : left == run.agents.end() ? std::vector<Told::Offer>() : left->offers)
          offered.insert(to_string(Action{offer.action.direction, offer.action.port}));
        EXPECT_TRUE(
            std::ranges::any_of(after(graph, {0}, own[name]),
                                [&](std::size_t state) { return ports_on_offer(graph, state) == offered; }))
            << model << name << fmt::to_string(fmt::join(describe_steps(run), "\n"));
      }
      handshakes +=
          std::ranges::count_if(run.steps, [](const Told::Step& step) { return step.receiver.has_value(); });
    }
  }
  EXPECT_GT(handshakes, seeds(500));
}

TEST(Runs, ADeadlockTooDeepForATraceStillHasARun) {
  constexpr int seats = 30;
  std::string parts;
  std::string ports;
  for (int seat = 0; seat < seats; ++seat) {
    parts += fmt::format(" | Fork(f{0}) | Sage(f{0}, f{1})", seat, (seat + 1) % seats);
    ports += fmt::format(", f{}", seat);
  }
  const CheckResult result =
      check_deadlock_free(agent(fmt::format("Fork(f) = f.f(x).Fork(f); Sage(l, r) = "
                                            "think.'l.'r.eat.'r(0).'l(0).Sage(l, r); Main = ({}) \\ {{{}}};",
                                            parts.substr(3), ports.substr(2))),
                          explained(400'000));
  EXPECT_EQ(result.verdict, Verdict::no);
  EXPECT_FALSE(result.trace);
  EXPECT_EQ(result.run.value().agents.size(), 2U * seats);
}

TEST(Runs, EqualTermsKeepTheirOwnNamesAndLines) {
  for (const std::string start : {"", "go."}) {
    const Told run = check_deadlock_free(agent("A = 'x.'p.0;\nB = x.\n  'q.0;\nC = y.\n'r.0;\n"
                                               "Main = " +
                                               start + "(C | B | A | 'y.0) \\ {x, y, p, q, r};"),
                                         explained())
                         .run.value();
    EXPECT_EQ(run.state, "'r.0 | 'q.0 | 'p.0");
    Texts lines;
    for (const Told::Agent& waiting : run.agents) lines.push_back(describe(waiting, run.file));
    EXPECT_THAT(lines, ElementsAre("C, now 'r.0, waits for 'r (line 5)", "B, now 'q.0, waits for 'q (line 3)",
                                   "A, now 'p.0, waits for 'p (line 1)"));
  }
}

TEST(Runs, AnAgentThatSplitsGoesOnInItsOwnLane) {
  const Told run =
      check_formula(agent("Server = req(n : 1..2).(Worker(n) | Server);\nWorker(n) = 'done(n).0;", "Server"),
                    "[req(1)][req(2)]['done(1)]['done(2)]ff", explained())
          .run.value();
  EXPECT_THAT(run.components, ElementsAre("Server", "Worker(1)", "Worker(2)"));
  EXPECT_EQ(run.steps.at(1).actor.value().component, "Server");
  EXPECT_EQ(run.steps.at(2).actor.value().component, "Worker(1)");
}

TEST(Runs, StatesKeepTheirNamesAndOrder) {
  const std::string model =
      "Cell(i, o) = i.'o.Cell(i, o); Main = go.(Cell(mid, out) | z.0 | Cell(in, mid) | dead.0) \\ {mid, "
      "dead};";
  for (const bool reduce : {false, true}) {
    Walk walk(agent(model), {.reduce = reduce});
    ASSERT_TRUE(walk.follow({"go"}));
    EXPECT_EQ(walk.state(), "Cell(mid, out) | z.0 | Cell(in, mid) | dead.0");
    const Texts names =
        explore(agent(model), {.reduce = reduce, .keep_lts = true, .name_states = true}).state_names;
    EXPECT_EQ(names.at(1), walk.state());
    EXPECT_THAT(names, ::testing::Each(::testing::Not(HasSubstr("_"))));
    Chart chart(agent(model), {.reduce = reduce});
    EXPECT_EQ(chart.name(chart.moves(0).at(0).target), walk.state());
  }
  Walk within_a_sum(agent("Main = (a.x.0 | b.y.0 | c.0) + d.0;"));
  ASSERT_TRUE(within_a_sum.follow({"b"}));
  EXPECT_EQ(within_a_sum.state(), "a.x.0 | y.0 | c.0");
  EXPECT_EQ(explore(agent("Cell(i, o) = i.'o.Cell(i, o); Main = (Cell(m, out) | Cell(in, m)) \\ {m};"),
                    {.keep_lts = true, .name_states = true})
                .state_names.at(0),
            "Cell(m, out) | Cell(in, m)");
}

TEST(Runs, AnErrorComesWithItsValueAndTheWayToIt) {
  for (const std::string start : {"", "start."}) {
    for (const std::string use : {"'out(6 / n).Use", "a.Use + if 6 / n > 0 then b.Use else 0"}) {
      const Agent system = agent(
          fmt::format("Count(n) = 'c(n).Count(n - 1);\nUse = c(n).({});\nMain = {}(Count(1) | Use) \\ {{c}};",
                      use, start));
      const auto is_told =
          ::testing::AllOf(HasSubstr("division by zero"), HasSubstr("here `n` is 0"), HasSubstr("trace: "),
                           HasSubstr("c(1): Count (line 1) -> Use (line 2)"), HasSubstr("c(0): Count"));
      EXPECT_THAT(error_of([&] { explore(system); }), is_told);
      EXPECT_THAT(error_of([&] { check_deadlock_free(system); }), is_told);
      EXPECT_THAT(error_of([&] { equivalent(system, system); }), is_told);
    }
  }
  EXPECT_THAT(error_of([] { explore(agent("Main = a.P(3); P(x) = if x then b.0 else 0;")); }),
              HasSubstr("here `x` is 3\n  trace: a"));
  const Walk walk(agent("P(x) = x.0 + 'out(x + 1).0; Main = (a.P(wire) | 'wire.0) \\ {wire};"));
  EXPECT_THAT(error_of([&] { return walk.choices(); }), HasSubstr("here `x` is wire"));
  EXPECT_THAT(error_of([] { explore(agent("Main = a.b(x).0;")); }), HasSubstr("trace: a"));
}

TEST(Runs, AFalseFormulaSaysWhichPartFailsAndWhere) {
  const Agent system = agent("P = req.W + stop.0; W = retry.wait.W + grant.P;", "P");
  for (const auto& [formula, reason] : std::vector<std::pair<std::string, std::string>>{
           {"[req]<stop>tt",
            "`<stop>tt` fails after req: stop cannot happen there; only grant or retry can happen"},
           {"<stop>tt and [req][grant]ff", "`[grant]ff` fails after req: grant can happen there"},
           {"nu X. <->tt and [-]X", "`<->tt` fails after stop: there is no transition"},
           {"not <<req>>tt", "`not <<req>>tt` fails at the start: req can happen there"},
           {"[req](<req>tt or <stop>tt)",
            "`<req>tt or <stop>tt` fails after req: none of its alternatives holds there"},
           {"<->[-]<stop>tt and <-><req>tt",
            "`<-><req>tt` fails at the start: no way of doing any action from there leads to a state where "
            "`<req>tt` holds"},
           {"[req] mu Y. <stop>tt or [-]Y",
            "`mu Y. <stop>tt or [-]Y` fails after req: the run can go round the cycle for ever, and "
            "`<stop>tt` never holds"},
           {"mu Y. <grant>tt or (<->tt and [-]Y)",
            "`mu Y. <grant>tt or <->tt and [-]Y` fails at the start: before `<grant>tt` holds, `<->tt` fails "
            "after stop, as there is no transition"},
           {"[req] mu Y. <stop>tt or <retry,wait>Y",
            "`mu Y. <stop>tt or <retry,wait>Y` fails after req: the run can go round the cycle for ever, and "
            "`<stop>tt` never holds"},
           {"mu Y. <tau>tt or <->Y",
            "`mu Y. <tau>tt or <->Y` fails at the start: no run from there that it allows reaches a state "
            "where `<tau>tt` holds"},
           {"mu Y. Y", "`mu Y. Y` fails at the start: it comes back to itself without a step"},
           {"ff", "`ff` fails at the start: it holds of no state"}}) {
    EXPECT_EQ(check_formula(system, formula).reason, reason);
  }
  const CheckResult lasso = check_formula(system, "nu X. [-]X and [req] mu Y. [-grant]Y");
  EXPECT_EQ(lasso.trace, Texts{"req"});
  EXPECT_THAT(lasso.cycle, ElementsAre("retry", "wait"));
}

/// The run alone, as a system.
Lts lasso_of(const CheckResult& result) {
  std::vector<Edge> edges;
  for (const Texts& part : {result.trace.value(), result.cycle}) {
    for (const std::string& label : part)
      edges.push_back({static_cast<StateId>(edges.size()), label, static_cast<StateId>(edges.size() + 1)});
  }
  edges.back().target = static_cast<StateId>(result.trace.value().size());
  return make_lts(static_cast<StateId>(edges.size()), edges);
}

TEST(Runs, ALassoRefutesAFormulaAboutAllRuns) {
  unsigned lassos = 0;
  for (unsigned seed = 0; seed < seeds(1500) && !HasFailure(); ++seed) {
    Random random(seed);
    const Lts lts = random_lts(random, 7);
    const std::string formula = random.pick({"mu X. [-a]X", "nu X. [-]X and [a] mu Y. [-b]Y",
                                             "nu X. mu Y. [a]X and [-a]Y", "mu X. nu Y. [b]X and [-b]Y",
                                             "not nu X. mu Y. <a>X or <-a>Y", "nu X. [-]X and mu Y. [tau]Y"});
    const CheckResult result = check_formula(lts, formula);
    if (result.verdict == Verdict::yes) continue;
    ASSERT_FALSE(result.cycle.empty()) << formula << text_of(lts);
    EXPECT_FALSE(reference::satisfies(lasso_of(result), formula)) << formula << text_of(lts);
    EXPECT_TRUE(reference::refines(lasso_of(result), lts, Relation::trace)) << formula << text_of(lts);
    ++lassos;
  }
  EXPECT_GT(lassos, seeds(300));
}

TEST(Runs, EveryFalseFormulaHasASentence) {
  for (unsigned seed = 0; seed < seeds(3000) && !HasFailure(); ++seed) {
    Random random(seed);
    const Lts lts = random_lts(random, 5);
    const std::string formula = random_formula(random, 6);
    const CheckResult result = check_formula(lts, formula);
    EXPECT_EQ(result.reason.find("` fails ") != std::string::npos, result.verdict == Verdict::no) << formula;
  }
}

}  // namespace
}  // namespace ccs::test
