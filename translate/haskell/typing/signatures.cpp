// From types as they are written to schemes.
#include <algorithm>

#include "translate/haskell/typing/checker.hpp"

namespace ccs::translate::haskell {

using Kind = Node::Kind;

Type* Checker::convert_variable(const Node& written, Names& names, Unknown unknown) {
  const auto found = std::find_if(names.rbegin(), names.rend(),
                                  [&](const auto& entry) { return entry.first == written.text; });
  if (found != names.rend()) return found->second;
  if (unknown == Unknown::refused) throw written.place.error("unknown type variable `" + written.text + "`");
  return names
      .emplace_back(written.text, unknown == Unknown::rigid ? types.rigid(level_ + 1, written.text) : fresh())
      .second;
}

Type* Checker::convert_forall(Module& module, const Node& written, Names& names, Unknown unknown) {
  const auto is_bound = [](const auto& entry) {
    return entry.second->name != nullptr && entry.second->name->kind == TypeName::Kind::bound;
  };
  const auto first = std::ssize(names);
  for (auto variable = written.parts.begin() + 1; variable != written.parts.end(); ++variable)
    names.emplace_back((*variable)->text, types.bound(std::ranges::count_if(names, is_bound)));
  const auto end = std::ssize(names);
  Type* type = convert(module, *written.parts[0], names, unknown);
  for (auto index = end; index-- > first;) type = types.forall(names[index].second, type);
  names.erase(names.begin() + first, names.begin() + end);
  return type;
}

Type* Checker::convert(Module& module, const Node& written, Names& names, Unknown unknown) {
  const Nesting nesting(depth_, written.place);
  if (written.kind == Kind::forall) return convert_forall(module, written, names, unknown);
  const Node* head = &written;
  std::vector<const Node*> parts;
  for (; head->kind == Kind::apply; head = head->parts[0])
    parts.insert(parts.begin(), head->parts.begin() + 1, head->parts.end());
  if (head->kind > Kind::library) throw head->place.error("a constraint within a type is not supported");
  std::vector<Type*> arguments;
  for (const Node* const part : parts) arguments.push_back(convert(module, *part, names, unknown));
  Type* type = nullptr;
  std::size_t used = 0;
  if (head->kind == Kind::name && !is_constructor_name(head->text) && !is_operator_name(head->text)) {
    type = convert_variable(*head, names, unknown);
  } else if (TypeName* const name = world_.type(module, *head); name->kind == TypeName::Kind::type_class) {
    throw head->place.error("`" + name->name + "` is a class, but a type is expected");
  } else if (name->kind == TypeName::Kind::synonym ? arguments.size() < name->parameters.size()
                                                   : arguments.size() > name->parameters.size()) {
    throw head->place.error("`" + name->name + "` takes " + counted(name->parameters.size(), "type") +
                            ", but is given " + std::to_string(arguments.size()));
  } else if (name->kind == TypeName::Kind::synonym) {
    Names own;
    for (const std::string& parameter : name->parameters) own.emplace_back(parameter, arguments[used++]);
    type = convert(*name->module, *name->meaning, own, Unknown::refused);
    variables_in(type);  // Synonyms can double a type with each line, and this refuses it in time.
  } else {
    type = types.named(name);
  }
  for (; used < arguments.size(); ++used) type = types.applied(type, arguments[used]);
  return type;
}

Constraint Checker::convert_constraint(Module& module, const Node& written, Names& names) {
  if (written.kind != Kind::apply || written.parts.size() != 2 || written.parts[0]->kind > Kind::library)
    throw written.place.error("expected a class and one type");
  TypeName* const of = world_.type(module, *written.parts[0]);
  if (of->kind != TypeName::Kind::type_class)
    throw written.place.error("`" + of->name + "` is a type, but a class is expected");
  return {of, convert(module, *written.parts[1], names, Unknown::rigid), written.place};
}

/// Quantifies the variables that are not among `names`.
Scheme Checker::convert_scheme(Module& module, const Node* written, Names names) {
  const std::size_t outer = names.size();
  Scheme scheme;
  for (; written->kind == Kind::forall || written->kind == Kind::context; written = written->parts[0]) {
    for (auto part = written->parts.begin() + 1;
         written->kind == Kind::context && part != written->parts.end(); ++part)
      scheme.context.push_back(convert_constraint(module, **part, names));
  }
  scheme.type = convert(module, *written, names, Unknown::rigid);
  for (std::size_t index = outer; index < names.size(); ++index)
    scheme.variables.push_back(names[index].second);
  return scheme;
}

void Checker::declare(Binding& binding) {
  if (binding.is_declared) return;
  Scheme scheme;
  Names names;
  if (binding.kind == Binding::Kind::constructor || binding.kind == Binding::Kind::method) {
    for (const std::string& parameter : binding.owner->parameters)
      scheme.variables.push_back(names.emplace_back(parameter, types.rigid(1, parameter)).second);
  }
  if (binding.kind == Binding::Kind::constructor) {
    scheme.type = types.named(binding.owner, scheme.variables);
    for (auto field = binding.fields.rbegin(); field != binding.fields.rend(); ++field)
      scheme.type =
          types.function(convert(*binding.module, *field->type, names, Unknown::refused), scheme.type);
  } else {
    const Scheme own =
        convert_scheme(*binding.module, binding.signature, binding.is_global ? names : scoped_);
    if (binding.kind == Binding::Kind::method)
      scheme.context.push_back({binding.owner, scheme.variables[0], binding.place});
    scheme.variables.insert(scheme.variables.end(), own.variables.begin(), own.variables.end());
    scheme.context.insert(scheme.context.end(), own.context.begin(), own.context.end());
    scheme.type = own.type;
  }
  // A top-level signature may first be read deep within another definition.
  for (Type* const variable : scheme.variables) variable->level = binding.is_global ? 1 : level_ + 1;
  binding.scheme = std::move(scheme);
  binding.is_declared = true;
}

}  // namespace ccs::translate::haskell
