#include "translate/haskell/names/resolver.hpp"

#include <algorithm>
#include <utility>

#include "translate/haskell/names/inversion.hpp"

namespace ccs::translate::haskell {
namespace {

using Kind = Node::Kind;

bool has_type_variable(const Node* type) {
  return (type->kind == Kind::name && !is_constructor_name(type->text)) ||
         std::any_of(type->parts.begin(), type->parts.end(), has_type_variable);
}

bool can_fail(const Node* pattern) {
  switch (pattern->kind) {
    case Kind::wildcard:
    case Kind::lazy: return false;
    case Kind::variable:
      return pattern->binding->kind == Binding::Kind::constructor &&
             pattern->binding->owner->members.size() > 1;
    case Kind::typed: return can_fail(pattern->parts[0]);
    case Kind::apply:
    case Kind::as:
    case Kind::bang: return std::any_of(pattern->parts.begin(), pattern->parts.end(), can_fail);
    default: return true;
  }
}

class Resolver {
 public:
  Resolver(World& world, Binding& definition)
      : world_(world), arena_(world.arena), module_(*definition.module), open_{&definition} {}

  void expression(Node& node) {
    const Nesting nesting(depth_, node.place, 2 * max_nesting);
    switch (node.kind) {
      case Kind::name:
      case Kind::library: link(node); [[fallthrough]];
      case Kind::variable: return note_use(node.binding);
      case Kind::operators: order(node); return expression(node);
      case Kind::minus: node = *arena_.call(node.place, "negate", node.parts); return expression(node);
      case Kind::record: record(node); return expression(node);
      case Kind::function: return function(node);
      case Kind::guard: return guard(node);
      case Kind::let: return let(node);
      case Kind::typed: return typed(node);
      case Kind::refused: throw node.place.error(node.text);
      case Kind::wildcard:
        if (!module_.is_curry) break;
        node = *arena_.library(node.place, "aValue");
        return expression(node);
      case Kind::as:
      case Kind::lazy:
      case Kind::bang: break;
      default:
        for (Node* const part : node.parts) expression(*part);
        return;
    }
    throw node.place.error("this is a pattern, but an expression is expected");
  }

 private:
  void bind(Binding* binding) {
    locals_[binding->name].push_back(binding);
    bound_.push_back(binding);
  }

  void unbind_to(std::size_t size) {
    for (; bound_.size() > size; bound_.pop_back()) locals_[bound_.back()->name].pop_back();
  }

  Binding* meaning(const Node& name) {
    if (name.kind == Kind::variable) return name.binding;
    if (name.kind == Kind::name && name.qualifier.empty() && !locals_[name.text].empty())
      return locals_[name.text].back();
    return world_.value(module_, name);
  }

  void link(Node& name) {
    name.binding = meaning(name);
    name.kind = Kind::variable;
  }

  void note_use(Binding* used) {
    if (used->kind == Binding::Kind::defined && open_[used->depth] != nullptr)
      open_[used->depth]->uses.push_back(used);
  }

  /// Section 10.6 of the report.
  void order(Node& node) {
    std::size_t next = 0;
    node = *operand_after(node.parts, next, {Fixity::Side::none, -1});
  }

  Node* operand_after(const std::vector<Node*>& parts, std::size_t& next, Fixity before) {
    constexpr Fixity of_minus{Fixity::Side::left, 6};
    Node* left = parts[next++];
    const Nesting nesting(depth_, left->place, 2 * max_nesting);
    if (left->kind == Kind::minus && left->parts.empty()) {
      if (before.precedence >= of_minus.precedence)
        throw left->place.error("this negation needs parentheses");
      left->parts = {operand_after(parts, next, of_minus)};
    }
    while (next < parts.size()) {
      Node* const name = parts[next];
      const Fixity own = meaning(*name)->fixity;
      if (own.precedence == before.precedence && (own.side != before.side || own.side == Fixity::Side::none))
        throw name->place.error("`" + name->text +
                                "` does not group with the operator before it, so add parentheses");
      if (own.precedence < before.precedence ||
          (own.precedence == before.precedence && own.side == Fixity::Side::left))
        break;
      ++next;
      left = arena_.node(Kind::apply, name->place, {name, left, operand_after(parts, next, own)});
    }
    return left;
  }

  void function(Node& node) {
    for (std::size_t index = 0; index < node.parts.size(); ++index) {
      std::vector<Node*>& parts = node.parts[index]->parts;
      const std::size_t outer = bound_.size();
      for (auto part = parts.begin(); part + 1 != parts.end(); ++part) pattern(**part, outer);
      parts.back() = if_twins_agree(world_, std::exchange(twins_, {}), parts.back());
      expression(*parts.back());
      unbind_to(outer);
      if (node.is_statement && !can_fail(parts[0])) node.parts.resize(1);
    }
  }

  void guard(Node& node) {
    expression(*node.parts[1]);
    const std::size_t outer = bound_.size();
    pattern(*node.parts[0], outer);
    node.parts[2] = if_twins_agree(world_, std::exchange(twins_, {}), node.parts[2]);
    expression(*node.parts[2]);
    unbind_to(outer);
  }

  void let(Node& node) {
    const std::size_t outer = bound_.size();
    for (Binding* const binding : node.bindings) {
      binding->depth = open_.size();
      bind(binding);
    }
    open_.emplace_back();
    for (Binding* const binding : node.bindings) expression(*(open_.back() = binding)->body);
    open_.back() = nullptr;
    expression(*node.parts[0]);
    open_.pop_back();
    unbind_to(outer);
  }

  /// `e :: t` is `let v :: t; v = e in v`, which matters only if `t` has variables.
  void typed(Node& node) {
    if (!has_type_variable(node.parts[1])) return expression(*node.parts[0]);
    Binding* const named = arena_.binding(arena_.fresh_name("typed"), node.place, &module_, node.parts[0]);
    named->signature = node.parts[1];
    node = *arena_.let({named}, arena_.mention(node.place, named));
    expression(node);
  }

  /// The constructor applied to the record's fields, and to `missing(position)` for the others. Null if it
  /// lacks one.
  Node* positional(const Node& record, Binding* constructor,
                   const std::function<Node*(std::size_t)>& missing) {
    const std::vector<Field>& fields = constructor->fields;
    std::vector<Node*> parts(fields.size() + 1);
    parts[0] = arena_.mention(record.place, constructor);
    for (auto given = record.parts.begin() + 1; given != record.parts.end(); ++given) {
      const Node* const name = (*given)->parts[0];
      const auto field = std::find_if(fields.begin(), fields.end(),
                                      [&](const Field& own) { return own.name == name->text; });
      if (field == fields.end()) return nullptr;
      Node*& part = parts[1 + (field - fields.begin())];
      if (part != nullptr) throw name->place.error("the field `" + name->text + "` is given twice");
      part = (*given)->parts[1];
    }
    for (std::size_t index = 0; index < fields.size(); ++index) {
      if (parts[index + 1] == nullptr) parts[index + 1] = missing(index);
    }
    return fields.empty() ? parts[0] : arena_.node(Kind::apply, record.place, std::move(parts));
  }

  static bool is_constructor(const Node& node) {
    return node.kind <= Kind::variable && is_constructor_name(node.text);
  }

  void construction(Node& node, const std::function<Node*(std::size_t)>& missing) {
    if (!is_constructor(*node.parts[0])) throw node.place.error("expected a constructor");
    const Node* const made = positional(node, meaning(*node.parts[0]), missing);
    if (made == nullptr)
      throw node.place.error("`" + node.parts[0]->text + "` does not have all of these fields");
    node = *made;
  }

  /// `r { f = e }` is `(\new (C a _) -> C a new) e r`, with a clause for each constructor that has the
  /// fields.
  void record(Node& node) {
    const Place place = node.place;
    if (is_constructor(*node.parts[0]))
      return construction(node, [&](std::size_t) { return arena_.library(place, "undefined"); });
    if (node.parts.size() == 1) throw place.error("an update needs a field");
    const TypeName* const type = world_.value(module_, *node.parts[1]->parts[0])->owner;
    Node* const update = arena_.node(Kind::function, place);
    std::vector<Node*> parts{update};
    const auto name = [&](const char* stem, std::size_t index) {
      return arena_.named(Kind::name, place, stem + std::to_string(index));
    };
    for (std::size_t index = 1; index < node.parts.size(); ++index)
      parts.push_back(node.parts[index]->parts[1]);
    parts.push_back(node.parts[0]);
    for (Binding* const constructor : type == nullptr ? std::vector<Binding*>{} : type->members) {
      std::vector<Node*> clause;
      for (std::size_t index = 1; index < node.parts.size(); ++index) {
        node.parts[index]->parts[1] = name("new ", index);
        clause.push_back(name("new ", index));
      }
      const auto old = [&](std::size_t index) { return name("old ", index); };
      Node* const updated = positional(node, constructor, old);
      if (updated == nullptr) continue;
      clause.insert(clause.end(), {positional({Kind::record, place, {nullptr}}, constructor, old), updated});
      update->parts.push_back(arena_.node(Kind::clause, place, std::move(clause)));
    }
    if (update->parts.empty()) throw place.error("no constructor has all of these fields");
    node = {Kind::apply, place, std::move(parts)};
  }

  /// The patterns that began at `outer` in `bound_` must not bind a name twice.
  void pattern(Node& node, std::size_t outer) {
    const Nesting nesting(depth_, node.place, 2 * max_nesting);
    switch (node.kind) {
      case Kind::name:
      case Kind::library:
      case Kind::variable:
        return is_constructor(node) ? constructed(node, {&node}, outer) : variable(node, outer);
      case Kind::apply: return constructed(node, node.parts, outer);
      case Kind::operators: order(node); return pattern(node, outer);
      case Kind::record:
        construction(node, [&](std::size_t) { return arena_.node(Kind::wildcard, node.place); });
        return pattern(node, outer);
      case Kind::minus:
        if (node.parts[0]->kind != Kind::integer) break;
        node.number = -node.parts[0]->number;
        [[fallthrough]];
      case Kind::integer: return number(node);
      case Kind::typed: return pattern(*node.parts[0], outer);
      case Kind::refused: throw node.place.error(node.text);
      case Kind::character:
      case Kind::string:
      case Kind::list:
      case Kind::wildcard:
      case Kind::as:
      case Kind::lazy:
      case Kind::bang:
        for (Node* const part : node.parts) pattern(*part, outer);
        return;
      default: break;
    }
    throw node.place.error("this is no pattern");
  }

  void number(Node& node) {
    Node* const test =
        arena_.call(node.place, "rightSection", {arena_.library(node.place, "=="), arena_.copy(&node)});
    expression(*test);
    node.kind = Kind::integer;
    node.parts = {test};
  }

  void variable(Node& node, std::size_t outer) {
    if (!node.qualifier.empty() || node.kind != Kind::name) throw node.place.error("this is no pattern");
    const bool is_twin = std::any_of(bound_.begin() + static_cast<std::ptrdiff_t>(outer), bound_.end(),
                                     [&](const Binding* earlier) { return earlier->name == node.text; });
    if (is_twin && !module_.is_curry)
      throw node.place.error("`" + node.text + "` is bound twice in these patterns");
    node.kind = Kind::variable;
    node.binding = arena_.binding(node.text, node.place, &module_);
    node.binding->kind = Binding::Kind::parameter;
    is_twin ? void(twins_.emplace_back(locals_[node.text].back(), node.binding)) : bind(node.binding);
  }

  void constructed(Node& node, std::vector<Node*> parts, std::size_t outer) {
    Node& head = *parts[0];
    if (head.kind > Kind::variable || (!is_constructor(head) && !module_.is_curry))
      throw head.place.error("this is no pattern");
    link(head);
    parts.erase(parts.begin());
    for (Node* const part : parts) pattern(*part, outer);
    if (!is_constructor(head)) {
      node = *functional_pattern(world_, head, std::move(parts));
      note_use(node.parts[0]->binding);
    } else if (parts.size() != head.binding->fields.size()) {
      throw head.place.error("`" + head.text + "` has " + counted(head.binding->fields.size(), "field") +
                             ", but this pattern gives it " + std::to_string(parts.size()));
    }
  }

  World& world_;
  Arena& arena_;
  Module& module_;
  std::vector<Binding*> open_;  ///< the definition that is being read in each `let` around; null in a body
  std::map<std::string, std::vector<Binding*>> locals_;
  std::vector<Binding*> bound_;
  Twins twins_;  ///< in the patterns at hand
  unsigned depth_ = 0;
};

}  // namespace

void resolve(World& world, Binding& definition) {
  if (definition.error) throw Error(*definition.error);
  if (definition.is_resolved || definition.body == nullptr) return;
  // A functional pattern may lead back here. It then refuses the names that it finds unresolved.
  definition.is_resolved = true;
  try {
    Resolver(world, definition).expression(*definition.body);
  } catch (const Error& error) {
    definition.error = error;
    throw;
  }
}

}  // namespace ccs::translate::haskell
