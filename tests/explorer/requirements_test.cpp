// Regular modalities, data and quantifiers in formulas, and assertions.
#include <fmt/format.h>

#include <set>

#include "ccs/check.hpp"
#include "explorer/logic/formula_reading.hpp"
#include "explorer/logic/labels.hpp"
#include "explorer/logic/model_checker.hpp"
#include "tests/support/helpers.hpp"
#include "tests/support/random.hpp"

namespace ccs::test {
namespace {

/// A formula's text together with its meaning, which comes from the definitions and from no parser: a regular
/// expression is a relation on states, and a formula a set of them.
class RequirementGenerator {
 public:
  using Holders = std::set<StateId>;
  using Steps = std::set<std::pair<StateId, StateId>>;
  /// Of the variables x0, x1 and so on.
  using Values = std::vector<unsigned>;

  template <typename Meaning>
  struct Phrase {
    std::string text;
    std::function<Meaning(const Values&)> meaning;
  };

  RequirementGenerator(Random& random, const Lts& lts) : random_(random), lts_(lts) {}

  Phrase<Holders> formula(int depth, std::size_t variables) {
    const unsigned kind = depth == 0 ? 0 : 1 + random_.below(9);
    if (kind == 0) {
      const bool truth = random_.one_in(2);
      return {truth ? "tt" : "ff",
              [=, this](const Values&) { return where([&](StateId) { return truth; }); }};
    }
    if (kind == 1) return quantified(depth, variables);
    const Phrase<Holders> part = formula(depth - 1, variables);
    if (kind == 2)
      return {"not " + part.text, [=, this](const Values& values) { return others(part.meaning(values)); }};
    if (kind == 3) {
      const Phrase<Holders> second = formula(depth - 1, variables);
      return {fmt::format("({} or {})", part.text, second.text), [=](const Values& values) {
                Holders either = part.meaning(values);
                either.merge(second.meaning(values));
                return either;
              }};
    }
    if (kind == 4) {
      return {"inevitably " + part.text,
              [=, this](const Values& values) { return inevitably(part.meaning(values)); }};
    }
    const bool is_box = random_.one_in(2);
    const bool weak = random_.one_in(3);
    const Phrase<Steps> runs = kind == 5
                                   ? Phrase<Steps>{"", [this](const Values&) { return closure(any_step()); }}
                                   : regular(3, weak, variables);
    const std::string opening(weak ? 2 : 1, is_box ? '[' : '<');
    const std::string closing(weak ? 2 : 1, is_box ? ']' : '>');
    return {(kind != 5 ? opening + runs.text + closing
             : is_box  ? "always "
                       : "possibly ") +
                part.text,
            [=, this](const Values& values) {
              const Holders good = part.meaning(values);
              Holders found;
              for (const auto& [from, to] : runs.meaning(values)) {
                if (good.contains(to) != is_box) found.insert(from);
              }
              return is_box ? others(found) : found;
            }};
  }

 private:
  Phrase<Holders> quantified(int depth, std::size_t variables) {
    const bool is_universal = random_.one_in(2);
    const unsigned count = random_.below(4);
    const unsigned barred = random_.below(4);
    const Phrase<Holders> body = formula(depth - 1, variables + 1);
    return {fmt::format("({0} x{1} : 0..{2} - 1 when x{1} != {3} . {4})", is_universal ? "forall" : "exists",
                        variables, count, barred, body.text),
            [=, this](const Values& outer) {
              Holders found;
              for (unsigned value = 0; value < count; ++value) {
                Values inner = outer;
                inner.push_back(value);
                if (value != barred)
                  found.merge(is_universal ? others(body.meaning(inner)) : body.meaning(inner));
              }
              return is_universal ? others(found) : found;
            }};
  }

  Phrase<Steps> regular(int depth, bool weak, std::size_t variables) {
    const unsigned kind = depth == 0 ? 0 : random_.below(7);
    if (kind < 2) return actions(weak, variables);
    if (kind == 2) return time(weak);
    const Phrase<Steps> first = regular(depth - 1, weak, variables);
    if (kind == 3) {
      const bool may_be_empty = !random_.one_in(3);
      return {fmt::format("({}){}", first.text, may_be_empty ? "*" : "+.0"), [=, this](const Values& values) {
                const Steps once = first.meaning(values);
                return may_be_empty ? closure(once) : composed(once, closure(once));
              }};
    }
    const Phrase<Steps> second = regular(depth - 1, weak, variables);
    return {fmt::format(fmt::runtime(kind == 4 ? "({} + {})" : "{}.{}"), first.text, second.text),
            [=](const Values& values) {
              Steps steps = first.meaning(values);
              if (kind != 4) return composed(steps, second.meaning(values));
              steps.merge(second.meaning(values));
              return steps;
            }};
  }

  Phrase<Steps> time(bool weak) {
    const unsigned least = random_.below(3);
    const unsigned most = least + random_.below(2) * random_.below(3);
    return {least == most ? std::to_string(least) : fmt::format("{},{}", least, most),
            [=, this](const Values&) {
              Steps all;
              Steps exact = identity();
              for (unsigned units = 0; units <= most; ++units, exact = composed(exact, by_label("1", weak))) {
                if (units >= least) all.insert(exact.begin(), exact.end());
              }
              return all;
            }};
  }

  Phrase<Steps> actions(bool weak, std::size_t variables) {
    const bool complement = random_.one_in(3);
    const bool has_variable = variables > 0 && !random_.one_in(3);
    const std::size_t variable = has_variable ? random_.below(variables) : 0;
    const std::string listed = has_variable ? fmt::format("'p[(x{} + 1) % 2](_)", variable)
                                            : random_.pick({"a", "tau", "a,tau", "'p[_](1)", "'p[2 - 1](0)"});
    return {(complement ? "-" : "") + listed, [=, this](const Values& values) {
              const std::string port = has_variable ? fmt::format("'p[{}]", (values[variable] + 1) % 2) : "";
              Steps steps;
              for (const std::string& label : lts_.labels()) {
                const bool is_listed = has_variable               ? label.starts_with(port)
                                       : listed == "'p[_](1)"     ? label.ends_with("(1)")
                                       : listed == "'p[2 - 1](0)" ? label == "'p[1](0)"
                                       : listed == "a,tau"        ? label == "a" || label == "tau"
                                                                  : label == listed;
                if (is_listed != complement) steps.merge(by_label(label, weak));
              }
              return steps;
            }};
  }

  [[nodiscard]] Steps by_label(const std::string& label, bool weak) const {
    Steps steps;
    for (const Edge& edge : edges_of(lts_)) {
      if (edge.label == label) steps.emplace(edge.source, edge.target);
    }
    if (!weak) return steps;
    const Steps silence = closure(by_label("tau", false));
    return label == "tau" ? silence : composed(silence, composed(steps, silence));
  }

  [[nodiscard]] Steps any_step() const {
    Steps steps;
    for (const std::string& label : lts_.labels()) steps.merge(by_label(label, false));
    return steps;
  }

  [[nodiscard]] Steps identity() const {
    Steps steps;
    for (StateId state = 0; state < lts_.state_count(); ++state) steps.emplace(state, state);
    return steps;
  }

  static Steps composed(const Steps& first, const Steps& second) {
    Steps steps;
    for (const auto& [from, middle] : first) {
      for (const auto& [start, to] : second) {
        if (start == middle) steps.emplace(from, to);
      }
    }
    return steps;
  }

  [[nodiscard]] Steps closure(const Steps& once) const {
    Steps steps = identity();
    for (StateId round = 0; round < lts_.state_count(); ++round) steps.merge(composed(steps, once));
    return steps;
  }

  /// No run that avoids the goal ends, or is so long that it passes a state twice.
  [[nodiscard]] Holders inevitably(const Holders& goal) const {
    const std::function<bool(StateId, StateId)> escapes = [&](StateId state, StateId length) {
      const std::span<const Transition> steps = lts_.successors(state);
      return !goal.contains(state) &&
             (steps.empty() || length == lts_.state_count() ||
              std::ranges::any_of(steps, [&](Transition step) { return escapes(step.target, length + 1); }));
    };
    return where([&](StateId state) { return !escapes(state, 0); });
  }

  [[nodiscard]] Holders others(const Holders& some) const {
    return where([&](StateId state) { return !some.contains(state); });
  }

  [[nodiscard]] Holders where(const std::function<bool(StateId)>& test) const {
    Holders states;
    for (StateId state = 0; state < lts_.state_count(); ++state) {
      if (test(state)) states.insert(state);
    }
    return states;
  }

  Random& random_;
  const Lts& lts_;
};

Lts with_data_and_time(Random& random) {
  const Lts plain = random_lts(random, 5);
  std::vector<Edge> edges = edges_of(plain);
  for (Edge& edge : edges) {
    if (edge.label == "b") edge.label = random.pick({"'p[0](0)", "'p[0](1)", "'p[1](0)", "'p[1](1)", "1"});
  }
  edges.push_back({random.below(plain.state_count()), "1", random.below(plain.state_count())});
  return make_lts(plain.state_count(), edges);
}

TEST(Requirements, MeanWhatTheirDefinitionsSay) {
  unsigned satisfied = 0;
  for (unsigned seed = 0; seed < seeds(2000) && !HasFailure(); ++seed) {
    Random random(seed);
    const Target target = with_data_and_time(random);
    const Lts& lts = std::get<Lts>(target);
    RequirementGenerator generator(random, lts);
    const auto [text, meaning] = generator.formula(1 + static_cast<int>(seed % 4), 0);
    const bool expected = meaning({}).contains(0);
    const CheckResult result = check_formula(target, text);
    EXPECT_EQ(result.verdict, expected ? Verdict::yes : Verdict::no) << text << text_of(lts);
    EXPECT_EQ(result.reason.find("` fails ") == std::string::npos, expected) << text << text_of(lts);
    satisfied += expected ? 1 : 0;
    if (text.find(" : ") != std::string::npos) continue;
    const explorer::Formula formula = explorer::parse_formula(text, explorer::context_of(target, {}));
    const std::string printed = print_formula(formula.parts, formula.root);
    EXPECT_EQ(check_formula(target, printed).verdict, result.verdict) << text << " as " << printed;
  }
  EXPECT_GT(satisfied, seeds(700));
  EXPECT_LT(satisfied, seeds(1300));
}

constexpr const char* lock_model = R"(
const N = 3;
type Id = 0..N - 1;
data Slot = Empty | Full(d : Id);
fun next(i) = (i + 1) % N;
User(i) = 'lock.'enter(i).'leave(i).'unlock.User(i);
Lock = lock.unlock.Lock;
Main = (par i : Id . User(i) | Lock) \ {lock, unlock};
Broken = (par i : Id . User(i) | Lock | Lock) \ {lock, unlock};
Once = 'enter(0).'put[1, true](Full(2), [1, 2], {2, 1}).0;
)";

TEST(Requirements, UseTheModelsConstantsTypesAndFunctions) {
  const Agent once = agent(lock_model, "Once");
  for (const char* const action :
       {"'put[1, true](Full(N - 1), [1, 2], {1, 2})", "'put[next(0), _](Full(_), [_, 2], _)",
        "'put[_, 1 < 2](_, [i for i : Id when i > 0], union({1}, {2}))",
        "'put[1,true](Full(1+1),[1]++[2],{2,1,2})"})
    EXPECT_EQ(check_formula(once, fmt::format("<-><{}>tt", action)).verdict, Verdict::yes) << action;
  for (const char* const action :
       {"'put[1, true](_)", "'put(_, _, _)", "'put[_, _](Empty, _, _)", "'put[_](_, _, _)"}) {
    const CheckResult result = check_formula(once, fmt::format("<-><{}>tt", action));
    EXPECT_EQ(result.verdict, Verdict::no) << action;
    EXPECT_THAT(result.unused_actions, ElementsAre(action));
  }
  EXPECT_EQ(check_formula(once, "exists s : Slot, p : [put, enter] . <-*.'p[1, true](s, _, _)>tt").verdict,
            Verdict::yes);
  EXPECT_THAT(check_formula(once, "forall i : Id . ['enter(i)]tt").warnings, IsEmpty());
  EXPECT_THAT(check_formula(once, "forall i : Id . [enter(i)]ff").unused_actions, ElementsAre("enter(0)"));
}

TEST(Requirements, AFalseOneHasASentenceAndARun) {
  for (const auto& [name, formula, reason] : std::vector<std::array<std::string, 3>>{
           {"Broken", "[[-*.'enter(0).(-'leave(_))*.'enter(1)]]ff",
            "`[['enter(1)]]ff` fails after 'enter(0): 'enter(1) can happen there"},
           {"Main", "forall i : Id when i > 1 . inevitably <'enter(i)>tt",
            "for i = 2, `inevitably <'enter(2)>tt` fails at the start: the run can go round the cycle for "
            "ever, "
            "and `<'enter(2)>tt` never holds"},
           {"Once", "inevitably <stop>tt",
            "`inevitably <stop>tt` fails at the start: the run ends after 'enter(0) 'put[1, true](Full(2), "
            "[1, 2], "
            "{1, 2}), and `<stop>tt` never holds on it"},
           {"Once", "always possibly <'enter(_)>tt",
            "`possibly <'enter(_)>tt` fails after 'enter(0): `<'enter(_)>tt` holds in no state that can be "
            "reached from there"},
           {"Main", "<(tau + 'enter(0))*.'leave(2)>tt",
            "`<(tau + 'enter(0))*><'leave(2)>tt` fails at the start: no run from there matches `(tau + "
            "'enter(0))*` and ends where `<'leave(2)>tt` holds"},
           {"Once", "[-] exists i : Id . <'enter(i)>tt",
            "`exists i : Id . <'enter(i)>tt` fails after 'enter(0): no value makes it hold there"}}) {
    EXPECT_EQ(check_formula(agent(lock_model, name), formula).reason, reason);
  }
  EXPECT_EQ(check_formula(agent(lock_model, "Broken"), "[-*.'enter(_).(-'leave(_))*.'enter(_)]ff")
                .trace.value()
                .size(),
            4U);
}

TEST(Requirements, BadOnesAreRefusedWithTheirPlace) {
  for (const auto& [formula, message] : std::vector<std::pair<std::string, std::string>>{
           {"<(a.b>tt", "formula:1:6: error: expected `)`"},
           {"<a..b>tt", "formula:1:4: error: expected an action"},
           {"forall i : Ids . tt", "formula:1:12: error: unknown type `Ids`"},
           {"forall i : 1..0 . <a(i + j)>tt", "formula:1:26: error: `j` is neither"},
           {"forall i : Id . <a(1 / i)>tt", "formula:1:22: error:"},
           {"forall i : Id . <i>tt", "`i` is 0, which is no port"},
           {"<a(next(1, 2))>tt", "takes 1 argument"},
           {"forall i : 0..2000, j : 0..2000 . tt", "at most 1000000 instances"},
           {"mu X. always not X", "even number"},
           {"<" + repeated("(", 100'000), "levels deep"}}) {
    EXPECT_THAT(error_of([text = formula] { check_formula(agent(lock_model), text); }), HasSubstr(message));
  }
}

TEST(Requirements, LongOnesNeedNoDeepStack) {
  const Agent loop = agent("P = a.P + b.P;");
  EXPECT_EQ(check_formula(loop, "nu X. [" + repeated("(a + b).", 50'000) + "a](X and <c>tt)").verdict,
            Verdict::no);
  EXPECT_EQ(check_formula(loop, repeated("always possibly ", 10'000) + "<a>tt").verdict, Verdict::yes);
}

TEST(Requirements, FormulasOfTheFirstReleaseKeepTheirMeaning) {
  const Texts labels{"send.1", "a+b",    "(x)",          "2",     "out(1+1)", "out(_)",
                     "c[1]",   "always", "f(min(1, 2))", "g(a b)"};
  for (const std::string& label : labels) {
    const Lts system = make_lts(2, {{0, label, 1}, {1, "1", 1}});
    const std::string bare = label == "c[1]" ? "\"c[1]\"" : label;
    EXPECT_EQ(check_formula(system, fmt::format("<{}>[{}]ff", bare, bare)).verdict, Verdict::yes) << label;
    // The other side must not read the reason's label as anything else.
    const Lts other = make_lts(1, {{0, "1", 0}, {0, "out(2)", 0}, {0, "f(1)", 0}, {0, "a", 0}, {0, "x", 0}});
    const std::string written = explorer::print_actions({false, {label}});
    EXPECT_EQ(check_formula(other, "<" + written + ">tt").verdict, Verdict::no) << written;
  }
  const Agent plain = agent("P = a.b.0;");
  EXPECT_EQ(check_formula(plain, "<a * or\n, c * not\n> * then\n <b>tt * done").verdict, Verdict::yes);
  EXPECT_EQ(check_formula(plain, "[a *\n]<b>tt").verdict, Verdict::yes);
  EXPECT_EQ(check_formula(plain, "[a *]<b>tt").verdict, Verdict::no);
  EXPECT_EQ(check_formula(plain, "<0>tt or <c(Unknown(x + 1))>tt").verdict, Verdict::no);
}

TEST(Requirements, APatternTakesWholeValues) {
  EXPECT_TRUE(explorer::fits("a(_, 2)", R"(a(f("),", [1, 2]), 2))"));
  EXPECT_FALSE(explorer::fits("a(_)", "a(1, 2)"));
  EXPECT_FALSE(explorer::fits("a(_)", "a"));
  EXPECT_FALSE(explorer::fits(R"x(a("(_)", _))x", R"x(a("(1)", 1))x"));
}

TEST(Requirements, AValueInALabelIsComparedAsAValue) {
  const Agent model = agent(
      "data F(x); const N = 1; Main = a.0 + 'out(2).0 + 'zero(0).0 + 'v(a[1]).0 + 'q(F(1)).0 + w[2].0 + "
      "'s([1, 2]).0;");
  for (const std::string action :
       {"'out((2))", "'out(02)", "'zero(-0)", "'v(a[_])", "'q(F((1)))", "w[(2)]", "'s(1 : [2])"})
    EXPECT_EQ(check_formula(model, "[" + action + "]ff").verdict, Verdict::no) << action;
  for (const std::string action : {"'out(1 / 0)", "'out(M + 1)", "'out(_ + 1)", "'s(1 : _)"})
    EXPECT_THAT(error_of([&] { check_formula(model, "[" + action + "]ff"); }), HasSubstr("error: "))
        << action;
}

TEST(Requirements, ASetMayHoldAnIndexedPort) {
  const Sandbox sandbox;
  write("m.ccs", "const N = 1; set T = {a[N - 1]}; set U = {a[1]}; Main = a[0].0;");
  EXPECT_THAT(ccs_command("check m.ccs '[T]ff'").out, StartsWith("no"));
  EXPECT_THAT(ccs_command("check m.ccs '[U]ff'").out, StartsWith("yes"));
}

}  // namespace
}  // namespace ccs::test
