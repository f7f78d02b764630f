// The Edinburgh workbench expands a `prop` as text: an argument is read where its parameter stands, and a
// variable belongs to the nearest fixed point around it once all is written out.
#include "ccs/dialects/propositions.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "ccs/dialects/commands.hpp"
#include "ccs/dialects/modalities.hpp"
#include "ccs/syntax/expr_parser.hpp"

namespace ccs::dialects {
namespace {

using syntax::Proposition;

constexpr unsigned max_formula_nesting = 400;
constexpr std::size_t longest_formula = 10'000'000;

/// Over maximal runs, so a run that ends in a dead state counts. {0} is the variable, {1} what must hold on
/// the way, and {2} the goal.
constexpr std::string_view always_until = "(mu {0}. {2} or ({1} and <->tt and [-]{0}))";
constexpr std::string_view always_unless = "(nu {0}. {2} or ({1} and [-]{0}))";
constexpr std::string_view possibly_until = "(mu {0}. {2} or ({1} and <->{0}))";
constexpr std::string_view possibly_unless = "(nu {0}. {2} or ({1} and ([-]ff or <->{0})))";
constexpr std::array<std::pair<std::string_view, std::string_view>, 6> unary_ctl{{
    {"AG", "(nu {0}. {1} and [-]{0})"},
    {"AF", "(mu {0}. {1} or (<->tt and [-]{0}))"},
    {"EG", "(nu {0}. {1} and ([-]ff or <->{0}))"},
    {"EF", "(mu {0}. {1} or <->{0})"},
    {"AX", "[-]{1}"},
    {"EX", "<->{1}"},
}};

/// One use of a `prop`, or the formula that is asked for.
struct Frame {
  const Source* source = nullptr;
  const Proposition* proposition = nullptr;
  const Frame* caller = nullptr;
  ActionArguments actions{};
  /// Where each formula that is an argument starts, in the caller's source.
  std::map<std::string, std::size_t, std::less<>> formulas{};
};

struct Variable {
  std::string_view name;
  std::string own;
  const Frame* frame;
};

/// What all the frames of one formula share.
struct Work {
  const Logic& logic;
  std::vector<std::string> warnings{};
  std::vector<Variable> variables{};
  std::map<std::string, std::size_t> namesakes{};
  std::size_t depth = 0;
  std::size_t written = 0;
};

class Translator {
 public:
  Translator(Work& work, const Frame& frame, std::size_t offset)
      : work_(work),
        frame_(frame),
        scanner_(*frame.source, syntax::term_lexicon, max_formula_nesting),
        modalities_(work.logic, *frame.source, scanner_, frame.actions, work.warnings) {
    scanner_.move_to(offset);
  }

  std::string up_to(std::initializer_list<std::string_view> endings) {
    std::string text = implication();
    if (!scanner_.at_end() && std::none_of(endings.begin(), endings.end(),
                                           [&](std::string_view ending) { return scanner_.at(ending); })) {
      scanner_.expected(work_.logic.is_new_century ? R"(`/\`, `\/` or the end of the formula)"
                                                   : "`&`, `|`, `=>` or the end of the formula");
    }
    return text;
  }

  std::string whole() {
    std::string text = up_to({";"});
    scanner_.accept(";");
    if (!scanner_.at_end()) scanner_.expected("the end of the formula");
    return text;
  }

 private:
  template <typename Read>
  std::string nested(Read read) {
    scanner_.check_nesting(++work_.depth);
    std::string text = read();
    --work_.depth;
    // Macros can double a formula at each level.
    if ((work_.written += text.size()) > longest_formula)
      scanner_.fail(scanner_.offset(), "written out, this formula is too large");
    return text;
  }

  std::string implication() {
    return nested([&] {
      const std::string text = junction();
      return scanner_.accept("=>") ? fmt::format("(not {} or {})", text, implication()) : text;
    });
  }

  /// `&` and `|` bind equally, and group to the right. The other spellings bind as usual.
  std::string junction() {
    std::string text;
    std::string operand = prefixed();
    std::size_t open = 0;
    for (bool follows_ampersand = false;; operand = prefixed()) {
      const std::size_t offset = scanner_.offset();
      const bool is_ampersand = scanner_.accept("&");
      const bool is_bar = !is_ampersand && scanner_.accept("|");
      const bool is_and =
          is_ampersand || (!is_bar && (scanner_.accept("/\\") || scanner_.accept_word("and")));
      if (!is_and && !is_bar && !scanner_.accept("\\/") && !scanner_.accept_word("or")) break;
      if (is_bar && follows_ampersand) {
        warn(offset, "as in the Edinburgh workbench, `P & Q | R` is read as `P & (Q | R)`; add brackets");
        text += '(';
        scanner_.check_nesting(++open);
      }
      follows_ampersand = is_ampersand;
      text.append(operand).append(is_and ? " and " : " or ");
    }
    return text.empty() ? operand : fmt::format("({}{}{})", text, operand, std::string(open, ')'));
  }

  std::string prefixed() {
    std::string text;
    while (true) {
      if (scanner_.accept("~") || scanner_.accept_word("not")) {
        text += "not ";
      } else if (!scanner_.at("<") && !scanner_.at("[")) {
        return text + atom();
      } else if (const Modality modality = modalities_.modality(); modality.alternative.empty()) {
        text += modality.text;
      } else {
        return text + fmt::format("({0}{3} {2} {1}{3})", modality.text, modality.alternative,
                                  modality.text[0] == '<' ? "or" : "and", nested([&] { return prefixed(); }));
      }
    }
  }

  std::string atom() {
    if (scanner_.accept("(")) {
      std::string inner = implication();
      scanner_.expect(")");
      return inner;
    }
    const std::size_t start = scanner_.offset();
    const std::string_view name = scanner_.name("a formula");
    const Variable* const variable = variable_named(name, start);
    if (const auto argument = frame_.formulas.find(name); argument != frame_.formulas.end()) {
      if (variable != nullptr && variable->frame == &frame_)
        warn(start, fmt::format("as in the Edinburgh workbench, this `{}` is the parameter, not the variable",
                                name));
      return Translator(work_, *frame_.caller, argument->second).up_to({",", ")"});
    }
    if (variable != nullptr) return variable->own;
    if (const auto macro = work_.logic.propositions.find(name); macro != work_.logic.propositions.end())
      return expand(name, macro->second, start);
    if (name == "T" || name == "tt") return "tt";
    if (name == "F" || name == "ff") return "ff";
    if (name == "min" || name == "max" || name == "mu" || name == "nu") return fixed_point(name);
    if (std::optional<std::string> temporal = work_.logic.is_new_century ? ctl(name) : std::nullopt)
      return *temporal;
    std::vector<std::string_view> known;
    for (const auto& entry : work_.logic.propositions) known.emplace_back(entry.first);
    scanner_.fail(start, fmt::format("unknown proposition `{}`{}", name, suggestion(name, known)));
  }

  const Variable* variable_named(std::string_view name, std::size_t offset) {
    const auto last = [&](bool must_be_own) {
      const auto found =
          std::find_if(work_.variables.rbegin(), work_.variables.rend(), [&](const Variable& bound) {
            return bound.name == name && (!must_be_own || bound.frame == &frame_);
          });
      return found == work_.variables.rend() ? nullptr : &*found;
    };
    const Variable* const own = last(true);
    if (work_.logic.is_new_century || frame_.formulas.contains(name)) return own;
    const Variable* const nearest = last(false);
    if (nearest != own && (own != nullptr || work_.logic.propositions.contains(name))) {
      warn(offset,
           fmt::format("as in the Edinburgh workbench, this `{0}` is captured by the fixed point `{0}` of "
                       "another `prop`; rename one of them",
                       name));
    }
    return nearest;
  }

  std::string new_variable(std::string_view name) {
    const bool is_plain = starts_capital(name) && word_length(name) == name.size();
    const std::string stem(is_plain ? name : "X");
    const std::size_t count = ++work_.namesakes[stem];
    return count == 1 ? stem : fmt::format("{}_{}", stem, count);
  }

  /// `min(X. F)`, `min X = F` or `mu X. F`.
  std::string fixed_point(std::string_view word) {
    const bool is_bracketed = word.size() == 3 && scanner_.accept("(");
    const std::string_view name = scanner_.name("a variable");
    scanner_.expect(word.size() == 3 && !is_bracketed ? "=" : ".");
    const std::string own = new_variable(name);
    work_.variables.push_back({name, own, &frame_});
    const std::string body = implication();
    work_.variables.pop_back();
    if (is_bracketed) scanner_.expect(")");
    return fmt::format("({} {}. {})", word == "min" || word == "mu" ? "mu" : "nu", own, body);
  }

  std::optional<std::string> ctl(std::string_view word) {
    for (const auto& [name, meaning] : unary_ctl) {
      if (name != word) continue;
      const std::string operand = nested([&] { return prefixed(); });
      return fmt::format(fmt::runtime(meaning), new_variable(word), operand);
    }
    if ((word != "A" && word != "E") || !scanner_.accept("(")) return std::nullopt;
    const std::string way = implication();
    const bool is_weak = scanner_.accept_word("W");
    if (!is_weak && !scanner_.accept_word("U")) scanner_.expected("`U` or `W`");
    const std::string goal = implication();
    scanner_.expect(")");
    const std::string_view meaning =
        word == "A" ? (is_weak ? always_unless : always_until) : (is_weak ? possibly_unless : possibly_until);
    return fmt::format(fmt::runtime(meaning), new_variable(fmt::format("{}{}", word, is_weak ? "W" : "U")),
                       way, goal);
  }

  std::string expand(std::string_view name, const Proposition& proposition, std::size_t start) {
    for (const Frame* frame = &frame_; frame != nullptr; frame = frame->caller) {
      if (frame->proposition == &proposition)
        scanner_.fail(start, fmt::format("`{}` is defined by itself; use `min` or `max`", name));
    }
    Frame inner{proposition.source.get(), &proposition, &frame_};
    std::size_t count = 0;
    if (scanner_.accept("(")) {
      do {
        argument(count < proposition.parameters.size() ? proposition.parameters[count] : "", inner);
        ++count;
      } while (scanner_.accept(","));
      scanner_.expect(")");
    }
    if (count != proposition.parameters.size()) {
      scanner_.fail(start, fmt::format("`{}` takes {}, but is given {}", name,
                                       counted(proposition.parameters.size(), "argument"), count));
    }
    return Translator(work_, inner, proposition.body).up_to({";", "prop"});
  }

  void argument(const std::string& parameter, Frame& inner) {
    const std::size_t start = scanner_.offset();
    const std::string_view text = read_argument(scanner_, "an argument");
    const std::size_t end = scanner_.offset();
    scanner_.move_to(start);
    if (names_actions(text, parameter)) {
      inner.actions[parameter] = modalities_.argument();
    } else {
      inner.formulas[parameter] = start;
      scanner_.move_to(end);
    }
  }

  bool names_actions(std::string_view text, const std::string& parameter) {
    if (text[0] == '\'' || text[0] == '{' || text[0] == '-') return true;
    const std::string_view name = scanner_.peek_name();
    if (frame_.actions.contains(name) || frame_.formulas.contains(name)) return frame_.actions.contains(name);
    const bool is_formula = work_.logic.propositions.contains(name) || name == "tt" || name == "ff" ||
                            std::any_of(work_.variables.begin(), work_.variables.end(),
                                        [&](const Variable& bound) { return bound.name == name; });
    if (set_named(work_.logic.model, name)) return !is_formula || starts_small(parameter);
    const bool is_operator =
        name != text && (name == "not" || name == "min" || name == "max" || name == "mu" || name == "nu");
    return starts_small(name) && !is_formula && !is_operator;
  }

  void warn(std::size_t offset, std::string_view message) { modalities_.warn(offset, message); }

  Work& work_;
  const Frame& frame_;
  Scanner scanner_;
  ModalityReader modalities_;
};

/// Takes `prop name =`.
std::string_view accept_head(Scanner& scanner) {
  const std::size_t start = scanner.offset();
  if (scanner.accept_word("prop")) {
    const std::string_view name = scanner.peek_name();
    if (!name.empty() && scanner.accept(name) && scanner.accept("=")) return name;
  }
  scanner.move_to(start);
  return "";
}

}  // namespace

PlainFormula plain_formula(const Logic& logic, const Source& source, std::size_t offset) {
  Work work{logic};
  const Frame frame{&source};
  std::string text =
      offset == 0 ? Translator(work, frame, 0).whole() : Translator(work, frame, offset).up_to({")"});
  return {std::move(text), std::move(work.warnings)};
}

bool is_mu_file(const Source& source) {
  Scanner scanner(source, syntax::term_lexicon, 0);
  if (accept_head(scanner).empty()) return false;
  while (!scanner.at_end() && !scanner.at(";")) scanner.move_to(scanner.offset() + 1);
  return scanner.at_end() || source.name().ends_with(".mu");
}

bool starts_like_script(const Source& source) {
  const std::string_view word = Scanner(source, syntax::term_lexicon, 0).peek_name();
  return word == "prop" || word == "set" || word == "agent" || word == "input";
}

syntax::Propositions read_mu_file(const std::shared_ptr<const Source>& source) {
  syntax::Propositions found;
  Scanner scanner(*source, syntax::term_lexicon, 0);
  while (!scanner.at_end()) {
    if (const std::string_view name = accept_head(scanner); !name.empty()) {
      found[std::string(name)] = {{}, source, scanner.offset()};
    } else {
      scanner.move_to(scanner.offset() + std::max<std::size_t>(scanner.peek_name().size(), 1));
    }
  }
  return found;
}

}  // namespace ccs::dialects
