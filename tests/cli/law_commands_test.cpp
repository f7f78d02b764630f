#include <fmt/format.h>

#include <boost/json.hpp>

#include "ccs/source/line_reader.hpp"
#include "tests/support/helpers.hpp"

namespace ccs::test {
namespace {

namespace json = boost::json;
using ::testing::Not;

/// The field at that JSON pointer, as text.
std::string field_at(const std::string& line, const std::string& pointer) {
  return json::serialize(json::parse(ccs_command(line + " --json").out).at_pointer(pointer));
}

constexpr const char* some_laws = R"(
law double(x : int) : x + x ~ 2 * x;
law small(x : 0..1) : amb(x, bottom) ~ x;
law copy(expr m : int) : let x = m in x + x ~ m + m;
law pair(p : (a, b)) : (fst(p), snd(p)) ~ p;
total law nothing(x : int) : x ~ 0 when x > 1 when x < 1;
law typo(x : int) : x + true ~ true + x;
)";

TEST(LawCommands, VerifySaysHowAndForWhichInputs) {
  const Sandbox sandbox;
  write("p.app", some_laws);
  EXPECT_EQ(field_at("verify p.app --law double", "/checks/double/method"), R"("proof")");
  EXPECT_EQ(field_at("verify p.app --law double", "/checks/double/assumes_no_overflow"), "true");
  EXPECT_EQ(field_at("verify p.app --law small", "/checks/small/method"), R"("instances")");
  EXPECT_EQ(field_at("verify p.app --law copy", "/checks/copy/holds_for"), R"("pure")");
  EXPECT_EQ(field_at("verify p.app --law pair", "/checks/pair/holds_for"), R"("total")");
  EXPECT_EQ(ccs_command("verify p.app --law copy --law pair --inputs total").status, 0);
  EXPECT_EQ(ccs_command("verify p.app --law copy --method proof").status, 3);
  EXPECT_EQ(ccs_command("verify p.app --law double --method search --inputs total").status, 3);
  EXPECT_EQ(ccs_command("verify p.app --list").out, "double\nsmall\ncopy\npair\nnothing\ntypo\n");
  EXPECT_THAT(ccs_command("verify p.app --law duble").err, HasSubstr("did you mean `double`?"));
  EXPECT_THAT(ccs_command("verify p.app --law nothing").err, HasSubstr("says nothing"));
  EXPECT_THAT(ccs_command("verify p.app --law typo --inputs total").err,
              HasSubstr("both sides end in an error"));
}

TEST(LawCommands, AWitnessProvesOnlyWhatItsProgramSays) {
  const Sandbox sandbox;
  write("p.app", some_laws);
  EXPECT_EQ(ccs_command("verify p.app --law double --law small --law pair --witness w.json").status, 1);
  const Output output = ccs_command("witness w.json");
  EXPECT_EQ(output.status, 0);
  EXPECT_THAT(output.out, HasSubstr("confirmed: total law pair("));
  const std::string witness = read_file("w.json");
  const auto status_with = [&](const std::string& from, const std::string& to) {
    write("changed.json", std::string(witness).replace(witness.find(from), from.size(), to));
    return ccs_command("witness changed.json").status;
  };
  EXPECT_EQ(status_with("2 * x", "3 * x"), 1);
  EXPECT_EQ(status_with("amb(x, bottom)", "amb(x, 0)"), 1);
  EXPECT_EQ(status_with(R"("inputs":"total")", R"("inputs":"pure")"), 1);
  EXPECT_EQ(status_with(R"("law":"small")", R"("law":"copy")"), 1);
  EXPECT_EQ(status_with(R"("version":1)", R"("version":2)"), 2);
  EXPECT_EQ(status_with(R"("programs")", R"("other")"), 2);
}

TEST(LawCommands, FunctionsAreComparedOnAllArguments) {
  const Sandbox sandbox;
  write("p.app", "lazy(x, y) = x; eager(x, y) = seq(y, x); from(n) = n : from(n + 1);");
  EXPECT_EQ(field_at("equiv p.app lazy eager", "/instance"), R"({"x":"0","y":"bottom"})");
  EXPECT_EQ(ccs_command("equiv p.app lazy eager --inputs total --witness w.json").status, 0);
  EXPECT_EQ(ccs_command("witness w.json p.app:lazy p.app:eager").status, 0);
  EXPECT_EQ(ccs_command("witness w.json p.app:lazy p.app:from").status, 1);
  EXPECT_EQ(ccs_command("refines p.app eager lazy -r weak-trace").status, 0);
  EXPECT_EQ(ccs_command("equiv p.app '[lazy]' '[eager]'").status, 1);
  EXPECT_EQ(ccs_command("equiv p.app lazy from").status, 1);
  EXPECT_EQ(ccs_command("equiv p.app 'from(0)' '0 : from(1)' --max-states 100").status, 0);
}

TEST(LawCommands, DefinitionsAreComparedWithAllThatTheyCall) {
  const Sandbox sandbox;
  write("old.app", "one = 1; uses(x) = x + one; race(x) = amb(x, race(x)); gone = 0;");
  write("new.app", "one = 2; uses(x) = x + one; race(y) = amb(y, race(y)); fresh = 0;");
  const std::string line = "equiv old.app new.app --definitions";
  EXPECT_EQ(field_at(line, "/definitions/uses/verdict"), R"("no")");
  EXPECT_EQ(field_at(line, "/definitions/race/verdict"), R"("yes")");
  EXPECT_EQ(field_at(line, "/only_left") + field_at(line, "/only_right"), R"(["gone"]["fresh"])");
}

TEST(LawCommands, TransformLooksBehindTheMainExpression) {
  const Sandbox sandbox;
  const std::string definition = "f(x) = let y = x ? 1, z = x + 1 in y * y + z * z;";
  write("p.app", definition + "f(1)");
  write("library.app", definition);
  const Output output = ccs_command("transform p.app --apply split");
  EXPECT_EQ(output.status, 0);
  EXPECT_THAT(output.out, Not(HasSubstr("-- yes:")));
  EXPECT_EQ(ccs_command("transform p.app --apply split --definitions").status, 1);
  EXPECT_EQ(ccs_command("transform library.app --apply split").status, 1);
  const Output safe = ccs_command("transform library.app --apply split --safe");
  EXPECT_EQ(safe.status, 0);
  EXPECT_THAT(safe.out, HasSubstr("let y = x ? 1 in y * y + (x + 1) * (x + 1)"));
  EXPECT_THAT(safe.out, HasSubstr("left alone: `split` at library.app:1:12, since it changes the meaning"));
}

TEST(LawSyntax, ReadsBackAndReservesNoWord) {
  const std::string text = Program::parse(read_file(CCS_SOURCE_DIR "/tests/fuzz/seeds/app/laws.app")).text();
  EXPECT_THAT(
      text,
      HasSubstr(
          "f : (a, any) -> (b -> bool) -> b, g : ((a, b)) -> stream(bool), expr m, expr) under weak-trace"));
  EXPECT_EQ(Program::parse(text).text(), text);
  EXPECT_NO_THROW(Program::parse(
      "data total = T; pure = 1; law when(refines : total) : refines refines pure when pure;"));
}

TEST(LawSyntax, MistakesAreNamed) {
  const std::vector<std::pair<std::string, std::string>> mistakes{
      {"law l(x : itn) : x ~ x;", "1:11: error: unknown domain `itn`"},
      {"law l(x : list) : x ~ x;", "takes 1 domain, but is given 0"},
      {"law l(x : 3..1) : x ~ x;", "range is empty"},
      {"law l(x : list(total int)) : x ~ x;", "a mark stands before"},
      {"data Box = Box(v : a);", "write `data Box(a)`"},
      {"law l(x : int) : x;", "`~` or `refines`"},
      {"f x y = x;", "write `f(x, y)`"},
      {"f(x) = g 2;", "write `g(2)`"},
      {R"(\x -> x)", R"(is written `\x. e`)"},
      {"f :: Int -> Int", "no type signatures"},
      {"[1] ++ [2]", "`append(a, b)`"},
      {"1 /= 2", "`!=`"},
      {"true && false", "`and`"},
      {"f(x) | x > 0 = 1;", "no guards"},
      {"if True then 1 else 2", "`True` is written `true`"},
      {"data T = A Int;", "`data T(a) = A(n : int, x : a)`"},
      {"[1..3]", "no ranges"},
      {"case 1 of 1 -> 2", "layout does not count"},
      {"import Data.List", "no `import`"}};
  for (const auto& mistake : mistakes)
    EXPECT_THAT(error_of([&] { Program::parse(mistake.first); }), HasSubstr(mistake.second)) << mistake.first;
}

}  // namespace
}  // namespace ccs::test
