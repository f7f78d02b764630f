// The expressions and quantifiers of a formula, in the scope of a model.
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "ccs/source/scanner.hpp"
#include "explorer/logic/formula_reading.hpp"

namespace ccs::explorer {

class FormulaValues {
 public:
  /// `scanner` reads `source`. The model is not copied until something has to be evaluated.
  FormulaValues(const FormulaContext& context, std::shared_ptr<const Source> source, Scanner& scanner);
  ~FormulaValues();

  [[nodiscard]] bool is_variable(std::string_view name) const;
  [[nodiscard]] bool is_constant(std::string_view name) const;
  [[nodiscard]] bool is_function(std::string_view name) const;
  /// Whether the text has a variable, or a constant or function of the model.
  [[nodiscard]] bool has_known_name(std::string_view text) const;
  [[nodiscard]] bool has_variable(std::string_view text) const;

  /// Of the expression between the offsets. These two give nothing under a quantifier that has no instance.
  std::optional<Datum> value(std::size_t start, std::size_t end);
  [[nodiscard]] std::optional<Datum> value_of_variable(std::string_view name) const;
  /// Nothing if it is no expression, or fails. Precondition: it has no variable.
  [[nodiscard]] std::optional<Datum> value_if_any(std::string_view text) const;

  /// Reads the binders at the cursor and the `.`, and calls `read_body` from there with each binding, as in
  /// "i = 1, j = 2". If there is none it is called once with nothing, so that the body is still read.
  void quantify(const std::function<void(std::optional<std::string>)>& read_body);

 private:
  struct Evaluator;
  Evaluator& evaluator();

  const FormulaContext& context_;
  std::shared_ptr<const Source> source_;
  Scanner& scanner_;
  std::unique_ptr<Evaluator> evaluator_;
  bool is_vacuous_ = false;
  std::size_t instances_ = 0;
};

}  // namespace ccs::explorer
