#include "ccs/check.hpp"
#include "tests/support/helpers.hpp"

namespace ccs::test {
namespace {

TEST(Alphabets, CaseTellsAgentsFromPortsInEveryAlphabetThatHasIt) {
  EXPECT_EQ(agent("Café = öffnen.'schließen.Café;").expand(), "öffnen.'schließen.Café");
  EXPECT_EQ(agent("data Ёж; Счёт(н) = 'выход(н, Ёж).Счёт(н);", "Счёт(1)").expand(), "'выход(1, Ёж).Счёт(1)");
  EXPECT_EQ(agent("Αρχή = λήψη.τ.κατάσταση.τέλος.0;").expand(), "λήψη.tau.κατάσταση.τέλος.0");
  EXPECT_EQ(agent("proc été = à.nil").expand(), "à.0");
  EXPECT_EQ(agent("Zähler[ñ] := größe!ñ.0\nZähler[2]").expand(), "'größe(2).0");
}

TEST(Alphabets, ANameWithoutCaseIsWhatItsPlaceMakesIt) {
  const std::string model =
      "set 内部 = {中}; data 葉; 箱(入, 出) = 入(値 : 0..0).'出(値, 葉).箱(入, 出); 門 = 開.中.門;"
      "後(次) = שלום.次;";
  EXPECT_EQ(verdict(model, "箱(左, 右)", "左(x : 0..0).'右(0, 葉).箱(左, 右)", Relation::strong),
            Verdict::yes);
  EXPECT_EQ(verdict(model, "後(門) \\ 内部", "(שלום.開.0) \\ 中", Relation::strong), Verdict::yes);
  EXPECT_EQ(check_formula(agent(model, "門"), "nu 常. <開><中>常").verdict, Verdict::yes);
  EXPECT_EQ(Model::parse(Model::parse(model).text()).text(), Model::parse(model).text());
}

TEST(Alphabets, AnAccentIsOneSpellingAndKeepsItsColumn) {
  EXPECT_EQ(agent("Cafe\u0301 = the\u0301.Caf\u00E9;").expand(), "th\u00E9.Caf\u00E9");
  EXPECT_EQ(agent("A = हिन्दी.می\u200Cرود.0;").expand(), "हिन्दी.می\u200Cرود.0");
  EXPECT_THAT(error_of([] { agent("Cafe\u0301 = ;"); }), HasSubstr(":1:9: error"));
  EXPECT_THAT(error_of([] { agent("A = a.\u0301b.0;"); }), HasSubstr(":1:7: error"));
}

TEST(Alphabets, LambdaAndTheBoxKeepTheirMeaningInPrograms) {
  const Sandbox sandbox;
  write("p.app", "καλά = λτιμή. if true thenλτ. τ + τιμή elseλx. x; größe(数) = 数□数; καλά(größe(1))(2)");
  for (const std::string engine : {"ccs", "machine", "graph"})
    EXPECT_THAT(ccs_command("run p.app --json --engine " + engine).out, HasSubstr(R"("results":["3"])"))
        << engine;
}

}  // namespace
}  // namespace ccs::test
