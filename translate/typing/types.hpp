// Types for the stream check, with unification. A stream is a list of booleans.
#pragma once

#include <functional>
#include <map>
#include <optional>

#include "translate/surface/syntax.hpp"

namespace ccs::translate::typing {

using TypeId = std::uint32_t;

/// A place that breaks the rules. It is thrown, to end the check.
struct Breach {
  Place place;
  std::string reason;
};

class Types {
 public:
  /// A function's parts are its parameters and then its result.
  enum class Kind : std::uint8_t { unknown, boolean, integer, string, answer, list, tuple, function };

  TypeId make(Kind kind, std::vector<TypeId> parts = {});
  /// An unknown type that may be anything but Bool, for a list that is not built as a stream must be.
  TypeId any_but_boolean(Breach otherwise);

  /// Throws `Breach`. A type that grows too large to handle throws `Error`, here and below.
  void unify(TypeId expected, TypeId found, Place place);
  /// With fresh unknowns. `relocate` says where their breaches are to be reported.
  TypeId instance_of(TypeId type, Place place, const std::function<Breach(const Breach&)>& relocate);
  /// Makes Bool of every unknown type that the lists within `type` hold.
  void default_to_streams(TypeId type, Place place);

  std::string text(TypeId type);

 private:
  struct Type {
    Kind kind;
    std::vector<TypeId> parts;
    TypeId same_as;
    std::optional<Breach> if_boolean{};
  };

  TypeId find(TypeId type);
  /// The types within it, each once, and itself.
  std::vector<TypeId> within(TypeId type, Place place);
  void write(TypeId type, std::map<TypeId, std::size_t>& unknowns, std::string& out);

  std::vector<Type> types_;
};

}  // namespace ccs::translate::typing
