#include "translate/haskell/typing/types.hpp"

#include <algorithm>

namespace ccs::translate::haskell {
namespace {

/// Every walk over a type starts with this one, and so is bounded too.
std::vector<Type*> leaves_of(Type* type) {
  std::vector<Type*> leaves;
  for (std::vector<Type*> pending{type}; !pending.empty();) {
    Type* const next = pruned(pending.back());
    pending.pop_back();
    if (next->kind == Type::Kind::apply) {
      pending.insert(pending.end(), {next->right, next->left});
    } else {
      leaves.push_back(next);
    }
    if (leaves.size() + pending.size() > max_type_size) throw TypeTooLarge{};
  }
  return leaves;
}

/// A rigid variable must not leave the definition that quantifies it.
bool bind(Type* variable, Type* type) {
  const std::vector<Type*> leaves = leaves_of(type);
  const auto forbids = [&](const Type* leaf) {
    return leaf == variable || (leaf->kind == Type::Kind::rigid && leaf->level > variable->level);
  };
  if (std::any_of(leaves.begin(), leaves.end(), forbids)) return false;
  for (Type* const leaf : leaves) leaf->level = std::min(leaf->level, variable->level);
  variable->left = type;
  return true;
}

/// Whether `agree` holds wherever the two are not both applications.
template <typename Agree>
bool zip(Type* left, Type* right, const Agree& agree) {
  std::vector<std::pair<Type*, Type*>> pending{{left, right}};
  for (std::size_t steps = 0; !pending.empty(); ++steps) {
    if (steps > 2 * max_type_size) throw TypeTooLarge{};
    Type* const one = pruned(pending.back().first);
    Type* const other = pruned(pending.back().second);
    pending.pop_back();
    if (one->kind == Type::Kind::apply && other->kind == Type::Kind::apply) {
      pending.insert(pending.end(), {{one->right, other->right}, {one->left, other->left}});
    } else if (!agree(one, other)) {
      return false;
    }
  }
  return true;
}

Type* substitute(Types& types, Type* type, const Substitution& substitution) {
  type = pruned(type);
  if (type->kind == Type::Kind::apply)
    return types.applied(substitute(types, type->left, substitution),
                         substitute(types, type->right, substitution));
  const auto found = substitution.find(type);
  return found == substitution.end() ? type : found->second;
}

}  // namespace

Type* pruned(Type* type) {
  Type* end = type;
  while (end->kind == Type::Kind::variable && end->left != nullptr) end = end->left;
  if (end != type) type->left = end;
  return end;
}

Spine spine_of(Type* type) {
  Spine spine{pruned(type)};
  for (; spine.head->kind == Type::Kind::apply; spine.head = pruned(spine.head->left))
    spine.arguments.push_back(spine.head->right);
  std::reverse(spine.arguments.begin(), spine.arguments.end());
  return spine;
}

std::vector<Type*> variables_in(Type* type) {
  std::vector<Type*> found;
  for (Type* const leaf : leaves_of(type)) {
    if (leaf->kind != Type::Kind::name && std::count(found.begin(), found.end(), leaf) == 0)
      found.push_back(leaf);
  }
  return found;
}

bool are_equal(Type* left, Type* right) {
  return zip(left, right, [](const Type* one, const Type* other) { return one == other; });
}

bool matches(Type* pattern, Type* type, Substitution& found) {
  return zip(pattern, type, [&](Type* one, Type* other) {
    return one->kind == Type::Kind::rigid ? are_equal(found.try_emplace(one, other).first->second, other)
                                          : one == other;
  });
}

std::string TypeWriter::operator()(Type* type, int precedence) {
  if (precedence == 0) leaves_of(type);
  const Spine spine = spine_of(type);
  const std::vector<Type*>& parts = spine.arguments;
  const auto within = [&](int own, const std::string& text) {
    return precedence > own ? "(" + text + ")" : text;
  };
  if (spine.is("[]") && parts.size() == 1) return "[" + (*this)(parts[0]) + "]";
  if (spine.is("forall") && parts.size() == 2)
    return within(0, "forall " + (*this)(parts[0]) + ". " + (*this)(parts[1]));
  if (spine.is("->") && parts.size() == 2) {
    const std::string from = (*this)(parts[0], 1);
    return within(0, from + " -> " + (*this)(parts[1]));
  }
  std::string text = spine.head->name != nullptr ? spine.head->name->name : spine.head->text;
  if (text.empty())
    text = names_.try_emplace(spine.head, "t" + std::to_string(names_.size() + 1)).first->second;
  if (is_tuple_name(text) && parts.size() + 1 == text.size()) {
    text.clear();
    for (Type* const part : parts) text += (text.empty() ? "(" : ", ") + (*this)(part);
    return text + ")";
  }
  for (Type* const part : parts) text += " " + (*this)(part, 2);
  return parts.empty() ? text : within(1, text);
}

Type* Types::rigid(unsigned level, std::string text) {
  return &all_.emplace_back(Type{.kind = Type::Kind::rigid, .level = level, .text = std::move(text)});
}

Type* Types::named(TypeName* name, std::span<Type* const> arguments) {
  Type*& head = shared_[{name, nullptr}];
  if (head == nullptr) head = &all_.emplace_back(Type{.kind = Type::Kind::name, .name = name});
  Type* type = head;
  for (Type* const argument : arguments) type = applied(type, argument);
  return type;
}

Type* Types::applied(Type* left, Type* right) {
  Type*& type = shared_[{left, right}];
  if (type == nullptr) type = &all_.emplace_back(Type{Type::Kind::apply, left, right});
  return type;
}

Type* Types::library(const std::string& name, const std::vector<Type*>& arguments) {
  return named(world_.library_type(name), arguments);
}

Type* Types::substituted(Type* type, const Substitution& substitution) {
  leaves_of(type);
  return substitute(*this, type, substitution);
}

TypeName* Types::own_name(const std::string& name, TypeName::Kind kind) {
  TypeName*& made = own_names_[name];
  if (made != nullptr) return made;
  const TypeName& neighbour = *world_.library_type("->");
  made = world_.arena.type_name(name, neighbour.place, neighbour.module);
  made->kind = kind;
  return made;
}

Type* Types::bound(std::size_t depth) {
  return named(own_name("r" + std::string(depth + 1, '\''), TypeName::Kind::bound));
}

Type* Types::forall(Type* variable, Type* body) {
  return named(own_name("forall", TypeName::Kind::data), std::array{variable, body});
}

Type* Types::opened(Type* type, const std::function<Type*()>& fresh) {
  while (!own_names_.empty()) {
    const Spine spine = spine_of(type);
    if (!spine.is("forall") || spine.arguments.size() != 2) break;
    type = substituted(spine.arguments[1], {{pruned(spine.arguments[0]), fresh()}});
  }
  return type;
}

bool Types::unify(Type* left, Type* right) {
  return zip(left, right, [](Type* one, Type* other) {
    if (one == other) return true;
    return one->kind == Type::Kind::variable ? bind(one, other)
                                             : other->kind == Type::Kind::variable && bind(other, one);
  });
}

}  // namespace ccs::translate::haskell
