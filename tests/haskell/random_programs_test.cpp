// Seeded random Haskell programs have the same value in GHC. Types direct the generator, so that all are
// accepted.
#include <array>

#include "tests/haskell/oracle.hpp"
#include "tests/support/helpers.hpp"
#include "tests/support/random.hpp"

namespace ccs::test {
namespace {

constexpr std::string_view declarations = R"(infixr 5 :+
data T = Leaf | Int :+ T | Strict !Int T | Fields { count :: Int, items :: [Int] } deriving (Eq, Ord, Show)
newtype N = N Int deriving (Eq, Show)
class Weighed a where
  weight :: a -> Int
  twice :: a -> Int
  twice x = 2 * weight x
instance Weighed Int where weight = id
instance Weighed Bool where { weight = fromEnum; twice _ = 7 }
instance Weighed a => Weighed [a] where weight = sum . map twice
instance Weighed T where
  weight (n :+ t) = n + weight t
  weight Fields { items = xs } = weight xs
  weight _ = 1
instance Num N where { N a + N b = N (a + b + 1); fromInteger n = N (fromInteger n); negate (N a) = N (-a) }
)";

/// The sorts are Int, Bool, [Int] and T. In a form `#0` to `#3` is a part of that sort.
constexpr std::array<const char*, 4> sorts{"Int", "Bool", "[Int]", "T"};
const std::array<Texts, 4> leaves{
    {{"0", "1", "2", "(-3)"}, {"True", "False"}, {"[]", "[1, 2]", "[0 .. 2]"}, {"Leaf", "(1 :+ Leaf)"}}};
const std::array<Texts, 4> forms{{
    {"#0 + #0 * 2 - #0", "- #0 `mod` 5", "#0 `quot` #0", "length #2", "twice #1", "weight #2", "twice #3",
     "count (if #1 then Fields #0 [] else #3)", "(`div` 2) #0", "(#0 -) #0",
     "case N #0 + 2 of { N 3 -> 0; N n -> n }", "case N #0 of { 1 -> 5; -3 -> 6; _ -> 7 }",
     "let size v = weight v + 1 in size #1 + size #2", "snd ((#1,) #0)"},
    {"#0 < #0", "#1 && #1 || #1", "#3 == #3", "#3 <= #3", "#3 > #3", "#2 < #2", "null #2",
     "compare #3 #3 == LT"},
    {"#0 : #2", "[#0, #0]", "#2 ++ #2", "take 3 (let xs = #0 : map (+ 1) xs in xs)", "items (Fields #0 #2)"},
    {"#0 :+ #3", "Strict #0 #3", "Fields { items = #2, count = #0 }", "Fields { count = #0 }",
     "(if #1 then Fields 1 #2 else #3) { count = #0 }"},
}};
const std::array<Texts, 4> pattern_forms{
    {{"0", "1", "(-3)"},
     {"True", "False"},
     {"[]", "(#0 : #2)", "[#0, #0]"},
     {"Leaf", "(#0 :+ #3)", "(Strict #0 #3)", "Fields { items = #2 }", "Strict {}"}}};

class Generator {
 public:
  explicit Generator(unsigned seed) : random_(seed), name_("f" + std::to_string(seed)) {}

  /// A function of several rules with guards. Adds some calls of it.
  std::string definition(Texts& calls) {
    const std::array own{random_.below(4), random_.below(4), random_.below(4)};
    std::string text =
        name_ + " :: " + sorts[own[0]] + " -> " + sorts[own[1]] + " -> " + sorts[own[2]] + "\n";
    for (unsigned rule = 0; rule < 3; ++rule) {
      scope_.clear();
      text += name_;
      for (const unsigned sort : {own[0], own[1]}) text += " " + pattern(sort, rule == 2 ? 0 : 2);
      const unsigned local = random_.below(4);
      const std::string value = expression(local, 2);
      const std::string name = bind(local);
      text += (rule == 2 ? " = " + expression(own[2], 3) : right_side(own[2], "=", 3)) + "\n  where " + name +
              " = " + value + "\n";
    }
    scope_.clear();
    for (unsigned call = 0; call < 3; ++call)
      calls.push_back(fill(name_ + " #" + std::to_string(own[0]) + " #" + std::to_string(own[1]), 2));
    return text;
  }

 private:
  template <typename Part>
  static std::string filled(const std::string& form, const Part& part) {
    std::string text;
    for (std::size_t at = 0; at < form.size(); ++at)
      text += form[at] == '#' ? part(form[++at] - '0') : std::string(1, form[at]);
    return text;
  }

  std::string fill(const std::string& form, unsigned depth) {
    return filled(form, [&](unsigned sort) { return expression(sort, depth); });
  }

  std::string bind(unsigned sort) { return scope_.emplace_back("v" + std::to_string(++names_), sort).first; }

  std::string pattern(unsigned sort, unsigned depth) {
    if (depth == 0 || random_.one_in(4)) return random_.one_in(3) ? "_" : bind(sort);
    const std::string mark = random_.one_in(6) ? bind(sort) + "@" : random_.pick({"", "", "", "", "~", "!"});
    const std::string form =
        random_.one_in(6) ? "#" + std::to_string(sort) : random_.pick(pattern_forms[sort]);
    return "(" + mark + "(" + filled(form, [&](unsigned part) { return pattern(part, depth - 1); }) + "))";
  }

  std::string right_side(unsigned sort, const std::string& equals, unsigned depth) {
    if (random_.one_in(2)) return " " + equals + " " + expression(sort, depth);
    const std::size_t outer = scope_.size();
    const unsigned other = random_.below(4);
    const std::string subject = expression(other, 1);
    std::string text = " | " + pattern(other, 1) + " <- " + subject;
    text += ", " + expression(1, 1);
    text += " " + equals + " " + expression(sort, depth);
    scope_.resize(outer);
    return text + fill(" | #1 " + equals + " #" + std::to_string(sort), 1);
  }

  std::string binder(unsigned sort, unsigned depth) {
    const std::size_t outer = scope_.size();
    const unsigned other = random_.below(4);
    const unsigned kind = random_.below(sort == 2 ? 6 : 4);
    const std::string subject = expression(kind >= 4 ? 2 : other, depth);
    const std::string first =
        pattern(kind >= 4 ? 0 : other, kind == 0 || kind >= 4 || random_.one_in(3) ? 2 : 0);
    const std::string body = kind == 0 ? right_side(sort, "->", depth) : expression(sort, depth);
    scope_.resize(outer);
    switch (kind) {
      case 0: return "case " + subject + " of { " + first + body + "; _ -> " + expression(sort, depth) + " }";
      case 1: return "(\\case { " + first + " -> " + body + " }) " + subject;
      case 2: return "let { (" + first + ", _) = (" + subject + ", ()) } in " + body;
      case 3: return "(\\ " + first + " -> " + body + ") " + subject;
      case 4: return "[y | " + first + " <- " + subject + ", y <- " + body + ", y /= 1]";
      default: return "do { " + first + " <- " + subject + "; " + body + " }";
    }
  }

  std::string expression(unsigned sort, unsigned depth) {
    Texts known;
    for (const auto& [name, own] : scope_) {
      if (own == sort) known.push_back(name);
    }
    const std::string own = "#" + std::to_string(sort);
    const std::string text =
        random_.one_in(60) ? "undefined"
        : depth == 0 || random_.one_in(6)
            ? random_.pick(known.empty() || random_.one_in(3) ? leaves[sort] : known)
        : random_.one_in(3) ? binder(sort, depth - 1)
        : random_.one_in(5)
            ? fill(random_.pick({"if #1 then " + own + " else " + own, "#3 `seq` " + own}), depth - 1)
            : fill(random_.pick(forms[sort]), depth - 1);
    return "((" + text + ") :: " + sorts[sort] + ")";
  }

  Random random_;
  std::string name_;
  std::vector<std::pair<std::string, unsigned>> scope_;
  unsigned names_ = 0;
};

TEST(HaskellPrograms, HaveTheValuesThatGhcGives) {
  if (!has_ghc()) GTEST_SKIP() << "GHC is not installed";
  constexpr unsigned in_a_module = 25;
  for (unsigned batch = 0; batch < std::max(1U, seeds(1)); ++batch) {
    std::string definitions(declarations);
    Texts calls;
    for (unsigned seed = 0; seed < in_a_module; ++seed)
      definitions += Generator(batch * in_a_module + seed).definition(calls);
    const std::size_t partial = expect_as_in_ghc("", definitions, calls);
    EXPECT_GT(partial, 0);
    EXPECT_LT(partial, calls.size() * 3 / 4);
  }
}

}  // namespace
}  // namespace ccs::test
