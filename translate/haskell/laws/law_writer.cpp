#include "translate/haskell/laws/law_writer.hpp"

#include <algorithm>

#include "translate/haskell/laws/lawful.hpp"

namespace ccs::translate::haskell {

using core::Expr;
using core::make;
using Form = Expr::Kind;

namespace {

bool has_strict_field(const Spine& spine) {
  const TypeName* const type = spine.head->name;
  return type != nullptr &&
         std::any_of(type->members.begin(), type->members.end(), [](const Binding* member) {
           return std::any_of(member->fields.begin(), member->fields.end(),
                              [](const Field& field) { return field.is_strict; });
         });
}

}  // namespace

std::size_t evident_arity(const Node& node) {
  switch (node.kind) {
    case Node::Kind::variable:
      return node.binding->kind == Binding::Kind::defined ? node.binding->arity() : 0;
    case Node::Kind::function: return node.parts[0]->parts.size() - 1;
    case Node::Kind::typed: return evident_arity(*node.parts[0]);
    case Node::Kind::apply:
      return std::max(evident_arity(*node.parts[0]), node.parts.size() - 1) - (node.parts.size() - 1);
    default: return 0;
  }
}

std::vector<Type*> arrows_of(Type* type) {
  std::vector<Type*> parts;
  for (Spine spine = spine_of(type); spine.is("->") && spine.arguments.size() == 2;
       spine = spine_of(type = spine.arguments[1]))
    parts.push_back(spine.arguments[0]);
  parts.push_back(type);
  return parts;
}

LawWriter::LawWriter(Session& session, Reading& reading, std::vector<Type*> variables,
                     const std::vector<Constraint>& context)
    : session_(session),
      reading_(reading),
      lowering_(reading.lowering),
      law_(reading.law),
      variables_(std::move(variables)),
      types_(lawful_types(session, variables_, context, reading.lawful_case)),
      scope_(lowering_.scope_at(types_)) {
  std::set<std::string> taken;
  for (const Type* const variable : variables_) taken.insert(variable->text);
  std::size_t next = 0;
  for (Type* const variable : variables_) {
    while (variable->text.empty()) {
      const std::string name =
          next < 26 ? std::string(1, static_cast<char>('a' + next)) : "t" + std::to_string(next);
      ++next;
      if (!taken.contains(name)) variable->text = name;
    }
  }
  for (Type* const variable : variables_) {
    if (!types_.contains(variable)) continue;
    foreign_.types.emplace_back(variable->text, TypeWriter()(types_[variable]));
    if (lawful_types(session, {variable}, context, 0).contains(variable))
      foreign_.assumptions.push_back("Foldable " + variable->text + ": it is the type of lists");
  }
  lowering_.on_abstract_method = [this](Binding& method, Type* type, Place place) {
    return abstract(method, type, place);
  };
}

core::ShowValue LawWriter::shower(Type* type) {
  return [notation = reading_.notation, type](const core::Program& program, const Expr& value) {
    return notation->show(program, value, type);
  };
}

Lowering::Operand LawWriter::declare(const std::string& name, Type* type, const std::string& shown_name) {
  // A type that nothing fixes is one more that the law is about.
  for (Type* const variable : variables_in(type)) {
    if (std::count(variables_.begin(), variables_.end(), variable) == 0) variables_.push_back(variable);
  }
  lowering_.data.reaches(type, [&](const Spine& part) {
    if (part.is("IO") || part.is("Array") || (part.head->name == nullptr && !part.arguments.empty()))
      throw law_.place.error("a law over the type `" + TypeWriter()(type) + "` is not supported");
    return false;
  });
  core::Parameter parameter{shown_name, law_.place, lowering_.data.domain(type, variables_, law_.place)};
  const auto is_namesake = [&](const core::Parameter& other) { return other.name == parameter.name; };
  while (std::any_of(law_.parameters.begin(), law_.parameters.end(), is_namesake)) parameter.name += '\'';
  parameter.written = parameter.name + " :: " + TypeWriter()(type);
  parameter.show = shower(type);
  law_.parameters.push_back(std::move(parameter));
  const Operand cell{nullptr, nullptr, cells_.emplace_back(lowering_.builder.new_variable(core_name(name)))};
  if (!lowering_.data.reaches(type, has_strict_field)) return cell;
  // The core's fields are all lazy, so its inputs are put through the strict constructors first.
  Binding* const given = session_.world.arena.binding(name, law_.place, nullptr);
  given->kind = Binding::Kind::parameter;
  return {lowering_.mention(law_.place, session_.world.library_value("admitted"), {type},
                            {session_.world.arena.mention(law_.place, given)}),
          lowering_.scope_with(*given, cell)};
}

void LawWriter::add_parameter(const std::string& name, Type* type) {
  arguments_.push_back(declare(name, fixed(type), name));
}

Lowering::Operand LawWriter::refuse(const std::string& why) {
  if (!refusal_) refusal_ = law_.place.error(why);
  return {lowering_.mention(law_.place, session_.world.library_value("undefined"), {}), scope_};
}

/// A method of an unknown instance is one more parameter.
Lowering::Operand LawWriter::abstract(Binding& method, Type* type, Place place) {
  World& world = session_.world;
  const bool is_own =
      type->kind == Type::Kind::variable || std::count(variables_.begin(), variables_.end(), type) > 0;
  reading_.methods.emplace_back(&method, TypeWriter()(type, 2));
  if (method.owner == world.library_type("Data")) {
    if (!is_own || (method.name != "admitted" && method.name != "evaluated"))
      return refuse("this needs to compare or guess values of the type `" + TypeWriter()(type) +
                    "`, so give it a type without variables");
    return {
        lowering_.mention(place, world.library_value(method.name == "admitted" ? "id" : "evaluatedAtom"), {}),
        lowering_.top_scope()};
  }
  if (!is_own || method.scheme.variables.size() > 1)
    return refuse("a law about every instance of `" + method.owner->name +
                  "` is not supported, so give it a type without that constraint");
  Type* const own =
      session_.checker.types.substituted(method.scheme.type, {{method.scheme.variables[0], type}});
  // Two files that are compared each have their own class, but the library's is never the user's.
  const std::string of = (method.module->is_library ? "" : "own ") + method.owner->name;
  const auto [entry, added] =
      methods_.try_emplace({of + " " + method.name, type->text + " " + TypeWriter()(own)});
  const std::pair<std::string, std::string> unknown{TypeWriter()(type),
                                                    "one with these methods, lawful or not"};
  if (std::ranges::count(foreign_.types, unknown) == 0) foreign_.types.push_back(unknown);
  if (added)
    entry->second =
        declare(method.name, own, is_operator_name(method.name) ? "(" + method.name + ")" : method.name);
  return entry->second;
}

/// `seq f (Returns (f x))`, and so on for each argument.
Expr LawWriter::observed(Expr value, std::span<const Operand> arguments) {
  if (arguments.empty()) return value;
  const Place place = value.place;
  const Expr function = core::variable(place, lowering_.builder.new_variable("function"));
  Expr result = observed(make(Form::apply, place, 0, function, lowering_.lower(arguments[0], place)),
                         arguments.subspan(1));
  const std::uint32_t returns = lowering_.data.constructor(*session_.world.library_value("Returns"));
  return core::let(
      {function.index}, {std::move(value)},
      make(Form::seq, place, 0, function, make(Form::construct, place, returns, std::move(result))));
}

std::uint32_t LawWriter::side(Expr body) {
  const Place place = body.place;
  return sides_.emplace_back(lowering_.add_function("program", place, std::move(body)));
}

void LawWriter::require_comparable(Type* type) {
  const auto is_opaque = [](const Spine& part) {
    return part.is("->") || part.is("IO") || (part.head->name == nullptr && !part.arguments.empty());
  };
  if (lowering_.data.reaches(type, is_opaque))
    throw law_.place.error("comparing values of the type `" + TypeWriter()(type) +
                           "` is not supported, since they hold functions or actions");
}

void LawWriter::claim(const Sides& sides, Functions functions) {
  std::vector<Type*> parts;
  Type* result = fixed(sides.type);
  // A newtype is its field, which may be a function too.
  for (unsigned unwrapped = 0; unwrapped < max_tuple; ++unwrapped) {
    const std::vector<Type*> more = arrows_of(result);
    parts.insert(parts.end(), more.begin(), more.end() - 1);
    const Spine spine = spine_of(result = more.back());
    if (spine.head->name == nullptr || spine.head->name->kind != TypeName::Kind::newtype || spine.is("IO"))
      break;
    result = fields_of(session_.checker, *spine.head->name->members[0], spine.arguments)[0];
  }
  require_comparable(result);
  foreign_.show = shower(result);
  Lowering::Operands at_once = arguments_;
  Lowering::Operands later;
  for (std::size_t index = 0; index < parts.size(); ++index) {
    const std::string name =
        index < sides.names.size() ? sides.names[index] : "x" + std::to_string(index + 1);
    (functions == Functions::applied || index < sides.arity ? at_once : later)
        .push_back(declare(name, parts[index], name));
  }
  law_.claim.left = side(observed(lower(sides.left, at_once), later));
  law_.claim.right = side(observed(lower(sides.right, at_once), later));
}

void LawWriter::assume(const Sides& sides) {
  require_comparable(fixed(sides.type));
  const std::uint32_t left = side(lower(sides.left, arguments_));
  law_.conditions.push_back({core::Claim::Kind::equivalent, left, side(lower(sides.right, arguments_))});
}

void LawWriter::assume(Node* condition) {
  const std::uint32_t left = side(lower(condition, arguments_));
  // In Curry a condition holds also if some of its rules fail.
  law_.conditions.push_back(
      {law_.relation.empty() ? core::Claim::Kind::is_true : core::Claim::Kind::equivalent, left,
       side(core::boolean(condition->place, true))});
}

void LawWriter::finish(core::Foreign::Kind kind) {
  lowering_.lower_pending();
  reading_.has_all_methods = true;
  if (refusal_) throw Error(*refusal_);
  foreign_.kind = kind;
  law_.foreign = foreign_;
  for (const std::uint32_t function : sides_)
    lowering_.builder.program.functions[function].parameters = cells_;
}

}  // namespace ccs::translate::haskell
