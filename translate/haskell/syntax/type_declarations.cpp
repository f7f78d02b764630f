// Types, and the declarations of data types, classes and instances.
#include <algorithm>

#include "translate/haskell/syntax/parser.hpp"

namespace ccs::translate::haskell {

using Kind = Node::Kind;
using Lexeme = Token::Kind;

namespace {

/// `(A a, B b)` is two constraints, and `()` none.
std::vector<Node*> constraints_in(Node* context) {
  const Node* const head = context->kind == Kind::apply ? context->parts[0] : context;
  if (head->kind != Kind::library || !head->text.starts_with('(')) return {context};
  return {context->parts.begin() + (context->parts.empty() ? 0 : 1), context->parts.end()};
}

}  // namespace

Node* Parser::qualified_type() {
  const Place place = in_.place();
  const Nesting nesting(depth_, place);
  if (in_.accept("forall")) {
    std::vector<Node*> parts{nullptr};
    while (in_.at(Lexeme::variable)) parts.push_back(take_name());
    in_.expect(".");
    parts[0] = qualified_type();
    return arena_.node(Kind::forall, place, std::move(parts));
  }
  Node* const first = type();
  if (!in_.accept("=>")) return first;
  std::vector<Node*> parts = constraints_in(first);
  parts.insert(parts.begin(), qualified_type());
  return arena_.node(Kind::context, place, std::move(parts));
}

/// Type operators all group to the right, and more tightly than `->`.
Node* Parser::type() {
  const Place place = in_.place();
  const Nesting nesting(depth_, place);
  std::vector<Node*> chain{applied_type()};
  while (at_operator() && !in_.at("!") && !in_.at(".") && chain.size() < max_nesting) {
    chain.push_back(take_operator());
    chain.push_back(applied_type());
  }
  Node* left = chain.back();
  for (std::size_t end = chain.size(); end > 1; end -= 2)
    left = arena_.node(Kind::apply, place, {chain[end - 2], chain[end - 3], left});
  return in_.accept("->") ? arena_.call(place, "->", {left, type()}) : left;
}

Node* Parser::applied_type() {
  std::vector<Node*> parts{atomic_type()};
  while (at_atomic_type()) parts.push_back(atomic_type());
  const Place place = parts[0]->place;
  return parts.size() == 1 ? parts[0] : arena_.node(Kind::apply, place, std::move(parts));
}

bool Parser::at_atomic_type() const {
  return in_.at(Lexeme::variable) || in_.at(Lexeme::constructor) || in_.at("(") || in_.at("[");
}

Node* Parser::atomic_type() {
  const Place place = in_.place();
  if (!at_atomic_type()) throw in_.unexpected("a type");
  std::vector<Node*> parts;
  if (in_.accept("[")) {
    if (!in_.at("]")) parts.push_back(type());
    in_.expect("]");
    return arena_.call(place, "[]", std::move(parts));
  }
  if (!in_.accept("(")) return take_name();
  std::size_t commas = 0;
  while (commas + 1 < max_tuple && in_.accept(",")) ++commas;
  Node* found = nullptr;
  if (commas > 0 || in_.at(")")) {
    found = arena_.library(place, tuple_name(commas == 0 ? 0 : commas + 1));
  } else if (in_.accept("->")) {
    found = arena_.library(place, "->");
  } else if (in_.at(Lexeme::symbol)) {
    found = take_name();
  } else {
    do {
      parts.push_back(qualified_type());
    } while (in_.accept(","));
    found = arena_.tuple(place, std::move(parts));
  }
  in_.expect(")");
  return found;
}

TypeName* Parser::declare_type(Node* head, TypeName::Kind kind) {
  std::vector<Node*> context;
  if (head->kind == Kind::context) {
    context.assign(head->parts.begin() + 1, head->parts.end());
    head = head->parts[0];
  }
  const std::vector<Node*> parts = head->kind == Kind::apply ? head->parts : std::vector{head};
  if (parts[0]->kind != Kind::name) throw head->place.error("expected the name of a new type or class");
  TypeName* const declared = arena_.type_name(parts[0]->text, parts[0]->place, &module_);
  declared->kind = kind;
  if (kind == TypeName::Kind::type_class) declared->classes = context;
  for (auto part = parts.begin() + 1; part != parts.end(); ++part) {
    if ((*part)->kind != Kind::name || is_constructor_name((*part)->text))
      throw(*part)->place.error("expected a type variable");
    declared->parameters.push_back((*part)->text);
  }
  declare(module_.types, declared);
  // This stands until the whole declaration has been read.
  if (!declared->error)
    declared->error = head->place.error("the declaration of `" + declared->name + "` could not be read");
  return declared;
}

Field Parser::field(bool is_atomic) {
  const bool is_strict = in_.accept("!");
  return {"", is_atomic || is_strict ? atomic_type() : qualified_type(), is_strict};
}

Binding* Parser::constructor() {
  const Place place = in_.place();
  if (in_.at("forall")) throw place.error("existential types are not supported");
  Binding* const made = arena_.binding("", place, &module_);
  made->kind = Binding::Kind::constructor;
  std::vector<Field>& fields = made->fields;
  while (at_atomic_type() || in_.at("!")) fields.push_back(field(true));
  if (fields.empty()) throw in_.unexpected("a constructor");
  if (at_operator()) {
    Node* const left = arena_.node(Kind::apply, place);
    for (const Field& part : fields) left->parts.push_back(part.type);
    made->name = take_operator()->text;
    made->is_infix = true;
    fields = {fields.size() == 1 ? fields[0] : Field{"", left},
              in_.at("!") ? field(true) : Field{"", applied_type()}};
  } else {
    made->name = fields[0].type->kind == Kind::name ? fields[0].type->text : "";
    fields.erase(fields.begin());
  }
  if (!is_constructor_name(made->name)) throw place.error("expected a constructor");
  if (!fields.empty() || !in_.at("{")) return made;
  in_.braces([&] {
    while (!in_.at("}")) {
      std::vector<std::string> names{plain_atom()->text};
      while (in_.accept(",")) names.push_back(plain_atom()->text);
      in_.expect("::");
      const Field common = field(false);
      for (const std::string& name : names) fields.push_back({name, common.type, common.is_strict});
      if (!in_.accept(",")) break;
    }
  });
  return made;
}

void Parser::data_declaration(TypeName::Kind kind) {
  TypeName* const declared = declare_type(qualified_type(), kind);
  const bool is_new = module_.types.at(declared->name) == declared;
  if (kind == TypeName::Kind::synonym) {
    in_.expect("=");
    declared->meaning = qualified_type();
  } else if (in_.accept("=")) {
    do {
      declared->members.push_back(constructor());
    } while (in_.accept("|"));
  }
  if (in_.at("where")) throw in_.place().error("the extension GADTs is not supported");
  if (in_.accept("deriving")) declared->classes = constraints_in(atomic_type());
  if (kind == TypeName::Kind::newtype &&
      (declared->members.size() != 1 || declared->members[0]->fields.size() != 1))
    throw declared->place.error("a newtype has one constructor, with one field");
  if (!in_.at(Lexeme::end) && !in_.at(";") && !in_.at("}"))
    throw in_.unexpected("the end of the declaration");
  if (is_new) declared->error.reset();
  for (Binding* const member : declared->members) {
    member->owner = declared;
    member->is_global = true;
    declare(module_.values, member);
  }
  define_selectors(*declared);
}

/// `field (C {field = value}) = value`, for each constructor that has it.
void Parser::define_selectors(TypeName& type) {
  std::map<std::string, Binding*> selectors;
  for (Binding* const member : type.members) {
    const Place place = member->place;
    for (const Field& own : member->fields) {
      if (own.name.empty()) continue;
      Binding*& selector = selectors[own.name];
      if (selector == nullptr) {
        selector = arena_.binding(own.name, place, &module_, arena_.node(Kind::function, place));
        selector->owner = &type;
        selector->is_global = true;
        declare(module_.values, selector);
      }
      Node* const pattern = arena_.node(Kind::apply, place, {arena_.mention(place, member)});
      for (const Field& other : member->fields)
        pattern->parts.push_back(&other == &own ? arena_.named(Kind::name, place, own.name)
                                                : arena_.node(Kind::wildcard, place));
      selector->body->parts.push_back(
          arena_.node(Kind::clause, place, {pattern, arena_.named(Kind::name, place, own.name)}));
    }
  }
}

void Parser::class_declaration() {
  TypeName* const declared = declare_type(qualified_type(), TypeName::Kind::type_class);
  if (declared->parameters.size() != 1)
    throw declared->place.error("only classes of one parameter are supported");
  Group group;
  if (in_.accept("where")) members(group);
  if (module_.types.at(declared->name) == declared) declared->error.reset();
  for (Binding* const method : group.bindings) {
    if (method->signature == nullptr && !method->error)
      method->error = method->place.error("the method `" + method->name + "` has no signature");
    if (group.fixities.contains(method->name)) method->fixity = group.fixities.at(method->name);
    method->kind = Binding::Kind::method;
    method->owner = declared;
    declared->members.push_back(method);
    declare(module_.values, method);
  }
}

void Parser::instance_declaration() {
  Instance* const declared = arena_.instance(&module_, qualified_type());
  Group group;
  if (in_.accept("where")) members(group);
  declared->methods = std::move(group.bindings);
  module_.instances.push_back(declared);
}

}  // namespace ccs::translate::haskell
