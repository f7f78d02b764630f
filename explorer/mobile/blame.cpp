// Errors of a model that is being explored, each with the values that caused it.
#include <fmt/format.h>

#include "ccs/syntax/printer.hpp"
#include "explorer/mobile/configuration.hpp"
#include "explorer/mobile/unpacking.hpp"

namespace ccs::explorer {
namespace {

using syntax::ExprId;

constexpr std::size_t longest_shown = 200;

using Culprit = Breakdown::Culprit;

/// "`n` is 0". A literal says nothing about itself, unless there is nothing else to say.
Error with_culprits(const Configuration& state, const Error& error, const std::vector<Culprit>& culprits) {
  if (culprits.empty()) return error;
  std::vector<std::string> clauses;
  std::vector<std::string> values;
  for (const auto& [expr, value] : culprits) {
    const std::string text =
        shortened(on_one_line(syntax::print_expr(*state.code().tree, expr)), longest_shown);
    values.push_back(shortened(to_string(unpack_start(state, value)), longest_shown));
    if (text != values.back()) clauses.push_back(fmt::format("`{}` is {}", text, values.back()));
  }
  return error.with_note(
      clauses.empty()
          ? fmt::format("  the value{} {}", values.size() == 1 ? " is" : "s are", fmt::join(values, " and "))
          : fmt::format("  here {}", fmt::join(clauses, " and ")));
}

}  // namespace

void Configuration::blame_value(ExprId expr, Value value, semantics::Fault fault) const {
  const Error error = code_->tree->error(code_->tree->exprs[expr].place, std::string(describe(fault)));
  throw with_culprits(*this, error, {{expr, value}});
}

void Configuration::blame(const Breakdown& breakdown) const {
  const syntax::Tree& tree = *code_->tree;
  Error error = with_culprits(*this, tree.error(tree.exprs[breakdown.origin].place, breakdown.message),
                              breakdown.culprits);
  for (const auto& [id, values] : breakdown.calls) {
    const syntax::Expr& call = tree.exprs[id];
    std::vector<Datum> arguments;
    for (const Value value : values) arguments.push_back(unpack_start(*this, value));
    const std::string listed =
        arguments.empty() ? "" : "(" + shortened(to_string(arguments), longest_shown) + ")";
    error =
        error.with_note(fmt::format("  in `{}{}`, used at {}", tree.symbols[call.name], listed,
                                    to_string(tree.sources[call.place.source]->locate(call.place.offset))));
  }
  throw Error(error);
}

}  // namespace ccs::explorer
