#include "ccs/semantics/kinds.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>

#include "ccs/semantics/arithmetic.hpp"
#include "ccs/semantics/guardedness.hpp"

namespace ccs::semantics {

using namespace syntax;

namespace {

using Kinds = unsigned;

namespace may_be {
constexpr Kinds integer = 1, boolean = 2, string = 4, port = 8, behaviour = 16, list = 32, set = 64,
                data = 128;
constexpr Kinds collection = list | set;
constexpr Kinds text = integer | boolean | string;
constexpr Kinds anything = 255;
constexpr Kinds index = anything & ~(port | behaviour);
}  // namespace may_be

std::string in_words(Kinds kinds) {
  constexpr std::array<std::string_view, 8> names{"an integer", "a boolean",          "a string",
                                                  "a port",     "a behaviour",        "a list",
                                                  "a set",      "a constructed value"};
  std::vector<std::string_view> words;
  for (; kinds != 0; kinds &= kinds - 1) words.push_back(names[std::countr_zero(kinds)]);
  return fmt::to_string(fmt::join(words, " or "));
}

struct Signature {
  Kinds result;
  Kinds first = may_be::anything;
  Kinds second = first;
  Kinds others = second;
};

Signature signature_of(const Expr& expr) {
  using enum Operator;
  if (is_ordering(expr.op)) return {may_be::boolean, may_be::integer};
  if (expr.op <= logical_not) return {may_be::boolean, may_be::boolean};
  if (expr.op <= unequal || (expr.op >= is_integer && expr.op <= defined)) return {may_be::boolean};
  switch (expr.op) {
    case why: return {may_be::string};
    case join: return {may_be::string, may_be::text};
    case update: return {may_be::list, may_be::list, may_be::integer, may_be::anything};
    case append:
    case tail: return {may_be::list, may_be::list};
    case head: return {may_be::anything, may_be::list};
    case member: return {may_be::boolean, may_be::anything, may_be::collection};
    case length: return {may_be::integer, may_be::collection};
    case take:
    case drop: return {may_be::list, may_be::integer, may_be::list};
    case repeat: return {may_be::list, may_be::integer, may_be::anything};
    case set_union:
    case intersection:
    case difference: return {may_be::set, may_be::set};
    case minimum:
    case maximum: return {may_be::integer, expr.operands.size() == 1 ? may_be::collection : may_be::integer};
    case range: return {may_be::set, may_be::integer};
    case product: return {may_be::set, may_be::collection};
    case booleans:
    case set_literal: return {may_be::set};
    default: break;
  }
  return expr.op == abort || expr.op >= complement ? Signature{may_be::anything}
                                                   : Signature{may_be::integer, may_be::integer};
}

class KindChecker {
 public:
  /// A function is taken to give anything until its rules have been seen, so the second round knows more.
  explicit KindChecker(const Tree& tree)
      : tree_(tree), results_(tree.functions.size(), may_be::anything), members_(results_) {
    for (const bool is_last : {false, false, true}) {
      is_excused_ = !is_last;
      for (std::size_t index = 0; index < results_.size(); ++index) function(index);
    }
    for (const Constructor& constructor : tree.constructors) {
      for (const ExprId domain : constructor.domains) {
        if (domain != none) unlisted_domain(domain);
      }
    }
  }

  /// Chains of prefixes may be long, so this keeps its own stack.
  void agent(TermId body) {
    struct Pending {
      TermId term;
      std::size_t scope;
      bool is_excused;
    };
    for (std::vector<Pending> pending{{body, 0, false}}; !pending.empty();) {
      const Pending next = pending.back();
      pending.pop_back();
      leave(next.scope);
      is_excused_ = next.is_excused;
      const Term& term = tree_.terms[next.term];
      has_asked_ = false;
      own_expressions(term);
      for (std::size_t index = term.parts.size(); index-- > 0;) {
        pending.push_back({term.parts[index], index == 0 ? bound_.size() : next.scope,
                           next.is_excused || (is_test(term.kind) && has_asked_)});
      }
    }
  }

  Kinds kinds(ExprId id) {
    const Expr& expr = tree_.exprs[id];
    switch (expr.kind) {
      case ExprKind::integer: return may_be::integer;
      case ExprKind::boolean: return may_be::boolean;
      case ExprKind::string: return may_be::string;
      case ExprKind::port: return may_be::port;
      case ExprKind::variable:
      case ExprKind::local: {
        const auto known = variables_.find(expr.name);
        return known == variables_.end() || known->second.empty() ? may_be::anything : known->second.back();
      }
      case ExprKind::construct: return construct(expr);
      case ExprKind::apply: return apply(expr);
      case ExprKind::operation: return operation(expr);
      case ExprKind::loop: return loop(expr);
      case ExprKind::select: {
        const std::vector subject{kinds(expr.operands[0])};
        return arms(std::span(expr.operands).subspan(1), subject);
      }
      default:
        for (const ExprId operand : expr.operands) kinds(operand);
        return expr.kind == ExprKind::behaviour ? may_be::behaviour : may_be::anything;
    }
  }

  Mistakes mistakes;

 private:
  void function(std::size_t index) {
    const Function& declared = tree_.functions[index];
    if (!declared.is_type()) {
      results_[index] = arms(declared.rules, std::vector(declared.arity, may_be::anything));
      return;
    }
    results_[index] = may_be::set;
    members_[index] =
        declared.rules.empty() ? may_be::data : unlisted_domain(tree_.exprs[declared.rules[0]].body());
  }

  void own_expressions(const Term& term) {
    Kinds subject = may_be::anything;
    if (is_replicated(term.kind)) {
      subject = domain(term.subject);
    } else if (term.subject != none) {
      const Kinds found = expect(term.subject, is_prefix(term.kind)                 ? may_be::port
                                               : term.kind == TermKind::run         ? may_be::behaviour
                                               : term.kind == TermKind::conditional ? may_be::boolean
                                                                                    : may_be::anything);
      if (term.kind == TermKind::select) subject = found;
    }
    for (const ExprId value : term.values) kinds(value);
    for (const Binder& binder : term.binders) {
      if (binder.domain != Domain::range) continue;
      expect(binder.low, may_be::integer);
      expect(binder.high, may_be::integer);
    }
    for (const ExprId pattern : term.patterns) check_domains(pattern);
    for (const Binder& binder : term.binders) bind(binder.name, may_be::anything);
    for (const ExprId pattern : term.patterns) bind_pattern(pattern, subject);
    if (term.guard != none) expect(term.guard, may_be::boolean);
  }

  void check_domains(ExprId pattern) {
    const Expr& expr = tree_.exprs[pattern];
    for (const ExprId operand : expr.operands)
      expr.kind == ExprKind::binding ? void(unlisted_domain(operand)) : check_domains(operand);
  }

  Kinds construct(const Expr& expr) {
    const Constructor& constructor = tree_.constructor(expr.name);
    for (std::size_t field = 0; field < expr.operands.size(); ++field) {
      const ExprId domain = constructor.domain(field);
      expect(expr.operands[field], domain == none ? may_be::anything : declared_members(domain));
    }
    return expr.name <= Symbols::cons ? may_be::list : may_be::data;
  }

  /// An argument must suit the pattern of some rule.
  Kinds apply(const Expr& expr) {
    const std::uint32_t index = tree_.function_index.at(expr.name);
    const Function& callee = tree_.functions[index];
    if (!callee.is_finite && must_list_) complain(expr.place, std::string(describe(Fault::endless_domain)));
    for (std::size_t position = 0; position < expr.operands.size(); ++position) {
      Kinds taken = 0;
      for (const ExprId rule : callee.rules) {
        if ((taken |= matched_by(tree_.exprs[rule].operands[position])) == may_be::anything) break;
      }
      expect(expr.operands[position], taken);
    }
    return results_[index];
  }

  [[nodiscard]] Kinds matched_by(ExprId pattern) const {
    const Expr& expr = tree_.exprs[pattern];
    if (expr.kind == ExprKind::construct) return expr.name <= Symbols::cons ? may_be::list : may_be::data;
    return expr.kind == ExprKind::integer   ? may_be::integer
           : expr.kind == ExprKind::boolean ? may_be::boolean
           : expr.kind == ExprKind::string  ? may_be::string
                                            : may_be::anything;
  }

  Kinds operation(const Expr& expr) {
    if (expr.op == Operator::index) return indexed(expr);
    const bool was_excused = is_excused_;
    Kinds result = 0;
    if (expr.op == Operator::choose) {
      test(expr.operands[0]);
      result = kinds(expr.operands[1]) | kinds(expr.operands[2]);
    } else {
      const Signature signature = signature_of(expr);
      if (expr.op == Operator::defined || expr.op == Operator::why) is_excused_ = has_asked_ = true;
      for (std::size_t index = 0; index < expr.operands.size(); ++index) {
        expect(expr.operands[index],
               index == 0   ? signature.first
               : index == 1 ? signature.second
                            : signature.others,
               expr.place);
        if (expr.op <= Operator::logical_and) is_excused_ = is_excused_ || has_asked_;
      }
      result = signature.result;
    }
    is_excused_ = was_excused;
    return result;
  }

  /// Excuses what follows, if the condition asks about faults.
  void test(ExprId condition) {
    const bool had_asked = std::exchange(has_asked_, false);
    expect(condition, may_be::boolean);
    is_excused_ = is_excused_ || has_asked_;
    has_asked_ = has_asked_ || had_asked;
  }

  Kinds indexed(const Expr& expr) {
    const Kinds base = expect(
        expr.operands[0], expr.operands.size() > 2 ? may_be::port : may_be::port | may_be::list, expr.place);
    for (const ExprId index : std::span(expr.operands).subspan(1)) {
      expect(index, base == may_be::list ? may_be::integer : may_be::index, expr.place);
    }
    return base == may_be::port ? may_be::port : may_be::anything;
  }

  Kinds arms(std::span<const ExprId> all, const std::vector<Kinds>& subjects) {
    const std::size_t scope = bound_.size();
    const bool was_excused = is_excused_;
    Kinds result = 0;
    for (const ExprId id : all) {
      const Expr& arm = tree_.exprs[id];
      for (std::size_t index = 0; index < subjects.size(); ++index)
        bind_pattern(arm.operands[index], subjects[index]);
      test(arm.guard());
      result |= kinds(arm.body());
      leave(scope);
    }
    is_excused_ = was_excused;
    return result;
  }

  Kinds loop(const Expr& expr) {
    const std::size_t scope = bound_.size();
    for (std::size_t index = 0; index < expr.heads().size(); index += 2)
      bind_pattern(expr.operands[index + 1], domain(expr.operands[index]));
    const bool is_quantifier = expr.op == Operator::for_all || expr.op == Operator::exists;
    expect(expr.guard(), may_be::boolean);
    expect(expr.body(), is_quantifier ? may_be::boolean : may_be::anything);
    leave(scope);
    return is_quantifier ? may_be::boolean : expr.op == Operator::list_of ? may_be::list : may_be::set;
  }

  /// Returns the kinds of its members.
  Kinds domain(ExprId id) {
    expect(id, may_be::collection);
    return declared_members(id);
  }

  /// That of a field, a type or an input may have no end, as long as nothing lists it.
  Kinds unlisted_domain(ExprId id) {
    must_list_ = false;
    const Kinds members = domain(id);
    must_list_ = true;
    return members;
  }

  [[nodiscard]] Kinds declared_members(ExprId domain) const {
    const Expr& expr = tree_.exprs[domain];
    if (expr.kind == ExprKind::apply) return members_[tree_.function_index.at(expr.name)];
    return expr.is(Operator::range)      ? may_be::integer
           : expr.is(Operator::booleans) ? may_be::boolean
           : expr.is(Operator::product)  ? may_be::data
                                         : may_be::anything;
  }

  void bind_pattern(ExprId pattern, Kinds matched) {
    const Expr& expr = tree_.exprs[pattern];
    if (expr.kind == ExprKind::binding) {
      if (expr.name != none) bind(expr.name, matched);
      return;
    }
    for (const ExprId field : expr.operands) bind_pattern(field, may_be::anything);
  }

  void bind(Symbol variable, Kinds held) {
    variables_[variable].push_back(held);
    bound_.push_back(variable);
  }

  void leave(std::size_t scope) {
    for (; bound_.size() > scope; bound_.pop_back()) variables_[bound_.back()].pop_back();
  }

  Kinds expect(ExprId id, Kinds wanted) { return expect(id, wanted, tree_.exprs[id].place); }

  Kinds expect(ExprId id, Kinds wanted, Place user) {
    const Kinds found = kinds(id);
    if ((found & wanted) != 0) return found & wanted;
    complain(user, wanted == may_be::index
                       ? std::string(describe(Fault::port_as_index))
                       : fmt::format("wrong type: expected {}, found {}", in_words(wanted), in_words(found)));
    return wanted;
  }

  void complain(Place place, std::string message) {
    if (!is_excused_) mistakes.add(tree_.error(place, std::move(message)));
  }

  const Tree& tree_;
  std::vector<Kinds> results_;  ///< by function
  std::vector<Kinds> members_;  ///< by type
  std::unordered_map<Symbol, std::vector<Kinds>> variables_;
  std::vector<Symbol> bound_;
  /// Within `defined` and `why`, and behind a test that has asked them, a fault is part of the meaning.
  bool is_excused_ = false;
  bool has_asked_ = false;
  bool must_list_ = true;
};

}  // namespace

void check_kinds(const Tree& tree) {
  // pseuCo's own tool finds these mistakes only as it runs.
  if (tree.dialect == Dialect::pseuco) return;
  KindChecker checker(tree);
  const std::vector<bool> reachable = reachable_definitions(tree);
  for (std::size_t index = 0; index < reachable.size(); ++index) {
    if (reachable[index]) checker.agent(tree.definitions[index].body);
  }
  checker.mistakes.report();
}

void check_kinds(const Tree& tree, ExprId expr) {
  KindChecker checker(tree);
  checker.kinds(expr);
  checker.mistakes.report();
}

}  // namespace ccs::semantics
