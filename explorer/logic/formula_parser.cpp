#include <fmt/format.h>

#include <algorithm>
#include <boost/algorithm/string/predicate.hpp>
#include <utility>

#include "ccs/source/excerpts.hpp"
#include "ccs/source/scanner.hpp"
#include "ccs/support/budget.hpp"
#include "explorer/logic/modality_parser.hpp"
#include "explorer/lts/searches.hpp"

namespace ccs::explorer {
namespace {

using Kind = FormulaNode::Kind;

constexpr unsigned max_formula_nesting = 2000;
constexpr std::size_t most_modalities = 20'000'000;

class FormulaParser {
 public:
  FormulaParser(std::string_view text, const FormulaContext& context, LabelRewrite rewrite = {})
      : context_(context),
        source_(std::make_shared<const Source>("formula", std::string(text))),
        scanner_(*source_, context.has_comments ? formula_lexicon : lexicon_without_comments,
                 max_formula_nesting),
        values_(context, source_, scanner_),
        modalities_(context, scanner_, values_, std::move(rewrite)) {}

  Formula parse() {
    while (at_equation()) equation();
    // Equations alone stand for the first of them, as they once did in CAAL.
    const FormulaId root =
        scanner_.at_end() && !variables_.empty() ? formulas_.reference(Kind::variable, 0) : disjunction();
    scanner_.accept(";");
    if (!scanner_.at_end()) scanner_.expected("`and`, `or` or the end of the formula");
    check_variables();
    // What can be reached by weak steps can be reached by steps, and weak ones allow a smaller system.
    if (!has_strong_modality_) formulas_.make_modalities_weak();
    return {std::move(formulas_), root, modalities_.families()};
  }

  std::string rewritten() {
    parse();
    return modalities_.rewritten();
  }

 private:
  struct Prefix {
    enum class Kind : std::uint8_t { negation, modality, word };
    Kind kind;
    Spelling::Form word = Spelling::Form::always;
    std::size_t index = 0;  ///< of a modality among those read, or a word's rank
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
    define(index, greatest, inner_rank(offset));
    bound_.pop_back();
    return formulas_.reference(Kind::fixpoint, index);
  }

  [[nodiscard]] std::size_t inner_rank(std::size_t offset) const { return source_->text().size() + offset; }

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
    const std::size_t read_before = read_.size();
    std::vector<Prefix> prefixes;
    while (read_word(prefixes) || read_modalities(prefixes)) {
    }
    FormulaId formula = atom();
    for (auto prefix = prefixes.rbegin(); prefix != prefixes.rend(); ++prefix) {
      switch (prefix->kind) {
        case Prefix::Kind::negation: formula = formulas_.negation(formula); break;
        case Prefix::Kind::modality: formula = apply(read_[prefix->index], formula, formulas_); break;
        case Prefix::Kind::word: formula = apply(prefix->word, formula, prefix->index, formulas_); break;
      }
    }
    read_.resize(read_before);
    negated_ = outer;
    return formula;
  }

  bool read_word(std::vector<Prefix>& prefixes) {
    using enum Spelling::Form;
    if (scanner_.accept_word("not")) {
      negated_ = !negated_;
      prefixes.push_back({Prefix::Kind::negation});
      return true;
    }
    const std::size_t rank = inner_rank(scanner_.offset());
    for (const Spelling::Form word : {always, possibly, inevitably}) {
      if (!scanner_.accept_word(to_string(word))) continue;
      has_strong_modality_ = has_strong_modality_ || word == inevitably;
      prefixes.push_back({Prefix::Kind::word, word, rank});
      return true;
    }
    return false;
  }

  bool read_modalities(std::vector<Prefix>& prefixes) {
    if (!scanner_.at("<") && !scanner_.at("[") && !scanner_.at("{")) return false;
    const std::size_t first = prefixes.size();
    std::size_t offset = scanner_.offset();
    std::size_t size = 0;
    const bool grouped = scanner_.accept("{");
    do {
      prefixes.push_back({.kind = Prefix::Kind::modality, .index = read_.size()});
      const Modality& modality = read_.emplace_back(modalities_.modality());
      has_strong_modality_ = has_strong_modality_ || !modality.weak;
      size += modality.runs.size();
    } while (grouped && !scanner_.accept("}"));
    std::int64_t times = 1;
    if (scanner_.accept("^")) {
      offset = scanner_.offset();
      times = scanner_.integer();
    }
    if (times < 1) scanner_.fail(offset, "a power is at least 1");
    if (static_cast<std::size_t>(times) > (most_modalities - modality_count_) / size)
      scanner_.fail(offset, fmt::format("a formula has at most {} modalities", most_modalities));
    modality_count_ += size * static_cast<std::size_t>(times);
    const std::size_t period = prefixes.size() - first;
    for (std::size_t index = 0; index < period * static_cast<std::size_t>(times - 1); ++index)
      prefixes.push_back(prefixes[first + index]);
    return true;
  }

  /// Like a fixed point, it reaches as far to the right as it can.
  FormulaId quantified(Kind kind, std::size_t start) {
    Spelling spelling{Spelling::Form::quantifier};
    values_.quantify([&](std::optional<std::string> binding) {
      check(context_.limits);
      const FormulaId body = disjunction();
      if (binding) spelling.instances.emplace_back(body, std::move(*binding));
    });
    spelling.text = on_one_line(scanner_.text().substr(start, scanner_.offset() - start));
    return formulas_.quantified(kind, std::move(spelling));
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
    const std::size_t offset = scanner_.offset();
    if (scanner_.accept_word("forall")) return quantified(Kind::conjunction, offset);
    if (scanner_.accept_word("exists")) return quantified(Kind::disjunction, offset);
    if (!at_variable()) scanner_.expected("a formula");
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
    // A repetition has an equation and no variable.
    variables_.resize(formulas_.equations.size());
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

  const FormulaContext& context_;
  std::shared_ptr<const Source> source_;
  Scanner scanner_;
  FormulaValues values_;
  ModalityParser modalities_;
  Formulas formulas_;
  std::vector<Modality> read_;
  std::vector<Variable> variables_;
  std::unordered_map<std::string, std::uint32_t> named_;
  std::vector<std::uint32_t> bound_;
  std::vector<Use> uses_;
  std::uint32_t current_ = no_equation;
  bool negated_ = false;
  bool has_strong_modality_ = false;
  std::size_t modality_count_ = 0;
};

}  // namespace

FormulaContext context_of(const Target& target, const Options& options) {
  const Agent* const agent = std::get_if<Agent>(&target);
  FormulaContext context{agent == nullptr ? nullptr : agent->tree().get(), std::get_if<Lts>(&target)};
  context.skips_time = options.untimed && has_time(context);
  context.limits = options.limits;
  return context;
}

Formula parse_formula(std::string_view text) { return parse_formula(text, {}); }

Formula parse_formula(std::string_view text, const FormulaContext& context) {
  return FormulaParser(text, context).parse();
}

std::string with_labels_rewritten(std::string_view formula, const FormulaContext& context,
                                  const LabelRewrite& rewrite) {
  return FormulaParser(formula, context, rewrite).rewritten();
}

}  // namespace ccs::explorer
