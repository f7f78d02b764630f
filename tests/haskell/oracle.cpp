#include "tests/haskell/oracle.hpp"

#include <sstream>

#include "ccs/program.hpp"
#include "tests/support/helpers.hpp"

namespace ccs::test {
namespace {

constexpr std::string_view extensions =
    "{-# LANGUAGE BangPatterns, LambdaCase, TupleSections, ScopedTypeVariables, DeriveTraversable #-}\n";

/// Prints each text as far as it is defined, and then `!` if it is cut short or `.` if it is not.
constexpr std::string_view observer = R"(import Control.Exception
import Cases
watch :: String -> IO ()
watch text = try (evaluate (case text of { [] -> Nothing; c : cs -> c `seq` Just (c, cs) })) >>= next
  where next :: Either SomeException (Maybe (Char, String)) -> IO ()
        next (Left _) = putStrLn "!"
        next (Right Nothing) = putStrLn "."
        next (Right (Just (c, cs))) = putChar c >> watch cs
main = mapM_ watch cases
)";

std::string observed(const std::string& expression) { return "take 150 (show (" + expression + "))"; }

}  // namespace

bool has_ghc() {
  const Sandbox sandbox;
  return shell("command -v runghc").status == 0;
}

std::size_t expect_as_in_ghc(const std::string& imports, const std::string& definitions,
                             const std::vector<std::string>& expressions) {
  const Sandbox sandbox;
  const std::string module = std::string(extensions) + "module Cases where\n" + imports + definitions;
  std::string cases = "\ncases :: [String]\ncases =\n";
  for (const std::string& expression : expressions) cases += "  " + observed(expression) + " :\n";
  write("Cases.hs", module + cases + "  []\n");
  write("Main.hs", std::string(observer));
  const Output ghc = shell("runghc --ghc-arg=-w Main.hs");
  EXPECT_EQ(ghc.status, 0) << ghc.err.substr(0, 3000);
  const Program program = Program::parse(module, "Cases.hs");
  const auto run = [&](const std::string& expression) {
    return program.with_main("putStr (" + expression + ")").run_machine({.max_states = 20'000});
  };
  std::istringstream lines(ghc.out);
  std::size_t partial = 0;
  for (const std::string& expression : expressions) {
    std::string text;
    if (!std::getline(lines, text)) break;
    const bool is_whole = text.ends_with('.');
    text.pop_back();
    try {
      const std::string whole = observed(expression);
      EXPECT_THAT(run(is_whole ? whole : "take " + std::to_string(text.size()) + " (" + whole + ")").results,
                  ElementsAre(text))
          << expression;
      if (is_whole) continue;
      ++partial;
      const Outcomes further = run("take " + std::to_string(text.size() + 1) + " (" + whole + ")");
      EXPECT_TRUE(further.results.empty() && further.may_fail)
          << expression << " is undefined after `" << text << "`";
    } catch (const Error& error) {
      ADD_FAILURE() << error.what();
    }
  }
  return partial;
}

}  // namespace ccs::test
