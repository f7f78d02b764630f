#include "ccs/dialects/modalities.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "ccs/syntax/printer.hpp"

namespace ccs::dialects {
namespace {

constexpr std::size_t most_warnings = 20;
/// The silent step of the other dialects, which fits both kinds of modality. No action has this name.
constexpr std::string_view any_silence = " ";

}  // namespace

bool has_port(const syntax::Tree& model, std::string_view name) {
  const syntax::Symbol symbol = model.symbols.find(name);
  return symbol != syntax::none &&
         std::any_of(model.exprs.begin(), model.exprs.end(), [&](const syntax::Expr& expr) {
           return expr.kind == syntax::ExprKind::port && expr.name == symbol;
         });
}

bool is_silent_name(const syntax::Tree& model, std::string_view name) {
  const std::string_view own = model.dialect == Dialect::cwb_nc   ? "t"
                               : model.dialect == Dialect::pseuco ? "i"
                                                                  : "eps";
  return name == own && !has_port(model, name);
}

std::optional<std::vector<std::string>> set_named(const syntax::Tree& model, std::string_view name) {
  const auto set = model.set_index.find(model.symbols.find(name));
  if (set == model.set_index.end()) return std::nullopt;
  std::vector<std::string> labels;
  for (const syntax::ExprId id : model.sets[set->second].ports) {
    const syntax::Expr& port = model.exprs[model.unindexed(id)];
    const bool is_output = model.sources[port.place.source]->text()[port.place.offset - 1] == '\'';
    labels.push_back((is_output ? "'" : "") +
                     (model.unindexed(id) == id ? model.symbols[port.name] : syntax::print_expr(model, id)));
  }
  return labels;
}

Modality ModalityReader::modality() {
  const std::size_t start = scanner_.offset();
  const std::string open(1, scanner_.peek());
  const std::string close = open == "<" ? ">" : "]";
  scanner_.expect(open);
  const bool is_weak = scanner_.accept(open);
  bool is_complement = scanner_.accept("-");
  if (logic_.is_new_century && !is_complement && scanner_.at(close)) scanner_.expected("an action");
  std::vector<Item> items;
  for (bool more = !scanner_.at(close); more; more = scanner_.accept(",")) read_item(items, is_complement);
  scanner_.expect(close);
  if (is_weak) scanner_.expect(close);
  Actions actions = meaning(items, is_complement);
  const bool needs_a_step = drop_misplaced_silence(actions, is_weak, start);
  for (std::string& label : actions.labels) {
    if (label == "eps" || label == any_silence) label = "tau";
    // Bare, it would be mCRL2's word for any action.
    if (label == "true") label = quote(label);
  }
  // No label is empty, so that one stands for the empty set.
  if (actions.labels.empty() && !actions.is_complement) actions.labels.emplace_back("\"\"");
  return {fmt::format("{0}{1}{2}{3}{4}{5}", open, is_weak ? open : "", actions.is_complement ? "-" : "",
                      fmt::join(actions.labels, ","), close, is_weak ? close : ""),
          needs_a_step ? fmt::format("{0}tau{1}{0}{0}tau{1}{1}", open, close) : ""};
}

/// The Edinburgh workbench has `eps` for weak modalities and `tau` for strong ones. It refuses the wrong one
/// in a plain list, and there both are taken for the silent step. Returns whether a weak `tau` was dropped,
/// which stands for at least one step.
bool ModalityReader::drop_misplaced_silence(Actions& actions, bool is_weak, std::size_t offset) {
  const bool is_in_file = std::any_of(logic_.model.sources.begin(), logic_.model.sources.end(),
                                      [&](const auto& source) { return source.get() == &source_; });
  if (logic_.is_new_century || !is_in_file || (!actions.is_complement && !actions.is_argument) ||
      std::erase(actions.labels, is_weak ? "tau" : "eps") == 0)
    return false;
  const bool needs_a_step = is_weak && !actions.is_complement;
  warn(offset,
       needs_a_step
           ? "as in the Edinburgh workbench, `tau` here is at least one silent step; `eps` allows none"
       : is_weak ? "as in the Edinburgh workbench, `-tau` leaves nothing out of a weak modality; write `-eps`"
                 : "as in the Edinburgh workbench, `eps` is no step of a strong modality; write `tau`");
  return needs_a_step;
}

Actions ModalityReader::argument() {
  bool is_complement = scanner_.accept("-");
  std::vector<Item> items;
  if (!scanner_.at(",") && !scanner_.at(")")) read_item(items, is_complement);
  Actions actions = meaning(items, is_complement);
  actions.is_argument = true;
  return actions;
}

void ModalityReader::warn(std::size_t offset, std::string_view message) {
  if (warnings_.size() >= most_warnings) return;
  std::string report = source_.warning(offset, message);
  if (std::count(warnings_.begin(), warnings_.end(), report) == 0) warnings_.push_back(std::move(report));
}

void ModalityReader::read_item(std::vector<Item>& items, bool& is_complement) {
  if (scanner_.accept("{")) {
    const Scanner::Nested nested(scanner_);
    const bool is_negated = items.empty() && scanner_.accept("-");
    is_complement = is_complement != is_negated;
    for (bool more = !scanner_.at("}"); more; more = scanner_.accept(",")) read_item(items, is_complement);
    scanner_.expect("}");
    return;
  }
  const bool is_output = scanner_.accept("'");
  const std::size_t start = scanner_.offset();
  const std::string_view name = scanner_.name("an action");
  items.push_back({start, is_output, name, read_values()});
}

std::string_view ModalityReader::read_values() {
  if (!scanner_.at("(")) return "";
  const std::size_t open = scanner_.offset();
  for (int depth = 0; depth > 0 || scanner_.raw_offset() == open;) {
    if (scanner_.at_end()) scanner_.expected("`)`");
    depth += scanner_.at("(") ? 1 : scanner_.at(")") ? -1 : 0;
    scanner_.at("\"") ? void(scanner_.string_literal()) : scanner_.move_to(scanner_.offset() + 1);
  }
  return scanner_.text().substr(open, scanner_.raw_offset() - open);
}

Actions ModalityReader::meaning(const std::vector<Item>& items, bool is_complement) {
  Actions all{.is_complement = is_complement};
  for (const Item& item : items) {
    const Actions named = meaning(item, items.size() == 1 && !is_complement && !item.is_output);
    if (named.is_complement && (items.size() > 1 || item.is_output))
      scanner_.fail(item.offset, "a set that starts with `-` must stand alone");
    all.is_complement = all.is_complement != named.is_complement;
    all.is_argument = named.is_argument;
    for (const std::string& label : named.labels) {
      const std::string turned = !item.is_output           ? label
                                 : label.starts_with('\'') ? label.substr(1)
                                                           : "'" + label;
      all.labels.push_back(turned + std::string(item.values));
    }
    if (all.labels.size() > syntax::max_nesting * std::size_t{100})
      scanner_.fail(item.offset, "written out, this formula is too large");
  }
  return all;
}

/// The Edinburgh workbench's small parameters stand for whole modalities. It has no values, and no capital
/// parameter for a set, so those are put in anywhere.
Actions ModalityReader::meaning(const Item& item, bool stands_alone) {
  if (const auto bound = arguments_.find(item.name); bound != arguments_.end()) {
    if (stands_alone || !item.values.empty() || starts_capital(item.name)) return bound->second;
    warn(item.offset,
         fmt::format("as in the Edinburgh workbench, this is the action `{}`: the parameter of that "
                     "name stands only for a whole modality",
                     item.name));
  }
  if (std::optional<std::vector<std::string>> members = set_named(logic_.model, item.name)) return {*members};
  if (starts_capital(item.name) && !logic_.is_new_century && !has_port(logic_.model, item.name))
    scanner_.fail(item.offset, fmt::format("unknown set `{}`", item.name));
  const bool is_silent = (item.name != "eps" && is_silent_name(logic_.model, item.name)) ||
                         (logic_.is_new_century && item.name == "t" && !has_port(logic_.model, "t"));
  if (item.name == "eps" && has_port(logic_.model, "eps") && !item.is_output) return {{quote("eps")}};
  return {{std::string(is_silent ? any_silence : item.name)}};
}

}  // namespace ccs::dialects
