#include "cli/commands/formula_operand.hpp"

#include "explorer/jobs/scripts.hpp"

namespace ccs::cli {

std::string formula_for(Session& session, const Input& input, const std::string& operand) {
  const Model* const model = input.model ? &*input.model : nullptr;
  PlainFormula formula;
  if (operand.starts_with('@')) {
    const std::string file = operand.substr(1);
    const std::size_t end = end_of_path(file);
    session.inputs.push_back(file.substr(0, end));
    formula =
        explorer::formula_from_file(model, file.substr(0, end), file.substr(std::min(end + 1, file.size())));
  } else {
    formula = explorer::formula_in_scope(model, operand);
  }
  for (const std::string& warning : formula.warnings) session.report_warning(warning);
  return formula.text;
}

}  // namespace ccs::cli
