#include "ccs/dialects/assertions.hpp"

#include <boost/algorithm/string/predicate.hpp>

#include "ccs/dialects/dialects.hpp"
#include "ccs/source/excerpts.hpp"
#include "ccs/syntax/expr_parser.hpp"

namespace ccs::dialects {
namespace {

constexpr Lexicon no_comments{"", syntax::term_lexicon.name_symbols, false, true};

bool is_in_list(std::string_view word, std::string_view words) {
  return !word.empty() && words.find(" " + std::string(word) + " ") != std::string_view::npos;
}

class AssertionReader {
 public:
  AssertionReader(const syntax::Tree& tree, Scanner& scanner, syntax::Place place)
      : tree_(tree), scanner_(scanner), outside_(scanner.lexicon()), place_(place) {}
  ~AssertionReader() { scanner_.use(outside_); }
  AssertionReader(const AssertionReader&) = delete;
  AssertionReader& operator=(const AssertionReader&) = delete;

  Check read() {
    check_.place = place_;
    check_.is_assertion = true;
    read_name();
    const std::size_t start = scanner_.offset();
    check_.left = agent(" refines deadlock-free divergence-free ");
    read_question();
    if (!scanner_.at(";") && !scanner_.at_end()) complain("expected the `;` that ends this assertion");
    check_.text =
        on_one_line(check_.kind == Check::Kind::formula && !check_.flaw
                        ? check_.left.text + " |= " + std::string(trimmed(check_.formula.text))
                        : std::string(scanner_.text().substr(start, std::max(start, end_) - start)));
    while (!scanner_.at(";") && !scanner_.at_end()) pass_piece();
    return std::move(check_);
  }

 private:
  void read_name() {
    const std::size_t start = scanner_.offset();
    const std::string_view name = scanner_.peek_name();
    if (!name.empty() && scanner_.accept(name) && scanner_.accept(":")) {
      check_.name = name;
    } else {
      scanner_.move_to(start);
    }
  }

  void read_question() {
    if (scanner_.accept("|=")) {
      check_.formula = formula();
    } else if (const bool is_deadlock = scanner_.accept_word("deadlock-free");
               is_deadlock || scanner_.accept_word("divergence-free")) {
      check_.kind = is_deadlock ? Check::Kind::deadlock_free : Check::Kind::divergence_free;
      end_ = scanner_.raw_offset();
    } else if (const bool is_equivalence = scanner_.accept("~");
               is_equivalence || scanner_.accept_word("refines")) {
      check_.kind = is_equivalence ? Check::Kind::equivalence : Check::Kind::refinement;
      check_.right = agent(" under ");
      check_.relation = is_equivalence ? "weak" : "failures";
      if (scanner_.accept_word("under")) read_relation();
    } else {
      complain("expected `~`, `refines`, `deadlock-free`, `divergence-free` or `|=`");
    }
  }

  void read_relation() {
    check_.relation = scanner_.peek_name();
    if (check_.relation.empty()) complain("expected a relation, such as `strong`");
    scanner_.accept(check_.relation);
    end_ = scanner_.raw_offset();
  }

  /// Up to `~`, `|=`, or one of the words. None is reserved, so it counts only where an agent has ended.
  Excerpt agent(std::string_view words) {
    const std::size_t start = scanner_.offset();
    for (bool may_end = false; !scanner_.at_end();) {
      if (depth_ == 0 && (scanner_.at(";") || scanner_.at("~") || scanner_.at("|=") ||
                          (may_end && is_in_list(scanner_.peek_name(), words))))
        break;
      const std::string_view piece = pass_piece();
      may_end = is_in_list(piece, " ) ] } @ ") ||
                (name_character(piece) > 0 && !is_in_list(piece, " then else in "));
    }
    if (end_ <= start) complain("expected an agent");
    return {std::string(scanner_.text().substr(start, std::max(start, end_) - start)),
            syntax::Place{place_.source, start}};
  }

  /// On one line, with its offsets kept. It goes on past the `;` of each equation.
  Excerpt formula() {
    scanner_.use(no_comments);
    const std::size_t start = scanner_.offset();
    std::string text;
    for (bool goes_on = true; goes_on;) {
      const std::size_t first = scanner_.offset();
      const bool is_equation = at_equation();
      in_formula_ = true;
      while (!scanner_.at_end() && !(scanner_.at(";") && braces_ == 0)) pass_piece();
      text.resize(first - start, ' ');
      text += scanner_.text().substr(first, std::max(first, end_) - first);
      goes_on = is_equation && passes_to_more_of_formula();
      if (goes_on) text += ';';
    }
    if (text.empty()) complain("expected a formula");
    std::ranges::replace(text, '\n', ' ');
    return {std::move(text), syntax::Place{place_.source, start}};
  }

  bool at_equation() {
    const std::size_t start = scanner_.offset();
    const bool has_variable = scanner_.at_capital() && scanner_.accept(scanner_.peek_name());
    const std::string_view word = scanner_.peek_name();
    const bool found = has_variable && (boost::iequals(word, "max") || boost::iequals(word, "min"));
    scanner_.move_to(start);
    return found;
  }

  bool passes_to_more_of_formula() {
    const std::size_t semicolon = scanner_.offset();
    scanner_.accept(";");
    scanner_.use(outside_);
    const bool goes_on =
        !scanner_.at_end() && definition_sign(rest_of_line()).empty() &&
        (!scanner_.at_small() ||
         is_in_list(scanner_.peek_name(),
                    " tt ff true false not mu nu always possibly inevitably forall exists "));
    scanner_.use(no_comments);
    if (!goes_on) scanner_.move_to(semicolon);
    return goes_on;
  }

  std::string_view rest_of_line() {
    const std::string_view rest = scanner_.text().substr(scanner_.offset());
    return rest.substr(0, rest.find('\n'));
  }

  /// A name, a string or a symbol. Among values `*` multiplies.
  std::string_view pass_piece() {
    const std::size_t start = scanner_.offset();
    const std::string_view text = scanner_.text();
    const bool starts_line = text[text.find_last_not_of(" \t", start - 1)] == '\n';
    if (starts_line && (scanner_.peek_name() == "assert" ||
                        (scanner_.at_capital() && definition_sign(rest_of_line()) == "=")))
      scanner_.fail(place_.offset, "this assertion has no `;` at its end");
    const char letter = text[start];
    if (letter == '"') {
      scanner_.string_literal();
    } else {
      scanner_.move_to(start + std::max<std::size_t>(scanner_.peek_name().size(), 1));
    }
    end_ = scanner_.raw_offset();
    if (letter == '(' || letter == '[' || letter == '{') ++depth_;
    if ((letter == ')' || letter == ']' || letter == '}') && depth_ > 0) --depth_;
    // Only a `case` has a `;` within it.
    if (letter == '{' && (braces_ > 0 || last_piece_ == "of")) ++braces_;
    if (letter == '}' && braces_ > 0) --braces_;
    if (braces_ == 0 && text.substr(end_).starts_with(';')) depth_ = 0;
    if (!in_formula_) scanner_.use(depth_ > 0 ? no_comments : outside_);
    return last_piece_ = text.substr(start, end_ - start);
  }

  void complain(std::string message) {
    if (!check_.flaw) check_.flaw = tree_.error({place_.source, scanner_.offset()}, std::move(message));
  }

  const syntax::Tree& tree_;
  Scanner& scanner_;
  Lexicon outside_;
  syntax::Place place_;
  Check check_;
  std::size_t end_ = 0;  ///< of the last piece
  std::string_view last_piece_;
  std::size_t depth_ = 0;
  std::size_t braces_ = 0;
  bool in_formula_ = false;
};

}  // namespace

Check read_assertion(const syntax::Tree& tree, Scanner& scanner, syntax::Place place) {
  return AssertionReader(tree, scanner, place).read();
}

}  // namespace ccs::dialects
