#include "translate/prover/checker/typing.hpp"

#include <algorithm>
#include <utility>

namespace ccs::prover::checker {
namespace {

constexpr std::size_t most_work = 200'000;
constexpr std::size_t most_type_nesting = 600;

}  // namespace

Type Typing::of(Term term) {
  if (const auto found = known_.find(term); found != known_.end()) return found->second;
  Scope scope;
  work_ = 0;
  return infer(term, scope);
}

Inputs Typing::mark_of(std::span<const Type> all) const {
  Inputs mark = Inputs::total;
  for (const Type type : all) mark = std::min(mark, types_[type].mark);
  return mark;
}

Type Typing::infer(Term term, Scope& scope) {
  const Node& node = terms_[term];
  if (node.op == Op::variable) return static_cast<Type>(node.number);
  if (node.op == Op::parameter) return scope.parameters[node.index];
  const bool is_alone = frames_.empty() && scope.tests.empty();
  if (const auto found = is_alone ? known_.find(term) : known_.end(); found != known_.end())
    return found->second;
  if (++work_ > most_work || nesting_ > most_type_nesting) return wild();
  ++nesting_;
  std::vector<Type> parts;
  for (std::size_t index = 0; node.op != Op::conditional && index < node.parts.size(); ++index)
    parts.push_back(infer(node.parts[index], scope));
  const Type type = [&] {
    switch (node.op) {
      case Op::bottom:
      case Op::fail: return types_.plain(Shape::nothing, Inputs::pure);
      case Op::error: return wild(Inputs::pure);
      case Op::integer: return types_.plain(Shape::integer);
      case Op::string: return types_.plain(Shape::string);
      case Op::construct: return construct(node.index, parts);
      case Op::closure:
        return types_.make({Shape::closure,
                            definitions_[node.index].traits.chooses ? Inputs::any : mark_of(parts), parts,
                            node.index});
      case Op::call: return call({node.index, parts}, true);
      case Op::choice: return types_.marked(join(parts[0], parts[1]), Inputs::any);
      case Op::apply: return parts.size() == 1 ? parts[0] : apply(parts[0], {parts.begin() + 1, parts.end()});
      case Op::conditional: return conditional(node, scope);
      case Op::seq:
      case Op::both: return types_.at_most(types_.is_wild(parts[0]) ? parts[0] : parts[1], mark_of(parts));
      default:
        return is_concurrent(node.op) ? primitive(node, parts[0], parts[1], scope)
                                      : inspect(node, parts[0], scope);
    }
  }();
  --nesting_;
  if (is_alone) known_.emplace(term, type);
  return type;
}

/// The variants that the tests on the way here have left.
std::vector<Variant> Typing::possible(Term subject, Type type, const Scope& scope) {
  std::vector<Variant> left = types_.variants(type);
  for (const auto& [term, answer] : scope.tests) {
    const Node& test = terms_[term];
    if ((test.op != Op::is && test.op != Op::is_nil) || test.parts[0] != subject) continue;
    const std::uint32_t asked = test.op == Op::is ? test.index : core::nil;
    std::erase_if(left, [asked, is_it = answer](const Variant& variant) {
      return (variant.constructor == asked) != is_it;
    });
  }
  return left;
}

Type Typing::conditional(const Node& node, Scope& scope) {
  const Type test = infer(node.parts[0], scope);
  Type result =
      types_.is_boolean(test) ? types_.plain(Shape::nothing, types_[test].mark) : wild(types_[test].mark);
  const Node& asked = terms_[node.parts[0]];
  const Type subject = asked.op == Op::is ? infer(asked.parts[0], scope) : test;
  if (types_[subject].shape == Shape::nothing) return result;
  for (const bool answer : {true, false}) {
    scope.tests.emplace_back(node.parts[0], answer);
    const bool is_dead = asked.op == Op::is && (types_.variants(subject).empty()
                                                    ? answer && types_[subject].shape <= Shape::string
                                                    : possible(asked.parts[0], subject, scope).empty());
    if (!is_dead) result = join(result, infer(node.parts[answer ? 1 : 2], scope));
    scope.tests.pop_back();
  }
  return result;
}

Type Typing::inspect(const Node& node, Type subject, const Scope& scope) {
  const Shape shape = types_[subject].shape;
  const Inputs mark = types_[subject].mark;
  if (shape == Shape::wild || shape == Shape::nothing) return subject;
  const bool needs_list = node.op == Op::select || node.op == Op::is_nil;
  if (needs_list && ((shape != Shape::list && shape != Shape::stream) || node.index == core::reference))
    return wild(mark);
  if (node.op != Op::field && node.op != Op::select)
    return types_.plain(Shape::boolean,
                        shape == Shape::stream && mark == Inputs::pure ? Inputs::total : mark);
  if (types_.variants(subject).empty()) {
    const bool is_tested = std::any_of(scope.tests.begin(), scope.tests.end(), [&](const auto& known) {
      const Node& test = terms_[known.first];
      return known.second && test.op == Op::is && test.index == node.index && test.parts[0] == node.parts[0];
    });
    return types_.plain(Shape::any, is_tested ? mark : std::min(mark, Inputs::pure));
  }
  const std::vector<Variant> left = possible(node.parts[0], subject, scope);
  for (const Variant& variant : left) {
    if (variant.constructor == node.index)
      return types_.at_most(variant.fields[node.number], left.size() == 1 ? Inputs::total : Inputs::pure);
  }
  return types_.plain(Shape::nothing, std::min(mark, Inputs::pure));
}

bool Typing::is_nonzero(Term term, const Scope& scope) const {
  if (terms_[term].op == Op::integer) return terms_[term].number != 0;
  return std::any_of(scope.tests.begin(), scope.tests.end(), [&](const std::pair<Term, bool>& known) {
    const Node& test = terms_[known.first];
    return !known.second && (test.op == Op::equal || test.op == Op::is_atom) && test.parts[0] == term &&
           terms_[test.parts[1]].op == Op::integer && terms_[test.parts[1]].number == 0;
  });
}

Type Typing::primitive(const Node& node, Type left, Type right, const Scope& scope) {
  const Inputs mark = std::min(types_[left].mark, types_[right].mark);
  if (node.op == Op::equal && types_.is_flat(left) && types_.is_flat(right))
    return types_.plain(Shape::boolean, mark);
  if (node.op >= Op::equal || !types_.is_integer(left) || !types_.is_integer(right)) return wild(mark);

  if ((node.op == Op::divide || node.op == Op::modulo) && !is_nonzero(node.parts[1], scope))
    return wild(mark);
  return types_.plain(node.op >= Op::less ? Shape::boolean : Shape::integer, mark);
}

Type Typing::construct(std::uint32_t constructor, const std::vector<Type>& fields) {
  if (constructor == core::reference) return wild();
  const Inputs mark = mark_of(fields);
  if (std::any_of(fields.begin(), fields.end(), [&](Type field) { return types_.is_wild(field); }))
    return wild(mark);
  const Type* const general = types_.owner(constructor);
  if (general == nullptr) return types_.plain(Shape::any, mark);
  const auto fields_in = [&](Type type) {
    for (const Variant& variant : types_.variants(type)) {
      if (variant.constructor == constructor) return variant.fields;
    }
    return std::vector<Type>{};
  };
  Letters letters = letters_for(fields_in(*general), fields);
  for (const Type letter : types_[*general].parts)
    letters.try_emplace(types_[letter].index, types_.plain(Shape::nothing));
  const Type made = types_.marked(types_.filled(*general, letters), mark);
  const std::vector<Type> wanted = fields_in(made);
  const bool is_right = std::equal(fields.begin(), fields.end(), wanted.begin(), wanted.end(),
                                   [&](Type field, Type own) { return fits(field, own); });
  return is_right ? made : types_.plain(Shape::any, mark);
}

Type Typing::apply(Type function, const std::vector<Type>& arguments) {
  const TypeNode& node = types_[function];
  if (node.shape == Shape::nothing) return function;
  if (node.shape == Shape::closure &&
      node.parts.size() + arguments.size() == definitions_[node.index].arity) {
    std::vector<Type> all = node.parts;
    all.insert(all.end(), arguments.begin(), arguments.end());
    return types_.at_most(call({node.index, all}, false), node.mark);
  }
  if (node.shape != Shape::function || node.parts.size() != arguments.size() + 1) return wild();
  const Inputs mark = std::min(node.mark, mark_of(arguments));
  for (std::size_t index = 0; index < arguments.size(); ++index) {
    if (!fits(arguments[index], types_.marked(node.parts[index], mark))) return wild();
  }
  // A function that can be given itself may loop without any recursion, as in `(λx. x(x))(λx. x(x))`.
  return types_.marked(node.parts.back(),
                       mark == Inputs::total && types_.takes_itself(function) ? Inputs::pure : mark);
}

/// A call that is met again within itself has the result assumed so far. It is total only if the way back
/// to it is by direct calls that shrink a total argument.
Type Typing::recur(std::size_t frame, bool is_direct) {
  Frame& earlier = frames_[frame];
  earlier.is_assumed = true;
  oldest_assumed_ = std::min(oldest_assumed_, frame);
  const bool ends = is_direct && mark_of(earlier.instance.second) == Inputs::total &&
                    std::all_of(frames_.begin() + static_cast<std::ptrdiff_t>(frame) + 1, frames_.end(),
                                [](const Frame& later) { return later.is_direct; }) &&
                    definitions_.descends(earlier.instance.first);
  return types_.at_most(earlier.assumed, ends ? Inputs::total : Inputs::pure);
}

Type Typing::call(const Instance& instance, bool is_direct) {
  if (const auto found = results_.find(instance); found != results_.end()) return found->second;
  const std::size_t own = frames_.size();
  for (std::size_t frame = 0; frame < own; ++frame) {
    if (frames_[frame].instance == instance) return recur(frame, is_direct);
  }
  if (definitions_[instance.first].traits.is_beyond) return wild();
  frames_.push_back({instance, is_direct, types_.plain(Shape::nothing)});
  const std::size_t outer = std::exchange(oldest_assumed_, SIZE_MAX);
  // Where something chooses, a test says nothing of a second term that is only written alike.
  const Definition& definition = definitions_[instance.first];
  const Term body = definition.traits.chooses || mark_of(instance.second) == Inputs::any
                        ? definition.labelled_body
                        : definition.body;
  Type result = 0;
  for (bool grew = true; grew;) {
    Scope scope{instance.second};
    result = join(frames_[own].assumed, infer(body, scope));
    grew = frames_[own].is_assumed && result != frames_[own].assumed;
    frames_[own].assumed = result;
  }
  frames_.pop_back();
  if (oldest_assumed_ >= own) {
    results_.emplace(instance, result);
    oldest_assumed_ = SIZE_MAX;
  }
  oldest_assumed_ = std::min(outer, oldest_assumed_);
  return result;
}

bool Typing::fits(Type type, Type wanted) {
  return type == wanted || (types_[type].mark >= types_[wanted].mark && shape_fits(type, wanted));
}

bool Typing::all_fit(std::span<const Type> given, std::span<const Type> wanted) {
  const auto fit_with = [&](const Letters& letters) {
    return std::equal(given.begin(), given.end(), wanted.begin(), wanted.end(), [&](Type type, Type own) {
      return fits(type, letters.empty() ? own : types_.filled(own, letters));
    });
  };
  work_ = 0;
  if (fit_with({})) return true;
  const Letters letters = letters_for(wanted, given);
  return std::none_of(letters.begin(), letters.end(),
                      [&](const auto& entry) { return types_.is_wild(entry.second); }) &&
         fit_with(letters);
}

bool Typing::shape_fits(Type type, Type wanted) {
  const TypeNode& have = types_[type];
  const TypeNode& want = types_[wanted];
  if (want.shape == Shape::wild || have.shape == Shape::wild) return want.shape == Shape::wild;
  if (want.shape == Shape::any) return true;
  if (have.shape == Shape::nothing) return want.shape != Shape::stream && want.shape != Shape::other;
  if (have.shape == Shape::range && want.shape == Shape::integer) return true;
  if (have.shape == Shape::closure && want.shape == Shape::function) {
    // It must also be safe on arguments that are partial, or choose.
    return std::ranges::all_of(std::array{want.mark, Inputs::any}, [&](Inputs mark) {
      std::vector<Type> arguments;
      for (const Type part : std::span(want.parts).first(want.parts.size() - 1))
        arguments.push_back(types_.marked(part, mark));
      return fits(apply(type, arguments), types_.marked(want.parts.back(), mark));
    });
  }
  const bool is_alike =
      have.shape == want.shape || (have.shape == Shape::stream && want.shape == Shape::list);
  if (!is_alike || have.index != want.index || have.low != want.low || have.high != want.high) return false;
  if (have.parts == want.parts) return true;
  // A function takes as well as gives, so a type that holds one has no smaller or larger.
  if (have.shape == Shape::function || have.shape == Shape::closure || takes_its_letters(type)) return false;
  return std::equal(have.parts.begin(), have.parts.end(), want.parts.begin(), want.parts.end(),
                    [&](Type part, Type other) {
                      return fits(types_.marked(part, have.mark), types_.marked(other, want.mark));
                    });
}

bool Typing::takes_its_letters(Type type) {
  if (types_[type].shape != Shape::data || types_.variants(type).empty()) return false;
  const Type general = *types_.owner(types_.variants(type)[0].constructor);
  return types_[general].index != types_[type].index ||
         types_.holds(general, [](Shape shape) { return shape == Shape::function; });
}

Type Typing::join(Type left, Type right) {
  const Inputs mark = std::min(types_[left].mark, types_[right].mark);
  if (types_[left].shape == Shape::nothing && types_.is_total(left)) return right;
  left = types_.marked(left, mark);
  right = types_.marked(right, mark);
  if (fits(left, right)) return right;
  if (fits(right, left)) return left;
  if (types_.is_integer(left) && types_.is_integer(right)) return types_.plain(Shape::integer, mark);
  TypeNode both = types_[left];
  if (both.shape == Shape::nothing) both = types_[right];
  if (both.shape == Shape::stream) both.shape = Shape::list;
  const std::vector<Type>& others = types_[right].parts;
  for (std::size_t index = 0; index < both.parts.size() && index < others.size(); ++index)
    both.parts[index] = join(both.parts[index], others[index]);
  const Type joined = types_.make(both);
  return fits(left, joined) && fits(right, joined) ? joined : types_.plain(Shape::any, mark);
}

void Typing::bind(Type wanted, Type given, Letters& letters) {
  const TypeNode& want = types_[wanted];
  const TypeNode& have = types_[given];
  if (want.shape == Shape::letter) {
    // A letter stands for a set that holds all approximations of its values, which a stream's are not.
    Type part = have.shape == Shape::stream ? types_.make({Shape::list, have.mark, have.parts}) : given;
    if (const auto known = letters.find(want.index); known != letters.end()) part = join(known->second, part);
    letters[want.index] = types_.marked(part, Inputs::total);
  } else if (want.shape == Shape::function && have.shape == Shape::closure) {
    std::vector<Type> arguments;
    for (const Type part : std::span(want.parts).first(want.parts.size() - 1))
      arguments.push_back(types_.filled(part, letters));
    const Type result = apply(given, arguments);
    if (!types_.is_wild(result)) bind(want.parts.back(), result, letters);
  } else if (have.shape != Shape::closure && want.parts.size() == have.parts.size()) {
    for (std::size_t index = 0; index < want.parts.size(); ++index)
      bind(want.parts[index], have.parts[index], letters);
  }
}

Typing::Letters Typing::letters_for(std::span<const Type> wanted, std::span<const Type> given) {
  Letters letters;
  for (const bool closures : {false, true, true}) {
    for (std::size_t index = 0; index < wanted.size() && index < given.size(); ++index) {
      const bool is_called =
          types_[given[index]].shape == Shape::closure && types_[wanted[index]].shape == Shape::function;
      if (is_called == closures && !types_.is_wild(given[index])) bind(wanted[index], given[index], letters);
    }
  }
  return letters;
}

}  // namespace ccs::prover::checker
