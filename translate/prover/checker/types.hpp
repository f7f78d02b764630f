// Types: sets of values. A type is a shape, and a mark that says whether its values may be partial or chosen.
// Only `wild` holds errors.
#pragma once

#include <map>

#include "translate/core/law.hpp"
#include "translate/prover/checker/terms.hpp"

namespace ccs::prover::checker {

namespace core = translate::core;

enum class Shape : std::uint8_t {
  nothing,  ///< no value but `bottom`
  integer,
  range,
  boolean,
  string,
  list,
  stream,
  tuple,     ///< made by constructor `index`
  data,      ///< type `index` of the theory
  function,  ///< from all parts but the last, to the last
  closure,   ///< of function `index`, with the parts captured
  letter,    ///< a law's type variable `index`
  other,     ///< a string, a function, a reference, or what no constructor of the program makes
  any,
  wild  ///< anything, with errors at any depth
};

struct TypeNode {
  Shape shape = Shape::nothing;
  Inputs mark = Inputs::total;
  /// The mark of the whole is theirs too. Only what a closure captures keeps its own.
  std::vector<Type> parts{};
  std::uint32_t index = 0;
  std::int64_t low = 0;
  std::int64_t high = 0;

  auto operator<=>(const TypeNode&) const = default;
};

/// One way to make a value of a type.
struct Variant {
  std::uint32_t constructor = 0;
  std::vector<Type> fields{};
};

class Types {
 public:
  explicit Types(const core::Theory& theory);

  const TypeNode& operator[](Type type) const { return nodes_[type]; }
  Type make(TypeNode node);
  Type plain(Shape shape, Inputs mark = Inputs::total) { return make({shape, mark}); }
  Type marked(Type type, Inputs mark);
  /// The type of a value that is had only after something with that mark.
  Type at_most(Type type, Inputs mark);
  /// Holds all that a parameter of that domain can be. Throws `Refusal` if no type does so safely.
  Type of_parameter(const core::Domain& domain, Inputs mark);
  /// With `letters[n]` for letter `n`, where there is one.
  Type filled(Type type, const std::map<std::uint32_t, Type>& letters);

  /// Empty unless the shape says which constructors make its values.
  const std::vector<Variant>& variants(Type type);
  /// The type that the constructor makes, with letters for its variables; nothing if none is declared.
  [[nodiscard]] const Type* owner(std::uint32_t constructor) const;
  /// The field along which values of the constructor's type go on, as the tail of a list.
  bool is_spine(std::uint32_t constructor, std::size_t field);

  [[nodiscard]] bool is_total(Type type) const { return nodes_[type].mark == Inputs::total; }
  [[nodiscard]] bool is_wild(Type type) const { return nodes_[type].shape == Shape::wild; }
  [[nodiscard]] bool is_integer(Type type) const { return nodes_[type].shape <= Shape::range; }
  [[nodiscard]] bool is_boolean(Type type) const {
    return nodes_[type].shape == Shape::boolean || nodes_[type].shape == Shape::nothing;
  }
  /// Its values have no parts.
  bool is_flat(Type type);
  /// Whether a value of it can hold, at any depth, one of a shape that `fits`.
  bool holds(Type type, const std::function<bool(Shape)>& fits);
  /// Whether an argument of the function can lead, through fields and calls, to a function of its own type.
  bool takes_itself(Type function);

 private:
  Type of_domain(const core::Domain& domain);
  [[nodiscard]] bool has_stream(const core::Domain& domain, bool in_argument_only) const;
  [[nodiscard]] std::size_t depth_of(const TypeNode& node) const;

  const core::Theory& theory_;
  std::deque<TypeNode> nodes_;
  std::map<TypeNode, Type> known_;
  std::map<Type, std::vector<Variant>> variants_;
  std::map<std::uint32_t, Type> owners_;
  std::map<Type, bool> takes_itself_;
  bool data_holds_streams_ = false;
};

}  // namespace ccs::prover::checker
