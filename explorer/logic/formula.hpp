// Formulas of the modal mu-calculus. Equal parts are shared, and a part stands before the formulas that hold
// it.
#pragma once

#include <span>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "ccs/support/sequence_set.hpp"
#include "explorer/lts/silent_time.hpp"

namespace ccs::explorer {

using FormulaId = std::uint32_t;

struct ActionSet {
  bool complement = false;
  std::vector<std::string> labels{};
  std::vector<std::string> patterns{};  ///< labels in which `_` is any value

  /// Whether one of the patterns fits it.
  [[nodiscard]] bool has_pattern_for(std::string_view label) const;
};

struct FormulaNode {
  enum class Kind : std::uint8_t {
    conjunction,  ///< `tt` when it has no parts
    disjunction,  ///< `ff` when it has no parts
    negation,
    diamond,
    box,
    variable,  ///< stands for equation `index`
    fixpoint   ///< the same, at the place where the equation is written out
  };

  Kind kind;
  bool weak = false;
  std::uint32_t index = 0;  ///< of a modality's actions, or of an equation
  std::vector<FormulaId> parts{};
  std::uint32_t depth = 0;  ///< of modalities; `unbounded` with a fixed point inside

  static constexpr std::uint32_t unbounded = ~0U >> 1U;
  [[nodiscard]] bool is_modality() const { return kind == Kind::diamond || kind == Kind::box; }
  [[nodiscard]] bool is_reference() const { return kind == Kind::variable || kind == Kind::fixpoint; }
  [[nodiscard]] bool is_junction() const { return kind == Kind::conjunction || kind == Kind::disjunction; }
};

struct Equation {
  bool greatest = false;
  FormulaId body = 0;
  /// Where fixed points depend on each other, the lowest rank is the outermost.
  std::size_t rank = 0;
  std::string name{};  ///< of its variable, if somebody wrote it
};

/// How a part was written, where that is shorter than what it stands for.
struct Spelling {
  enum class Form : std::uint8_t { diamond, box, always, possibly, inevitably, quantifier };

  Form form;
  std::string text{};     ///< a modality's regular expression, or all of a quantified formula
  FormulaId operand = 0;  ///< a quantifier has none
  bool weak = false;
  /// A quantifier's instances, each with its binding: "i = 1".
  std::vector<std::pair<FormulaId, std::string>> instances{};
};

/// The word of `always`, `possibly` or `inevitably`.
std::string_view to_string(Spelling::Form word);

class Formulas {
 public:
  using Kind = FormulaNode::Kind;

  FormulaId truth(bool value) { return junction(value ? Kind::conjunction : Kind::disjunction, {}); }
  FormulaId junction(Kind kind, std::vector<FormulaId> parts);
  FormulaId negation(FormulaId part);
  FormulaId modality(Kind kind, bool weak, const ActionSet& actions, FormulaId part);
  FormulaId modality(Kind kind, bool weak, const std::string& label, FormulaId part) {
    return modality(kind, weak, ActionSet{false, {label}}, part);
  }
  FormulaId reference(Kind kind, std::uint32_t equation) {
    return add({kind, false, equation, {}, FormulaNode::unbounded});
  }

  /// The junction of a quantifier's instances. It is a part of its own, however few they are.
  FormulaId quantified(Kind kind, Spelling spelling);

  /// `F` holds along silent steps until `goal` does: `mu X. F and (goal or <tau>X)`.
  FormulaId until(FormulaId invariant, FormulaId goal);
  /// `F` holds along an endless run of silent steps: `nu X. F and <tau>X`.
  FormulaId diverges_within(FormulaId invariant);

  const FormulaNode& operator[](FormulaId id) const { return nodes_[id]; }
  [[nodiscard]] const ActionSet& actions(const FormulaNode& modality) const {
    return action_sets_[modality.index];
  }
  [[nodiscard]] const std::vector<ActionSet>& action_sets() const { return action_sets_; }
  /// Precondition: the operand stands before the part.
  void spell(FormulaId part, const Spelling& spelling);
  /// Null for most parts.
  [[nodiscard]] const Spelling* spelling(FormulaId part) const;
  [[nodiscard]] FormulaId size() const { return keys_.size(); }
  /// Such a formula cannot tell weakly bisimilar states apart.
  [[nodiscard]] bool has_only_weak_modalities() const;
  /// Precondition: that changes no meaning, and no part is added afterwards.
  void make_modalities_weak();

  std::vector<Equation> equations;

 private:
  FormulaId add(FormulaNode node);
  FormulaId silent_loop(bool greatest, FormulaId invariant, FormulaId goal);

  std::vector<FormulaNode> nodes_;
  SequenceSet<std::uint32_t> keys_;
  std::vector<ActionSet> action_sets_;
  std::unordered_map<std::string, std::uint32_t> action_index_;
  std::unordered_map<FormulaId, Spelling> spellings_;
};

struct Formula {
  Formulas parts;
  FormulaId root = 0;
  /// For each action that is written with a variable, all that it came to.
  std::vector<ActionSet> families{};
};

/// Without a model in scope. Throws a located `Error`.
Formula parse_formula(std::string_view text);

/// Text that reads back, unless it lies within a quantifier. Long runs of modalities are written as powers,
/// and deep or shared parts get names. Precondition: a fixed point whose variable has no name mentions no
/// other variable. With `time`, the formula is about systems that had it made silent, and the text says the
/// same of the timed ones.
std::string print_formula(const Formulas& formulas, FormulaId root, SilentTime time = SilentTime::no);
/// What stands between a modality's brackets.
std::string print_actions(const ActionSet& actions);

}  // namespace ccs::explorer
