// Reads the claim and the conditions off a rule or a property. What has no counterpart among laws, such as
// `.||.` or a property that another function builds, is evaluated as QuickCheck would, and claimed to be
// `True`.
#include "translate/haskell/laws/properties.hpp"

#include <algorithm>
#include <array>

namespace ccs::translate::haskell {
namespace {

using Kind = Node::Kind;

bool is_specification(const Binding& definition) {
  const std::string& name = definition.name;
  return definition.module->is_curry && name.ends_with("'spec") &&
         definition.module->values.contains(name.substr(0, name.rfind('\'')));
}

bool mentions_a_property(const Node* node) {
  constexpr std::array<std::string_view, 11> operators{"===", "=/=", "==>", ".&&.", ".||.", "<=>",
                                                       "<~>", "-=-", "~>",  "<~",   "<~~>"};
  for (std::vector<const Node*> pending{node}; node != nullptr && !pending.empty();) {
    const Node* const next = pending.back();
    pending.pop_back();
    if (next->kind <= Kind::variable && std::count(operators.begin(), operators.end(), next->text) > 0)
      return true;
    pending.insert(pending.end(), next->parts.begin(), next->parts.end());
  }
  return false;
}

/// `\x y -> f'pre x y ==> f'spec'pre x y ==> f x y <=> f'spec x y`
Binding& specification_law(Session& session, Binding& specification) {
  Arena& arena = session.world.arena;
  const Place place = specification.place;
  const std::size_t arity = arrows_of(session.checker.scheme_of(specification).type).size() - 1;
  const auto with_arguments = [&](std::vector<Node*> parts) {
    for (std::size_t index = 1; index <= arity; ++index)
      parts.push_back(arena.named(Kind::name, place, "x" + std::to_string(index) + " "));
    return parts;
  };
  const auto call = [&](const std::string& name) {
    Node* const callee = arena.named(Kind::name, place, name);
    return arity == 0 ? callee : arena.node(Kind::apply, place, with_arguments({callee}));
  };
  const std::string own = specification.name.substr(0, specification.name.rfind('\''));
  Node* body = arena.call(place, "<=>", {call(own), call(specification.name)});
  for (const std::string& condition : {own + "'pre", own + "'spec'pre"}) {
    if (specification.module->values.contains(condition))
      body = arena.call(place, "implies", {call(condition), body});
  }
  Binding& law = *arena.binding(specification.name, place, specification.module,
                                arity == 0 ? body : arena.lambda(place, with_arguments({}), body));
  law.is_global = law.has_rules = true;
  return law;
}

bool always_matches(const Node* pattern) {
  if (pattern->kind == Kind::typed) return always_matches(pattern->parts[0]);
  return pattern->kind == Kind::wildcard ||
         (pattern->kind == Kind::variable && pattern->binding->kind == Binding::Kind::parameter);
}

class PropertyReader {
 public:
  PropertyReader(Session& session, Lowering& lowering, LawWriter& writer, core::Law& law)
      : world_(session.world),
        types_(session.checker.types),
        lowering_(lowering),
        writer_(writer),
        law_(law) {}

  void read(Binding& definition) {
    const std::vector<Type*> parts = arrows_of(definition.scheme.type);
    const std::vector<std::string> names = parameter_names(*definition.body);
    for (std::size_t index = 0; index + 1 < parts.size(); ++index)
      writer_.add_parameter(index < names.size() ? names[index] : "x" + std::to_string(index + 1),
                            parts[index]);
    Node* body = definition.body;
    std::size_t missing = parts.size() - 1;
    while (missing > 0 && body->kind == Kind::function && body->parts.size() == 1) {
      const std::vector<Node*>& clause = body->parts[0]->parts;
      if (!std::all_of(clause.begin(), clause.end() - 1, always_matches)) break;
      missing -= clause.size() - 1;
      around_.push_back(body);
      body = clause.back();
    }
    if (missing == 0) return conclude(*body, parts.back());
    // `\x y -> holds (body x y)`
    std::vector<Node*> call{body};
    while (call.size() <= missing) {
      Binding* const parameter = world_.arena.binding("x", law_.place, definition.module);
      parameter->kind = Binding::Kind::parameter;
      call.push_back(world_.arena.mention(law_.place, parameter));
    }
    around_.push_back(world_.arena.lambda(law_.place, {call.begin() + 1, call.end()}, body));
    conclude(*world_.arena.node(Kind::apply, law_.place, call), parts.back());
  }

 private:
  /// A call of one of the library's operators, or else one without a name.
  struct Call {
    std::string name{};
    std::vector<Node*> arguments{};
    std::vector<Type*> types{};
  };

  static Call as_call(const Node& node) {
    if (node.kind == Kind::typed) return as_call(*node.parts[0]);
    if (node.kind == Kind::variable && node.binding->module->is_library)
      return {node.binding->name, {}, node.types};
    if (node.kind != Kind::apply) return {};
    Call call = as_call(*node.parts[0]);
    call.arguments.insert(call.arguments.end(), node.parts.begin() + 1, node.parts.end());
    if (call.name != "$" || call.arguments.size() != 2) return call;
    Call inner = as_call(*call.arguments[0]);
    inner.arguments.push_back(call.arguments[1]);
    return inner;
  }

  /// Under the parameters and the `let`s that stand around the part that is being read.
  Node* closed(Node* part) {
    Arena& arena = world_.arena;
    for (auto outer = around_.rbegin(); outer != around_.rend(); ++outer) {
      const Node& node = **outer;
      if (node.kind == Kind::let) {
        part = arena.node(Kind::let, part->place, {part});
        part->bindings = node.bindings;
      } else {
        part =
            arena.lambda(part->place, {node.parts[0]->parts.begin(), node.parts[0]->parts.end() - 1}, part);
      }
    }
    return part;
  }

  Node* library(const std::string& name, std::vector<Type*> types, std::vector<Node*> arguments) {
    const Place place = arguments.empty() ? law_.place : arguments[0]->place;
    return lowering_.mention(place, world_.library_value(name), std::move(types), std::move(arguments));
  }

  Node* truth_of(Node& property, Type* type) {
    const Call call = as_call(property);
    if (call.name == "bool" && call.arguments.size() == 1 && !spine_of(type).is("Bool"))
      return call.arguments[0];
    return spine_of(type).is("Bool") ? &property : library("holds", {type}, {&property});
  }

  void assume(Node& condition, Type* type) {
    const Call call = spine_of(type).is("Bool") ? Call{} : as_call(condition);
    if (call.name == "===")
      return writer_.assume({closed(call.arguments[0]), closed(call.arguments[1]), call.types[0]});
    if (call.name != ".&&.") return writer_.assume(closed(truth_of(condition, type)));
    assume(*call.arguments[0], call.types[0]);
    assume(*call.arguments[1], call.types[1]);
  }

  /// Two claims hold if the pairs of their sides are the same.
  LawWriter::Sides sides_of(Node& property, Type* type) {
    const Call call = spine_of(type).is("Bool") ? Call{} : as_call(property);
    if (call.name == "===" || call.name == "rewrites")
      return {call.arguments[0], call.arguments[1], call.types[0]};
    if (call.name != ".&&.")
      return {truth_of(property, type), library("True", {}, {}), types_.library("Bool")};
    const LawWriter::Sides first = sides_of(*call.arguments[0], call.types[0]);
    const LawWriter::Sides second = sides_of(*call.arguments[1], call.types[1]);
    return {library("(,)", {}, {first.left, second.left}), library("(,)", {}, {first.right, second.right}),
            types_.library("(,)", {first.type, second.type})};
  }

  /// CurryCheck's relations.
  LawWriter::Sides curry_sides_of(const Call& call) {
    if (call.name == "<=>") {
      law_.mark = Inputs::any;
      return {call.arguments[0], call.arguments[1], call.types[0]};
    }
    Node* const left = library("normalForm", call.types, {call.arguments[0]});
    Node* const right = library("normalForm", call.types, {call.arguments[1]});
    if (call.name == "<~>") return {left, right, call.types[0]};
    if (call.name != "-=-")
      return {library("?", {}, {left, right}), call.name == "~>" ? left : right, call.types[0]};
    return {library("same", call.types, {left, right}), library("True", {}, {}), types_.library("Bool")};
  }

  void conclude(Node& property, Type* type) {
    if (property.kind == Kind::let) {
      around_.push_back(&property);
      return conclude(*property.parts[0], type);
    }
    const Call call = spine_of(type).is("Bool") ? Call{} : as_call(property);
    // These only gather statistics.
    constexpr std::array<std::string_view, 5> wrappers{"property", "label", "classify", "collect",
                                                       "counterexample"};
    if (std::ranges::count(wrappers, call.name) > 0) return conclude(*call.arguments.back(), call.types[0]);
    if (call.name == "==>" || call.name == "implies") {
      assume(*call.arguments[0], call.types[0]);
      return conclude(*call.arguments[1], call.types[1]);
    }
    const bool is_of_curry = call.name == "<=>" || call.name == "<~>" || call.name == "-=-" ||
                             call.name == "~>" || call.name == "<~";
    const LawWriter::Sides sides = is_of_curry ? curry_sides_of(call) : sides_of(property, type);
    writer_.claim({closed(sides.left), closed(sides.right), sides.type,
                   std::min(evident_arity(*sides.left), evident_arity(*sides.right))},
                  is_of_curry ? LawWriter::Functions::applied : LawWriter::Functions::observed);
  }

  World& world_;
  Types& types_;
  Lowering& lowering_;
  LawWriter& writer_;
  core::Law& law_;
  std::vector<const Node*> around_;
};

}  // namespace

std::vector<std::string> parameter_names(const Node& function) {
  std::vector<std::string> names;
  if (function.kind != Kind::function) return names;
  for (std::size_t index = 0; index + 1 < function.parts[0]->parts.size(); ++index) {
    std::string& name = names.emplace_back("x" + std::to_string(index + 1));
    for (auto clause = function.parts.rbegin(); clause != function.parts.rend(); ++clause) {
      const Node* pattern = (*clause)->parts[index];
      if (pattern->kind == Kind::typed) pattern = pattern->parts[0];
      if (pattern->kind == Kind::variable && always_matches(pattern))
        name = pattern->text.substr(0, pattern->text.find(' '));
    }
  }
  return names;
}

bool states_a_law(Session& session, Binding& definition) {
  if (definition.is_rule || is_specification(definition)) return true;
  if (definition.name.find(' ') != std::string::npos) return false;
  const bool is_called_so = definition.name.starts_with("prop_");
  try {
    const std::vector<Type*> parts = arrows_of(session.checker.scheme_of(definition).type);
    const auto is_property = [](Type* type) { return spine_of(type).is("Property"); };
    if (is_property(parts.back())) return std::none_of(parts.begin(), parts.end() - 1, is_property);
    return is_called_so && spine_of(parts.back()).is("Bool");
  } catch (const Error&) {
    return is_called_so || mentions_a_property(definition.body);
  }
}

std::vector<Binding*> laws_of(Session& session, const Module& module,
                              const std::vector<std::string>* wanted) {
  std::vector<Binding*> found;
  for (Binding* const definition : module.definitions) {
    const auto is_namesake = [&](const Binding* other) { return other->name == definition->name; };
    while (definition->is_rule && std::any_of(found.begin(), found.end(), is_namesake))
      definition->name += '\'';
    if (definition->is_rule || wanted == nullptr ||
        std::count(wanted->begin(), wanted->end(), definition->name) > 0) {
      if (states_a_law(session, *definition)) found.push_back(definition);
    }
  }
  return found;
}

void write_law(Session& session, Reading& reading, Binding& definition) {
  core::Law& law = reading.law;
  Binding& stated = is_specification(definition) ? specification_law(session, definition) : definition;
  session.checker.check(stated);
  const Spine result = spine_of(arrows_of(stated.scheme.type).back());
  if (!result.is("Property") && !result.is("Bool"))
    throw stated.place.error("this is neither a `Bool` nor a property");
  law.mark = stated.is_rule ? Inputs::pure : Inputs::total;
  if (stated.module->is_curry) law.relation = "weak-trace";
  LawWriter writer(session, reading, stated.scheme.variables, stated.scheme.context);
  PropertyReader(session, reading.lowering, writer, law).read(stated);
  writer.finish(stated.is_rule ? core::Foreign::Kind::rule : core::Foreign::Kind::property);
}

}  // namespace ccs::translate::haskell
