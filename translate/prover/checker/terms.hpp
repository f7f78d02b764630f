// Terms: core expressions without binders, each stored once. A `let` is substituted away, and a `match` is a
// test and a field. What must not happen twice (a choice, a reference, a call that may make one) carries a
// label, and all copies of a labelled term are one cell.
#pragma once

// GCC 12 wrongly warns that moving a `small_vector` reads past its end.
#pragma GCC diagnostic push
#ifndef __clang__
#pragma GCC diagnostic ignored "-Wstringop-overread"
#endif
#include <boost/container/small_vector.hpp>
#pragma GCC diagnostic pop

#include <boost/unordered/unordered_flat_map.hpp>
#include <boost/unordered/unordered_flat_set.hpp>
#include <cstdint>
#include <deque>
#include <functional>
#include <span>
#include <stdexcept>
#include <vector>

namespace ccs::prover::checker {

using Term = std::uint32_t;
using Type = std::uint32_t;
using Parts = boost::container::small_vector<Term, 4>;
template <typename Value>
using ByTerm = boost::unordered_flat_map<Term, Value>;

inline constexpr Term no_term = 0;
/// The booleans are constructors, numbered past any program's.
inline constexpr std::uint32_t false_tag = 0xFFFFFFF0;
inline constexpr std::uint32_t true_tag = false_tag + 1;

/// A step, or a program, that the rules do not allow.
struct Refusal : std::runtime_error {
  using std::runtime_error::runtime_error;
};

inline void require(bool holds, const char* otherwise) {
  if (!holds) throw Refusal(otherwise);
}

enum class Op : std::uint8_t {
  variable,   ///< number `index`, of type `number`
  parameter,  ///< number `index` of the definition that it stands in
  bottom,
  fail,
  error,
  integer,
  string,
  construct,
  closure,
  call,
  choice,
  // These demand their first part.
  apply,  ///< to no arguments, it is a mention of an `expr` parameter
  conditional,
  seq,
  is,       ///< whether constructor `index` made it
  is_atom,  ///< whether it is the literal `parts[1]`
  field,    ///< field `number` of constructor `index`; fails on any other value
  select,   ///< the same, but an error on a value of another type
  is_nil,
  is_integer,
  // These demand both parts, concurrently.
  add,
  subtract,
  multiply,
  quotient,   ///< rounds down; 0 if the divisor is
  remainder,  ///< what `quotient` leaves
  divide,
  modulo,
  less,
  at_most,
  equal,
  same_reference,
  both  ///< is the second
};

constexpr bool is_concurrent(Op op) { return op >= Op::add; }
constexpr bool is_arithmetic(Op op) { return op >= Op::add && op <= Op::remainder; }
constexpr bool is_undefined(Op op) { return op >= Op::bottom && op <= Op::error; }
constexpr bool is_value(Op op) { return op >= Op::integer && op <= Op::closure; }
constexpr std::size_t demanded_parts(Op op) { return is_concurrent(op) ? 2 : op >= Op::apply ? 1 : 0; }

// NOLINTNEXTLINE(bugprone-exception-escape): moving a `small_vector` never allocates
struct Node {
  Op op = Op::bottom;
  Parts parts{};
  std::uint32_t index = 0;
  std::int64_t number = 0;
  std::uint32_t label = 0;

  // `Terms` fills these in.
  std::uint32_t size = 0;  ///< as a tree; it saturates
  std::uint32_t depth = 0;
  bool is_open = false;  ///< it holds a variable or a parameter
  bool has_label = false;
  std::uint64_t hash = 0;  ///< the same in every store

  [[nodiscard]] bool has_head_of(const Node& other) const {
    return op == other.op && index == other.index && number == other.number &&
           parts.size() == other.parts.size();
  }
};

class Terms {
 public:
  /// Bounds the recursion of everything that walks a term.
  static constexpr std::uint32_t deepest = 400;

  Terms();
  Terms(const Terms&) = delete;
  Terms& operator=(const Terms&) = delete;

  const Node& operator[](Term term) const { return nodes_[term]; }
  [[nodiscard]] std::size_t count() const { return nodes_.size(); }

  Term make(Node node);
  Term with_parts(Term term, Parts parts);
  Term with_label(Term term, std::uint32_t label);
  Term variable(std::uint32_t index, Type type) { return make({Op::variable, {}, index, type}); }
  Term integer(std::int64_t number) { return make({Op::integer, {}, 0, number}); }
  [[nodiscard]] Term boolean(bool truth) const { return truth ? yes : no; }
  Term conditional(Term test, Term then, Term otherwise) {
    return make({Op::conditional, {test, then, otherwise}});
  }
  Term negation(Term test) { return conditional(test, no, yes); }
  Term seq(Term first, Term second) { return make({Op::seq, {first, second}}); }

  /// Rebuilds from the root down. `change` gives a subterm's replacement, or `no_term` to look inside it.
  Term rewrite(Term term, const std::function<Term(Term)>& change);
  Term replace(Term term, Term from, Term to);
  /// Puts `values[n]` for variable or parameter `n`, unless it is `no_term` or past the end.
  Term substitute(Term term, std::span<const Term> values);
  /// Gives each labelled subterm the label that `change` makes of its own.
  Term relabel(Term term, const std::function<std::uint32_t(std::uint32_t)>& change);
  /// Forgets labels, the difference between `fail` and `bottom`, and that a mention is made afresh.
  Term erase(Term term);

  /// Each distinct one, after its parts.
  [[nodiscard]] std::vector<Term> subterms(std::span<const Term> roots) const;
  [[nodiscard]] std::vector<Term> subterms(Term root) const { return subterms({&root, 1}); }
  [[nodiscard]] bool contains(Term whole, Term part) const;
  /// An order that does not depend on when terms were made.
  [[nodiscard]] bool precedes(Term left, Term right) const;

  Term bottom{};
  Term fail{};
  Term error{};
  Term no{};
  Term yes{};

 private:
  struct ByContent {
    const std::deque<Node>* nodes;
    std::size_t operator()(Term term) const { return (*nodes)[term].hash; }
    bool operator()(Term left, Term right) const;
  };

  std::deque<Node> nodes_;
  boost::unordered_flat_set<Term, ByContent, ByContent> known_;
};

constexpr std::uint64_t mix(std::uint64_t seed, std::uint64_t more) {
  seed = (seed ^ (more + 0x9E3779B97F4A7C15)) * 0xBF58476D1CE4E5B9;
  return seed ^ (seed >> 29U);
}

}  // namespace ccs::prover::checker
