// Laws over the core: what every front end lowers its claims to, and all that a proof or a search needs.
#pragma once

#include <algorithm>
#include <optional>

#include "ccs/inputs.hpp"
#include "translate/core/core.hpp"

namespace ccs::translate::core {

/// Writes a closed value of one type in a language other than the applicative one.
using ShowValue = std::function<std::string(const Program&, const Expr&)>;

/// A set of values. What may be undefined, chosen or infinite within one is for `Inputs` to say.
struct Domain {
  enum class Kind : std::uint8_t {
    any,       ///< every value of the language
    variable,  ///< every domain. In a law `index` is the letter; in a field, the position among the type's
               ///< own
    integer,
    boolean,
    range,     ///< `low..high`
    list,      ///< of `parts[0]`
    stream,    ///< of `parts[0]`: infinite, defined throughout and without choices, whatever the mark
    tuple,     ///< of `parts`, made by constructor `index`
    data,      ///< type `index` of the theory, with `parts` for its variables
    function,  ///< from all `parts` but the last, to the last
    sealed  ///< type variable `index` of a polymorphic function, which can pass such values on but not look
            ///< in
  };

  Kind kind = Kind::any;
  std::vector<Domain> parts{};
  std::uint32_t index = 0;
  std::int64_t low = 0;
  std::int64_t high = 0;

  bool operator==(const Domain&) const = default;
};

/// One way to make a value of a domain.
struct Variant {
  std::uint32_t constructor;
  std::vector<Domain> fields;  ///< `any` where the type states none
};

struct DataType {
  std::string name;
  std::vector<Variant> variants;
};

struct Parameter {
  std::string name;
  Place place{};
  Domain domain{};
  Inputs mark = Inputs::any;  ///< its own. See `Law::inputs_of`
  /// It is written out at each mention, and so chooses anew. A mention is an `apply` of its variable to no
  /// arguments. Without choices that is the variable itself.
  bool is_expression = false;
  /// If the source is not in the applicative language: the parameter, and a closed value of it, in its terms.
  std::string written{};
  ShowValue show{};
};

/// Both sides are functions of the program that take all the law's parameters, in order.
struct Claim {
  enum class Kind : std::uint8_t {
    equivalent,
    refines,
    is_true  ///< only as a condition: `left` is `true` and nothing else. `right` is the constant `true`
  };

  Kind kind = Kind::equivalent;
  std::uint32_t left = 0;
  std::uint32_t right = 0;
};

/// What a law has only if it is read from Haskell or Curry. There an overflow is a limit, not a result.
struct Foreign {
  enum class Kind : std::uint8_t { definition, rule, property };
  Kind kind = Kind::definition;
  ShowValue show{};                                          ///< for a side's value
  std::vector<std::pair<std::string, std::string>> types{};  ///< what its type variables stand for
  std::vector<std::string> assumptions{};                    ///< that a "yes" must name
  /// The laws of the theory that say the same of some lawful instances of its classes.
  std::vector<std::size_t> cases{};
  /// It is such a case, and on total inputs it holds of all that meet `assumptions`, if of any.
  bool is_typical = false;
};

struct Law {
  std::string name;
  Place place{};
  /// Narrows every parameter, and the arguments on which sides that are functions are compared.
  Inputs mark = Inputs::any;
  std::vector<Parameter> parameters{};
  std::string relation{};  ///< of the claim and the conditions; empty for the default of each
  Place relation_place{};
  Claim claim{};
  /// Each is a program of its own, on the same instance: it shares no choice with the claim.
  std::vector<Claim> conditions{};
  /// Why the front end could not lower it. Its claim is then `false ~ true`, and it must not be judged.
  std::optional<Error> refusal{};
  std::optional<Foreign> foreign{};

  [[nodiscard]] Inputs inputs_of(const Parameter& parameter) const { return std::max(mark, parameter.mark); }
};

struct Statement;

/// Laws that share one program, so that each can serve as a lemma for the others.
struct Theory {
  /// All that the laws reach, with every constructor of their domains. Function 0 is unused.
  Program program;
  std::vector<DataType> types;
  std::vector<Law> laws;
  /// For a language other than the applicative one, as `in_words`.
  std::function<std::string(const Program&, const Statement&, const std::string& name)> show{};

  /// For a list, a stream, a tuple or a data type, with the type's variables filled in. Else empty.
  [[nodiscard]] std::vector<Variant> variants_of(const Domain& domain) const;
};

/// A law that nobody wrote, to be shown: a lemma, or a goal on which a proof stuck. Variable `n` is parameter
/// `n`, and those that a `let` or a `match` binds have higher numbers.
struct Statement {
  struct Sides {
    Claim::Kind kind = Claim::Kind::equivalent;
    Expr left{};
    Expr right{};
  };

  Inputs mark = Inputs::any;
  std::vector<Parameter> parameters{};  ///< names may be empty or repeat
  std::string relation{};
  Sides claim{};
  std::vector<Sides> conditions{};
};

/// If both sides of a law without parameters name functions of one arity, makes it a law about their calls.
void take_arguments(Program& program, Law& law);

}  // namespace ccs::translate::core
