#include "explorer/logic/regular.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "ccs/action.hpp"

namespace ccs::explorer {
namespace {

using Kind = FormulaNode::Kind;

std::string text_of(const Regular& runs);

std::string bracketed_text(const Regular& part, bool needs_brackets) {
  return needs_brackets ? "(" + text_of(part) + ")" : text_of(part);
}

std::string time_text(std::size_t least, std::size_t most) {
  return least == most ? std::to_string(most) : fmt::format("{},{}", least, most);
}

std::string text_of(const Regular& runs) {
  using enum Regular::Kind;
  if (runs.kind == step) return print_actions(runs.actions);
  if (runs.kind == time) return time_text(runs.least, runs.most);
  if (runs.kind == star || runs.kind == plus) {
    const Regular& part = runs.parts[0];
    const std::size_t listed = part.actions.labels.size() + part.actions.patterns.size();
    const bool is_one_word = part.kind == step && listed + (part.actions.complement ? 1 : 0) == 1;
    return bracketed_text(part, !is_one_word) + (runs.kind == star ? "*" : "+");
  }
  std::vector<std::string> texts;
  for (const Regular& part : runs.parts) texts.push_back(bracketed_text(part, part.kind == choice));
  return fmt::to_string(fmt::join(texts, runs.kind == sequence ? "." : " + "));
}

/// A fixed point that stands for `spelling`. `body` makes its body of its variable.
template <typename Body>
FormulaId spelt_fixpoint(Formulas& formulas, Equation equation, const Spelling& spelling, Body body) {
  const auto index = static_cast<std::uint32_t>(formulas.equations.size());
  formulas.equations.push_back(std::move(equation));
  const FormulaId variable = formulas.reference(Kind::variable, index);
  const FormulaId whole_body = body(variable);
  formulas.equations[index].body = whole_body;
  const FormulaId fixpoint = formulas.reference(Kind::fixpoint, index);
  formulas.spell(variable, spelling);
  formulas.spell(fixpoint, spelling);
  return fixpoint;
}

class Unfolder {
 public:
  Unfolder(const Modality& modality, Formulas& formulas) : modality_(modality), formulas_(formulas) {}

  FormulaId along(const Regular& runs, FormulaId next) {
    switch (runs.kind) {
      case Regular::Kind::step:
        return modality_.skips_time ? step_in_any_time(runs.actions, next) : step(runs.actions, next);
      case Regular::Kind::time: return wait(runs.least, runs.most, next);
      case Regular::Kind::sequence:
        for (auto part = runs.parts.rbegin(); part != runs.parts.rend(); ++part) next = along(*part, next);
        return next;
      case Regular::Kind::choice: {
        std::vector<FormulaId> ways;
        for (const Regular& part : runs.parts) ways.push_back(along(part, next));
        return spelt_join(std::move(ways), text_of(runs), next);
      }
      case Regular::Kind::star:
        // <R*>F = mu X. F or <R>X
        return loop(text_of(runs), next, [&](FormulaId again) {
          return join({next, along(runs.parts[0], again)});
        });
      default:
        // <R+>F = mu X. <R>(F or X)
        return loop(text_of(runs), next, [&](FormulaId again) {
          return along(runs.parts[0], join({next, again}));
        });
    }
  }

 private:
  static ActionSet unit_of_time() { return {false, {std::string(time_label)}}; }

  FormulaId step(const ActionSet& actions, FormulaId next) {
    return formulas_.modality(modality_.kind, modality_.weak, actions, next);
  }

  /// <A>F = <1*.A.1*>F, where `-` leaves time out.
  FormulaId step_in_any_time(ActionSet actions, FormulaId next) {
    const auto any_time = [&](FormulaId then) {
      return loop("1*", then, [&](FormulaId again) { return join({then, step(unit_of_time(), again)}); });
    };
    if (actions.complement) actions.labels.emplace_back(time_label);
    const bool is_constant = formulas_[next].is_junction() && formulas_[next].parts.empty();
    return any_time(step(actions, is_constant ? next : any_time(next)));
  }

  /// <0,N>F = F or <1><0,N-1>F
  FormulaId wait(std::size_t least, std::size_t most, FormulaId next) {
    FormulaId whole = next;
    for (std::size_t more = 1; more <= most - least; ++more)
      whole = spelt_join({next, step(unit_of_time(), whole)}, time_text(0, more), next);
    for (std::size_t count = 0; count < least; ++count) whole = step(unit_of_time(), whole);
    return whole;
  }

  FormulaId join(std::vector<FormulaId> ways) {
    return formulas_.junction(modality_.kind == Kind::box ? Kind::conjunction : Kind::disjunction,
                              std::move(ways));
  }

  FormulaId spelt_join(std::vector<FormulaId> ways, std::string text, FormulaId next) {
    const FormulaId whole = join(std::move(ways));
    if (whole > next && formulas_[whole].is_junction())
      formulas_.spell(whole, spelling(std::move(text), next));
    return whole;
  }

  template <typename Body>
  FormulaId loop(std::string text, FormulaId next, Body body) {
    return spelt_fixpoint(formulas_, {modality_.kind == Kind::box, 0, modality_.rank},
                          spelling(std::move(text), next), body);
  }

  [[nodiscard]] Spelling spelling(std::string text, FormulaId next) const {
    return {modality_.kind == Kind::box ? Spelling::Form::box : Spelling::Form::diamond, std::move(text),
            next, modality_.weak};
  }

  const Modality& modality_;
  Formulas& formulas_;
};

}  // namespace

std::size_t Regular::size() const {
  std::size_t count = kind == Kind::step ? 1 : most;
  for (const Regular& part : parts) count += part.size();
  return std::max<std::size_t>(count, 1);
}

FormulaId apply(const Modality& modality, FormulaId next, Formulas& formulas) {
  return Unfolder(modality, formulas).along(modality.runs, next);
}

FormulaId apply(Spelling::Form word, FormulaId operand, std::size_t rank, Formulas& formulas) {
  using enum Spelling::Form;
  const auto any_step = [&](Kind kind, FormulaId next) {
    return formulas.modality(kind, false, ActionSet{true}, next);
  };
  return spelt_fixpoint(formulas, {word == always, 0, rank}, {word, "", operand}, [&](FormulaId again) {
    // nu X. F and [-]X
    if (word == always) return formulas.junction(Kind::conjunction, {operand, any_step(Kind::box, again)});
    // mu X. F or <->X
    if (word == possibly)
      return formulas.junction(Kind::disjunction, {operand, any_step(Kind::diamond, again)});
    // mu X. F or (<->tt and [-]X)
    const FormulaId goes_on = formulas.junction(
        Kind::conjunction, {any_step(Kind::diamond, formulas.truth(true)), any_step(Kind::box, again)});
    return formulas.junction(Kind::disjunction, {operand, goes_on});
  });
}

}  // namespace ccs::explorer
