// A block becomes a function whose body is one `let` of its abbreviations and inner blocks. A block knows its
// own name, its parameters, its imports, its abbreviations, its inner blocks and the operators: nothing else.
#include "translate/fgl/front_end.hpp"

#include <fmt/format.h>

#include <map>

#include "translate/fgl/blocks.hpp"
#include "translate/fgl/operators.hpp"

namespace ccs::translate::fgl {

using surface::Binding;
using surface::Expr;
using surface::name_at;
using surface::variable_at;
using Kind = Expr::Kind;

namespace {

enum class Form : std::uint8_t { runnable, as_written };

/// The sources of a module: the file, the operators' definitions, and perhaps a target.
constexpr std::size_t target_position = 2;

struct Meaning {
  const Block* function = nullptr;  ///< null for a parameter or an abbreviation
  bool is_top_level = false;
};

struct Scope {
  const Block* block = nullptr;  ///< null at the top level
  const Scope* outer = nullptr;
  std::map<std::string, Meaning> known{};

  void add(const Name& name, Meaning meaning) {
    if (known.emplace(name.text, meaning).second) return;
    throw name.place.error(fmt::format("`{}` is defined twice{}", name.text,
                                       block == nullptr ? "" : fmt::format(" in `{}`", block->name.text)));
  }
};

Error unknown(const std::string& name, Place place, const Scope& scope) {
  for (const Scope* around = scope.outer; around != nullptr; around = around->outer) {
    if (!around->known.contains(name)) continue;
    return place.error(fmt::format("`{0}` is not known in `{1}`; add it to the IMPORTS of `{1}`{2}", name,
                                   scope.block->name.text,
                                   around == scope.outer ? "" : " and of the functions around it"));
  }
  std::vector<std::string_view> names = operator_names();
  for (const auto& entry : scope.known) names.emplace_back(entry.first);
  return place.error(fmt::format("unbound name `{}`{}", name, suggestion(name, names)));
}

void check_arity(const Expr& callee, std::size_t arity, bool takes_more, std::size_t given) {
  if (given == arity || (takes_more && given > arity)) return;
  throw callee.place.error(fmt::format("`{}` takes {}{}, but is given {}", callee.text,
                                       takes_more ? "at least " : "", counted(arity, "argument"), given));
}

bool mentions_any(const Expr& expr, const Scope& scope) {
  const auto found = expr.kind == Kind::name ? scope.known.find(expr.text) : scope.known.end();
  return (found != scope.known.end() && !found->second.is_top_level) ||
         std::any_of(expr.parts.begin(), expr.parts.end(),
                     [&](const Expr& part) { return mentions_any(part, scope); });
}

class Translator {
 public:
  explicit Translator(Form form) : form_(form) {}

  surface::Module translate(std::shared_ptr<const Source> file, std::shared_ptr<const Source> target) {
    const std::vector<Block> blocks = parse_blocks(*file);
    Scope top;
    for (const Block& block : blocks) top.add(block.name, {&block, true});
    const Block* const main = top.known.contains("main") ? top.known.at("main").function : nullptr;
    if (main != nullptr && !main->parameters.empty())
      throw main->name.place.error("`main` takes no arguments");
    surface::Module module{{std::move(file)}, {}, {}, {}, {}};
    for (const Block& block : blocks) module.definitions.push_back(define(block, top));
    if (target) {
      module.main = in_main(parse_expression(*target), main, top);
    } else if (main != nullptr) {
      module.main = name_at(main->name.place, "main");
    }
    if (form_ == Form::runnable) {
      surface::Module library = operators_.definitions();
      module.sources.push_back(library.sources[0]);
      module.types = std::move(library.types);
      std::move(library.definitions.begin(), library.definitions.end(),
                std::back_inserter(module.definitions));
    }
    if (target) module.sources.push_back(std::move(target));
    return module;
  }

 private:
  /// A target knows every top-level block, and what `main` defines.
  Expr in_main(const Expr& target, const Block* main, const Scope& top) {
    if (main == nullptr) return lower(target, top);
    const Scope own = scope_of(*main, top);
    if (!mentions_any(target, own)) return lower(target, top);
    Scope wider{nullptr, nullptr, own.known};
    wider.known.insert(top.known.begin(), top.known.end());
    return let(bindings_of(*main, own), lower(target, wider));
  }

  static Scope scope_of(const Block& block, const Scope& outer) {
    Scope scope{&block, &outer};
    for (const Name& parameter : block.parameters) scope.add(parameter, {});
    for (const Name& import : block.imports) {
      if (outer.known.contains(import.text)) {
        scope.add(import, outer.known.at(import.text));
      } else if (find_operator(import.text) == nullptr) {
        throw unknown(import.text, import.place, outer);
      }
    }
    for (const auto& abbreviation : block.abbreviations) scope.add(abbreviation.first, {});
    for (const Block& inner : block.inner) scope.add(inner.name, {&inner});
    scope.known.emplace(block.name.text, outer.known.at(block.name.text));
    return scope;
  }

  /// An inner block without parameters gets one, so that each mention of it is evaluated afresh.
  Binding define(const Block& block, const Scope& outer) {
    const Scope scope = scope_of(block, outer);
    std::vector<Binding> bindings = bindings_of(block, scope);
    Binding binding = bind(declared(block.name), let(std::move(bindings), lower(block.result, scope)));
    std::vector<Expr>& patterns = binding.clauses[0].patterns;
    for (const Name& parameter : block.parameters) patterns.push_back(declared(parameter));
    if (patterns.empty() && outer.block != nullptr) patterns.push_back(name_at(block.name.place, "_"));
    return binding;
  }

  std::vector<Binding> bindings_of(const Block& block, const Scope& scope) {
    std::vector<Binding> bindings;
    for (const auto& [name, body] : block.abbreviations)
      bindings.push_back(bind(declared(name), lower(body, scope)));
    for (const Block& inner : block.inner) bindings.push_back(define(inner, scope));
    return bindings;
  }

  Expr lower(const Expr& expr, const Scope& scope) {
    switch (expr.kind) {
      case Kind::string: return expr.text == "nil" ? use("nil", expr.place, {}) : expr;
      case Kind::name: return mention(expr, scope);
      case Kind::call: return call(expr, scope);
      case Kind::binary: return use(expr.text, expr.place, lower_parts(expr, 0, scope));
      case Kind::conditional: return use("cond", expr.place, lower_parts(expr, 0, scope));
      default: return expr;
    }
  }

  std::vector<Expr> lower_parts(const Expr& expr, std::size_t first, const Scope& scope) {
    std::vector<Expr> parts;
    for (; first < expr.parts.size(); ++first) parts.push_back(lower(expr.parts[first], scope));
    return parts;
  }

  /// A function that is not called is an envelope, unless it has no parameters.
  Expr mention(const Expr& name, const Scope& scope) {
    const auto found = scope.known.find(name.text);
    if (found == scope.known.end()) return mention_operator(name, scope);
    const Block* const function = found->second.function;
    if (function != nullptr && function->parameters.empty()) return call_block(name, found->second, {});
    Expr value = name_at(name.place, spelled(name.text));
    if (function == nullptr || form_ == Form::as_written) return value;
    return operators_.envelope(function->parameters.size(), std::move(value));
  }

  /// One that takes any number of arguments takes two as a value.
  Expr mention_operator(const Expr& name, const Scope& scope) {
    const Operator* const known = find_operator(name.text);
    if (known == nullptr) throw unknown(name.text, name.place, scope);
    const std::size_t arity = known->takes_more ? 2 : known->arity;
    if (arity == 0 || form_ == Form::as_written) return use(name.text, name.place, {});
    Expr function{Kind::lambda, name.place};
    surface::Clause& clause = function.clauses.emplace_back();
    std::vector<Expr> arguments;
    while (arguments.size() < arity) {
      arguments.push_back(name_at(name.place, fmt::format("x{}'", arguments.size() + 1)));
      clause.patterns.push_back(variable_at(name.place, arguments.back().text));
    }
    clause.body = use(name.text, name.place, std::move(arguments));
    return operators_.envelope(arity, std::move(function));
  }

  Expr call(const Expr& expr, const Scope& scope) {
    const Expr& callee = expr.parts[0];
    const std::size_t given = expr.parts.size() - 1;
    if (callee.kind == Kind::name && !scope.known.contains(callee.text)) {
      const Operator* const known = find_operator(callee.text);
      if (known == nullptr) throw unknown(callee.text, callee.place, scope);
      check_arity(callee, known->arity, known->takes_more, given);
      return use(callee.text, expr.place, lower_parts(expr, 1, scope));
    }
    const Meaning meaning = callee.kind == Kind::name ? scope.known.at(callee.text) : Meaning{};
    // A function without parameters may well yield an envelope.
    if (meaning.function == nullptr || (meaning.function->parameters.empty() && given > 0))
      return use("apply", expr.place, lower_parts(expr, 0, scope));
    check_arity(callee, meaning.function->parameters.size(), false, given);
    return call_block(callee, meaning, lower_parts(expr, 1, scope));
  }

  [[nodiscard]] Expr call_block(const Expr& name, const Meaning& meaning, std::vector<Expr> arguments) const {
    if (arguments.empty() && meaning.is_top_level) return name_at(name.place, spelled(name.text));
    if (arguments.empty() && form_ == Form::runnable) arguments.push_back(name_at(name.place, "nil"));
    return call_of(name.place, spelled(name.text), std::move(arguments));
  }

  Expr use(const std::string& word, Place place, std::vector<Expr> arguments) {
    if (form_ == Form::as_written) return {Kind::binary, place, lower_case(word), 0, std::move(arguments)};
    return operators_.use(*find_operator(word), place, std::move(arguments));
  }

  [[nodiscard]] std::string spelled(const std::string& name) const {
    return form_ == Form::runnable ? own_name(name) : name;
  }
  [[nodiscard]] Expr declared(const Name& name) const { return variable_at(name.place, spelled(name.text)); }

  Form form_;
  OperatorWriter operators_;
};

}  // namespace

bool is_fgl_file(std::string_view name) { return lower_case(name).ends_with(".fgl"); }

surface::Module read_module(std::shared_ptr<const Source> file, std::shared_ptr<const Source> target) {
  return Translator(Form::runnable).translate(std::move(file), std::move(target));
}

surface::Module as_written(const surface::Module& module) {
  return Translator(Form::as_written)
      .translate(module.sources[0],
                 module.sources.size() > target_position ? module.sources[target_position] : nullptr);
}

}  // namespace ccs::translate::fgl
