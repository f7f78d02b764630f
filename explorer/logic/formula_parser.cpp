#include <fmt/format.h>

#include <algorithm>
#include <boost/algorithm/string/predicate.hpp>
#include <utility>

#include "ccs/source/scanner.hpp"
#include "explorer/logic/formula.hpp"
#include "explorer/logic/label_rewrite.hpp"
#include "explorer/lts/searches.hpp"

namespace ccs::explorer {
namespace {

using Kind = FormulaNode::Kind;

constexpr Lexicon formula_lexicon{"*", "_'-?!#", false, true};
constexpr unsigned max_formula_nesting = 2000;
constexpr std::size_t most_modalities = 20'000'000;

class FormulaParser {
 public:
  explicit FormulaParser(std::string_view text, LabelRewrite rewrite = {})
      : rewrite_(std::move(rewrite)),
        source_("formula", std::string(text)),
        scanner_(source_, formula_lexicon, max_formula_nesting) {}

  Formula parse() {
    while (at_equation()) equation();
    // Equations alone stand for the first of them, as they once did in CAAL.
    const FormulaId root =
        scanner_.at_end() && !variables_.empty() ? formulas_.reference(Kind::variable, 0) : disjunction();
    scanner_.accept(";");
    if (!scanner_.at_end()) scanner_.expected("`and`, `or` or the end of the formula");
    check_variables();
    return {std::move(formulas_), root};
  }

  std::string rewritten() {
    parse();
    return rewritten_.append(source_.text().substr(copied_));
  }

 private:
  /// `not`, or a modality.
  struct Prefix {
    Kind kind;
    bool weak = false;
    std::size_t actions = 0;
  };
  struct Variable {
    std::string name;
    bool defined = false;
    bool negated = false;  ///< where it is bound
  };
  struct Use {
    std::uint32_t variable;
    std::uint32_t user;  ///< the innermost equation around it
    bool negated;        ///< counted from the top of its written equation
    std::size_t offset;
  };
  static constexpr std::uint32_t no_equation = ~0U;

  bool at_variable() { return scanner_.at_capital() || scanner_.initial() == Initial::caseless; }

  bool at_equation() {
    if (!at_variable()) return false;
    const std::size_t start = scanner_.offset();
    scanner_.name("a variable");
    const std::string_view word = scanner_.peek_name();
    const bool found = (boost::iequals(word, "max") || boost::iequals(word, "min")) &&
                       scanner_.accept(word) && scanner_.at("=");
    scanner_.move_to(start);
    return found;
  }

  void equation() {
    const std::size_t offset = scanner_.offset();
    const std::uint32_t index = named_equation(scanner_.name("a variable"));
    if (variables_[index].defined)
      scanner_.fail(offset, fmt::format("`{}` is defined twice", variables_[index].name));
    const bool greatest = boost::iequals(scanner_.name("`max` or `min`"), "max");
    scanner_.expect("=");
    define(index, greatest, offset);
    if (!scanner_.at_end()) scanner_.expect(";");
  }

  /// Written equations are outside all that `mu` and `nu` bind.
  FormulaId fixpoint(bool greatest) {
    const std::size_t offset = scanner_.offset();
    if (!at_variable()) scanner_.expected("a variable, which starts with a capital");
    const std::uint32_t index = new_equation(scanner_.name("a variable"));
    scanner_.expect(".");
    use(index, offset);
    bound_.push_back(index);
    define(index, greatest, source_.text().size() + offset);
    bound_.pop_back();
    return formulas_.reference(Kind::fixpoint, index);
  }

  void define(std::uint32_t index, bool greatest, std::size_t rank) {
    variables_[index].defined = true;
    variables_[index].negated = negated_;
    const std::uint32_t outer = std::exchange(current_, index);
    const FormulaId body = disjunction();
    formulas_.equations[index] = {greatest, body, rank, variables_[index].name};
    current_ = outer;
  }

  FormulaId disjunction() {
    const Scanner::Nested nested(scanner_);
    std::vector<FormulaId> alternatives;
    do {
      std::vector<FormulaId> conjuncts;
      do {
        conjuncts.push_back(prefixed());
      } while (scanner_.accept_word("and"));
      alternatives.push_back(formulas_.junction(Kind::conjunction, std::move(conjuncts)));
    } while (scanner_.accept_word("or"));
    return formulas_.junction(Kind::disjunction, std::move(alternatives));
  }

  FormulaId prefixed() {
    const bool outer = negated_;
    std::vector<Prefix> prefixes;
    while (read_prefix(prefixes)) {
    }
    FormulaId formula = atom();
    for (auto prefix = prefixes.rbegin(); prefix != prefixes.rend(); ++prefix) {
      formula = prefix->kind == Kind::negation
                    ? formulas_.negation(formula)
                    : formulas_.modality(prefix->kind, prefix->weak, action_sets_[prefix->actions], formula);
    }
    negated_ = outer;
    return formula;
  }

  bool read_prefix(std::vector<Prefix>& prefixes) {
    if (scanner_.accept_word("not")) {
      negated_ = !negated_;
      prefixes.push_back({Kind::negation});
      return true;
    }
    if (!scanner_.at("<") && !scanner_.at("[") && !scanner_.at("{")) return false;
    const std::size_t first = prefixes.size();
    const bool grouped = scanner_.accept("{");
    do {
      prefixes.push_back(modality());
    } while (grouped && !scanner_.accept("}"));
    if (scanner_.accept("^")) repeat(prefixes, first);
    return true;
  }

  void repeat(std::vector<Prefix>& prefixes, std::size_t first) {
    const std::size_t offset = scanner_.offset();
    const std::int64_t times = scanner_.integer();
    const std::size_t period = prefixes.size() - first;
    if (times < 1 || static_cast<std::size_t>(times) > (most_modalities - repeated_) / period) {
      scanner_.fail(offset, fmt::format("a power is at least 1, and a formula has at most {} modalities",
                                        most_modalities));
    }
    repeated_ += period * static_cast<std::size_t>(times);
    for (std::size_t index = 0; index < period * static_cast<std::size_t>(times - 1); ++index)
      prefixes.push_back(prefixes[first + index]);
  }

  Prefix modality() {
    const bool is_diamond = scanner_.at("<");
    scanner_.expect(is_diamond ? "<" : "[");
    const bool weak = scanner_.accept(is_diamond ? "<" : "[");
    ActionSet& actions = action_sets_.emplace_back(ActionSet{scanner_.accept("-")});
    if (!actions.complement || !scanner_.at(is_diamond ? ">" : "]")) {
      do {
        // CAAL lets `-` end a list, which then holds every action.
        if (!actions.labels.empty() && !actions.complement && accept_last_dash()) {
          actions = {true};
          break;
        }
        read_label(actions.labels);
      } while (scanner_.accept(","));
    }
    for (int count = weak ? 2 : 1; count > 0; --count) scanner_.expect(is_diamond ? ">" : "]");
    return {is_diamond ? Kind::diamond : Kind::box, weak, action_sets_.size() - 1};
  }

  bool accept_last_dash() {
    const std::size_t start = scanner_.offset();
    if (scanner_.accept("-") && (scanner_.at(">") || scanner_.at("]"))) return true;
    scanner_.move_to(start);
    return false;
  }

  /// A quoted label is exact. A bare one also stands for its standard spacing.
  void read_label(std::vector<std::string>& labels) {
    if (scanner_.at("\"")) {
      labels.push_back(scanner_.string_literal());
      return;
    }
    const std::string_view text = scanner_.text();
    const std::size_t start = scanner_.offset();
    std::size_t end = start;
    for (int depth = 0; end < text.size() && (depth > 0 || std::string_view(",<>[] \t\r\n").find(text[end]) ==
                                                               std::string_view::npos);) {
      if (text[end] == '"') {
        scanner_.move_to(end);
        scanner_.string_literal();
        end = scanner_.raw_offset();
        continue;
      }
      depth += text[end] == '(' ? 1 : text[end] == ')' ? -1 : 0;
      ++end;
    }
    scanner_.move_to(end);
    if (end == start) scanner_.expected("an action");
    const std::string_view label = text.substr(start, end - start);
    if (const std::optional<std::string> other = rewrite_ ? rewrite_(label) : std::nullopt) {
      rewritten_.append(text.substr(copied_, start - copied_)).append(*other);
      copied_ = end;
    } else if (is_action_pattern(label)) {
      scanner_.fail(start,
                    "a modality holds actions, or `-` for any, and no regular expression; write a fixed "
                    "point, as in `nu X. <->tt and [-]X`, or quote the label");
    }
    labels.push_back(with_standard_spacing(label));
    if (labels.back() != label) labels.emplace_back(label);
  }

  FormulaId atom() {
    if (scanner_.accept("(")) {
      const FormulaId inner = disjunction();
      scanner_.expect(")");
      return inner;
    }
    if (scanner_.accept_word("tt") || scanner_.accept_word("true")) return formulas_.truth(true);
    if (scanner_.accept_word("ff") || scanner_.accept_word("false")) return formulas_.truth(false);
    if (scanner_.accept_word("mu")) return fixpoint(false);
    if (scanner_.accept_word("nu")) return fixpoint(true);
    if (!at_variable()) scanner_.expected("a formula");
    const std::size_t offset = scanner_.offset();
    const std::string_view name = scanner_.name("a variable");
    const auto binder = std::find_if(bound_.rbegin(), bound_.rend(),
                                     [&](std::uint32_t index) { return variables_[index].name == name; });
    if (binder != bound_.rend() && variables_[*binder].negated != negated_) odd_negation(*binder, offset);
    const std::uint32_t index = binder == bound_.rend() ? named_equation(name) : *binder;
    use(index, offset);
    return formulas_.reference(Kind::variable, index);
  }

  void use(std::uint32_t variable, std::size_t offset) {
    uses_.push_back({variable, current_, negated_, offset});
  }

  std::uint32_t new_equation(std::string_view name) {
    variables_.push_back({std::string(name)});
    formulas_.equations.emplace_back();
    return static_cast<std::uint32_t>(variables_.size() - 1);
  }

  std::uint32_t named_equation(std::string_view name) {
    const auto [entry, added] = named_.try_emplace(std::string(name), 0);
    if (added) entry->second = new_equation(name);
    return entry->second;
  }

  /// An equation may negate another only if that one does not lead back to it.
  void check_variables() {
    if (variables_.empty()) return;
    std::vector<std::vector<Transition>> rows(variables_.size());
    for (const Use& use : uses_) {
      Variable& variable = variables_[use.variable];
      if (!variable.defined && variable.name != "T" && variable.name != "F") {
        scanner_.fail(use.offset, fmt::format("the variable `{}` is not defined", variable.name));
      }
      if (!variable.defined) formulas_.equations[use.variable].body = formulas_.truth(variable.name == "T");
      if (use.user != no_equation) rows[use.user].push_back({tau, use.variable});
    }
    Lts::Parts dependencies;
    for (const auto& row : rows) {
      dependencies.transitions.insert(dependencies.transitions.end(), row.begin(), row.end());
      dependencies.offsets.push_back(static_cast<std::uint32_t>(dependencies.transitions.size()));
    }
    const Partition cycles = strong_components(Lts(std::move(dependencies)), Steps::all);
    for (const Use& use : uses_) {
      const auto named = named_.find(variables_[use.variable].name);
      if (use.user == no_equation || named == named_.end() || named->second != use.variable) continue;
      if (use.negated && cycles.block_of[use.user] == cycles.block_of[use.variable])
        odd_negation(use.variable, use.offset);
    }
  }

  [[noreturn]] void odd_negation(std::uint32_t variable, std::size_t offset) const {
    scanner_.fail(offset,
                  fmt::format("`{}` must stand under an even number of `not`", variables_[variable].name));
  }

  LabelRewrite rewrite_;
  std::string rewritten_;
  std::size_t copied_ = 0;  ///< how much of the text `rewritten_` stands for
  Source source_;
  Scanner scanner_;
  Formulas formulas_;
  std::vector<ActionSet> action_sets_;
  std::vector<Variable> variables_;
  std::unordered_map<std::string, std::uint32_t> named_;
  std::vector<std::uint32_t> bound_;
  std::vector<Use> uses_;
  std::uint32_t current_ = no_equation;
  bool negated_ = false;
  std::size_t repeated_ = 0;
};

}  // namespace

Formula parse_formula(std::string_view text) { return FormulaParser(text).parse(); }

std::string with_labels_rewritten(std::string_view formula, const LabelRewrite& rewrite) {
  return FormulaParser(formula, rewrite).rewritten();
}

}  // namespace ccs::explorer
