// The typing rules of Tsuiki and Sugihara, "Streams with a bottom in functional languages", figure 5.
//
// Their terms carry types. Here types are inferred, with each function as general as it can be, and integers,
// strings, tuples and lists of anything but booleans are added with their usual rules. A list that is built
// in a way that no stream may be is therefore no breach until its elements turn out to be booleans.
#include "translate/typing/stream_check.hpp"

#include <fmt/format.h>

#include <boost/graph/compressed_sparse_row_graph.hpp>
#include <boost/graph/strong_components.hpp>
#include <span>

#include "translate/core/stream_forms.hpp"
#include "translate/surface/parser.hpp"
#include "translate/typing/positions.hpp"

namespace ccs::translate::typing {

using core::Expr;
using core::Primitive;
using Kind = Expr::Kind;
using Type = Types::Kind;

namespace {

/// Functions that call each other, with every group after those that it calls.
std::vector<std::vector<std::uint32_t>> recursive_groups(const core::Program& program) {
  std::vector<std::pair<std::size_t, std::size_t>> calls;
  for (std::size_t caller = 0; caller < program.functions.size(); ++caller) {
    core::for_each_within(program.functions[caller].body, [&](const Expr& expr) {
      if (expr.kind == Kind::call || expr.kind == Kind::closure) calls.emplace_back(caller, expr.index);
    });
  }
  const boost::compressed_sparse_row_graph<> graph(boost::edges_are_sorted, calls.begin(), calls.end(),
                                                   program.functions.size());
  std::vector<std::size_t> group_of(program.functions.size());
  std::vector<std::vector<std::uint32_t>> groups(boost::strong_components(
      graph, boost::make_iterator_property_map(group_of.begin(), get(boost::vertex_index, graph))));
  for (std::uint32_t function = 0; function < group_of.size(); ++function)
    groups[group_of[function]].push_back(function);
  return groups;
}

class StreamCheck {
 public:
  explicit StreamCheck(const core::Program& program)
      : program_(program),
        positions_(program),
        signatures_(program.functions.size()),
        is_general_(program.functions.size()),
        variables_(program.variables.size()) {}

  std::string type_of_main() {
    TypeId main = 0;
    for (const std::vector<std::uint32_t>& group : recursive_groups(program_)) {
      for (const std::uint32_t function : group) {
        parts_[function] = unknowns(program_.functions[function].parameters.size() + 1);
        signatures_[function] = types_.make(Type::function, parts_[function]);
      }
      for (const std::uint32_t function : group) check_body(function);
      for (const std::uint32_t function : group) is_general_[function] = true;
      if (group[0] == 0) main = parts_[0].back();
      parts_.clear();
    }
    types_.default_to_streams(main, program_.functions[0].place);
    return types_.text(main);
  }

 private:
  void check_body(std::uint32_t function) {
    const core::Function& checked = program_.functions[function];
    for (std::size_t index = 0; index < checked.parameters.size(); ++index)
      variables_[checked.parameters[index]] = parts_[function][index];
    check(checked.body, parts_[function].back());
  }

  void check(const Expr& expr, TypeId expected) {
    const auto is = [&](TypeId found) { types_.unify(expected, found, expr.place); };
    switch (expr.kind) {
      case Kind::integer: return is(types_.make(Type::integer));
      case Kind::boolean: return is(boolean());
      case Kind::string: return is(types_.make(Type::string));
      case Kind::variable: return is(variables_[expr.index]);
      case Kind::call:
      case Kind::closure:
      case Kind::apply: return check_use(expr, expected);
      case Kind::let: return check_let(expr, expected);
      case Kind::construct: return check_construct(expr, expected);
      case Kind::select: {
        const auto [whole, fields] = constructor_type(expr);
        check(expr.parts[0], whole);
        return is(fields[expr.number]);
      }
      case Kind::is_nil: check(expr.parts[0], list_of(unknown())); return is(boolean());
      case Kind::match:
      case Kind::match_atom:
      case Kind::conditional: return check_test(expr, expected);
      case Kind::primitive: return is(check_primitive(expr));
      case Kind::choice:
      case Kind::seq:
        for (const Expr& part : expr.parts)
          check(part, expr.kind == Kind::choice || &part == &expr.parts.back() ? expected : unknown());
        return;
      case Kind::fail:
      case Kind::bottom: return;
      default: check_gamb(expr); return is(types_.make(Type::answer));
    }
  }

  /// A closure's parts are its function's first arguments.
  void check_use(const Expr& expr, TypeId expected) {
    const bool is_apply = expr.kind == Kind::apply;
    const std::span<const Expr> arguments = std::span(expr.parts).subspan(is_apply ? 1 : 0);
    const std::vector<TypeId> parts =
        unknowns((is_apply ? arguments.size() : program_.functions[expr.index].parameters.size()) + 1);
    const TypeId function = types_.make(Type::function, parts);
    is_apply ? check(expr.parts[0], function) : types_.unify(function, signature_for(expr), expr.place);
    for (std::size_t index = 0; index < arguments.size(); ++index) check(arguments[index], parts[index]);
    types_.unify(
        expected,
        expr.kind == Kind::closure
            ? types_.make(Type::function,
                          {parts.begin() + static_cast<std::ptrdiff_t>(arguments.size()), parts.end()})
            : parts.back(),
        expr.place);
  }

  /// A breach within the prelude is reported where the program uses it.
  TypeId signature_for(const Expr& use) {
    if (!is_general_[use.index]) return signatures_[use.index];
    const Source* const prelude = surface::prelude().sources[0].get();
    return types_.instance_of(signatures_[use.index], use.place, [&](const Breach& breach) {
      if (breach.place.source != prelude || use.place.source == prelude) return breach;
      return Breach{use.place,
                    fmt::format("`{}` builds a list that is no stream, so it cannot be one of booleans",
                                program_.functions[use.index].name)};
    });
  }

  void check_let(const Expr& expr, TypeId expected) {
    for (const core::VariableId variable : expr.binds) variables_[variable] = unknown();
    for (std::size_t index = 0; index < expr.binds.size(); ++index)
      check(expr.parts[index], variables_[expr.binds[index]]);
    check(expr.parts.back(), expected);
  }

  void check_construct(const Expr& expr, TypeId expected) {
    const auto [whole, fields] = constructor_type(expr);
    if (expr.index == core::nil) {
      types_.unify(whole, list_of(types_.any_but_boolean({expr.place, "a stream has no end"})), expr.place);
    } else if (expr.index == core::cons && !positions_.builds_stream(expr)) {
      const Breach breach{expr.place,
                          "a stream must start with a constant (T-cons), or with the head of a stream, then "
                          "constants, then a later part of that same stream (T-b01)"};
      types_.unify(fields[0], types_.any_but_boolean(breach), expr.place);
    }
    types_.unify(expected, whole, expr.place);
    for (std::size_t field = 0; field < fields.size(); ++field) check(expr.parts[field], fields[field]);
  }

  void check_test(const Expr& expr, TypeId expected) {
    TypeId subject = expr.kind == Kind::conditional ? boolean() : unknown();
    if (expr.kind == Kind::match_atom) check(expr.parts[3], subject);
    if (expr.kind == Kind::match) {
      const auto [whole, fields] = constructor_type(expr);
      subject = whole;
      for (std::size_t field = 0; field < fields.size(); ++field)
        variables_[expr.binds[field]] = fields[field];
    }
    check(expr.parts[0], subject);
    check(expr.parts[1], expected);
    check(expr.parts[2], expected);
  }

  TypeId check_primitive(const Expr& expr) {
    const Primitive primitive = expr.primitive();
    if (primitive == Primitive::same_reference) throw Breach{expr.place, "the rules have no references"};
    const bool is_arithmetic = primitive <= Primitive::modulo || primitive == Primitive::negate;
    const TypeId operand = is_arithmetic || primitive <= Primitive::at_least ? types_.make(Type::integer)
                           : primitive == Primitive::invert                  ? boolean()
                                                                             : unknown();
    for (const Expr& part : expr.parts) check(part, operand);
    return is_arithmetic ? operand : boolean();
  }

  void check_gamb(const Expr& expr) {
    if (!is_gamb(expr)) throw Breach{expr.place, "the rules have no concurrency besides `gamb`"};
    if (!positions_.reads_two_heads(expr))
      throw Breach{expr.place,
                   "the arguments of `gamb` must be the first and the second element of one stream"};
    for (const std::size_t side : {0, 1}) check(gamb_argument(expr, side), boolean());
  }

  /// Of the value that the expression makes or takes apart, and of its fields.
  std::pair<TypeId, std::vector<TypeId>> constructor_type(const Expr& expr) {
    const core::Constructor& constructor = program_.constructors[expr.index];
    if (expr.index == core::nil) return {list_of(unknown()), {}};
    if (expr.index == core::cons) {
      const TypeId element = unknown();
      const TypeId list = list_of(element);
      return {list, {element, list}};
    }
    if (constructor.name.empty()) {
      const std::vector<TypeId> fields = unknowns(constructor.fields.size());
      return {types_.make(Type::tuple, fields), fields};
    }
    if ((constructor.name != "Left" && constructor.name != "Right") || constructor.fields.size() != 1)
      throw Breach{expr.place, fmt::format("the rules have no type for `{}`", constructor.name)};
    return {types_.make(Type::answer), {boolean()}};
  }

  TypeId unknown() { return types_.make(Type::unknown); }
  TypeId boolean() { return types_.make(Type::boolean); }
  TypeId list_of(TypeId element) { return types_.make(Type::list, {element}); }

  std::vector<TypeId> unknowns(std::size_t count) {
    std::vector<TypeId> all;
    while (all.size() < count) all.push_back(unknown());
    return all;
  }

  const core::Program& program_;
  Positions positions_;
  Types types_;
  std::vector<TypeId> signatures_;
  std::vector<bool> is_general_;
  std::map<std::uint32_t, std::vector<TypeId>> parts_;  ///< of the signatures in the group at hand
  std::vector<TypeId> variables_;
};

}  // namespace

std::variant<std::string, Breach> check_streams(const core::Program& program) {
  try {
    return StreamCheck(program).type_of_main();
  } catch (const Breach& breach) {
    return breach;
  }
}

}  // namespace ccs::translate::typing
