#include <fmt/format.h>

#include <tuple>

#include "ccs/dialects/propositions.hpp"
#include "ccs/source/line_reader.hpp"
#include "explorer/jobs/scripts.hpp"
#include "explorer/scripts/model_labels.hpp"

namespace ccs::explorer {
namespace {

std::optional<std::string> label_in(const syntax::Tree& model, std::string_view label) {
  if (dialects::is_silent_name(model, label)) return "tau";
  if (label == "true" && dialects::has_port(model, label)) return R"("true")";
  const std::optional<std::vector<std::string>> members = dialects::set_named(model, label);
  if (!members || dialects::has_port(model, label)) return std::nullopt;
  return members->empty() ? R"("")" : fmt::format("{}", fmt::join(*members, ","));
}

/// `name`, or the only one.
PlainFormula proposition_named(const dialects::Logic& logic, const std::string& file,
                               const std::string& name) {
  std::vector<std::string_view> names;
  for (const auto& entry : logic.propositions) names.emplace_back(entry.first);
  if (names.empty()) throw Error("this file defines no `prop`, and so takes no name", {file});
  if (name.empty() && names.size() > 1) {
    throw Error(
        fmt::format("name a `prop`, as in `@{}:{}`. They are {}", file, names[0], fmt::join(names, ", ")),
        {file});
  }
  return plain_formula(logic, Source(file + " (name)", name.empty() ? std::string(names[0]) : name));
}

}  // namespace

std::string with_model_labels(std::string_view formula, const FormulaContext& context) {
  return with_labels_rewritten(formula, context,
                               [&](std::string_view label) { return label_in(*context.model, label); });
}

/// What reads as a formula of this toolkit is one. Of two readings that fail, the one that got further is the
/// likelier.
PlainFormula formula_in_scope(const Model* model, const std::string& text) {
  if (model == nullptr) return {text};
  const syntax::Tree& tree = model->tree();
  try {
    return {with_model_labels(text, {&tree})};
  } catch (const Error& own) {
    const bool is_new_century = tree.dialect == Dialect::cwb_nc;
    if (!is_new_century && !tree.has_agent_keyword && tree.propositions.empty()) throw;
    if (own.message().find("for any action") != std::string::npos) throw;
    try {
      return dialects::plain_formula({tree.propositions, tree, is_new_century}, Source("formula", text));
    } catch (const Error& foreign) {
      const Location& place = foreign.location();
      const bool is_further =
          std::tie(place.line, place.column) >= std::tie(own.location().line, own.location().column);
      if (is_further || place.file != own.location().file) throw;
    }
    throw;
  }
}

PlainFormula formula_from_file(const Model* model, const std::filesystem::path& path,
                               const std::string& name) {
  const std::string text = read_file(path);
  const auto source = std::make_shared<const Source>(name_of(path), text);
  if (dialects::is_mu_file(*source)) {
    const syntax::Tree nothing;
    return proposition_named(
        {dialects::read_mu_file(source), model != nullptr ? model->tree() : nothing, true}, source->name(),
        name);
  }
  if (name.empty() && !dialects::starts_like_script(*source)) return formula_in_scope(model, text);
  const Model script = Model::parse(text, source->name(), Dialect::ccs);
  syntax::Tree scope = script.tree();
  // Its own sets come first. A file of `prop`s alone uses the target's.
  if (scope.sets.empty() && model != nullptr) {
    scope = model->tree();
    scope.sources.insert(scope.sources.end(), script.tree().sources.begin(), script.tree().sources.end());
  }
  return proposition_named({script.tree().propositions, scope}, source->name(), name);
}

}  // namespace ccs::explorer
