#include "translate/haskell/laws/notation.hpp"

#include <algorithm>

#include "translate/haskell/lowering/data_types.hpp"
#include "translate/haskell/syntax/lexer.hpp"

namespace ccs::translate::haskell {
namespace {

using core::Expr;
using Form = Expr::Kind;
using std::string;

constexpr int of_cons = 5;
constexpr int of_application = 10;

string parenthesised(bool is_needed, const string& text) { return is_needed ? "(" + text + ")" : text; }
string as_prefix(const string& name) { return parenthesised(is_operator_name(name), name); }

/// A type is null where it is not known.
class Writer {
 public:
  Writer(const core::Program& program, const Notation& notation, Checker& checker)
      : program_(program), notation_(notation), checker_(checker) {}

  string write(const Expr& expr, Type* type, int precedence) {
    const Spine spine = type == nullptr ? Spine{&unknown_} : spine_of(type);
    if (expr.kind == Form::fail || expr.kind == Form::bottom) return is_curry ? "failed" : "undefined";
    if (const TypeName* const name = spine.head->name;
        name != nullptr && name->kind == TypeName::Kind::newtype && is_value(expr)) {
      Binding& constructor = *name->members[0];
      return parenthesised(
          precedence > of_application,
          as_prefix(constructor.name) + " " +
              write(expr, fields_of(checker_, constructor, spine.arguments)[0], of_application + 1));
    }
    switch (expr.kind) {
      case Form::integer:
        if (spine.is("Char"))
          return expr.number == '"' ? "'\"'" : "'" + escaped(static_cast<char32_t>(expr.number)) + "'";
        return parenthesised(expr.number < 0 && precedence > of_cons, std::to_string(expr.number));
      case Form::boolean: return expr.number != 0 ? "True" : "False";
      case Form::string: return "\"" + program_.strings[expr.index] + "\"";
      case Form::variable: return name_of(expr.index);
      case Form::construct: return constructed(expr, type, spine, precedence);
      case Form::choice:
        return parenthesised(precedence > 0,
                             write(expr.parts[0], type, 1) + " ? " + write(expr.parts[1], type, 0));
      case Form::let:
        return expr.binds.empty() ? write(expr.parts[0], type, precedence)
                                  : parenthesised(precedence > 0, let(expr, type));
      case Form::call:
      case Form::closure: return function(expr, type, spine, precedence);
      default: return parenthesised(precedence > 0, computation(expr, type));
    }
  }

  bool is_curry = false;

 private:
  static bool is_value(const Expr& expr) {
    return expr.is_literal() || expr.kind == Form::construct || expr.kind == Form::closure;
  }

  string name_of(core::VariableId variable) {
    const auto [entry, added] = names_.try_emplace(variable, program_.variables[variable]);
    while (added && !taken_.insert(entry->second).second) entry->second += '\'';
    return entry->second;
  }

  Type* type_of(const Expr& expr) { return expr.kind == Form::variable ? types_[expr.index] : nullptr; }

  std::vector<Type*> field_types(std::uint32_t constructor, Type* type) {
    std::vector<Type*> unknown(program_.constructors[constructor].fields.size());
    if (type == nullptr) return unknown;
    const Spine spine = spine_of(type);
    if (spine.is("[]") && constructor == core::cons) return {spine.arguments[0], type};
    if (notation_.constructors.contains(constructor) && spine.head->name != nullptr)
      return fields_of(checker_, *notation_.constructors.at(constructor), spine.arguments);
    return spine.arguments.size() == unknown.size() ? spine.arguments : unknown;
  }

  string list(const Expr& expr, Type* type, Type* element, int precedence) {
    std::vector<const Expr*> elements;
    const Expr* rest = &expr;
    for (; rest->kind == Form::construct && rest->index == core::cons; rest = &rest->parts[1])
      elements.push_back(rest->parts.data());
    const bool is_proper = rest->kind == Form::construct && rest->index == core::nil;
    string text;
    for (const Expr* const one : elements)
      text += is_proper ? (text.empty() ? "" : ",") + write(*one, element, 0)
                        : write(*one, element, of_cons + 1) + " : ";
    return is_proper ? "[" + text + "]"
                     : parenthesised(precedence > of_cons, text + write(*rest, type, of_cons));
  }

  string constructed(const Expr& expr, Type* type, const Spine& spine, int precedence) {
    if (expr.index <= core::cons)
      return list(expr, type, spine.is("[]") ? spine.arguments[0] : nullptr, precedence);
    const std::vector<Type*> fields = field_types(expr.index, type);
    const auto written = notation_.constructors.find(expr.index);
    string text = written != notation_.constructors.end() ? written->second->name
                                                          : program_.constructors[expr.index].name;
    if (text.empty()) {
      for (std::size_t index = 0; index < fields.size(); ++index)
        text += (index == 0 ? "(" : ",") + write(expr.parts[index], fields[index], 0);
      return text + ")";
    }
    if (is_operator_name(text) && fields.size() == 2)
      return parenthesised(precedence > 0, write(expr.parts[0], fields[0], of_application) + " " + text +
                                               " " + write(expr.parts[1], fields[1], of_application));
    text = as_prefix(text);
    for (std::size_t index = 0; index < fields.size(); ++index)
      text += " " + write(expr.parts[index], fields[index], of_application + 1);
    return parenthesised(precedence > of_application && !fields.empty(), text);
  }

  string let(const Expr& expr, Type* type) {
    if (expr.parts.back().kind == Form::variable) types_[expr.parts.back().index] = type;
    string text;
    for (std::size_t index = 0; index < expr.binds.size(); ++index)
      text += (index == 0 ? "let " : "; ") + name_of(expr.binds[index]) + " = " +
              write(expr.parts[index], types_[expr.binds[index]], 0);
    return text + " in " + write(expr.parts.back(), type, 0);
  }

  /// A function that the search made has no name, so its body is written in its place.
  string function(const Expr& expr, Type* type, const Spine& spine, int precedence) {
    const core::Function& callee = program_.functions[expr.index];
    if (!callee.is_lifted || !open_.insert(expr.index).second)
      return parenthesised(precedence > of_application && !expr.parts.empty(),
                           callee.name + arguments(expr, 0));
    string text;
    for (std::size_t index = 0; index < callee.parameters.size(); ++index) {
      const core::VariableId parameter = callee.parameters[index];
      if (index < expr.parts.size()) {
        const string argument = write(expr.parts[index], nullptr, of_application + 1);
        names_[parameter] = argument;
        continue;
      }
      types_[parameter] = spine.is("->") ? spine.arguments[0] : nullptr;
      type = spine.is("->") ? spine.arguments[1] : nullptr;
      text += "\\" + name_of(parameter) + " -> ";
    }
    const bool is_lambda = !text.empty();
    text += write(callee.body, type, is_lambda ? 0 : precedence);
    open_.erase(expr.index);
    return parenthesised(is_lambda && precedence > 0, text);
  }

  string arguments(const Expr& expr, std::size_t from) {
    string text;
    for (; from < expr.parts.size(); ++from)
      text += " " + write(expr.parts[from], nullptr, of_application + 1);
    return text;
  }

  string cases(const Expr& expr, Type* type) {
    const Expr& subject = expr.parts[0];
    string text = "case " + write(subject, nullptr, 0) + " of { ";
    const Expr* rest = &expr;
    do {
      Expr pattern = rest->kind == Form::match ? Expr{Form::construct, {}, {}, rest->index} : rest->parts[3];
      for (std::size_t index = 0; index < rest->binds.size(); ++index) {
        pattern.parts.push_back(core::variable({}, rest->binds[index]));
        types_[rest->binds[index]] = field_types(rest->index, type_of(subject))[index];
      }
      text += write(pattern, type_of(subject), 0) + " -> ";
      text += write(rest->parts[1], type, 0) + "; ";
      rest = &rest->parts[2];
    } while (rest->kind == expr.kind && subject.kind == Form::variable &&
             rest->parts[0].kind == Form::variable && rest->parts[0].index == subject.index);
    return text + "_ -> " + write(*rest, type, 0) + " }";
  }

  string computation(const Expr& expr, Type* type) {
    const std::vector<Expr>& parts = expr.parts;
    switch (expr.kind) {
      case Form::match:
      case Form::match_atom: return cases(expr, type);
      case Form::conditional:
        return "if " + write(parts[0], nullptr, 0) + " then " + write(parts[1], type, 0) + " else " +
               write(parts[2], type, 0);
      case Form::seq: {
        string text;
        for (const Expr& part : parts)
          text += &part == &parts.back() ? write(part, type, 0) : write(part, nullptr, 1) + " `seq` ";
        return text;
      }
      case Form::primitive: return operation(expr);
      case Form::is_nil: return "null" + arguments(expr, 0);
      case Form::select: return (expr.number == 0 ? "head" : "tail") + arguments(expr, 0);
      default: return arguments(expr, 0).substr(parts.empty() ? 0 : 1);
    }
  }

  string operation(const Expr& expr) {
    using enum core::Primitive;
    if (expr.parts.size() == 1) return (expr.primitive() == negate ? "negate" : "not") + arguments(expr, 0);
    const std::string_view symbol = expr.primitive() == unequal  ? "/="
                                    : expr.primitive() == divide ? "`div`"
                                    : expr.primitive() == modulo ? "`mod`"
                                                                 : core::primitive_symbols[expr.index];
    return write(expr.parts[0], nullptr, of_application) + " " + string(symbol) + " " +
           write(expr.parts[1], type_of(expr.parts[0]), of_application);
  }

  const core::Program& program_;
  const Notation& notation_;
  Checker& checker_;
  Type unknown_;
  std::map<core::VariableId, string> names_;
  std::map<core::VariableId, Type*> types_;
  std::set<string> taken_;
  std::set<std::uint32_t> open_;
};

}  // namespace

string Notation::show(const core::Program& program, const Expr& value, Type* type) const {
  Writer writer(program, *this, session_->checker);
  const std::deque<Module>& modules = session_->world.modules();
  writer.is_curry =
      std::any_of(modules.begin(), modules.end(), [](const Module& module) { return module.is_curry; });
  return writer.write(value, type, 0);
}

}  // namespace ccs::translate::haskell
