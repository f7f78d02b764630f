// The lexical syntax of the Haskell 2010 report, chapter 2. Layout is the parser's job.
#include "translate/haskell/syntax/lexer.hpp"

#include <utf8proc.h>
#include <algorithm>
#include <array>
#include <charconv>
#include <optional>

#include "ccs/source/scanner.hpp"

namespace ccs::translate::haskell {
namespace {

constexpr std::size_t nowhere = std::string_view::npos;
constexpr char32_t last_letter = 0x10FFFF;

constexpr std::array<std::string_view, 33> reserved{
    "case",   "class", "data",  "default", "deriving", "do",       "else", "foreign", "if",
    "import", "in",    "infix", "infixl",  "infixr",   "instance", "let",  "module",  "newtype",
    "of",     "then",  "type",  "where",   "_",        "..",       "::",   "=",       "\\",
    "|",      "<-",    "->",    "@",       "~",        "=>"};
constexpr std::array<std::string_view, 33> control_names{
    "NUL", "SOH", "STX", "ETX", "EOT", "ENQ", "ACK", "BEL", "BS",  "HT",  "LF",
    "VT",  "FF",  "CR",  "SO",  "SI",  "DLE", "DC1", "DC2", "DC3", "DC4", "NAK",
    "SYN", "ETB", "CAN", "EM",  "SUB", "ESC", "FS",  "GS",  "RS",  "US",  "SP"};
constexpr std::string_view escape_letters = "abfnrtv\\\"'";
constexpr std::string_view escape_meanings = "\a\b\f\n\r\t\v\\\"'";

constexpr std::array<std::pair<std::string_view, std::string_view>, 5> unicode_syntax{
    {{"→", "->"}, {"←", "<-"}, {"∷", "::"}, {"⇒", "=>"}, {"∀", "forall"}}};

bool is_blank(char letter) { return letter == ' ' || (letter >= '\t' && letter <= '\r'); }

/// Blanks all but the code, so that every offset stays.
std::string without_prose(std::string_view text) {
  std::string code;
  bool is_code = false;
  while (!text.empty()) {
    std::string line(text.substr(0, std::min(text.find('\n'), text.size() - 1) + 1));
    text.remove_prefix(line.size());
    const bool opens = line.starts_with("\\begin{code}");
    is_code = is_code && !line.starts_with("\\end{code}");
    if (!is_code && line[0] == '>') {
      line[0] = ' ';
    } else if (!is_code && !(line[0] == '#' && is_lower(line[1]))) {
      std::replace_if(
          line.begin(), line.end(), [](char letter) { return letter != '\n'; }, ' ');
    }
    is_code = is_code || opens;
    code += line;
  }
  return code;
}

char32_t take_letter(std::string_view text, std::size_t& at) {
  const auto first = static_cast<unsigned char>(text[at++]);
  if (first < 0xC0U) return first;
  char32_t letter = first & (first < 0xE0U ? 0x1FU : first < 0xF0U ? 0x0FU : 0x07U);
  while (at < text.size() && continues_character(text[at]))
    letter = letter << 6U | (static_cast<unsigned char>(text[at++]) & 0x3FU);
  return letter;
}

class Lexer {
 public:
  explicit Lexer(const Source& source)
      : source_(source),
        code_(source.name().ends_with(".lhs") || source.name().ends_with(".lcurry")
                  ? without_prose(source.text())
                  : std::string(source.text())) {}

  Tokens run() {
    for (skip_blanks(); at_ < code_.size(); skip_blanks()) {
      const std::size_t start = at_;
      Token token = begin_token();
      read(token);
      token.is_prefix = !is_blank(peek()) && (start == 0 || is_blank(code_[start - 1]) ||
                                              std::string_view("([,;{\\").find(code_[start - 1]) != nowhere);
      token.end = at_;
      found_.all.push_back(std::move(token));
      move_column();
      starts_line_ = false;
    }
    found_.all.push_back({Token::Kind::end, {&source_, code_.size()}});
    found_.all.back().starts_line = true;
    return std::move(found_);
  }

 private:
  [[nodiscard]] char peek(std::size_t ahead = 0) const {
    return at_ + ahead < code_.size() ? code_[at_ + ahead] : '\0';
  }
  [[nodiscard]] std::string_view rest() const { return std::string_view(code_).substr(at_); }

  bool accept(std::string_view text) {
    if (!rest().starts_with(text)) return false;
    at_ += text.size();
    return true;
  }

  /// With its length. A `\955\&` is the letter that `Source` would have replaced.
  [[nodiscard]] std::pair<char32_t, std::size_t> letter_at(std::size_t start) const {
    if (start >= code_.size()) return {0, 0};
    std::size_t end = start;
    const char32_t letter = take_letter(code_, end);
    std::uint32_t code = 0;
    if (letter != '\\') return {letter, end - start};
    const char* const after = std::from_chars(code_.data() + end, code_.data() + code_.size(), code).ptr;
    if (code < 0x80 || code > last_letter || after[0] != '\\' || after[1] != '&') return {letter, 1};
    return {code, after + 2 - code_.data() - start};
  }
  [[nodiscard]] Letter next_kind() const { return kind_of(letter_at(at_).first); }

  /// The name or the operator that starts here.
  std::string take_run() {
    const bool is_word = next_kind() <= Letter::large;
    std::string text;
    while (is_word ? next_kind() <= Letter::within_a_name : next_kind() == Letter::symbol) {
      const auto [letter, length] = letter_at(at_);
      append_utf8(text, letter);
      at_ += length;
    }
    return text;
  }

  void move_column() {
    for (; counted_ < at_; ++counted_) {
      const char letter = code_[counted_];
      starts_line_ = starts_line_ || letter == '\n';
      if (letter == '\\') counted_ += letter_at(counted_).second - 1;
      column_ = letter == '\n'   ? 0
                : letter == '\t' ? column_ / 8 * 8 + 8
                                 : column_ + (continues_character(letter) ? 0 : 1);
    }
  }

  Token begin_token() {
    move_column();
    Token token{Token::Kind::keyword, {&source_, at_}};
    token.column = column_ + 1;
    token.starts_line = starts_line_;
    return token;
  }

  /// The words of the pragma that starts here, with the first in capitals.
  [[nodiscard]] std::vector<std::string> pragma_words(std::size_t most) const {
    std::vector<std::string> words;
    if (!rest().starts_with("{-#")) return words;
    std::string_view text = rest().substr(3);
    while (words.size() < most) {
      text.remove_prefix(std::min(text.find_first_not_of(" \t\n,"), text.size()));
      const std::string_view word = text.substr(0, text.find_first_of(" \t\n,#\""));
      if (word.empty()) break;
      words.emplace_back(word);
      text.remove_prefix(word.size());
    }
    if (words.empty()) return words;
    for (char& letter : words[0]) letter = is_lower(letter) ? static_cast<char>(letter - 'a' + 'A') : letter;
    return words;
  }

  [[nodiscard]] bool at_rules() const { return pragma_words(1) == std::vector<std::string>{"RULES"}; }

  void note_pragma() {
    constexpr std::size_t most_words = 200;
    const std::vector<std::string> words = pragma_words(most_words);
    for (std::size_t index = 1; index < words.size(); ++index) {
      if (words[0] == "LANGUAGE") found_.extensions.insert(words[index]);
      if (words[0] == "INLINE") found_.inlined.insert(words[index]);
      if (words[0] == "OPTIONS_GHC" && words[index].starts_with("-X"))
        found_.extensions.insert(words[index].substr(2));
    }
  }

  void skip_comment() {
    const std::size_t start = at_;
    note_pragma();
    std::size_t depth = 0;
    do {
      if (at_ >= code_.size()) throw source_.error(start, "this comment never ends");
      if (accept("{-")) {
        ++depth;
      } else if (accept("-}")) {
        --depth;
      } else {
        ++at_;
      }
    } while (depth > 0);
  }

  void skip_blanks() {
    while (at_ < code_.size()) {
      const bool is_comment = rest().starts_with("--") &&
                              kind_of(letter_at(code_.find_first_not_of('-', at_)).first) != Letter::symbol;
      if (is_blank(peek())) {
        ++at_;
      } else if (is_comment || (at_ == 0 && rest().starts_with("#!"))) {
        at_ = std::min(code_.find('\n', at_), code_.size());
      } else if (rest().starts_with("{-") && !at_rules()) {
        skip_comment();
      } else if (!accept("\u00A0")) {
        return;
      }
    }
  }

  void read(Token& token) {
    if (accept("{-#")) {
      at_ = code_.find_first_of("sS", at_) + 1;
      token.text = "{-# RULES";
    } else if (accept("#-}")) {
      token.text = "#-}";
    } else if (is_digit(peek())) {
      number(token);
    } else if (peek() == '"' || peek() == '\'') {
      quoted(token);
    } else if (std::string_view("()[]{},;`").find(peek()) != nowhere) {
      token.text = code_[at_++];
    } else {
      name(token);
    }
  }

  void name(Token& token) {
    for (;;) {
      const Letter first = next_kind();
      token.text = take_run();
      token.kind = first == Letter::small   ? Token::Kind::variable
                   : first == Letter::large ? Token::Kind::constructor
                                            : Token::Kind::symbol;
      if (token.kind != Token::Kind::constructor || !accept(".")) break;
      if (next_kind() > Letter::large && next_kind() != Letter::symbol) {
        --at_;
        break;
      }
      token.qualifier += (token.qualifier.empty() ? "" : ".") + token.text;
    }
    for (const auto& [sign, plain] : unicode_syntax) {
      if (token.text != sign || !found_.extensions.contains("UnicodeSyntax")) continue;
      token.text = plain;
      if (plain == "forall") token.kind = Token::Kind::variable;
    }
    if (token.text.empty()) {
      at_ += letter_at(at_).second;
      refuse(token, Token::Kind::invalid, "this character is supported only in literals and comments");
    } else if (token.qualifier.empty() && std::count(reserved.begin(), reserved.end(), token.text) > 0) {
      token.kind = Token::Kind::keyword;
    }
  }

  static void refuse(Token& token, Token::Kind kind, std::string why) {
    token.kind = kind;
    token.text = std::move(why);
  }

  /// Nothing if there are no digits, or too many.
  std::optional<std::int64_t> digits(int base) {
    std::int64_t value = 0;
    if (peek() == '-') return std::nullopt;
    const auto [end, trouble] = std::from_chars(code_.data() + at_, code_.data() + code_.size(), value, base);
    at_ = end - code_.data();
    return trouble == std::errc{} ? std::optional(value) : std::nullopt;
  }

  void number(Token& token) {
    const int base = accept("0x") || accept("0X") ? 16 : accept("0o") || accept("0O") ? 8 : 10;
    const std::optional<std::int64_t> value = digits(base);
    const std::size_t whole = at_;
    if (base == 10 && peek() == '.' && is_digit(peek(1)) && accept(".")) digits(base);
    const std::size_t sign = peek(1) == '-' || peek(1) == '+' ? 1 : 0;
    if (base == 10 && (peek() == 'e' || peek() == 'E') && is_digit(peek(1 + sign))) {
      at_ += 1 + sign;
      digits(base);
    }
    token.kind = Token::Kind::integer;
    token.number = value.value_or(0);
    if (!value) refuse(token, Token::Kind::refused, "this is no integer of 64 bits");
    if (at_ > whole) refuse(token, Token::Kind::refused, "floating point is not supported");
    if (peek() == '_' || peek() == 'b' || peek() == 'B') {
      if (is_digit(peek(1)))
        refuse(token, Token::Kind::invalid, "this notation for numbers is not supported");
    }
  }

  /// After the backslash. Returns whether it is well formed.
  bool escape(std::u32string& letters) {
    if (accept("&")) return true;
    if (is_blank(peek())) {
      while (is_blank(peek())) ++at_;
      return accept("\\");
    }
    std::optional<std::int64_t> code;
    const auto* const control = std::find_if(control_names.begin(), control_names.end(),
                                             [&](std::string_view known) { return accept(known); });
    if (control != control_names.end()) {
      code = control - control_names.begin();
    } else if (accept("DEL")) {
      code = 127;
    } else if (const std::size_t simple = escape_letters.find(peek()); simple != nowhere) {
      code = escape_meanings[simple];
      ++at_;
    } else if (peek() == '^' && peek(1) >= '@' && peek(1) <= '_') {
      code = peek(1) - '@';
      at_ += 2;
    } else {
      code = digits(accept("x") ? 16 : accept("o") ? 8 : 10);
    }
    if (!code || *code > last_letter) return false;
    letters += static_cast<char32_t>(*code);
    return true;
  }

  void quoted(Token& token) {
    const char quote = code_[at_++];
    bool is_sound = true;
    while (at_ < code_.size() && peek() != quote && peek() != '\n') {
      if (accept("\\")) {
        is_sound = escape(token.letters) && is_sound;
      } else {
        token.letters += take_letter(code_, at_);
      }
    }
    token.kind = quote == '"' ? Token::Kind::string : Token::Kind::character;
    if (!accept({&quote, 1}))
      return refuse(token, Token::Kind::invalid, "this quote is not closed on its line");
    if (!is_sound) return refuse(token, Token::Kind::invalid, "this literal has an unknown escape");
    if (quote == '"') return;
    if (token.letters.size() != 1)
      return refuse(token, Token::Kind::invalid, "a character literal holds one character");
    token.number = token.letters[0];
  }

  const Source& source_;
  std::string code_;
  std::size_t at_ = 0;
  std::size_t counted_ = 0;  ///< the offset that `column_` is of
  std::size_t column_ = 0;
  bool starts_line_ = true;
  Tokens found_;
};

}  // namespace

Tokens tokens_of(const Source& source) { return Lexer(source).run(); }

Letter kind_of(char32_t letter) {
  if (letter < 0x80) {
    const auto plain = static_cast<char>(letter);
    if (is_lower(plain) || plain == '_') return Letter::small;
    if (is_upper(plain)) return Letter::large;
    if (is_digit(plain) || plain == '\'') return Letter::within_a_name;
    return std::string_view("!#$%&*+./<=>?@\\^|-~:").find(plain) != nowhere ? Letter::symbol : Letter::other;
  }
  const std::string_view category = utf8proc_category_string(static_cast<utf8proc_int32_t>(letter));
  if (category == "Lu" || category == "Lt") return Letter::large;
  if (category == "Ll" || category == "Lo") return Letter::small;
  if (category[0] == 'L' || category[0] == 'M' || category[0] == 'N') return Letter::within_a_name;
  return category[0] == 'S' || category == "Pc" || category == "Pd" || category == "Po" ? Letter::symbol
                                                                                        : Letter::other;
}

char32_t first_letter(std::string_view text) {
  std::size_t at = 0;
  return text.empty() ? 0 : take_letter(text, at);
}

void append_utf8(std::string& text, char32_t letter) {
  const unsigned more = letter < 0x80 ? 0 : letter < 0x800 ? 1 : letter < 0x10000 ? 2 : 3;
  constexpr std::array<unsigned, 4> leads{0x00, 0xC0, 0xE0, 0xF0};
  text += static_cast<char>(leads[more] | letter >> (6 * more));
  for (unsigned left = more; left-- > 0;) text += static_cast<char>(0x80U | (letter >> (6 * left) & 0x3FU));
}

std::u32string code_points(std::string_view text) {
  std::u32string letters;
  for (std::size_t at = 0; at < text.size();) letters += take_letter(text, at);
  return letters;
}

std::string escaped(char32_t letter) {
  if (letter >= 127) return letter == 127 ? "\\DEL" : "\\" + std::to_string(letter);
  const std::size_t simple = escape_meanings.find(static_cast<char>(letter));
  if (simple != nowhere) return {'\\', escape_letters[simple]};
  return letter < ' ' ? "\\" + std::string(control_names[letter]) : std::string(1, static_cast<char>(letter));
}

}  // namespace ccs::translate::haskell
