#include <fmt/format.h>

#include <algorithm>
#include <cassert>

#include "ccs/source/scanner.hpp"
#include "explorer/logic/formula.hpp"

namespace ccs::explorer {
namespace {

using Kind = FormulaNode::Kind;

constexpr std::size_t largest_unnamed = 60;  ///< up to this many operators, shared parts are written out
constexpr unsigned deepest_nesting = 40;
constexpr std::size_t least_power = 4;
constexpr std::size_t longest_period = 12;

std::string in_brackets(bool is_diamond, bool weak, std::string_view inside) {
  const std::size_t count = weak ? 2 : 1;
  return fmt::format("{}{}{}", std::string(count, is_diamond ? '<' : '['), inside,
                     std::string(count, is_diamond ? '>' : ']'));
}

/// The modality that means on a timed system what `node` means where time is silent.
std::string with_time_spelt_out(const FormulaNode& node, ActionSet actions, SilentTime time) {
  assert(!actions.complement && (!node.weak || actions.labels.size() == 1) &&
         (node.weak || time != SilentTime::alone));
  const bool is_diamond = node.kind == Kind::diamond;
  const bool is_silent = std::ranges::count(actions.labels, "tau") > 0;
  if (!node.weak) {
    if (is_silent) actions.labels.emplace_back(time_label);
    return in_brackets(is_diamond, false, print_actions(actions));
  }
  const bool skips_tau = time == SilentTime::like_tau;
  if (is_silent) return in_brackets(is_diamond, skips_tau, skips_tau ? "tau.1*" : "1*");
  if (actions.labels[0] == visible_tau) actions.labels[0] = "tau";
  return in_brackets(is_diamond, skips_tau, "1*." + print_actions(actions) + ".1*");
}

class FormulaPrinter {
 public:
  FormulaPrinter(const Formulas& formulas, FormulaId root, SilentTime time)
      : formulas_(formulas),
        root_(root),
        time_(time),
        uses_(root + 1),
        names_(root + 1),
        is_open_(root + 1) {}

  std::string print() {
    choose_names();
    std::string text;
    for (FormulaId id = 0; id < root_; ++id) {
      if (names_[id] == 0) continue;
      text += fmt::format("P{} min= ", names_[id]);
      write_out(id, Level::any, text);
      text += "; ";
    }
    write_out(root_, Level::any, text);
    return text;
  }

 private:
  enum class Level { any, conjunct, operand };

  [[nodiscard]] bool is_prefix(FormulaId id) const {
    const Spelling* const spelling = formulas_.spelling(id);
    return spelling == nullptr ? formulas_[id].is_modality() : spelling->form != Spelling::Form::quantifier;
  }

  [[nodiscard]] std::vector<FormulaId> parts_of(FormulaId id) const {
    const FormulaNode& node = formulas_[id];
    if (const Spelling* const spelling = formulas_.spelling(id))
      return is_prefix(id) ? std::vector{spelling->operand} : std::vector<FormulaId>{};
    return node.kind == Kind::fixpoint ? std::vector{formulas_.equations[node.index].body} : node.parts;
  }

  [[nodiscard]] std::string_view variable_of(const FormulaNode& node) const {
    const std::string& name = formulas_.equations[node.index].name;
    return name.empty() ? std::string_view("X") : name;
  }

  void choose_names() {
    uses_[root_] = 1;
    for (FormulaId id = root_ + 1; id-- > 0;) {
      for (const FormulaId part : uses_[id] > 0 ? parts_of(id) : std::vector<FormulaId>{}) ++uses_[part];
    }
    std::vector<std::size_t> sizes(root_ + 1);
    std::vector<unsigned> nesting(root_ + 1);
    std::uint32_t named = 0;
    for (FormulaId id = 0; id < root_; ++id) {
      if (uses_[id] == 0) continue;
      const Kind kind = formulas_.spelling(id) == nullptr ? formulas_[id].kind : Kind::box;
      sizes[id] = 1;
      // A quantifier may hide a variable in its text.
      is_open_[id] = kind == Kind::variable || (formulas_.spelling(id) != nullptr && !is_prefix(id));
      for (const FormulaId part : parts_of(id)) {
        sizes[id] += sizes[part];
        nesting[id] = std::max(nesting[id], nesting[part] + (is_prefix(id) ? 0 : 1));
        is_open_[id] = is_open_[id] || (is_open_[part] && kind != Kind::fixpoint);
      }
      const bool is_worth_a_name =
          (uses_[id] > 1 && sizes[id] * uses_[id] > largest_unnamed && sizes[id] > 3) ||
          nesting[id] > deepest_nesting;
      if (is_open_[id] || !is_worth_a_name) continue;
      names_[id] = ++named;
      sizes[id] = 1;
      nesting[id] = 0;
    }
  }

  void write(FormulaId id, Level level, std::string& out) const {
    names_[id] == 0 ? write_out(id, level, out) : void(out += fmt::format("P{}", names_[id]));
  }

  void write_out(FormulaId id, Level level, std::string& out) const {
    const FormulaNode& node = formulas_[id];
    if (const Spelling* const spelling = formulas_.spelling(id)) {
      is_prefix(id) ? write_modalities(id, out)
                    : void(out += id == root_ ? spelling->text : "(" + spelling->text + ")");
      return;
    }
    switch (node.kind) {
      case Kind::variable: out += variable_of(node); break;
      case Kind::negation: write(node.parts[0], Level::operand, out += "not "); break;
      case Kind::diamond:
      case Kind::box: write_modalities(id, out); break;
      case Kind::fixpoint:
        out += fmt::format("{}{} {}. ", id == root_ ? "" : "(",
                           formulas_.equations[node.index].greatest ? "nu" : "mu", variable_of(node));
        write(formulas_.equations[node.index].body, Level::any, out);
        out += id == root_ ? "" : ")";
        break;
      default: write_junction(node, level, out);
    }
  }

  void write_junction(const FormulaNode& node, Level level, std::string& out) const {
    const bool is_and = node.kind == Kind::conjunction;
    if (node.parts.empty()) out += is_and ? "tt" : "ff";
    const bool bracket = !node.parts.empty() && level > (is_and ? Level::conjunct : Level::any);
    if (bracket) out += '(';
    for (std::size_t index = 0; index < node.parts.size(); ++index) {
      if (index > 0) out += is_and ? " and " : " or ";
      write(node.parts[index], Level::conjunct, out);
    }
    if (bracket) out += ')';
  }

  void write_modalities(FormulaId id, std::string& out) const {
    std::vector<std::string> run;
    do {
      run.push_back(prefix(id));
      id = parts_of(id)[0];
    } while (is_prefix(id) && names_[id] == 0);
    for (std::size_t start = 0; start < run.size();) start += write_power(std::span(run).subspan(start), out);
    write(id, Level::operand, out);
  }

  /// Writes the longest power that the run starts with, or else one modality. Returns how many that covers.
  static std::size_t write_power(std::span<const std::string> run, std::string& out) {
    std::size_t best_period = 1;
    std::size_t best_times = 1;
    for (std::size_t period = 1; period <= longest_period; ++period) {
      // A word has no power.
      if (period > run.size() || run[period - 1].ends_with(' ')) break;
      std::size_t length = period;
      while (length < run.size() && run[length] == run[length - period]) ++length;
      const std::size_t times = std::min(length, run.size()) / period;
      if (times >= least_power && times * period > best_times * best_period)
        std::tie(best_period, best_times) = std::pair{period, times};
    }
    const std::string group = fmt::format("{}", fmt::join(run.first(best_period), ""));
    out += best_times == 1    ? group
           : best_period == 1 ? fmt::format("{}^{} ", group, best_times)
                              : fmt::format("{{{}}}^{} ", group, best_times);
    return best_period * best_times;
  }

  [[nodiscard]] std::string prefix(FormulaId id) const {
    using enum Spelling::Form;
    if (const Spelling* const spelling = formulas_.spelling(id)) {
      return spelling->form == diamond || spelling->form == box
                 ? in_brackets(spelling->form == diamond, spelling->weak, spelling->text)
                 : fmt::format("{} ", to_string(spelling->form));
    }
    const FormulaNode& node = formulas_[id];
    if (time_ != SilentTime::no) return with_time_spelt_out(node, formulas_.actions(node), time_);
    return in_brackets(node.kind == Kind::diamond, node.weak, print_actions(formulas_.actions(node)));
  }

  const Formulas& formulas_;
  FormulaId root_;
  SilentTime time_;
  std::vector<std::uint32_t> uses_;
  std::vector<std::uint32_t> names_;
  std::vector<bool> is_open_;
};

}  // namespace

std::string_view to_string(Spelling::Form word) {
  return word == Spelling::Form::always     ? "always"
         : word == Spelling::Form::possibly ? "possibly"
                                            : "inevitably";
}

std::string print_actions(const ActionSet& actions) {
  std::vector<std::string> texts;
  for (const std::string& label : actions.labels)
    texts.push_back(can_stand_bare(label) ? label : quote(label));
  texts.insert(texts.end(), actions.patterns.begin(), actions.patterns.end());
  return fmt::format("{}{}", actions.complement ? "-" : "", fmt::join(texts, ","));
}

std::string print_formula(const Formulas& formulas, FormulaId root, SilentTime time) {
  return FormulaPrinter(formulas, root, time).print();
}

}  // namespace ccs::explorer
