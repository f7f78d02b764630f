#include "ccs/dialects/propositions.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <utility>

#include "ccs/syntax/expr_parser.hpp"

namespace ccs::dialects {
namespace {

constexpr unsigned max_formula_nesting = 400;
constexpr std::size_t longest_formula = 10'000'000;

/// What a name stands for: a formula, or some actions.
struct Meaning {
  std::string formula{};
  std::vector<std::string> actions{};
  bool is_complement = false;
};

using Scope = std::map<std::string, Meaning, std::less<>>;

class Translator {
 public:
  Translator(const syntax::Tree& tree, const Propositions& propositions)
      : tree_(tree),
        propositions_(propositions),
        scanner_(*tree.sources[0], syntax::term_lexicon, max_formula_nesting) {}

  std::string whole(std::size_t offset, std::string_view ending) {
    scanner_.move_to(offset);
    std::string text = implication();
    if (!scanner_.at(ending) && !scanner_.at_end())
      scanner_.expected("`&`, `|`, `=>` or the end of the formula");
    return text;
  }

 private:
  std::string implication() {
    const Scanner::Nested nested(scanner_);
    std::string text = joined("|", "or", [&] { return joined("&", "and", [&] { return prefixed(); }); });
    if (scanner_.accept("=>")) text = fmt::format("(not {} or {})", text, implication());
    return counted_in(std::move(text));
  }

  template <typename Part>
  std::string joined(std::string_view symbol, std::string_view word, Part part) {
    std::vector<std::string> parts{part()};
    while (scanner_.accept(symbol) || scanner_.accept_word(word)) parts.push_back(part());
    return parts.size() == 1 ? parts[0] : fmt::format("({})", fmt::join(parts, fmt::format(" {} ", word)));
  }

  std::string prefixed() {
    std::string text;
    while (true) {
      if (scanner_.accept("~") || scanner_.accept_word("not")) {
        text += "not ";
      } else if (scanner_.at("<") || scanner_.at("[")) {
        text += modality();
      } else {
        return text + atom();
      }
    }
  }

  std::string modality() {
    const std::string open(1, scanner_.peek());
    const std::string close = open == "<" ? ">" : "]";
    scanner_.expect(open);
    const bool is_weak = scanner_.accept(open);
    Meaning set{.is_complement = scanner_.accept("-")};
    if (!set.is_complement || !scanner_.at(close)) {
      do {
        add_actions(set);
      } while (scanner_.accept(","));
    }
    scanner_.expect(close);
    if (is_weak) scanner_.expect(close);
    // No label is empty, so that one stands for the empty set.
    const std::string listed =
        set.actions.empty() && !set.is_complement ? "\"\"" : fmt::format("{}", fmt::join(set.actions, ","));
    return fmt::format("{0}{1}{2}{3}{4}{5}", open, is_weak ? open : "", set.is_complement ? "-" : "", listed,
                       close, is_weak ? close : "");
  }

  void add_actions(Meaning& set) {
    if (scanner_.accept("{")) {
      const Scanner::Nested nested(scanner_);
      for (bool more = !scanner_.at("}"); more; more = scanner_.accept(",")) add_actions(set);
      scanner_.expect("}");
      return;
    }
    const bool is_output = scanner_.accept("'");
    const std::size_t start = scanner_.offset();
    const std::string_view name = scanner_.name("an action");
    const Meaning named = actions_named(name, start);
    if (named.is_complement && (!set.actions.empty() || scanner_.at(",") || is_output))
      scanner_.fail(start, "a set that starts with `-` must stand alone");
    set.is_complement = set.is_complement != named.is_complement;
    const std::string values = read_values();
    for (const std::string& action : named.actions)
      set.actions.push_back((!is_output                 ? action
                             : action.starts_with('\'') ? action.substr(1)
                                                        : "'" + action) +
                            values);
    counted_in(fmt::format("{}", fmt::join(named.actions, ",")));
  }

  std::string read_values() {
    if (!scanner_.at("(")) return "";
    const std::size_t open = scanner_.offset();
    for (int depth = 0; depth > 0 || scanner_.raw_offset() == open;) {
      if (scanner_.at_end()) scanner_.expected("`)`");
      depth += scanner_.at("(") ? 1 : scanner_.at(")") ? -1 : 0;
      scanner_.at("\"") ? void(scanner_.string_literal()) : scanner_.move_to(scanner_.offset() + 1);
    }
    return std::string(scanner_.text().substr(open, scanner_.raw_offset() - open));
  }

  Meaning actions_named(std::string_view name, std::size_t offset) const {
    if (const auto bound = scope_.find(name); bound != scope_.end() && bound->second.formula.empty())
      return bound->second;
    if (const auto set = tree_.set_index.find(tree_.symbols.find(name)); set != tree_.set_index.end()) {
      Meaning members;
      for (const syntax::ExprId id : tree_.sets[set->second].ports) {
        const syntax::Expr& port = tree_.exprs[id];
        const bool is_output = scanner_.text()[port.place.offset - 1] == '\'';
        members.actions.push_back((is_output ? "'" : "") + tree_.symbols[port.name]);
      }
      return members;
    }
    const bool is_new_century = tree_.dialect == Dialect::cwb_nc;
    if (is_upper(name[0]) && !is_new_century) scanner_.fail(offset, fmt::format("unknown set `{}`", name));
    return {.actions = {name == "eps" || (name == "t" && is_new_century) ? "tau" : std::string(name)}};
  }

  std::string atom() {
    if (scanner_.accept("(")) {
      std::string inner = implication();
      scanner_.expect(")");
      return inner;
    }
    const std::size_t start = scanner_.offset();
    const std::string_view name = scanner_.name("a formula");
    if (const auto bound = scope_.find(name); bound != scope_.end() && !bound->second.formula.empty())
      return counted_in(bound->second.formula);
    if (name == "T" || name == "tt") return "tt";
    if (name == "F" || name == "ff") return "ff";
    if (name == "min" || name == "max" || name == "mu" || name == "nu") return fixed_point(name);
    if (const auto macro = propositions_.find(name); macro != propositions_.end())
      return expand(*macro, start);
    std::vector<std::string_view> known;
    for (const auto& entry : propositions_) known.emplace_back(entry.first);
    scanner_.fail(start, fmt::format("unknown proposition `{}`{}", name, suggestion(name, known)));
  }

  /// Each variable gets a name of its own, so that a macro captures none of its argument's.
  std::string fixed_point(std::string_view word) {
    const bool is_bracketed = word.size() == 3;
    if (is_bracketed) scanner_.expect("(");
    const std::string name(scanner_.name("a variable"));
    scanner_.expect(".");
    const std::string own = fmt::format("X{}", ++variables_);
    const Scope outer = scope_;
    scope_[name] = {own};
    const std::string body = implication();
    scope_ = outer;
    if (is_bracketed) scanner_.expect(")");
    return fmt::format("({} {}. {})", word == "min" || word == "mu" ? "mu" : "nu", own, body);
  }

  std::string expand(const Propositions::value_type& macro, std::size_t start) {
    const auto& [name, proposition] = macro;
    if (std::count(expanding_.begin(), expanding_.end(), &proposition) > 0)
      scanner_.fail(start, fmt::format("`{}` is defined by itself; use `min` or `max`", name));
    std::vector<Meaning> arguments;
    if (scanner_.accept("(")) {
      do {
        arguments.push_back(argument());
      } while (scanner_.accept(","));
      scanner_.expect(")");
    }
    if (arguments.size() != proposition.parameters.size()) {
      scanner_.fail(start, fmt::format("`{}` takes {}, but is given {}", name,
                                       counted(proposition.parameters.size(), "argument"), arguments.size()));
    }
    const std::size_t after = scanner_.raw_offset();
    Scope outer = std::exchange(scope_, {});
    for (std::size_t index = 0; index < arguments.size(); ++index)
      scope_[proposition.parameters[index]] = std::move(arguments[index]);
    expanding_.push_back(&proposition);
    std::string body = whole(proposition.body, ";");
    expanding_.pop_back();
    scope_ = std::move(outer);
    scanner_.move_to(after);
    return body;
  }

  Meaning argument() {
    const std::string_view name = scanner_.peek_name();
    const auto bound = scope_.find(name);
    constexpr std::array<std::string_view, 7> words{"min", "max", "mu", "nu", "not", "tt", "ff"};
    const bool names_actions =
        bound != scope_.end()
            ? bound->second.formula.empty()
            : tree_.set_index.contains(tree_.symbols.find(name)) ||
                  (is_lower(scanner_.peek()) && std::count(words.begin(), words.end(), name) == 0 &&
                   !propositions_.contains(name));
    if (!names_actions && !scanner_.at("'") && !scanner_.at("{") && !scanner_.at("-")) return {implication()};
    Meaning set{.is_complement = scanner_.accept("-")};
    if (!scanner_.at(",") && !scanner_.at(")")) add_actions(set);
    return set;
  }

  /// Macros can double a formula at each level.
  std::string counted_in(std::string text) {
    written_ += text.size();
    if (written_ > longest_formula)
      scanner_.fail(scanner_.offset(), "written out, this formula is too large");
    return text;
  }

  const syntax::Tree& tree_;
  const Propositions& propositions_;
  Scanner scanner_;
  Scope scope_;
  std::vector<const Proposition*> expanding_;
  std::size_t variables_ = 0;
  std::size_t written_ = 0;
};

}  // namespace

std::string plain_formula(const syntax::Tree& tree, const Propositions& propositions, std::size_t offset) {
  return Translator(tree, propositions).whole(offset, ")");
}

}  // namespace ccs::dialects
