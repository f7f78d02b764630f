#include "translate/surface/habits.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <regex>

namespace ccs::translate::surface {
namespace {

/// It fits if `before` matches the end of the declaration up to the mistake, and `after` the start of the
/// rest.
struct Habit {
  const char* before;
  const char* after;
  std::string_view advice;
};

constexpr std::string_view in_brackets = "arguments go in brackets, in a definition too";

constexpr std::array<Habit, 22> habits{{
    {R"(^\s*(module|import)\s+(qualified\s+)?$)", "",
     "a program is one file, with no `module` and no `import`"},
    {R"(^\s*(type|newtype|class|instance)\s+$)", R"([A-Z(])",
     "the only declaration of a type is `data T = A(x) | B`"},
    {"", R"(\{-)", "a comment starts with `--` and runs to the end of the line"},
    {":$", ":", "there are no type signatures with `::`; leave it out"},
    {"", "::", "there are no type signatures with `::`; leave it out"},
    {R"(\+$)", R"(\+)", "`a ++ b` is written `append(a, b)`"},
    {"/$", "=", "`/=` is written `!=`"},
    {"", "&&", "`&&` is written `and`"},
    {"", R"(\|\|)", "`||` is written `or`"},
    {"", "!!", "`s !! n` is written `first(drop(n, s))`"},
    {"", R"(\$)", "`f $ x` is written `f(x)`"},
    {"", "`", "there are no backquotes: write `f(a, b)`, and `/` and `%` for `div` and `mod`"},
    {R"((\\|λ)[\w' ,]*$)", R"(->|\()", R"(`\x -> e` is written `\x. e`, and its parameters are plain names)"},
    {R"(^\s*data\s[^;]*$)", "deriving", "there is no `deriving`; leave it out"},
    {R"(^\s*data\s[^;]*[\w')][ \t]+$)", R"([\w(\[{])",
     "`data T a = A Int a` is written `data T(a) = A(n : int, x : a)`"},
    {R"(\[[^\]]*$)", R"(\.\.)", "there are no ranges like `[1..n]`; write a function that counts"},
    {R"(\[[^\]]*$)", R"(\|)", "there are no list comprehensions; use `map` and `filter`"},
    {"", R"(\|[^\n]*=)", "there are no guards: write `f(x) = if c then a else b`"},
    {R"(\bof\s*$)", "[^{]", "layout does not count: write `case e of { p -> a; q -> b }`"},
    {R"(\(\s*$)", R"([+*/:<>=]+[\s\w]*\))", R"(there are no sections: `(+ 1)` is written `\x. x + 1`)"},
    {R"([\w')][ \t]+$)", R"(\.\s)", R"(`f . g` is written `\x. f(g(x))`)"},
    {R"([\w')\]][ \t]+$)", R"((?!(then|else|in|of|law|data|when|refines|under)\b)[\w\["])", in_brackets},
}};

/// ": write `f(x, y)`" for the `f` that ends `before`, and the `x y` that start `after`.
std::string respelt(const std::string& before, const std::string& after) {
  std::smatch callee;
  std::smatch arguments;
  if (!std::regex_search(before, callee, std::regex(R"(([\w']+)\s+$)")) ||
      !std::regex_search(after, arguments,
                         std::regex(R"(^[\w']+( +(?!(then|else|in|of|where|and|or)\b)[\w']+)*)")))
    return ", as in `f(x)`";
  return fmt::format(": write `{}({})`", callee.str(1),
                     std::regex_replace(arguments.str(), std::regex(" +"), ", "));
}

}  // namespace

std::optional<Error> haskell_habit(const Source& source, std::size_t start, const Error& mistake) {
  // The matcher recurses once for each character, so it sees only the neighbourhood.
  constexpr std::size_t window = 200;
  if (!mistake.message().starts_with("expected")) return std::nullopt;
  const std::size_t at = std::max(start, source.offset_of(mistake.location()));
  const std::size_t from = std::max(start, at - std::min(at, window));
  const std::string before(source.text().substr(from, at - from));
  const std::string after(source.text().substr(at, window));
  for (const Habit& habit : habits) {
    if (std::regex_search(after, std::regex(habit.after), std::regex_constants::match_continuous) &&
        std::regex_search(before, std::regex(habit.before)))
      return source.error(at, fmt::format("{}; this is not Haskell: {}{}", mistake.message(), habit.advice,
                                          habit.advice == in_brackets ? respelt(before, after) : ""));
  }
  return std::nullopt;
}

std::string spelling_for(std::string_view haskell_name) {
  constexpr std::array<std::pair<std::string_view, std::string_view>, 10> spellings{{{"True", "true"},
                                                                                     {"False", "false"},
                                                                                     {"otherwise", "true"},
                                                                                     {"undefined", "bottom"},
                                                                                     {"error", "fail"},
                                                                                     {"head", "first"},
                                                                                     {"tail", "rest"},
                                                                                     {"null", "isnil"},
                                                                                     {"div", "/"},
                                                                                     {"mod", "%"}}};
  for (const auto& [theirs, ours] : spellings) {
    if (theirs == haskell_name) return fmt::format("; Haskell's `{}` is written `{}`", theirs, ours);
  }
  return "";
}

}  // namespace ccs::translate::surface
