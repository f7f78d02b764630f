#include <fmt/format.h>

#include <algorithm>

#include "ccs/source/scanner.hpp"
#include "explorer/logic/formula.hpp"

namespace ccs::explorer {
namespace {

using Kind = FormulaNode::Kind;

constexpr std::size_t largest_unnamed = 60;  ///< up to this many operators, shared parts are written out
constexpr unsigned deepest_nesting = 40;
constexpr std::size_t least_power = 4;
constexpr std::size_t longest_period = 12;

bool can_stand_bare(const std::string& label) {
  const std::size_t open = std::min(label.find('('), label.size());
  const auto is_plain = [](char letter) {
    return is_lower(letter) || is_upper(letter) || is_digit(letter) ||
           std::string_view("_'?!#^").find(letter) != std::string_view::npos;
  };
  if (open == 0 || !std::all_of(label.begin(), label.begin() + static_cast<std::ptrdiff_t>(open), is_plain))
    return false;
  int depth = 0;
  for (std::size_t index = open; index < label.size(); ++index) {
    depth += label[index] == '(' ? 1 : label[index] == ')' ? -1 : 0;
    if (label[index] == '"' || (depth == 0) != (index + 1 == label.size())) return false;
  }
  return label == with_standard_spacing(label);
}

class FormulaPrinter {
 public:
  FormulaPrinter(const Formulas& formulas, FormulaId root)
      : formulas_(formulas), root_(root), uses_(root + 1), names_(root + 1), is_open_(root + 1) {}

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

  [[nodiscard]] std::vector<FormulaId> parts_of(FormulaId id) const {
    const FormulaNode& node = formulas_[id];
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
      const Kind kind = formulas_[id].kind;
      sizes[id] = 1;
      is_open_[id] = kind == Kind::variable;
      for (const FormulaId part : parts_of(id)) {
        sizes[id] += sizes[part];
        nesting[id] = std::max(nesting[id], nesting[part] + (formulas_[id].is_modality() ? 0 : 1));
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
      run.push_back(modality(formulas_[id]));
      id = formulas_[id].parts[0];
    } while (formulas_[id].is_modality() && names_[id] == 0);
    for (std::size_t start = 0; start < run.size();) start += write_power(std::span(run).subspan(start), out);
    write(id, Level::operand, out);
  }

  /// Writes the longest power that the run starts with, or else one modality. Returns how many that covers.
  static std::size_t write_power(std::span<const std::string> run, std::string& out) {
    std::size_t best_period = 1;
    std::size_t best_times = 1;
    for (std::size_t period = 1; period <= longest_period; ++period) {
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

  [[nodiscard]] std::string modality(const FormulaNode& node) const {
    const ActionSet& actions = formulas_.actions(node);
    std::vector<std::string> labels;
    for (const std::string& label : actions.labels)
      labels.push_back(can_stand_bare(label) && !is_action_pattern(label) ? label : quote(label));
    const std::size_t count = node.weak ? 2 : 1;
    return fmt::format("{}{}{}{}", std::string(count, node.kind == Kind::diamond ? '<' : '['),
                       actions.complement ? "-" : "", fmt::join(labels, ","),
                       std::string(count, node.kind == Kind::diamond ? '>' : ']'));
  }

  const Formulas& formulas_;
  FormulaId root_;
  std::vector<std::uint32_t> uses_;
  std::vector<std::uint32_t> names_;
  std::vector<bool> is_open_;
};

}  // namespace

std::string print_formula(const Formulas& formulas, FormulaId root) {
  return FormulaPrinter(formulas, root).print();
}

}  // namespace ccs::explorer
