#include "translate/haskell/syntax/preprocessor.hpp"

#include <algorithm>
#include <map>
#include <optional>
#include <span>

#include "translate/haskell/syntax/tree.hpp"

namespace ccs::translate::haskell {

namespace {

using Line = std::span<const Token>;

bool starts_directive(const Token& token) {
  return token.kind == Token::Kind::symbol && token.text == "#" && token.column == 1;
}
bool is_word(const Token& token, std::string_view text) {
  return token.kind <= Token::Kind::keyword && token.text == text;
}

/// The condition of an `#if`, once its macros are gone.
class Condition {
 public:
  Condition(Line tokens, Place place) : rest_(tokens), place_(place) {}

  bool holds() {
    const std::int64_t value = joined("||");
    if (!rest_.empty()) throw refusal();
    return value != 0;
  }

 private:
  [[nodiscard]] Error refusal() const {
    return place_.error("this condition of the C preprocessor is not supported");
  }

  bool accept(std::string_view text) {
    if (rest_.empty() || !is_word(rest_[0], text)) return false;
    rest_ = rest_.subspan(1);
    return true;
  }

  std::int64_t joined(std::string_view symbol) {
    const auto part = [&] { return symbol == "||" ? joined("&&") : comparison(); };
    std::int64_t value = part();
    while (accept(symbol)) {
      const bool next = part() != 0;
      value = (symbol == "||" ? value != 0 || next : value != 0 && next) ? 1 : 0;
    }
    return value;
  }

  std::int64_t comparison() {
    const std::int64_t left = operand();
    for (const std::string_view symbol : {"<", "<=", "==", "!=", ">=", ">"}) {
      if (!accept(symbol)) continue;
      const std::int64_t right = operand();
      const bool is_met = left == right ? symbol.size() == 2 && symbol != "!="
                                        : symbol == "!=" || symbol[0] == (left < right ? '<' : '>');
      return is_met ? 1 : 0;
    }
    return left;
  }

  std::int64_t operand() {
    const Nesting nesting(depth_, place_);
    if (accept("!")) return operand() == 0 ? 1 : 0;
    if (accept("(")) {
      const std::int64_t value = joined("||");
      if (!accept(")")) throw refusal();
      return value;
    }
    if (rest_.empty() || (rest_[0].kind > Token::Kind::constructor && rest_[0].kind != Token::Kind::integer))
      throw refusal();
    const std::int64_t value = rest_[0].number;
    rest_ = rest_.subspan(1);
    return value;
  }

  Line rest_;
  Place place_;
  unsigned depth_ = 0;
};

class Preprocessor {
 public:
  explicit Preprocessor(const Includer& include) : include_(include) {
    static const Source predefined(
        "<preprocessor>",
        "#define __GLASGOW_HASKELL__ 900\n#define MIN_VERSION_base(a, b, c) (a < 4 || a == 4 && b <= 15)\n");
    run(tokens_of(predefined).all);
  }

  /// Precondition: the last token is the end, which is left out.
  void run(const std::vector<Token>& tokens) {
    const Nesting nesting(depth_, tokens.back().place, deepest);
    const std::size_t outer = branches_.size();
    for (auto at = tokens.begin(); at + 1 != tokens.end();) {
      const auto start = at++;
      if (starts_directive(*start)) {
        std::vector<Token> line;
        for (; at + 1 != tokens.end() && (!at->starts_line || is_word(at[-1], "\\")); ++at) {
          if (!is_word(*at, "\\") || !at[1].starts_line) line.push_back(*at);
        }
        directive(line, start->place, outer);
      } else {
        at = std::find_if(at, tokens.end() - 1, starts_directive);
        if (is_active()) expand({start, at}, out);
      }
    }
    if (branches_.size() > outer) throw branches_.back().place.error("this condition has no `#endif`");
  }

  std::vector<Token> out;

 private:
  static constexpr unsigned deepest = 50;
  static constexpr std::size_t most_tokens = 1'000'000;

  struct Macro {
    std::optional<std::vector<std::string>> parameters{};
    std::vector<Token> body{};
    bool is_open = false;  ///< it is being expanded
  };
  struct Branch {
    Place place;
    bool is_active = false;
    bool is_settled = false;  ///< no later arm counts
  };

  [[nodiscard]] bool is_active() const { return branches_.empty() || branches_.back().is_active; }

  void directive(Line line, Place place, std::size_t outer) {
    const std::string word = line.empty() ? "" : line[0].text;
    const Line rest = line.subspan(line.empty() ? 0 : 1);
    if (word == "if" || word == "ifdef" || word == "ifndef") {
      branches_.push_back({place, false, !is_active()});
    } else if (word != "elif" && word != "else" && word != "endif") {
      if (is_active()) command(word, rest, place);
      return;
    }
    if (branches_.size() == outer) throw place.error("this has no `#if`");
    if (word == "endif") return branches_.pop_back();
    Branch& branch = branches_.back();
    branch.is_active = !branch.is_settled && holds(word, rest, place);
    branch.is_settled = branch.is_settled || branch.is_active;
  }

  bool holds(const std::string& word, Line line, Place place) {
    if (word == "else") return true;
    if (word.ends_with("def")) return (!line.empty() && macros_.contains(line[0].text)) == (word == "ifdef");
    std::vector<Token> asked;
    for (std::size_t at = 0; at < line.size(); ++at) {
      asked.push_back(line[at]);
      const std::size_t width = at + 3 < line.size() && is_word(line[at + 1], "(") ? 3 : 1;
      if (!is_word(line[at], "defined") || at + width >= line.size()) continue;
      asked.back().kind = Token::Kind::integer;
      asked.back().number = macros_.contains(line[at + (width + 1) / 2].text) ? 1 : 0;
      at += width;
    }
    std::vector<Token> plain;
    expand(asked, plain);
    return Condition(plain, place).holds();
  }

  void command(const std::string& word, Line line, Place place) {
    if (word == "include" && line.size() == 1 && line[0].kind == Token::Kind::string) {
      std::string name;
      for (const char32_t letter : line[0].letters) append_utf8(name, letter);
      // An error shows a line of the file, and a file of proofs holds it, so it must not be just any.
      if (name.starts_with('/') || !(name.ends_with(".h") || name.ends_with(".hs") || name.ends_with(".inc")))
        throw place.error("only a relative path that ends in .h, .hs or .inc can be included");
      const Source* const source = include_(name);
      if (source == nullptr) throw place.error("there is no file `" + name + "` to include");
      return run(tokens_of(*source).all);
    }
    if ((word != "define" && word != "undef") || line.empty())
      throw place.error("this directive of the C preprocessor is not supported");
    macros_.erase(line[0].text);
    if (word == "undef") return;
    Macro& macro = macros_[line[0].text];
    std::size_t at = 1;
    if (line.size() > 1 && is_word(line[1], "(") && line[1].place.offset == line[0].end) {
      macro.parameters.emplace();
      for (at = 2; at < line.size() && !is_word(line[at++], ")");) {
        if (!is_word(line[at - 1], ",")) macro.parameters->push_back(line[at - 1].text);
      }
    }
    macro.body.assign(line.begin() + static_cast<std::ptrdiff_t>(at), line.end());
  }

  /// Leaves `at`, which is at the opening parenthesis, at the closing one.
  static std::vector<Line> arguments_at(Line tokens, std::size_t& at) {
    const Place place = tokens[at].place;
    std::vector<Line> arguments;
    std::size_t start = ++at;
    for (int depth = 0; at < tokens.size(); ++at) {
      depth += is_word(tokens[at], "(") ? 1 : is_word(tokens[at], ")") ? -1 : 0;
      if (depth > 0 || (depth == 0 && !is_word(tokens[at], ","))) continue;
      arguments.push_back(tokens.subspan(start, at - start));
      start = at + 1;
      if (depth < 0) return arguments;
    }
    throw place.error("the arguments of this macro never end");
  }

  std::vector<Token> filled(const Macro& macro, const std::vector<Line>& arguments, Place place) {
    const std::vector<std::string> parameters = macro.parameters.value_or(std::vector<std::string>{});
    if (!parameters.empty() && parameters.size() != arguments.size())
      throw place.error("this macro takes " + counted(parameters.size(), "argument"));
    std::vector<Token> body;
    for (const Token& token : macro.body) {
      const auto parameter =
          std::ranges::find_if(parameters, [&](const std::string& name) { return is_word(token, name); });
      parameter == parameters.end() ? body.push_back(token)
                                    : expand(arguments[parameter - parameters.begin()], body);
    }
    return body;
  }

  void expand(Line tokens, std::vector<Token>& into) {
    for (std::size_t at = 0; at < tokens.size(); ++at) {
      const Token& use = tokens[at];
      if (++work_ > most_tokens) throw use.place.error("the macros here make too much text");
      const auto found =
          use.kind <= Token::Kind::constructor && !use.is_no_macro ? macros_.find(use.text) : macros_.end();
      Macro* const macro = found == macros_.end() ? nullptr : &found->second;
      if (macro == nullptr || macro->is_open ||
          (macro->parameters && (at + 1 == tokens.size() || !is_word(tokens[at + 1], "(")))) {
        into.emplace_back(use).is_no_macro |= macro != nullptr && macro->is_open;
        continue;
      }
      const Nesting nesting(depth_, use.place, deepest);
      const std::vector<Token> body =
          filled(*macro, macro->parameters ? arguments_at(tokens, ++at) : std::vector<Line>{}, use.place);
      const std::size_t first = into.size();
      macro->is_open = true;
      expand(body, into);
      macro->is_open = false;
      for (std::size_t index = first; index < into.size(); ++index) {
        into[index].place = use.place;
        into[index].end = tokens[at].end;
        into[index].column = use.column + (index - first);
        into[index].starts_line = use.starts_line && index == first;
      }
    }
  }

  const Includer& include_;
  std::map<std::string, Macro> macros_;
  std::vector<Branch> branches_;
  unsigned depth_ = 0;
  std::size_t work_ = 0;
};

}  // namespace

Tokens preprocessed(Tokens tokens, const Includer& include) {
  if (std::ranges::none_of(tokens.all, starts_directive)) return tokens;
  Preprocessor preprocessor(include);
  preprocessor.run(tokens.all);
  preprocessor.out.push_back(tokens.all.back());
  tokens.all = std::move(preprocessor.out);
  tokens.extensions.insert("CPP");
  return tokens;
}

}  // namespace ccs::translate::haskell
