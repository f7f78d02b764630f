// A law is a rewrite that holds for some inputs, with random expressions for its capitals, in a random
// context. Sometimes one capital stands for something else on the right.
#include "tests/support/random_laws.hpp"

#include <fmt/format.h>

#include <map>

#include "explorer/relations/order.hpp"

namespace ccs::test {

const char* const law_library = R"(
spin(v) = spin(v);
retry(v) = v ? retry(v);
sum(nil) = 0; sum(v : r) = v + sum(r);
tally(n, nil) = n; tally(n, v : r) = tally(n + v, r);
reverse(nil) = nil; reverse(v : r) = append(reverse(r), [v]);
onto(nil, u) = u; onto(v : r, u) = onto(r, v : u);
again(v) = v : again(v);
iterate(g, v) = v : iterate(g, g(v));
down(n) = if n == 0 then 0 else down(n - 1);
zero(nil) = 0; zero(_ : r) = zero(r);
some(v : r) = v ? some(r);
twice(g, v) = g(g(v));
all(q, nil) = true; all(q, v : r) = q(v) and all(q, r);
)";

namespace {

using Texts = std::vector<std::string>;

/// I, J and K are integers, B and C booleans, S and T lists, F and G functions, and P and Q tests. The first
/// letter of a rewrite is its own type.
const Texts rewrites{"I I + J ~ J + I",
                     "I (I + J) + K ~ I + (J + K)",
                     "I I + I ~ 2 * I",
                     "I I * 0 ~ 0",
                     "I I - I ~ 0",
                     "I I + 0 ~ I",
                     "I I / I ~ 1",
                     "I 2 * (I / 2) + I % 2 ~ I",
                     "I let v = I in v + v ~ I + I",
                     "I let v = I in v + J ~ I + J",
                     "I let v = I in J ~ J",
                     "I I ? J ~ J ? I",
                     "I I ? I ~ I",
                     "I (I ? J) ? K ~ I ? (J ? K)",
                     "I I ~ I ? J",
                     "I I ? bottom ~ I",
                     "I I ? fail ~ I",
                     "I F(I ? J) ~ F(I) ? F(J)",
                     "I (I ? J) + K ~ (I + K) ? (J + K)",
                     "I retry(I) ~ I",
                     "I spin(I) ~ bottom",
                     "I spin(I) ~ fail",
                     "I spin(I) ~ J",
                     "I I + bottom ~ bottom",
                     "I fail + I ~ fail",
                     "I let v = v + I in v ~ bottom",
                     "I down(I) ~ 0",
                     "I seq(I, J) ~ J",
                     "I seq(I, I) ~ I",
                     "I seq(I, J, K) ~ seq(J, I, K)",
                     "I seq(I, I + J) ~ I + J",
                     "I spar(I, J) ~ seq(I, J)",
                     "I if B then I else I ~ I",
                     "I if B then I else I ~ seq(B, I)",
                     "I if not(B) then I else J ~ if B then J else I",
                     "I F(if B then I else J) ~ if B then F(I) else F(J)",
                     "I (if B then I else J) + K ~ if B then I + K else J + K",
                     "I F(I) + F(I) ~ let v = F(I) in v + v",
                     "I (λv. F(v))(I) ~ F(I)",
                     "I seq(F, I) ~ seq(λv. F(v), I)",
                     "I twice(F, I) ~ F(F(I))",
                     "I let g = λv. I in g(0) + g(1) ~ let w = I in w + w",
                     "I fst((I, J)) ~ I",
                     "I first(I : S) ~ I",
                     "I first(map(F, S)) ~ F(first(S))",
                     "I length(map(F, S)) ~ length(S)",
                     "I length(append(S, T)) ~ length(S) + length(T)",
                     "I sum(append(S, T)) ~ sum(S) + sum(T)",
                     "I tally(I, S) ~ I + sum(S)",
                     "I sum(reverse(S)) ~ sum(S)",
                     "I zero(S) ~ 0",
                     "I zero(S) ~ seq(length(S), 0)",
                     "I some(append(S, T)) ~ some(S) ? some(T)",
                     "I some(map(F, S)) ~ F(some(S))",
                     "I amb(I, J) ~ I ? J",
                     "I amb(I, bottom) ~ I",
                     "B B and C ~ C and B",
                     "B not(B and C) ~ not(B) or not(C)",
                     "B B or not(B) ~ true",
                     "B B and B ~ B",
                     "B I == I ~ true",
                     "B I < J ~ not(J <= I)",
                     "B length(S) >= 0 ~ true",
                     "B isnil(S) ~ length(S) == 0",
                     "B isnil(map(F, S)) ~ isnil(S)",
                     "B all(P, filter(P, S)) ~ true",
                     "B all(P, append(S, T)) ~ all(P, S) and all(P, T)",
                     "S append(S, nil) ~ S",
                     "S append(append(S, T), S) ~ append(S, append(T, S))",
                     "S map(λv. v, S) ~ S",
                     "S map(F, map(G, S)) ~ map(λv. F(G(v)), S)",
                     "S map(F, append(S, T)) ~ append(map(F, S), map(F, T))",
                     "S filter(P, filter(Q, S)) ~ filter(λv. Q(v) and P(v), S)",
                     "S filter(P, filter(Q, S)) ~ filter(Q, filter(P, S))",
                     "S filter(P, filter(P, S)) ~ filter(P, S)",
                     "S filter(P, map(F, S)) ~ map(F, filter(λv. P(F(v)), S))",
                     "S filter(λv. false, S) ~ nil",
                     "S reverse(reverse(S)) ~ S",
                     "S onto(S, T) ~ append(reverse(S), T)",
                     "S append(take(I, S), drop(I, S)) ~ S",
                     "S take(I, map(F, S)) ~ map(F, take(I, S))",
                     "S first(S) : rest(S) ~ S",
                     "S (I ? J) : S ~ (I : S) ? (J : S)",
                     "S let r = I : r in r ~ again(I)",
                     "S map(F, again(I)) ~ again(F(I))",
                     "S append(again(I), S) ~ again(I)",
                     "S map(F, iterate(F, I)) ~ iterate(F, F(I))",
                     "S let v = I in [v, v] ~ [I, I]",
                     "S foldr(λv r. v : r, T, S) ~ append(S, T)"};

const std::map<char, Texts> contexts{
    {'I',
     {"I", "I", "I", "I", "I + J", "F(I)", "[J, I]", "(I, J)", "I ? J", "let w = I in (w, w)",
      "if B then I else J"}},
    {'B', {"B", "B", "if B then I else J", "(B, I)"}},
    {'S', {"S", "S", "S", "I : S", "length(S)", "take(2, S)", "S ? T", "map(F, S)"}}};

const std::map<char, Texts> compounds{
    {'I',
     {"I + J", "I ? J", "F(I)", "if B then I else J", "bottom", "fail", "first(S)", "length(S)", "1 / I",
      "seq(I, J)", "0 ? 1"}},
    {'B', {"I <= J", "I == J", "P(I)", "not(B)", "true ? false", "isnil(S)"}},
    {'S', {"I : S", "append(S, T)", "map(F, S)", "S ? T", "rest(S)", "I : bottom", "again(I)"}},
    {'F', {"λu. I", "λu. u + I", "λu. u ? I", "λu. F(u)", "F ? G"}},
    {'P', {"λu. u <= I", "λu. B", "λu. P(F(u))"}}};

char type_of(char capital) {
  constexpr std::string_view capitals = "IJKBCSTFGPQ";
  return "IIIBBSSFFPP"[capitals.find(capital)];
}

class LawWriter {
 public:
  LawWriter(Random& random, bool is_flat) : random_(random), is_flat_(is_flat) {}

  std::string fill(const std::string& form, std::map<char, std::string>& meanings, int depth) {
    std::string text;
    for (const char letter : form) {
      if (letter < 'A' || letter > 'Z') {
        text += letter;
        continue;
      }
      if (!meanings.contains(letter)) meanings[letter] = expression(type_of(letter), depth);
      text += "(" + meanings[letter] + ")";
    }
    return text;
  }

  std::string expression(char type, int depth) {
    static const std::map<char, Texts> open{{'I', {"x", "x", "y", "y", "m", "1"}},
                                            {'B', {"c", "c", "d"}},
                                            {'S', {"s", "s", "t"}},
                                            {'F', {"f", "f", "h"}},
                                            {'P', {"p", "p", "k"}}};
    static const std::map<char, Texts> flat{{'I', {"x", "x", "m", "1"}},
                                            {'B', {"c"}},
                                            {'S', {"[x]", "[0, 1]"}},
                                            {'F', {"λu. u + 1", "λu. x"}},
                                            {'P', {"λu. u == 0"}}};
    std::map<char, std::string> meanings;
    return depth > 0 && random_.one_in(4) ? fill(random_.pick(compounds.at(type)), meanings, depth - 1)
                                          : random_.pick((is_flat_ ? flat : open).at(type));
  }

 private:
  Random& random_;
  bool is_flat_;
};

std::string random_integer(Random& random, Inputs mark) {
  if (mark == Inputs::any && random.one_in(2))
    return fmt::format("({} ? {})", random.below(2), random_integer(random, mark));
  return mark != Inputs::total && random.one_in(5) ? "bottom" : random.pick({"0", "1", "2", "3", "(-1)"});
}

std::string random_list(Random& random, Inputs mark) {
  const std::string element = random_integer(random, mark);
  if (mark == Inputs::any && random.one_in(6))
    return fmt::format("(nil ? {} : {})", element, random_list(random, Inputs::pure));
  if (mark != Inputs::total && random.one_in(4))
    return random.pick({"bottom", fmt::format("(let r = {} : r in r)", element)});
  return random.one_in(3) ? "nil" : fmt::format("({} : {})", element, random_list(random, mark));
}

}  // namespace

std::string RandomLaw::text(const std::string& integers) const {
  const std::map<char, std::string> domains{{'x', integers},      {'y', integers},     {'m', integers},
                                            {'c', "bool"},        {'d', "bool"},       {'s', "list(int)"},
                                            {'t', "list(int)"},   {'f', "int -> int"}, {'h', "int -> int"},
                                            {'p', "int -> bool"}, {'k', "int -> bool"}};
  Texts declared;
  for (const char name : parameters)
    declared.push_back(fmt::format("{}{} : {}", name == 'm' ? "expr " : "", name, domains.at(name)));
  return fmt::format("{} law it({}) under {} : {} {} {}{}{};", mark == Inputs::any ? "" : name_of(mark),
                     fmt::join(declared, ", "), to_string(question.relation), left,
                     question.is_refinement ? "refines" : "~", right,
                     condition.empty() ? "" : " when " + condition,
                     condition_right.empty() ? "" : " ~ " + condition_right);
}

RandomLaw random_law(Random& random, bool is_flat) {
  RandomLaw law{static_cast<Inputs>(random.below(3))};
  const std::array usual{Relation::weak,     Relation::weak,         Relation::weak_trace,
                         Relation::failures, Relation::failures_div, Relation::div_branching};
  law.question.relation = random.one_in(4)
                              ? explorer::all_relations[random.below(explorer::all_relations.size())]
                              : usual[random.below(usual.size())];
  law.question.is_refinement = !explorer::is_bisimilarity(law.question.relation) && random.one_in(2);
  LawWriter writer(random, is_flat);
  const std::string rewrite = random.pick(rewrites);
  const std::size_t middle = rewrite.find(" ~ ");
  std::map<char, std::string> meanings;
  law.left = writer.fill(rewrite.substr(2, middle - 2), meanings, 2);
  if (random.one_in(6)) meanings.erase(std::next(meanings.begin(), random.below(meanings.size())));
  law.right = writer.fill(rewrite.substr(middle + 3), meanings, 2);
  const std::string context = random.pick(contexts.at(rewrite[0]));
  std::map<char, std::string> around;
  for (std::string* side : {&law.left, &law.right}) {
    around[rewrite[0]] = *side;
    *side = writer.fill(context, around, 1);
  }
  if (random.one_in(2)) std::swap(law.left, law.right);
  if (random.one_in(6)) {
    const std::string condition = random.pick(
        {"B", "I <= J", "I == J", "I != 0", "P(I)", "isnil(S)", "F(bottom) ~ bottom", "I ~ J", "I ~ bottom"});
    const std::size_t sign = condition.find(" ~ ");
    law.condition = writer.fill(condition.substr(0, sign), meanings, 0);
    if (sign != std::string::npos) law.condition_right = writer.fill(condition.substr(sign + 3), meanings, 0);
  }
  const std::string all = law.left + law.right + law.condition + law.condition_right;
  for (const char name : std::string_view("xymcdstfhpk")) {
    if (all.find(fmt::format("({})", name)) != std::string::npos || (name == 'x' && is_flat))
      law.parameters += name;
  }
  return law;
}

std::string random_input(Random& random, char parameter, Inputs mark) {
  Texts truths{"true", "false"};
  if (mark != Inputs::total) truths.emplace_back("bottom");
  if (mark == Inputs::any) truths.insert(truths.end(), {"(true ? false)", "(true ? bottom)"});
  if (parameter == 'c' || parameter == 'd') return random.pick(truths);
  if (parameter == 's' || parameter == 't') return random_list(random, mark);
  const bool is_test = parameter == 'p' || parameter == 'k';
  if (!is_test && parameter != 'f' && parameter != 'h') return random_integer(random, mark);
  if (mark != Inputs::total && random.one_in(12)) return "bottom";
  if (mark == Inputs::any && random.one_in(8))
    return is_test ? "((λz. true) ? (λz. z < 1))" : "((λz. z) ? (λz. 0))";
  const auto result = [&] {
    return is_test ? random.pick(truths) : random.one_in(3) ? "z" : random_integer(random, mark);
  };
  const std::string first = result();
  return random.one_in(3) ? fmt::format("(λz. {})", first)
                          : fmt::format("(λz. if z == 0 then {} else {})", first, result());
}

}  // namespace ccs::test
