#include "ccs/syntax/expr_printer.hpp"

#include "ccs/source/scanner.hpp"

namespace ccs::syntax {

void ExprPrinter::expr(ExprId id, int context) {
  const Expr& node = tree_.exprs[id];
  switch (node.kind) {
    case ExprKind::integer: out_ += std::to_string(node.number); break;
    case ExprKind::boolean: out_ += node.number != 0 ? "true" : "false"; break;
    case ExprKind::string: out_ += quote(tree_.symbols[node.name]); break;
    case ExprKind::operation: operation(id, context); break;
    case ExprKind::select: cases(node, context); break;
    case ExprKind::loop: loop(node, context); break;
    case ExprKind::binding:
      out_ += node.name == none ? "_" : tree_.symbols[node.name];
      if (!node.operands.empty()) domain(" : ", node.operands[0]);
      break;
    default: is_cons(id) ? cons(id, context) : call(node.name, node.operands);
  }
}

void ExprPrinter::expr(std::string_view before, ExprId id, int context) {
  out_ += before;
  expr(id, context);
}

void ExprPrinter::domain(std::string_view before, ExprId id) { expr(before, id, addition); }

void ExprPrinter::generator(ExprId members, ExprId pattern) {
  expr(pattern, atom);
  domain(" : ", members);
}

void ExprPrinter::filter(ExprId guard) {
  if (!tree_.is_true(guard)) expr(" when ", guard);
}

void ExprPrinter::arm_head(ExprId pattern, ExprId guard) {
  expr(pattern);
  filter(guard);
  out_ += " -> ";
}

bool ExprPrinter::is_let(ExprId pattern, ExprId guard) const {
  const Expr& node = tree_.exprs[pattern];
  return tree_.is_true(guard) && (node.kind == ExprKind::binding ||
                                  (node.kind == ExprKind::construct && is_tuple(tree_.symbols[node.name])));
}

void ExprPrinter::let_head(ExprId pattern, ExprId value) {
  expr("let ", pattern);
  expr(" = ", value, list);
  out_ += " in ";
}

void ExprPrinter::operation(ExprId id, int context) {
  const Expr& node = tree_.exprs[id];
  const std::span<const ExprId> operands = node.operands;
  switch (node.op) {
    case Operator::port_set:
    case Operator::set_literal: exprs("{", operands, "}"); break;
    case Operator::complement: exprs("'", operands, ""); break;
    case Operator::silence: out_ += "tau"; break;
    case Operator::booleans: out_ += "bool"; break;
    case Operator::product: listed("(", operands, ")", [&](ExprId part) { domain("", part); }); break;
    case Operator::range:
      expr(operands[0], addition);
      expr("..", operands[1], addition);
      break;
    case Operator::index:
      expr(operands[0], atom);
      exprs("[", operands.subspan(1), "]");
      break;
    case Operator::update:
      expr(operands[0], atom);
      expr("[", operands[1]);
      expr(" := ", operands[2]);
      out_ += ']';
      break;
    case Operator::choose:
      bracketed(context > open_ended, [&] {
        expr("if ", operands[0]);
        expr(" then ", operands[1]);
        expr(" else ", operands[2]);
      });
      break;
    default: notated(node, context);
  }
}

void ExprPrinter::notated(const Expr& node, int context) {
  if (const Notation* test = find_notation(kind_tests, node.op)) {
    bracketed(context > comparison, [&] {
      expr(node.operands[0], list);
      out_.append(" is ").append(test->text);
    });
  } else if (const Notation* infix = find_notation(infix_operators, node.op)) {
    const int to_the_right = node.op == Operator::append ? 1 : 0;
    bracketed(context > infix->precedence, [&] {
      expr(node.operands[0], infix->precedence + to_the_right);
      out_.append(" ").append(infix->text);
      expr(" ", node.operands[1], infix->precedence + 1 - to_the_right);
    });
  } else {
    const Notation* function = find_notation(functions, node.op);
    bracketed(node.op == Operator::logical_not ? context > negation : function == nullptr && context > unary,
              [&] {
                out_ += function != nullptr ? function->text : "-";
                exprs("(", node.operands, ")");
              });
  }
}

void ExprPrinter::cases(const Expr& node, int context) {
  const Expr& first = tree_.exprs[node.operands[1]];
  if (node.operands.size() == 2 && is_let(first.operands[0], first.guard())) {
    bracketed(context > open_ended, [&] {
      let_head(first.operands[0], node.operands[0]);
      expr(first.body());
    });
    return;
  }
  bracketed(context > unary, [&] {
    expr("case ", node.operands[0]);
    for (std::size_t index = 1; index < node.operands.size() && !given_up(); ++index) {
      const Expr& arm = tree_.exprs[node.operands[index]];
      out_ += index == 1 ? " of { " : "; ";
      arm_head(arm.operands[0], arm.guard());
      expr(arm.body());
    }
    out_ += " }";
  });
}

void ExprPrinter::loop(const Expr& node, int context) {
  const auto generators = [&](std::string_view word) {
    for (std::size_t index = 0; index < node.heads().size(); index += 2) {
      out_ += index == 0 ? word : ", ";
      generator(node.operands[index], node.operands[index + 1]);
    }
    filter(node.guard());
  };
  if (node.op == Operator::list_of || node.op == Operator::set_of) {
    expr(node.op == Operator::list_of ? "[" : "{", node.body());
    generators(" for ");
    out_ += node.op == Operator::list_of ? ']' : '}';
    return;
  }
  bracketed(context > open_ended, [&] {
    generators(node.op == Operator::for_all ? "forall " : "exists ");
    expr(" . ", node.body());
  });
}

bool ExprPrinter::is_cons(ExprId id) const {
  return tree_.exprs[id].kind == ExprKind::construct && tree_.exprs[id].name == Symbols::cons;
}

void ExprPrinter::cons(ExprId id, int context) {
  std::vector<ExprId> elements;
  for (; is_cons(id); id = tree_.exprs[id].operands[1]) elements.push_back(tree_.exprs[id].operands[0]);
  if (tree_.exprs[id].kind == ExprKind::construct && tree_.exprs[id].name == Symbols::empty_list) {
    exprs("[", elements, "]");
    return;
  }
  bracketed(context > list, [&] {
    for (const ExprId element : elements) {
      const Expr& part = tree_.exprs[element];
      bracketed(part.kind == ExprKind::binding && !part.operands.empty(), [&] { expr(element, addition); });
      out_ += " : ";
    }
    expr(id, addition);
  });
}

void ExprPrinter::call(Symbol callee, std::span<const ExprId> arguments) {
  name(callee);
  if (!arguments.empty()) exprs("(", arguments, ")");
}

void ExprPrinter::name(Symbol symbol) {
  if (!is_tuple(tree_.symbols[symbol])) out_ += tree_.symbols[symbol];
}

void ExprPrinter::exprs(std::string_view open, std::span<const ExprId> items, std::string_view close) {
  listed(open, items, close, [&](ExprId item) { expr(item); });
}

}  // namespace ccs::syntax
