#include <boost/json.hpp>

#include "tests/support/helpers.hpp"

namespace ccs::test {
namespace {

class Assertions : public ::testing::Test {
 protected:
  /// "KEY=VERDICT" for each check.
  static Texts verdicts(const std::string& model, const std::string& options = "") {
    write("m.ccs", model);
    const Output output = ccs_command("verify m.ccs --json " + options);
    if (output.status == 2) return {output.err};
    Texts found;
    const boost::json::value answer = boost::json::parse(output.out);
    for (const auto& [key, check] : answer.at("checks").as_object())
      found.push_back(std::string(key) + "=" + std::string(check.at("verdict").as_string()));
    return found;
  }

 private:
  Sandbox sandbox_;
};

TEST_F(Assertions, AreStoredChecksWithNamesOrNumbers) {
  EXPECT_THAT(verdicts(R"(A = a.tau.A; B = a.B; C(n) = tau.C(n) + 'c(n).0;
assert A ~ B;   * weak
assert exactly : A ~ B under strong;
eq(A, B);
assert a.0 refines B;
assert Safe : a.0 refines B under weak-trace;
assert A deadlock-free; assert C(2 * 3) deadlock-free;
assert (A | B) \ {b}
  divergence-free;
assert C(1) divergence-free;
assert C(2 * 3) |= [tau *.'c(2 * 3)
  ]ff;
assert A |= X max= <a>Y;  * again
  Y min= <tau>X; X or Y;
assert A |= X max= <a>X;
Later = a.0;
assert Later |= forall b : bool . <a>tt or <x(case b of { true -> 1; false -> 0 })>tt)"),
              ElementsAre("1=yes", "exactly=no", "3=yes", "4=no", "Safe=yes", "6=yes", "7=no", "8=yes",
                          "9=no", "10=no", "11=yes", "12=no", "13=yes"));
}

TEST_F(Assertions, ReserveNoWord) {
  EXPECT_THAT(verdicts("P = assert.refines.under.0;\nassert assert.refines.under.0 refines P under trace;\n"
                       "assert under : P \\ refines ~ assert.under.0 \\ under;"),
              ElementsAre("1=yes", "under=no"));
}

TEST_F(Assertions, MistakesAreLocatedInTheFile) {
  for (const auto& [line, message] : std::vector<std::pair<std::string, std::string>>{
           {"assert A;", "m.ccs:2:9: error: expected `~`, `refines`"},
           {"assert ~ A;", "m.ccs:2:8: error: expected an agent"},
           {"assert A ~ Z;", "m.ccs:2:12: error: unknown agent `Z`"},
           {"assert A ~ A under strnog;", "did you mean `strong`"},
           {"assert A refines A under weak;", "m.ccs:2:1: error: `weak` is an equivalence"},
           {"assert A deadlock-free now;", "m.ccs:2:24: error: expected the `;`"},
           {"assert A |= <a>tt and\n  <a tt;", "m.ccs:3:6: error: expected `>`"},
           {"assert A |= <a>tt * no comment;", "m.ccs:2:19: error: expected `and`"},
           {"assert A |= ;", "expected a formula"},
           {"assert A |= tt\nB = b.0;", "m.ccs:2:1: error: this assertion has no `;`"},
           {"assert x : A ~ A; assert x : A ~ A;",
            "m.ccs:2:19: error: an earlier assertion is called `x`"}}) {
    EXPECT_THAT(verdicts("A = a.A;\n" + line), ElementsAre(HasSubstr(message))) << line;
  }
}

TEST_F(Assertions, AMalformedOneStopsNoOtherCommand) {
  write("m.ccs", "A = a.A;\nassert something(else, entirely);");
  const Output output = ccs_command("explore m.ccs");
  EXPECT_EQ(output.status, 0);
  EXPECT_THAT(output.err, HasSubstr("m.ccs:2:1: warning: this assertion is skipped"));
}

TEST_F(Assertions, SeeTheConstantsThatAreGiven) {
  const std::string model = "const N = 2; A = 'a(N).0;\nassert A |= <'a(3)>tt; assert A |= <'a(N)>tt;";
  EXPECT_THAT(verdicts(model), ElementsAre("1=no", "2=yes"));
  EXPECT_THAT(verdicts(model, "-D N=1 -DN=1+2"), ElementsAre("1=yes", "2=yes"));
  EXPECT_THAT(verdicts(model, "-D M=3"), ElementsAre(HasSubstr("`M`, but the constants are N")));
  EXPECT_THAT(verdicts(model, "-D N"), ElementsAre(HasSubstr("NAME=VALUE")));
  write("three.ccs", "const K = 3; B = 'a(K).0;");
  EXPECT_EQ(ccs_command("equiv m.ccs three.ccs -D N=3").status, 0);
  EXPECT_EQ(ccs_command("equiv m.ccs three.ccs -D N=5 -D K=5").status, 0);
  EXPECT_EQ(ccs_command("equiv m.ccs three.ccs -D L=3").status, 2);
}

}  // namespace
}  // namespace ccs::test
