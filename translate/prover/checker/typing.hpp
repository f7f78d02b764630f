// Finds a type that holds a term's value, by running the term on types. So it shows that a term hits no
// error, and that it is total. Where it cannot, the answer is `wild`, which says nothing.
#pragma once

#include "translate/prover/checker/definitions.hpp"
#include "translate/prover/checker/types.hpp"

namespace ccs::prover::checker {

class Typing {
 public:
  using Letters = std::map<std::uint32_t, Type>;

  Typing(const Terms& terms, Types& types, Definitions& definitions)
      : terms_(terms), types_(types), definitions_(definitions) {}

  Type of(Term term);
  /// Whether every value of the first is one of the second.
  bool fits(Type type, Type wanted);
  Type join(Type left, Type right);
  /// Whether each fits the one beside it, for some one meaning of the letters in `wanted`.
  bool all_fit(std::span<const Type> given, std::span<const Type> wanted);

 private:
  /// What is known within one body.
  struct Scope {
    std::span<const Type> parameters{};
    std::vector<std::pair<Term, bool>> tests{};
  };
  using Instance = std::pair<std::uint32_t, std::vector<Type>>;
  struct Frame {
    Instance instance;
    bool is_direct;
    Type assumed;
    bool is_assumed = false;
  };

  Type infer(Term term, Scope& scope);
  Type conditional(const Node& node, Scope& scope);
  Type inspect(const Node& node, Type subject, const Scope& scope);
  Type primitive(const Node& node, Type left, Type right, const Scope& scope);
  [[nodiscard]] bool is_nonzero(Term term, const Scope& scope) const;
  Type construct(std::uint32_t constructor, const std::vector<Type>& fields);
  Type apply(Type function, const std::vector<Type>& arguments);
  Type call(const Instance& instance, bool is_direct);
  Type recur(std::size_t frame, bool is_direct);
  std::vector<Variant> possible(Term subject, Type type, const Scope& scope);
  bool shape_fits(Type type, Type wanted);
  bool takes_its_letters(Type type);
  /// A guess at what the letters of `wanted` must be for each of `given` to fit.
  Letters letters_for(std::span<const Type> wanted, std::span<const Type> given);
  void bind(Type wanted, Type given, Letters& letters);
  [[nodiscard]] Inputs mark_of(std::span<const Type> all) const;
  Type wild(Inputs mark = Inputs::any) { return types_.plain(Shape::wild, mark); }

  const Terms& terms_;
  Types& types_;
  Definitions& definitions_;
  ByTerm<Type> known_;
  std::map<Instance, Type> results_;
  std::vector<Frame> frames_;
  std::size_t oldest_assumed_ = SIZE_MAX;  ///< the first frame on whose result the present one rests
  std::size_t work_ = 0;
  std::size_t nesting_ = 0;
};

}  // namespace ccs::prover::checker
