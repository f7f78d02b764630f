#include "ccs/syntax/printer.hpp"

#include <algorithm>

#include "ccs/source/scanner.hpp"
#include "ccs/syntax/notation.hpp"

namespace ccs::syntax {
namespace {

constexpr std::size_t line_width = 100;
constexpr std::size_t deepest_indent = 48;

enum class Level { sum, parallel, prefix, postfix };

Level level_of(const Term& term) {
  if (term.kind == TermKind::sum) return Level::sum;
  if (term.kind == TermKind::parallel) return Level::parallel;
  return is_prefix(term.kind) || is_test(term.kind) ? Level::prefix : Level::postfix;
}

class Printer {
 public:
  /// With a `trial_width`, it prints on one line and gives up once that is too long.
  explicit Printer(const Tree& tree, std::size_t trial_width = 0) : tree_(tree), trial_width_(trial_width) {}

  std::string take() { return std::move(out_); }

  void model() {
    out_ = tree_.heading;
    if (!out_.empty()) out_ += '\n';
    for (const PortSet& set : tree_.sets) {
      out_ += "set " + tree_.symbols[set.name] + " = ";
      exprs("{", set.ports, "};\n");
    }
    for (const Constructor& constructor : tree_.constructors) {
      if (constructor.name <= Symbols::cons || is_tuple(tree_.symbols[constructor.name])) continue;
      out_ += "data ";
      head(constructor.name, constructor.fields);
      out_ += ";\n";
    }
    if (!tree_.confluent_ports.empty()) {
      out_ += "confluent {";
      wrapped(tree_.confluent_ports, [&](Symbol port) { name(port); });
      out_ += "};\n";
    }
    for (const Definition& definition : tree_.definitions) {
      const bool has_body = definition.origin == Origin::written || definition.origin == Origin::made;
      if (has_body && tree_.symbols[definition.name] != divergent_agent) define(definition);
    }
  }

  void term(TermId id, Level context, std::size_t indent) {
    if (given_up()) return;
    const bool bracket = level_of(tree_.terms[id]) < context;
    if (bracket) out_ += '(';
    const std::size_t inner = std::min(bracket ? indent + 2 : indent, deepest_indent);
    if (is_prefix(tree_.terms[id].kind)) {
      for (; is_prefix(tree_.terms[id].kind) && !given_up(); id = tree_.terms[id].parts[0])
        action(tree_.terms[id]);
      term(id, Level::prefix, inner);
    } else {
      unprefixed(id, inner, bracket);
    }
    if (bracket) out_ += ')';
  }

  void expr(ExprId id, int context = disjunction) {
    const Expr& node = tree_.exprs[id];
    switch (node.kind) {
      case ExprKind::integer: out_ += std::to_string(node.number); break;
      case ExprKind::boolean: out_ += node.number != 0 ? "true" : "false"; break;
      case ExprKind::string: out_ += quote(tree_.symbols[node.name]); break;
      case ExprKind::operation: operation(node, context); break;
      default: is_cons(id) ? cons(id, context) : call(node.name, node.operands);
    }
  }

 private:
  void define(const Definition& definition) {
    if (!definition.comment.empty() && !out_.empty() && !out_.ends_with("\n\n")) out_ += '\n';
    out_ += definition.comment;
    line_start_ = out_.size();
    head(definition.name, definition.parameters);
    out_ += " =";
    fits(definition.body) ? void(out_ += ' ') : new_line(2);
    term(definition.body, Level::sum, 2);
    out_ += ";\n";
  }

  void unprefixed(TermId id, std::size_t indent, bool bracketed) {
    const Term& node = tree_.terms[id];
    switch (node.kind) {
      case TermKind::sum: joined(id, "+ ", Level::parallel, indent, bracketed); break;
      case TermKind::parallel: joined(id, "| ", Level::prefix, indent, bracketed); break;
      case TermKind::match:
      case TermKind::conditional: conditional(id, indent); break;
      case TermKind::call: call(node.name, node.values); break;
      case TermKind::run: expr(node.subject); break;
      case TermKind::nil: out_ += '0'; break;
      default: term(node.parts[0], Level::postfix, indent); postfix(node);
    }
  }

  void joined(TermId id, std::string_view symbol, Level level, std::size_t indent, bool bracketed) {
    const bool broken = !fits(id);
    const std::vector<TermId>& parts = tree_.terms[id].parts;
    if (broken && bracketed) column() == indent - 1 ? void(out_ += ' ') : new_line(indent);
    for (std::size_t index = 0; index < parts.size() && !given_up(); ++index) {
      if (index > 0) {
        broken ? new_line(indent - std::min<std::size_t>(indent, 2)) : void(out_ += ' ');
        out_ += symbol;
      }
      term(parts[index], level, indent + (broken && column() > indent ? 2 : 0));
    }
  }

  void conditional(TermId id, std::size_t indent) {
    const Term& node = tree_.terms[id];
    const bool broken = !fits(id);
    out_ += "if ";
    node.kind == TermKind::match ? pattern(node) : expr(node.subject);
    out_ += " then ";
    term(node.parts[0], Level::prefix, indent + 2);
    broken ? new_line(indent) : void(out_ += ' ');
    out_ += "else ";
    term(node.parts[1], Level::prefix, is_test(tree_.terms[node.parts[1]].kind) ? indent : indent + 2);
  }

  void pattern(const Term& node) {
    expr(node.subject, list);
    out_ += " is ";
    if (node.name == Symbols::cons) {
      out_ += tree_.symbols[node.binders[0].name] + " : " + tree_.symbols[node.binders[1].name];
      return;
    }
    name(node.name);
    if (!node.binders.empty()) listed("(", node.binders, ")", [&](const Binder& bound) { binder(bound); });
  }

  void action(const Term& node) {
    if (node.kind == TermKind::output) out_ += '\'';
    node.kind == TermKind::silent ? void(out_ += "tau") : expr(node.subject);
    if (!node.values.empty()) exprs("(", node.values, ")");
    if (!node.binders.empty()) listed("(", node.binders, ")", [&](const Binder& bound) { binder(bound); });
    if (node.remark != none) out_ += '@' + quote(tree_.symbols[node.remark]);
    out_ += '.';
  }

  void binder(const Binder& bound) {
    name(bound.name);
    if (bound.domain == Domain::booleans) out_ += " : bool";
    if (bound.domain != Domain::range) return;
    out_ += " : ";
    expr(bound.low, addition);
    out_ += "..";
    expr(bound.high, addition);
  }

  void postfix(const Term& node) {
    if (node.kind == TermKind::restriction) {
      out_ += " \\ ";
      node.name == none ? exprs("{", node.values, "}") : name(node.name);
      return;
    }
    const bool relabels = node.kind == TermKind::relabelling;
    if (node.renamings.empty() && node.name != none && !tree_.relabellings.contains(node.name)) {
      out_ += '[' + tree_.symbols[node.name] + ']';
      return;
    }
    listed(relabels ? "[" : "{", node.renamings, relabels ? "]" : "}", [&](const Renaming& pair) {
      if (pair.turns) out_ += '\'';
      pair.to == none ? void(out_ += "tau") : expr(pair.to);
      out_ += '/';
      expr(pair.from);
    });
  }

  void operation(const Expr& node, int context) {
    if (node.op == Operator::port_set) {
      exprs("{", node.operands, "}");
    } else if (node.op == Operator::complement || node.op == Operator::silence) {
      exprs(node.op == Operator::complement ? "'" : "tau", node.operands, "");
    } else if (const Notation* test = find_notation(kind_tests, node.op)) {
      kind_test(node, test->text, context);
    } else if (const Notation* infix = find_notation(infix_operators, node.op)) {
      bracketed(context > infix->precedence, [&] {
        expr(node.operands[0], infix->precedence);
        out_.append(" ").append(infix->text).append(" ");
        expr(node.operands[1], infix->precedence + 1);
      });
    } else {
      const Notation* function = find_notation(functions, node.op);
      bracketed(node.op == Operator::logical_not && context > negation, [&] {
        out_ += function != nullptr ? function->text : "-";
        exprs("(", node.operands, ")");
      });
    }
  }

  void kind_test(const Expr& node, std::string_view kind, int context) {
    bracketed(context > comparison, [&] {
      expr(node.operands[0], list);
      out_.append(" is ").append(kind);
    });
  }

  [[nodiscard]] bool is_cons(ExprId id) const {
    return tree_.exprs[id].kind == ExprKind::construct && tree_.exprs[id].name == Symbols::cons;
  }

  void cons(ExprId id, int context) {
    std::vector<ExprId> elements;
    for (; is_cons(id); id = tree_.exprs[id].operands[1]) elements.push_back(tree_.exprs[id].operands[0]);
    if (tree_.exprs[id].kind == ExprKind::construct && tree_.exprs[id].name == Symbols::empty_list) {
      exprs("[", elements, "]");
      return;
    }
    bracketed(context > list, [&] {
      for (const ExprId element : elements) {
        expr(element, addition);
        out_ += " : ";
      }
      expr(id, addition);
    });
  }

  void call(Symbol callee, const std::vector<ExprId>& arguments) {
    name(callee);
    if (!arguments.empty()) exprs("(", arguments, ")");
  }

  void head(Symbol declared, const std::vector<Symbol>& parameters) {
    name(declared);
    if (!parameters.empty()) listed("(", parameters, ")", [&](Symbol parameter) { name(parameter); });
  }

  void name(Symbol symbol) {
    if (!is_tuple(tree_.symbols[symbol])) out_ += tree_.symbols[symbol];
  }

  void exprs(std::string_view open, const std::vector<ExprId>& items, std::string_view close) {
    listed(open, items, close, [&](ExprId item) { expr(item); });
  }

  template <typename Item, typename Print>
  void listed(std::string_view open, const std::vector<Item>& items, std::string_view close, Print print) {
    out_ += open;
    for (std::size_t index = 0; index < items.size() && !given_up(); ++index) {
      if (index > 0) out_ += ", ";
      print(items[index]);
    }
    out_ += close;
  }

  template <typename Print>
  void wrapped(const std::vector<Symbol>& items, Print print) {
    line_start_ = out_.rfind('\n') + 1;
    for (std::size_t index = 0; index < items.size(); ++index) {
      if (index > 0) {
        out_ += ',';
        column() + tree_.symbols[items[index]].size() + 3 > line_width ? new_line(2) : void(out_ += ' ');
      }
      print(items[index]);
    }
  }

  template <typename Print>
  void bracketed(bool needed, Print print) {
    if (needed) out_ += '(';
    print();
    if (needed) out_ += ')';
  }

  [[nodiscard]] bool fits(TermId id) const {
    if (trial_width_ > 0) return true;
    constexpr std::size_t never_broken = 24;
    Printer trial(tree_, std::max(line_width - std::min(column(), line_width), never_broken));
    trial.term(id, Level::sum, 0);
    return !trial.given_up();
  }

  void new_line(std::size_t indent) {
    out_ += '\n';
    line_start_ = out_.size();
    out_.append(indent, ' ');
  }

  [[nodiscard]] std::size_t column() const { return out_.size() - line_start_; }
  [[nodiscard]] bool given_up() const { return trial_width_ > 0 && out_.size() >= trial_width_; }

  const Tree& tree_;
  std::size_t trial_width_;
  std::string out_;
  std::size_t line_start_ = 0;
};

}  // namespace

std::string print_model(const Tree& tree) {
  Printer printer(tree);
  printer.model();
  return printer.take();
}

std::string print_term(const Tree& tree, TermId term) {
  Printer printer(tree);
  printer.term(term, Level::sum, 0);
  return printer.take();
}

std::string print_expr(const Tree& tree, ExprId expr) {
  Printer printer(tree);
  printer.expr(expr);
  return printer.take();
}

}  // namespace ccs::syntax
