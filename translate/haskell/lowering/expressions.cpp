#include <algorithm>

#include "translate/haskell/lowering/lifting.hpp"
#include "translate/haskell/lowering/lowering.hpp"

namespace ccs::translate::haskell {

using core::Expr;
using core::make;
using core::VariableId;
using Kind = Node::Kind;
using Form = Expr::Kind;

namespace {

/// Whether evaluating it twice is as good as once.
bool is_cheap(const Node& node) {
  if (node.kind == Kind::integer) return spine_of(node.types[0]).is_integer();
  if (node.kind != Kind::variable) return node.kind == Kind::character;
  const Binding& binding = *node.binding;
  return binding.kind == Binding::Kind::constructor || !binding.is_global ||
         (binding.kind == Binding::Kind::defined
              ? binding.arity() > 0
              : binding.module->is_library && spine_of(binding.scheme.type).is("->"));
}

}  // namespace

Lowering::Lowering(World& world, Checker& checker, Settings settings)
    : data(checker, builder),
      world_(world),
      checker_(checker),
      settings_(std::move(settings)),
      top_(&frames_.emplace_back()) {
  top_->scope = &scopes_.emplace_back(Scope{nullptr, &substitutions_.emplace_back()});
  add_function("program", {});
}

Node* Lowering::mention(Place place, Binding* binding, std::vector<Type*> types,
                        std::vector<Node*> arguments) {
  checker_.scheme_of(*binding);
  Node* const name = world_.arena.mention(place, binding);
  name->types = std::move(types);
  if (arguments.empty()) return name;
  arguments.insert(arguments.begin(), name);
  return world_.arena.node(Kind::apply, place, std::move(arguments));
}

std::uint32_t Lowering::add_function(std::string name, Place place, Expr body) {
  std::vector<core::Function>& functions = builder.program.functions;
  if (functions.size() == max_functions)
    throw place.error("this program is too large: the limit is " + counted(max_functions, "function") +
                      ", with a copy for each type");
  if (!function_names_.insert(name).second && name != "program")
    name += "_" + std::to_string(functions.size());
  functions.push_back({std::move(name), place, {}, 0, std::move(body)});
  return static_cast<std::uint32_t>(functions.size() - 1);
}

core::Program Lowering::finish(Expr body) {
  lower_pending();
  core::Function& main = builder.program.functions[0];
  main.place = body.place;
  main.body = top_->cells.around(std::move(body));
  inline_joins(builder.program, joins_);
  close_functions(builder.program);
  return std::move(builder.program);
}

const Lowering::Scope* Lowering::with(const Scope* outer, const Binding* binding, Operand value,
                                      Frame* frame) {
  return &scopes_.emplace_back(Scope{outer, outer->types, binding, value, frame});
}

const Lowering::Scope* Lowering::top_scope() const { return top_->scope; }

const Lowering::Scope* Lowering::scope_at(Substitution types) {
  return &scopes_.emplace_back(Scope{top_->scope, &substitutions_.emplace_back(std::move(types))});
}

Type* Lowering::ground(Type* type, const Scope* scope) {
  return checker_.types.substituted(type, *scope->types);
}

Expr Lowering::lower(Node& node, Operands arguments) {
  return lower(node, top_->scope, std::move(arguments));
}

Expr Lowering::lower(const Operand& operand, Place place, Operands arguments) {
  if (operand.node != nullptr) return lower(*operand.node, operand.scope, std::move(arguments));
  return applied(core::variable(place, operand.variable), place, arguments, 0);
}

Expr Lowering::lower(Node& node, const Scope* scope, Operands arguments) {
  const Nesting nesting(depth_, node.place, 3 * max_nesting);
  switch (node.kind) {
    case Kind::variable: return use(node, scope, std::move(arguments));
    case Kind::apply:
      for (std::size_t index = 1; index < node.parts.size(); ++index)
        arguments.insert(arguments.begin() + static_cast<std::ptrdiff_t>(index - 1),
                         {node.parts[index], scope});
      [[fallthrough]];
    case Kind::typed: return lower(*node.parts[0], scope, std::move(arguments));
    case Kind::function: {
      const std::size_t arity = node.parts[0]->parts.size() - 1;
      return call(node.place, arity, std::move(arguments), [&](const Operands& all) {
        Cells cells;
        std::vector<VariableId> subjects;
        while (subjects.size() < arity)
          subjects.push_back(cell_for(all[subjects.size()], name_for(node, subjects.size()), cells));
        return applied(cells.around(match(node, scope, subjects)), node.place, all, arity);
      });
    }
    default: return applied(lower_plain(node, scope), node.place, arguments, 0);
  }
}

Expr Lowering::lower_plain(Node& node, const Scope* scope) {
  const Place place = node.place;
  switch (node.kind) {
    case Kind::integer:
      if (Type* const type = ground(node.types[0], scope); !spine_of(type).is_integer()) {
        Node* const exact = world_.arena.node(Kind::integer, place);
        exact->number = node.number;
        exact->types = {checker_.types.library("Integer")};
        return lower(*mention(place, world_.library_value("fromInteger"), {type}, {exact}));
      }
      [[fallthrough]];
    case Kind::character: return {Form::integer, place, {}, 0, node.number};
    case Kind::string:
    case Kind::list: {
      std::vector<Expr> elements;
      for (Node* const part : node.parts) elements.push_back(lower(*part, scope));
      return builder.list(place, std::move(elements), make(Form::construct, place, core::nil));
    }
    case Kind::conditional: {
      Expr choice = make(Form::conditional, place, 0);
      for (Node* const part : node.parts) choice.parts.push_back(lower(*part, scope));
      return choice;
    }
    default: return lower_body(node, scope, nullptr);
  }
}

/// The right side of a clause, whose guards may fall through.
Expr Lowering::lower_body(Node& node, const Scope* scope, Join* otherwise) {
  switch (node.kind) {
    case Kind::let: return lower_let(node, scope, otherwise);
    case Kind::guard: return match_guard(node, scope, otherwise);
    case Kind::alternatives:
      return first_of(node.parts.size(), otherwise, [&](std::size_t index, Join* next) {
        return lower_body(*node.parts[index], scope, next);
      });
    default: return lower(node, scope);
  }
}

Expr Lowering::lower_let(Node& node, const Scope* scope, Join* otherwise) {
  Frame& frame = frames_.emplace_back();
  for (const Binding* const binding : node.bindings) scope = with(scope, binding, {}, &frame);
  frame.scope = scope;
  Expr body = lower_body(*node.parts[0], scope, otherwise);
  lower_pending(frame);
  return frame.cells.around(std::move(body));
}

VariableId Lowering::cell_for(const Operand& operand, const std::string& name, Cells& cells) {
  if (operand.node == nullptr) return operand.variable;
  Expr value = lower(operand, {});
  if (value.kind == Form::variable) return value.index;
  cells.definitions.push_back(std::move(value));
  return cells.variables.emplace_back(builder.new_variable(name));
}

/// With too few arguments, `f a` is `let x = a in \y -> \z -> f x y z`.
Expr Lowering::call(Place place, std::size_t arity, Operands arguments, const Saturate& saturate) {
  const std::size_t given = arguments.size();
  if (given >= arity) return saturate(std::move(arguments));
  Cells cells;
  for (Operand& argument : arguments) {
    if (argument.node == nullptr) continue;
    // A parameter of an inlined function may stand for any expression.
    const bool may_stand_for_more =
        argument.node->kind == Kind::variable && argument.node->binding->kind == Binding::Kind::parameter;
    if (may_stand_for_more || !is_cheap(*argument.node))
      argument = {nullptr, nullptr, cell_for(argument, "arg", cells)};
  }
  while (arguments.size() < arity) arguments.push_back({nullptr, nullptr, builder.new_variable("x")});
  Expr body = saturate(arguments);
  for (std::size_t index = arity; index-- > given;) {
    const std::uint32_t lambda = add_function(owner_ + "_lambda", place, std::move(body));
    builder.program.functions[lambda].parameters = {arguments[index].variable};
    builder.program.functions[lambda].is_lifted = true;
    body = make(Form::closure, place, lambda);
  }
  return cells.around(std::move(body));
}

Expr Lowering::applied(Expr function, Place place, const Operands& arguments, std::size_t from) {
  if (arguments.size() > max_nesting)
    throw place.error("a function takes at most " + counted(max_nesting, "argument"));
  for (; from < arguments.size(); ++from)
    function = make(Form::apply, place, 0, std::move(function), lower(arguments[from], place));
  return function;
}

Expr Lowering::construct(Binding& constructor, Place place, const Operands& arguments) {
  const TypeName& type = *constructor.owner;
  if (&type == world_.library_type("Bool")) return core::boolean(place, constructor.name == "True");
  if (type.kind == TypeName::Kind::newtype) return lower(arguments[0], place);
  Cells cells;
  Expr made = make(Form::construct, place, data.constructor(constructor));
  Expr forced = make(Form::seq, place, 0);
  for (std::size_t index = 0; index < constructor.fields.size(); ++index) {
    const bool is_strict = constructor.fields[index].is_strict;
    made.parts.push_back(is_strict ? core::variable(place, cell_for(arguments[index], "field", cells))
                                   : lower(arguments[index], place));
    if (is_strict) forced.parts.push_back(made.parts.back());
  }
  if (forced.parts.empty()) return made;
  forced.parts.push_back(std::move(made));
  return cells.around(std::move(forced));
}

}  // namespace ccs::translate::haskell
