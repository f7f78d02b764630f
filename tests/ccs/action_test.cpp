#include "ccs/action.hpp"

#include "ccs/semantics/port_uses.hpp"
#include "ccs/source/traces.hpp"
#include "explorer/formats/aut_labels.hpp"
#include "tests/reference/reference.hpp"
#include "tests/support/helpers.hpp"
#include "tests/support/random.hpp"

namespace ccs::test {
namespace {

std::string random_label(Random& random) {
  std::string label;
  for (unsigned length = random.below(7); length > 0; --length) {
    label += random.pick({"a", "b", "1",      "'",    "(",     ")",   "[",       "|",       "\"", "\\", " ",
                          ",", "&", "&quot;", "amp;", "&#41;", "tau", "(empty)", "&empty;", "\n", "é"});
  }
  return label;
}

TEST(Actions, AModelsActionsKeepTheirStructure) {
  const Lts lts =
      lts_of(agent("data Box(x); Main = 'out(-1, \"a\", [true, Box((1, 2))], 1 : 2, out, []).0;"));
  const Action& action = lts.actions().back();
  EXPECT_EQ(action.direction, Action::Direction::output);
  EXPECT_EQ(action.port, "out");
  ASSERT_EQ(action.values.size(), 6U);
  EXPECT_EQ(action.values[0].parts[0].number, -1);
  EXPECT_EQ(action.values[1].parts[0].name, "a");
  EXPECT_EQ(action.values[2].parts[2].kind, Datum::Kind::constructed);
  EXPECT_EQ(action.values[4].parts[0].kind, Datum::Kind::port);
  EXPECT_EQ(to_string(action), "'out(-1, \"a\", [true, Box((1, 2))], (1 : 2), out, [])");
}

TEST(Actions, OnlyMcrl2sMultiActionsAreSplit) {
  EXPECT_EQ(key_of(read_action("take(x || y, [1|2]) | send'|tau")), "send'|take(x || y, [1|2])");
  EXPECT_EQ(key_of(read_action("b|a|b")), "a|b|b");
  for (const std::string opaque : {"b|'a", "b !1|a", "b|", "b(|a", "b(1)x|a", "b||a", "2|1"})
    EXPECT_EQ(key_of(read_action(opaque)), opaque);
  EXPECT_EQ(read_action("PUT !1|2").port, "PUT");
  EXPECT_EQ(read_action("put(1)|'get").port, "");
  EXPECT_EQ(read_action("put(1|2)").port, "put");
}

/// As mCRL2 takes a quoted label: up to the next quote, and then as a multi-action.
bool mcrl2_reads(const std::string& text) {
  int depth = 0;
  for (const char letter : text) {
    depth += letter == '(' ? 1 : letter == ')' ? -1 : 0;
    if (depth < 0 || letter == '"' || letter == '\n') return false;
  }
  return !text.empty() && !text.ends_with('|');
}

TEST(Actions, AnyLabelSurvivesEveryFormat) {
  for (unsigned seed = 0; seed < seeds(20'000) && !HasFailure(); ++seed) {
    Random random(seed);
    const std::string label = random_label(random);
    EXPECT_EQ(to_string(read_action(label)), label);
    const std::string written = explorer::label_to_aut(label);
    EXPECT_TRUE(mcrl2_reads(written)) << written;
    EXPECT_EQ(explorer::label_from_aut(written), label);
    EXPECT_TRUE(written == label || !mcrl2_reads(label) || label.find('&') != std::string::npos) << label;
    const Texts trace{label, random_label(random), random_label(random)};
    EXPECT_EQ(read_trace(trace_text(trace)), trace) << trace_text(trace);
  }
  EXPECT_THAT(read_trace(trace_text({})), IsEmpty());
  EXPECT_THAT(read_trace("a, 'b(1, \")\")   (silent steps left out)"), ElementsAre("a", "'b(1, \")\")"));
}

TEST(PortUses, CoverEveryTransition) {
  unsigned ruled_out = 0;
  for (unsigned seed = 0; seed < seeds(400) && !HasFailure(); ++seed) {
    Random random(seed);
    const std::string model = random_model(random, seed % 2 == 0 ? Shape::network : Shape::mobile);
    const Agent main = agent(model);
    const auto uses = semantics::find_port_uses(*main.tree());
    if (!uses) continue;
    const Lts lts = reference::transition_system(main, 40);
    for (const Action& action : lts.actions())
      EXPECT_TRUE(semantics::may_show(*main.tree(), *uses, action)) << model << to_string(action);
    for (const char* const label : {"a", "'b", "m(1)", "'n(0)", "m", "link"})
      ruled_out += semantics::may_show(*main.tree(), *uses, read_action(label)) ? 0 : 1;
    EXPECT_THAT(semantics::width_slips(*main.tree()), IsEmpty()) << model;
  }
  EXPECT_GT(ruled_out, seeds(1000));
}

TEST(PortUses, WidthsThatCannotMeetAreSlips) {
  const auto slips = [](const std::string& model) { return semantics::width_slips(*agent(model).tree()); };
  EXPECT_THAT(slips("Main = ('c(1, 2).0 |\n c(x).0) \\ {c};"),
              ElementsAre(::testing::AllOf(HasSubstr("1:9: warning: this sends 2 values on `c`"),
                                           HasSubstr("2:2 has 1 value"))));
  for (const char* const model :
       {"Main = 'c(1).0 | c.0;", "S(p) = 'p(1).0; R(q) = q.0; Main = (S(c) | R(c)) \\ {c};",
        "S = 'o(1).S; R = i(x, y).R; Main = (S[c/o] | R[c/i]) \\ {c};",
        "Main = ('c(1).'c.0 | c(x).c(y).0) \\ {c};"})
    EXPECT_EQ(slips(model).size(), 1U) << model;
  for (const char* const model : {"Main = c(x : 0..1).'c.Main;", "Main = ('c(1).'c.0 | c(x).c.0) \\ {c};",
                                  "Main = ('c(1).0) \\ {c} | c.0;", "Other = c.0; Main = 'c(1).0 | a.0;",
                                  "Main = ('l(c).'c(1).'c.0 | l(p).p(x).0 | c.0) \\ {c, l};"})
    EXPECT_THAT(slips(model), IsEmpty()) << model;
}

}  // namespace
}  // namespace ccs::test
