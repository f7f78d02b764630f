#include <fmt/format.h>

#include <map>

#include "tests/support/random.hpp"

namespace ccs::test {
namespace {

/// In a template, `N`, `B`, `S` and `F` after a `$` stand for a number, a boolean, a stream and a function.
/// After `#`, they stand for the same within the scope of the template's own variables.
struct Template {
  char type;
  Language language;
  std::string text;
  std::map<char, std::vector<std::string>> binds{};
};

const std::vector<Template>& templates() {
  using enum Language;
  static const std::vector<Template> all{
      {'N', of_1982, "($N + $N)"},
      {'N', of_1982, "($N * $N - 1)"},
      {'N', of_1982, "($N ? $N)"},
      {'N', of_1982, "(2 / $N)"},
      {'N', of_1982, "(if $B then $N else $N)"},
      {'N', of_1982, "first($S)"},
      {'N', of_1982, "double($N)"},
      {'N', of_1982, "own($N, $N)"},
      {'N', of_1982, "-$N"},
      {'B', of_1982, "($N < $N)"},
      {'B', of_1982, "($N == $N)"},
      {'B', of_1982, "($B and not($B) or $B)"},
      {'B', of_1982, "isnil($S)"},
      {'S', of_1982, "app($N, $S)"},
      {'S', of_1982, "rest($S)"},
      {'S', of_1982, "($S ? $S)"},
      {'N', sequential, "(let x = $N in #N + #N)", {{'N', {"x"}}}},
      {'N', sequential, "(#N where { y = #N; x = $N })", {{'N', {"x", "y"}}}},
      {'N', sequential, "(let (x, y) = ($N, $N) in #N)", {{'N', {"x", "y"}}}},
      {'N', sequential, "(let f = $F in f($N) + f(0))"},
      {'N', sequential, "(let g(0) = $N, g(y) = #N in g(1))", {{'N', {"y"}}}},
      {'N', sequential, "(case $S of { nil -> $N; x : s -> #N })", {{'N', {"x"}}, {'S', {"s"}}}},
      {'N', sequential, "size(Node(Leaf($N), Leaf($N)))"},
      {'N', sequential, "seq($B, $N)"},
      {'N', sequential, "spar($B, $N)"},
      {'N', sequential, "deref(ref($N))"},
      {'B', sequential, "isint($N ? $B)"},
      {'B', sequential, "(let r = ref($N) in r <=> (r ? ref(0)))"},
      {'S', sequential, "(let s = $N : #S in s)", {{'S', {"s"}}}},
      {'S', sequential, "map($F, $S)"},
      {'S', sequential, "[$N, $N]"},
      {'F', sequential, "(λx. #N)", {{'N', {"x"}}}},
      {'F', sequential, "(let y = $N in λx. #N)", {{'N', {"x", "y"}}}},
      {'N', whole, "amb($N, $N)"},
      {'N', whole, "par($N, $B)"},
      {'N', whole, "pcond($B, $N, $N)"},
      {'N', whole, "(case gamb($N, $B) of { Left(x) -> #N; Right(_) -> 2 })", {{'N', {"x"}}}},
      {'S', whole, "merge([$N], take(1, $S))"},
  };
  return all;
}

class ProgramGenerator {
 public:
  using Scope = std::map<char, std::vector<std::string>>;

  ProgramGenerator(Random& random, Language language) : random_(random), language_(language) {}

  std::string program(int depth) {
    std::string text =
        "double = λx. x + x, from = λn. app(n, from(n + 1)), retry = 1 ? retry, loop = λx. loop(x),\n";
    if (language_ != Language::of_1982)
      text +=
          "data Tree = Leaf(v) | Node(l, r); size(Leaf(0)) = 0; size(Leaf(_)) = 1; size(Node(a, b)) = "
          "size(a) + size(b);\n";
    text += "own = λx y. " + expr('N', 1, {{'N', {"x", "y"}}}) + ",\n";
    may_call_own_ = true;
    return text + fill(language_ != Language::of_1982 && random_.one_in(4) ? "($B, take(2, $S))" : "$N",
                       depth, {}, {});
  }

 private:
  std::string leaf(char type, Scope scope) {
    if (!scope[type].empty() && !random_.one_in(4)) return random_.pick(scope[type]);
    if (random_.one_in(16))
      return random_.pick({"fail", "bottom", language_ == Language::of_1982 ? "fail" : "loop(0)"});
    if (type == 'N')
      return random_.pick(
          {"0", "1", "2", "(0 ? 1)", "(0 ? 1)", language_ == Language::of_1982 ? "3" : "retry"});
    if (type == 'B') return random_.pick({"true", "false", "(true ? false)"});
    return type == 'S' ? random_.pick({"nil", "from(1)", "app(0 ? 1, from(0))", "from(0)"}) : "double";
  }

  std::string expr(char type, int depth, const Scope& scope) {
    std::vector<const Template*> fitting;
    for (const Template& candidate : templates()) {
      if (candidate.type == type && candidate.language <= language_ &&
          (may_call_own_ || !candidate.text.starts_with("own")))
        fitting.push_back(&candidate);
    }
    if (depth == 0 || random_.one_in(8)) return leaf(type, scope);
    const Template& chosen = *fitting[random_.below(fitting.size())];
    Scope inner = scope;
    for (const auto& [sort, names] : chosen.binds)
      inner[sort].insert(inner[sort].end(), names.begin(), names.end());
    return fill(chosen.text, depth - 1, scope, inner);
  }

  std::string fill(const std::string& text, int depth, const Scope& outer, const Scope& inner) {
    std::string filled;
    for (std::size_t index = 0; index < text.size(); ++index) {
      const char mark = text[index];
      filled += mark == '$' || mark == '#' ? " " + expr(text[++index], depth, mark == '$' ? outer : inner)
                                           : std::string(1, mark);
    }
    return filled;
  }

  Random& random_;
  Language language_;
  bool may_call_own_ = false;
};

}  // namespace

std::string random_program(Random& random, Language language, int depth) {
  return ProgramGenerator(random, language).program(depth);
}

}  // namespace ccs::test
