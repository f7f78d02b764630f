#include "ccs/syntax/printer.hpp"

#include <algorithm>

#include "ccs/source/scanner.hpp"
#include "ccs/syntax/expr_printer.hpp"

namespace ccs::syntax {
namespace {

constexpr std::size_t line_width = 100;
constexpr std::size_t deepest_indent = 48;

enum class Level { sum, parallel, prefix, postfix };

Level level_of(const Term& term) {
  if (term.kind == TermKind::sum) return Level::sum;
  if (term.kind == TermKind::parallel) return Level::parallel;
  return is_prefix(term.kind) || is_test(term.kind) || term.kind == TermKind::delay ? Level::prefix
                                                                                    : Level::postfix;
}

class Printer : public ExprPrinter {
 public:
  using ExprPrinter::ExprPrinter;

  void model() {
    out_ = tree_.heading;
    if (!out_.empty()) out_ += '\n';
    for (const PortSet& set : tree_.sets) {
      out_ += "set " + tree_.symbols[set.name] + " = ";
      exprs("{", set.ports, "};\n");
    }
    for (const Constructor& constructor : tree_.constructors) {
      if (constructor.name <= Symbols::cons || is_tuple(tree_.symbols[constructor.name]) ||
          constructor.type != none)
        continue;
      out_ += "data ";
      declare(constructor);
      out_ += ";\n";
    }
    for (const bool is_data : {true, false}) {
      for (const Function& function : tree_.functions) {
        if ((function.kind == Function::Kind::data) == is_data) declare(function);
      }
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

 private:
  void declare(const Constructor& constructor) {
    name(constructor.name);
    if (constructor.fields.empty()) return;
    listed("(", constructor.fields, ")", [&](const Symbol& field) {
      name(field);
      const ExprId members = constructor.domain(static_cast<std::size_t>(&field - constructor.fields.data()));
      if (members != none) domain(" : ", members);
    });
  }

  void declare(const Function& function) {
    constexpr std::array<std::string_view, 4> words{"fun ", "const ", "type ", "data "};
    const std::string opening =
        std::string(words[static_cast<std::size_t>(function.kind)]) + tree_.symbols[function.name];
    for (const Symbol constructor : function.constructors) {
      out_ += constructor == function.constructors[0] ? opening + " = " : " | ";
      declare(tree_.constructor(constructor));
    }
    if (function.rules.empty()) out_ += ";\n";
    for (const ExprId id : function.rules) {
      const Expr& rule = tree_.exprs[id];
      out_ += opening;
      if (function.arity > 0) exprs("(", rule.heads(), ")");
      filter(rule.guard());
      function.is_type() ? domain(" = ", rule.body()) : expr(" = ", rule.body());
      out_ += ";\n";
    }
  }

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
      case TermKind::select: select(id, indent); break;
      case TermKind::sum_over:
      case TermKind::parallel_over: replicated(id, indent); break;
      case TermKind::delay:
        expr(node.subject);
        out_ += '.';
        term(node.parts[0], Level::prefix, indent);
        break;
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

  void replicated(TermId id, std::size_t indent) {
    const Term* node = &tree_.terms[id];
    out_ += node->kind == TermKind::sum_over ? "sum " : "par ";
    for (;; node = &tree_.terms[node->parts[0]]) {
      generator(node->subject, node->patterns[0]);
      if (node->guard != none || tree_.terms[node->parts[0]].kind != node->kind) break;
      out_ += ", ";
    }
    filter(node->guard);
    out_ += " . ";
    term(node->parts[0], Level::prefix, indent + 2);
  }

  void select(TermId id, std::size_t indent) {
    const Term* node = &tree_.terms[id];
    const auto is_last = [&] { return tree_.terms[node->parts[1]].kind == TermKind::nil; };
    if (is_last() && is_let(node->patterns[0], node->guard)) {
      let_head(node->patterns[0], node->subject);
      term(node->parts[0], Level::prefix, indent);
      return;
    }
    const bool broken = !fits(id);
    const auto start_arm = [&] { broken ? new_line(indent + 2) : void(out_ += ' '); };
    expr("case ", node->subject);
    out_ += " of {";
    for (;; node = &tree_.terms[node->parts[1]]) {
      start_arm();
      arm_head(node->patterns[0], node->guard);
      term(node->parts[0], Level::sum, indent + 4);
      if (is_last()) break;
      out_ += ';';
      if (const Term& next = tree_.terms[node->parts[1]];
          next.kind == TermKind::select && next.subject == node->subject && !given_up())
        continue;
      start_arm();
      out_ += "_ -> ";
      term(node->parts[1], Level::sum, indent + 4);
      break;
    }
    out_ += " }";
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
    if (!node.patterns.empty()) {
      listed("(", node.patterns, ")", [&](ExprId received) { expr(received, addition); });
    } else if (!node.binders.empty()) {
      listed("(", node.binders, ")", [&](const Binder& bound) { binder(bound); });
    }
    if (node.remark != none) out_ += '@' + quote(tree_.symbols[node.remark]);
    filter(node.guard);
    out_ += tree_.is_true(node.guard) ? "." : " . ";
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
    if (node.hides) {
      out_ += " / ";
      node.name == none ? listed("{", node.renamings, "}", [&](const Renaming& pair) { expr(pair.from); })
                        : name(node.name);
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

  void head(Symbol declared, const std::vector<Symbol>& parameters) {
    name(declared);
    if (!parameters.empty()) listed("(", parameters, ")", [&](Symbol parameter) { name(parameter); });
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
  ExprPrinter printer(tree);
  printer.expr(expr);
  return printer.take();
}

}  // namespace ccs::syntax
