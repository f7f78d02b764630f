#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "ccs/source/scanner.hpp"
#include "translate/fgl/blocks.hpp"

namespace ccs::translate::fgl {

using surface::Expr;
using Kind = Expr::Kind;

namespace {

/// An operator becomes several levels of the program that runs.
constexpr unsigned max_nesting = surface::max_nesting / 2;

constexpr std::array<std::string_view, 13> keywords{
    "function", "imports", "let", "be", "result", "where", "end", "if", "then", "else", "and", "or", "mod"};

enum Precedence : int { disjunction, conjunction, comparison, addition, product };

/// A symbol stands before those that it starts with.
constexpr std::array<std::pair<std::string_view, int>, 13> infix_operators{{{"or", disjunction},
                                                                            {"and", conjunction},
                                                                            {"=", comparison},
                                                                            {"<>", comparison},
                                                                            {"<=", comparison},
                                                                            {">=", comparison},
                                                                            {"<", comparison},
                                                                            {">", comparison},
                                                                            {"+", addition},
                                                                            {"-", addition},
                                                                            {"*", product},
                                                                            {"/", product},
                                                                            {"mod", product}}};

class Parser {
 public:
  explicit Parser(const Source& source) : source_(source), scanner_(source, {"--", "_"}, max_nesting) {}

  std::vector<Block> program() {
    std::vector<Block> all = blocks();
    if (!scanner_.at_end()) scanner_.expected("an operator, `FUNCTION` or the end of the program");
    return all;
  }

  Expr lone_expression() {
    Expr expr = expression();
    if (!scanner_.at_end()) scanner_.expected("an operator, or the end of the expression");
    return expr;
  }

 private:
  std::vector<Block> blocks() {
    const Scanner::Nested nested(scanner_);
    std::vector<Block> all;
    expect("FUNCTION");
    do {
      all.push_back(block());
    } while (accept("FUNCTION"));
    return all;
  }

  Block block() {
    Block made{identifier("the function's name")};
    if (scanner_.at("(") || at_identifier()) made.parameters = identifiers("a parameter");
    if (accept("IMPORTS")) made.imports = identifiers("a name to import");
    for (bool more = accept("LET"); more; more = scanner_.accept(",")) {
      Name name = identifier("a name");
      expect("BE");
      made.abbreviations.emplace_back(std::move(name), expression());
    }
    expect("RESULT");
    made.result = expression();
    if (!accept("WHERE")) return made;
    made.inner = blocks();
    expect("END");
    return made;
  }

  std::vector<Name> identifiers(std::string_view wanted) {
    std::vector<Name> names;
    const bool bracketed = scanner_.accept("(");
    if (bracketed && scanner_.accept(")")) return names;
    do {
      names.push_back(identifier(wanted));
    } while (scanner_.accept(","));
    if (bracketed && !scanner_.accept(")")) scanner_.expected("`,` or `)`");
    return names;
  }

  Expr expression(int least_precedence = disjunction) {
    Expr left = operand();
    unsigned height = 0;
    for (Place place = here(); const auto* infix = next_infix(least_precedence); place = here()) {
      left = binary(place, std::string(infix->first), std::move(left), expression(infix->second + 1));
      deepen(left, height);
    }
    return left;
  }

  const std::pair<std::string_view, int>* next_infix(int least_precedence) {
    for (const auto& infix : infix_operators) {
      if (infix.second < least_precedence) continue;
      if (is_lower(infix.first[0]) ? accept(infix.first) : scanner_.accept(infix.first)) return &infix;
    }
    return nullptr;
  }

  /// `f g x` is `f(g(x))`.
  Expr operand() {
    const Scanner::Nested nested(scanner_);
    const Place place = here();
    if (scanner_.at_integer()) return {Kind::integer, place, "", scanner_.integer()};
    if (scanner_.at("'") || scanner_.at("\"")) return {Kind::string, place, string_literal()};
    if (scanner_.accept("-")) return binary(place, "-", {Kind::integer, place}, operand());
    if (accept("IF")) return conditional(place);
    Expr callee = primary();
    for (unsigned height = 0; scanner_.accept("("); deepen(callee, height)) {
      callee = {Kind::call, place, "", 0, exprs(std::move(callee))};
      if (scanner_.accept(")")) continue;
      do {
        callee.parts.push_back(expression());
      } while (scanner_.accept(","));
      if (!scanner_.accept(")")) scanner_.expected("`,` or `)`");
    }
    const bool has_argument = at_identifier() || is_digit(scanner_.peek()) || scanner_.at("'") ||
                              scanner_.at("\"") || lower_case(word()) == "if";
    if (!has_argument) return callee;
    return {Kind::call, place, "", 0, exprs(std::move(callee), operand())};
  }

  Expr primary() {
    const Place place = here();
    for (const char* const infix : {"and", "or", "mod"}) {
      if (accept(infix)) return surface::name_at(place, infix);
    }
    if (!scanner_.accept("(")) return surface::name_at(place, identifier("an expression").text);
    Expr inside = expression();
    scanner_.expect(")");
    return inside;
  }

  Expr conditional(Place place) {
    Expr whole{Kind::conditional, place, "", 0, exprs(expression())};
    expect("THEN");
    whole.parts.push_back(expression());
    expect("ELSE");
    whole.parts.push_back(expression());
    return whole;
  }

  std::string string_literal() {
    if (scanner_.at("\"")) return scanner_.string_literal();
    const std::size_t start = scanner_.offset();
    const std::size_t end = scanner_.text().find_first_of("'\n", start + 1);
    if (end == std::string_view::npos || scanner_.text()[end] != '\'')
      scanner_.fail(start, "this string has no closing quote");
    scanner_.move_to(end + 1);
    return std::string(scanner_.text().substr(start + 1, end - start - 1));
  }

  /// Counts a level that is added by a loop, and so without nesting.
  void deepen(const Expr& expr, unsigned& height) {
    if (height == 0) height = height_of(expr.parts[0]);
    for (std::size_t index = 1; index < expr.parts.size(); ++index)
      height = std::max(height, height_of(expr.parts[index]));
    scanner_.check_nesting(++height);
  }

  /// Unlike the scanner's names, a word may start with `_`.
  std::string_view word() {
    const std::string_view rest = scanner_.text().substr(scanner_.offset());
    return is_digit(scanner_.peek()) ? "" : rest.substr(0, word_length(rest, "_"));
  }

  bool at_identifier() {
    return !word().empty() && std::count(keywords.begin(), keywords.end(), lower_case(word())) == 0;
  }

  Name identifier(std::string_view wanted) {
    if (!at_identifier()) scanner_.expected(wanted);
    Name name{std::string(word()), here()};
    scanner_.accept(name.text);
    return name;
  }

  bool accept(std::string_view keyword) {
    return word().size() == keyword.size() && lower_case(word()) == lower_case(keyword) &&
           scanner_.accept(word());
  }

  void expect(std::string_view keyword) {
    if (!accept(keyword)) scanner_.expected(fmt::format("`{}`", keyword));
  }

  Place here() { return {&source_, scanner_.offset()}; }

  const Source& source_;
  Scanner scanner_;
};

}  // namespace

std::vector<Block> parse_blocks(const Source& source) { return Parser(source).program(); }
Expr parse_expression(const Source& source) { return Parser(source).lone_expression(); }

std::string lower_case(std::string_view word) {
  std::string lowered(word);
  for (char& letter : lowered) {
    if (is_upper(letter)) letter = static_cast<char>(letter - 'A' + 'a');
  }
  return lowered;
}

}  // namespace ccs::translate::fgl
