#include "translate/haskell/laws/versions.hpp"

#include <algorithm>

#include "translate/core/lower.hpp"
#include "translate/haskell/laws/properties.hpp"
#include "translate/haskell/names/resolver.hpp"
#include "translate/haskell/syntax/lexer.hpp"

namespace ccs::translate::haskell {

namespace {

struct Method {
  std::string name;
  Instance* instance;
  Binding* method;
  Place place;
  bool is_derived = false;
  bool is_written = false;  ///< in the instance, or as a default of the user's own class
};

void add_methods(Checker& checker, TypeName& of, Instance& instance, std::vector<Method>& all) {
  Substitution letters;
  for (const Type* const variable : variables_in(instance.scheme.type))
    letters.emplace(variable,
                    checker.types.rigid(0, std::string(1, static_cast<char>('a' + letters.size() % 26))));
  const std::string type = TypeWriter()(checker.types.substituted(instance.scheme.type, letters), 2);
  const bool is_derived = instance.module->is_library;
  for (Binding* const method : of.members) {
    const auto own = std::ranges::find(instance.methods, method->name, &Binding::name);
    const bool has_own = own != instance.methods.end();
    all.push_back({(is_operator_name(method->name) ? "(" + method->name + ")" : method->name) + " @" + type,
                   &instance, method, has_own ? (*own)->place : instance.head->place, is_derived,
                   !is_derived && (has_own || !of.module->is_library)});
  }
}

std::vector<Method> methods_of(Session& session, Module& module) {
  std::vector<Method> all;
  for (Instance* const instance : module.instances) {
    const Node* head = instance->head;
    while (head->kind == Node::Kind::context || head->kind == Node::Kind::forall) head = head->parts[0];
    TypeName* const of = head->parts.size() == 2 ? session.world.find_type(module, *head->parts[0]) : nullptr;
    if (of != nullptr && std::ranges::count(session.checker.instances_of(*of), instance) > 0)
      add_methods(session.checker, *of, *instance, all);
  }
  for (const auto& entry : module.types) {
    auto& type = static_cast<TypeName&>(*entry.second);
    if (type.kind == TypeName::Kind::type_class || type.error) continue;
    for (const Node* const name : type.classes) {
      TypeName* const of = session.world.find_type(module, *name);
      if (Instance* const instance = of == nullptr ? nullptr : session.checker.derive(*of, type))
        add_methods(session.checker, *of, *instance, all);
    }
  }
  return all;
}

/// All that declares the value. Without a name, all that declares none.
std::string text_of(const Module& module, const std::string& name, bool is_rule = false) {
  std::string text;
  for (const Declaration& declaration : module.declarations) {
    const auto is_it = [&](const Binding* binding) {
      return binding->name == name && binding->is_rule == is_rule;
    };
    if (name.empty() ? declaration.defines.empty() : std::ranges::any_of(declaration.defines, is_it))
      text.append(declaration.text) += '\n';
  }
  return text;
}

Written written(const Module& module, const Binding& binding) {
  Written found{binding.name,
                binding.place.source->locate(binding.place.offset).line,
                text_of(module, binding.name, binding.is_rule),
                binding.arity() > 0,
                {binding.name, "True"}};
  for (const Declaration& declaration : module.declarations) {
    if (!binding.is_rule || binding.body == nullptr || declaration.defines.empty() ||
        declaration.defines[0] != &binding)
      continue;
    std::string lambda;
    for (const std::string& parameter : parameter_names(*binding.body)) lambda += "\\" + parameter + " -> ";
    found.sides = {lambda + std::string(declaration.sides[0]), lambda + std::string(declaration.sides[1])};
  }
  return found;
}

bool is_the_users_value(const Binding* definition) {
  return !definition->is_rule && definition->name.find(' ') == std::string::npos;
}

}  // namespace

std::vector<Written> written_definitions(const Project& project) {
  Session session;
  const Module& module = session.load(project);
  std::vector<Written> all;
  for (const Binding* const definition : module.definitions) {
    if (is_the_users_value(definition)) all.push_back(written(module, *definition));
  }
  return all;
}

std::vector<Written> written_laws(const Project& project) {
  Session session;
  const Module& module = session.load(project);
  std::vector<Written> all;
  for (Binding* const law : laws_of(session, module, nullptr)) {
    try {
      resolve(session.world, *law);
    } catch (const Error&) {
      // Its text is still worth showing.
    }
    all.push_back(written(module, *law));
  }
  return all;
}

std::vector<std::string> definition_names(const Project& project, const Project& other) {
  Session session;
  Module& module = session.load(project);
  Module& counterpart = session.load(other);
  std::vector<std::string> names;
  for (const Binding* const definition : module.definitions) {
    if (is_the_users_value(definition)) names.push_back(definition->name);
  }
  const std::vector<Method> others = methods_of(session, counterpart);
  for (const Method& own : methods_of(session, module)) {
    const auto twin = std::ranges::find(others, own.name, &Method::name);
    if (own.is_written || (twin != others.end() && (twin->is_written || twin->is_derived != own.is_derived)))
      names.push_back(own.name);
  }
  return names;
}

Binding& definition_called(Session& session, Module& module, const std::string& name) {
  if (module.values.contains(name)) return static_cast<Binding&>(*module.values.at(name));
  for (const Method& own : methods_of(session, module)) {
    if (own.name != name) continue;
    Arena& arena = session.world.arena;
    Binding& made =
        *arena.binding(own.method->name, own.place, &module, arena.mention(own.place, own.method));
    made.is_global = made.is_declared = made.has_rules = true;
    try {
      made.scheme = session.checker.scheme_in(*own.instance, *own.method);
    } catch (const Error& error) {
      made.error = error;
    }
    return made;
  }
  throw Error("there is no definition `" + name + "`", {module.source->name()});
}

bool have_the_same_imports(const Project& left, const Project& right) {
  return std::ranges::equal(left.imports, right.imports, [](const auto& one, const auto& other) {
    return one.first == other.first && one.second->text() == other.second->text();
  });
}

bool is_unchanged(const Module& left, const Module& right, const std::string& name) {
  if (name == core::main_law || left.extensions != right.extensions || left.extensions.contains("CPP") ||
      left.is_curry != right.is_curry)
    return false;
  std::set<std::string> seen{"", name};
  for (std::vector<std::string> pending(seen.begin(), seen.end()); !pending.empty();) {
    const std::string next = std::move(pending.back());
    pending.pop_back();
    const std::string text = text_of(left, next);
    if (text != text_of(right, next)) return false;
    // Any definition of the module may fix the type of such a value.
    const auto* const value =
        left.values.contains(next) ? static_cast<const Binding*>(left.values.at(next)) : nullptr;
    if (!text.empty() && value != nullptr && value->signature == nullptr && !value->has_rules &&
        next != "main")
      return false;
    // The prose of a literate file may open a comment.
    if (left.source->name().find(".l") != std::string::npos && text.find("{-") != std::string::npos)
      return false;
    for (const Token& token : tokens_of(Source("", text)).all) {
      if (token.kind < Token::Kind::keyword && seen.insert(token.text).second) pending.push_back(token.text);
    }
  }
  return true;
}

}  // namespace ccs::translate::haskell
