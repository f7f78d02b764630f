#include "translate/haskell/laws/notation.hpp"

#include <algorithm>
#include <utility>

#include "translate/haskell/laws/law_writer.hpp"
#include "translate/haskell/lowering/data_types.hpp"
#include "translate/haskell/syntax/lexer.hpp"

namespace ccs::translate::haskell {
namespace {

using core::Expr;
using Form = Expr::Kind;
using std::string;

constexpr int of_comparison = 4;
constexpr int of_cons = 5;
constexpr int of_application = 10;

string parenthesised(bool is_needed, const string& text) { return is_needed ? "(" + text + ")" : text; }
string as_prefix(const string& name) { return parenthesised(is_operator_name(name), name); }

/// As `show` writes it after `before`.
string within_quotes(char32_t letter, const string& before) {
  const std::size_t last = before.find_last_not_of("0123456789");
  const bool follows_a_number = last != string::npos && last + 1 < before.size() && before[last] == '\\';
  const bool would_join =
      letter == 'H' ? before.ends_with("\\SO") : letter >= '0' && letter <= '9' && follows_a_number;
  return (would_join ? "\\&" : "") + (letter == '\'' ? "'" : escaped(letter));
}

/// A type is null where it is not known.
class Writer {
 public:
  Writer(const core::Program& program, const Notation& notation, Session& session)
      : is_curry(std::ranges::any_of(session.world.modules(), &Module::is_curry)),
        program_(program),
        notation_(notation),
        checker_(session.checker) {}

  /// Gives the statement's variables their names.
  void open(const core::Statement& statement) {
    knows_variables_ = false;
    for (const auto& function : notation_.functions) taken_.insert(function.second.binding->name);
    for (const core::Parameter& parameter : statement.parameters) {
      using enum core::Domain::Kind;
      const core::Domain::Kind kind = parameter.domain.kind;
      const auto number = static_cast<core::VariableId>(names_.size());
      const bool is_named = !parameter.name.empty() && parameter.name[0] != '(';
      names_[number] = fresh(is_named           ? parameter.name
                             : kind == function ? "f"
                             : kind == list     ? "xs"
                             : kind == integer  ? "n"
                                                : "x");
    }
  }

  /// With its type, where inference would leave a number overloaded.
  string declared(core::VariableId variable, const core::Domain& domain) {
    if (domain.kind != core::Domain::Kind::integer) return names_[variable];
    Type* const type = types_[variable];
    return "(" + names_[variable] +
           " :: " + (type != nullptr && variables_in(type).empty() ? TypeWriter()(type) : "Int") + ")";
  }

  string write(const Expr& expr, Type* type, int precedence) {
    while (type != nullptr && spine_of(type).is("forall")) type = spine_of(type).arguments[1];
    const Spine spine = type == nullptr ? Spine{&unknown_} : spine_of(type);
    if (expr.kind == Form::input) return "...";
    if (is_an_observed_function(expr))
      return parenthesised(precedence > 0, "\\_ -> " + write(expr.parts[0], type, 0));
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
      case Form::variable:
        if (types_[expr.index] == nullptr) types_[expr.index] = type;
        return name_of(expr.index);
      case Form::apply:
        return expr.parts.size() == 1
                   ? write(expr.parts[0], type, precedence)
                   : parenthesised(precedence > of_application,
                                   write(expr.parts[0], nullptr, of_application) + arguments(expr, 1));
      case Form::construct: return constructed(expr, type, spine, precedence);
      case Form::choice:
        return parenthesised(precedence > 0,
                             write(expr.parts[0], type, 1) + " ? " + write(expr.parts[1], type, 0));
      case Form::let:
        return expr.binds.empty() ? write(expr.parts[0], type, precedence)
                                  : parenthesised(precedence > 0, let(expr, type));
      case Form::call:
      case Form::closure: return function(expr, type, spine, precedence);
      case Form::primitive: return parenthesised(precedence > precedence_of(expr), operation(expr));
      default: return parenthesised(precedence > 0, computation(expr, type));
    }
  }

  const bool is_curry;

 private:
  static bool is_value(const Expr& expr) {
    return expr.is_literal() || expr.kind == Form::construct || expr.kind == Form::closure;
  }

  [[nodiscard]] bool is_an_observed_function(const Expr& expr) const {
    const Binding* const made = expr.kind == Form::construct ? written(expr.index) : nullptr;
    return made != nullptr && made->module->is_library && made->name == "Returns";
  }

  static int precedence_of(const Expr& operation) {
    return operation.parts.size() == 1                     ? of_application
           : operation.primitive() < core::Primitive::less ? of_cons
                                                           : of_comparison;
  }

  string fresh(const string& stem) {
    string name = stem;
    for (unsigned suffix = 1; !taken_.insert(name).second; ++suffix) name = stem + std::to_string(suffix);
    return name;
  }

  string name_of(core::VariableId variable) {
    const auto [entry, added] = names_.try_emplace(variable);
    if (added) entry->second = fresh(knows_variables_ ? program_.variables[variable] : "v");
    return entry->second;
  }

  [[nodiscard]] Binding* written(std::uint32_t constructor) const {
    const auto found = notation_.constructors.find(program_.constructors[constructor].name);
    return found == notation_.constructors.end() ? nullptr : found->second;
  }

  Type* type_of(const Expr& expr) { return expr.kind == Form::variable ? types_[expr.index] : nullptr; }

  std::vector<Type*> field_types(std::uint32_t constructor, Type* type) {
    std::vector<Type*> unknown(program_.constructors[constructor].fields.size());
    if (type == nullptr) return unknown;
    const Spine spine = spine_of(type);
    if (spine.is("[]") && constructor == core::cons) return {spine.arguments[0], type};
    if (written(constructor) != nullptr && spine.head->name != nullptr)
      return fields_of(checker_, *written(constructor), spine.arguments);
    return spine.arguments.size() == unknown.size() ? spine.arguments : unknown;
  }

  string list(const Expr& expr, Type* type, Type* element, int precedence) {
    std::vector<const Expr*> elements;
    const Expr* rest = &expr;
    for (; rest->kind == Form::construct && rest->index == core::cons; rest = &rest->parts[1])
      elements.push_back(rest->parts.data());
    const bool is_proper = rest->kind == Form::construct && rest->index == core::nil;
    string text;
    if (is_proper && element != nullptr && spine_of(element).is("Char") &&
        std::ranges::all_of(elements, [](const Expr* one) { return one->kind == Form::integer; })) {
      for (const Expr* const one : elements) text += within_quotes(static_cast<char32_t>(one->number), text);
      return '"' + text + '"';
    }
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
    const Binding* const own = written(expr.index);
    string text = own != nullptr ? own->name : program_.constructors[expr.index].name;
    if (text.empty()) {
      for (std::size_t index = 0; index < fields.size(); ++index)
        text += (index == 0 ? "(" : ",") + write(expr.parts[index], fields[index], 0);
      return text + ")";
    }
    if (is_operator_name(text) && fields.size() == 2)
      return parenthesised(precedence > 0, write(expr.parts[0], fields[0], of_application) + " " + text +
                                               " " + write(expr.parts[1], fields[1], of_application));
    text = as_prefix(text);
    if (own != nullptr && !fields.empty() && !own->fields[0].name.empty() && knows_variables_) {
      for (std::size_t index = 0; index < fields.size(); ++index)
        text += (index == 0 ? " {" : ", ") + as_prefix(own->fields[index].name) + " = " +
                write(expr.parts[index], fields[index], 0);
      return parenthesised(precedence > of_application, text + "}");
    }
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

  string named(const Expr& expr, int precedence) {
    const core::Function& callee = program_.functions[expr.index];
    const auto origin = notation_.functions.find(callee.name);
    if (origin == notation_.functions.end())
      return parenthesised(precedence > of_application && !expr.parts.empty(),
                           callee.name + arguments(expr, 0));
    const auto& [binding, types] = origin->second;
    const std::vector<Type*> signature = arrows_of(checker_.types.substituted(binding->scheme.type, types));
    const auto argument = [&](std::size_t index, int within) {
      const std::size_t own = index - callee.captured;
      return write(expr.parts[index],
                   index >= callee.captured && own < signature.size() ? signature[own] : nullptr, within);
    };
    string text = binding->name.substr(0, binding->name.find(' '));
    if (is_operator_name(text) && expr.parts.size() == 2) {
      const string left = argument(0, of_application);
      return parenthesised(precedence > std::min(binding->fixity.precedence, of_cons),
                           left + " " + text + " " + argument(1, of_application));
    }
    text = as_prefix(text);
    for (std::size_t index = 0; index < expr.parts.size(); ++index)
      text += " " + argument(index, of_application + 1);
    return parenthesised(precedence > of_application && !expr.parts.empty(), text);
  }

  /// A lambda, or a function that the search made, has no name, so its body is written in its place.
  string function(const Expr& expr, Type* type, const Spine& spine, int precedence) {
    const core::Function& callee = program_.functions[expr.index];
    if (!callee.is_lifted || !open_.insert(expr.index).second) return named(expr, precedence);
    std::map<core::VariableId, string> outer_names;
    std::map<core::VariableId, Type*> outer_types;
    for (std::size_t index = 0; index < expr.parts.size(); ++index) {
      outer_names[callee.parameters[index]] = write(expr.parts[index], nullptr, of_application + 1);
      outer_types[callee.parameters[index]] = type_of(expr.parts[index]);
    }
    names_.swap(outer_names);
    types_.swap(outer_types);
    const bool knew_variables = std::exchange(knows_variables_, true);
    string text;
    for (const core::VariableId parameter : std::span(callee.parameters).subspan(expr.parts.size())) {
      types_[parameter] = spine.is("->") ? spine.arguments[0] : nullptr;
      type = spine.is("->") ? spine.arguments[1] : nullptr;
      text += "\\" + name_of(parameter) + " -> ";
    }
    const bool is_lambda = !text.empty();
    text += write(callee.body, type, is_lambda ? 0 : precedence);
    knows_variables_ = knew_variables;
    names_.swap(outer_names);
    types_.swap(outer_types);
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
        if (const std::size_t arm = parts[2].kind == Form::boolean && parts[2].number == 0 ? 1 : 2;
            arm == 1 || (parts[1].kind == Form::boolean && parts[1].number != 0))
          return write(parts[0], nullptr, of_comparison) + (arm == 1 ? " && " : " || ") +
                 write(parts[arm], nullptr, of_comparison);
        return "if " + write(parts[0], nullptr, 0) + " then " + write(parts[1], type, 0) + " else " +
               write(parts[2], type, 0);
      case Form::seq: {
        string text;
        for (const Expr& part : parts)
          text += &part == &parts.back() ? write(part, type, 0) : write(part, nullptr, 1) + " `seq` ";
        return text;
      }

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
  bool knows_variables_ = true;  ///< they are the program's, and not a statement's
};

}  // namespace

string Notation::show(const core::Program& program, const Expr& value, Type* type) const {
  return Writer(program, *this, *session_).write(value, type, 0);
}

string Notation::show(const core::Program& program, const core::Statement& statement,
                      const string& name) const {
  using Kind = core::Claim::Kind;
  Writer writer(program, *this, *session_);
  writer.open(statement);
  const bool is_total = statement.mark == Inputs::total;
  const bool is_rule = !name.empty() && !writer.is_curry && !is_total && statement.conditions.empty();
  const auto claim = [&](const core::Statement::Sides& sides) {
    const int precedence = is_rule ? 1 : of_cons;
    string left = writer.write(sides.left, nullptr, sides.kind == Kind::is_true ? 1 : precedence);
    if (sides.kind == Kind::is_true) return left;
    const string right = writer.write(sides.right, nullptr, precedence);
    const string relation = is_rule ? " = " : !writer.is_curry ? " === " : is_total ? " <~> " : " <=> ";
    return (sides.kind == Kind::refines ? "(" + left + " ? " + right + ")" : left) + relation + right;
  };
  string body;
  for (const core::Statement::Sides& condition : statement.conditions) body += claim(condition) + " ==> ";
  body += claim(statement.claim);
  if (name.empty()) return body;
  string parameters;
  for (core::VariableId variable = 0; variable < statement.parameters.size(); ++variable)
    parameters += " " + writer.declared(variable, statement.parameters[variable].domain);
  if (is_rule)
    return "{-# RULES \"" + name + "\"" + (parameters.empty() ? "" : " forall" + parameters + ".") + " " +
           body + " #-}";
  string identifier = name.starts_with("prop_") ? name : "prop_" + name;
  std::ranges::replace_if(
      identifier,
      [](char letter) { return kind_of(static_cast<unsigned char>(letter)) > Letter::within_a_name; }, '_');
  return identifier + parameters + " = " + body +
         (is_total || writer.is_curry ? "" : "  -- with --inputs pure");
}

}  // namespace ccs::translate::haskell
