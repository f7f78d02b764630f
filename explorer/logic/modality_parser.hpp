// What stands between the brackets of a modality: sets of actions, units of time, and regular expressions
// over them.
#pragma once

#include <map>

#include "explorer/logic/formula_values.hpp"
#include "explorer/logic/regular.hpp"

namespace ccs::explorer {

inline constexpr Lexicon formula_lexicon{"*", "_'-?!#", false, true};
inline constexpr Lexicon lexicon_without_comments{"", formula_lexicon.name_symbols, false, true};

class ModalityParser {
 public:
  ModalityParser(const FormulaContext& context, Scanner& scanner, FormulaValues& values,
                 LabelRewrite rewrite);

  /// Precondition: the cursor is at `<` or `[`.
  Modality modality();

  /// The text so far, with what the rewrite gave for its labels.
  std::string rewritten() { return rewritten_ + std::string(scanner_.text().substr(copied_)); }
  /// For each action that is written with a variable, what it came to.
  [[nodiscard]] std::vector<ActionSet> families() const;

 private:
  Regular choice();
  Regular sequence();
  Regular repeated();
  Regular primary();
  bool accept_star();
  bool accept_plus();
  void skip_comments();
  bool at_end_of_set();

  std::optional<Regular> time();
  std::optional<std::size_t> units();
  ActionSet action_set();
  void read_action(ActionSet& actions);
  std::size_t end_of_action(std::size_t start, bool in_regular);
  /// Of a label of the system that stands at the cursor, and would otherwise be read as more than a label.
  std::optional<std::size_t> end_of_own_label();
  std::string evaluated_action(std::size_t start, std::size_t end);
  /// Returns where the list that opens at `open` ends.
  std::size_t append_values(std::size_t open, std::string& out);
  void append_value(std::size_t start, std::size_t end, std::string& out);
  [[nodiscard]] std::optional<std::size_t> opening_of_fields(std::string_view value) const;

  const FormulaContext& context_;
  Scanner& scanner_;
  FormulaValues& values_;
  LabelRewrite rewrite_;
  std::string rewritten_;
  std::size_t copied_ = 0;                                   ///< how much of the text `rewritten_` stands for
  std::multimap<std::string, std::string_view> own_labels_;  ///< the system's, by their standard spacing
  bool counts_time_;
  bool has_hole_ = false;  ///< the action at hand
  std::map<std::size_t, ActionSet> families_;
};

}  // namespace ccs::explorer
