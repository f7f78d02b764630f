// Haskell's types in the core. `Bool`, lists and tuples are the core's own, a `Char` is its code point, and a
// newtype is its field.
#pragma once

#include "translate/core/builder.hpp"
#include "translate/core/law.hpp"
#include "translate/haskell/typing/checker.hpp"

namespace ccs::translate::haskell {

inline constexpr std::int64_t last_code_point = 0x10FFFF;

/// As an identifier that CCS takes: `++` is `plus_plus`.
std::string core_name(const std::string& name);

/// The types of the constructor's fields, where its type has these arguments.
std::vector<Type*> fields_of(Checker& checker, Binding& constructor, const std::vector<Type*>& arguments);

class DataTypes {
 public:
  DataTypes(Checker& checker, core::Builder& builder) : checker_(checker), builder_(builder) {}

  /// Precondition: it is not of `Bool` or of a newtype.
  std::uint32_t constructor(Binding& written);
  /// Each of `variables` is a letter. Throws if there is no domain for the type.
  core::Domain domain(Type* type, const std::vector<Type*>& variables, Place place);
  /// Whether `fits` holds of the type, or of one that its values can hold.
  bool reaches(Type* type, const std::function<bool(const Spine&)>& fits);
  /// Equal for types that two files declare alike, as far as the names of their fields' types.
  std::string declaration_of(TypeName& type);

  /// By their names in the core.
  [[nodiscard]] const std::map<std::string, Binding*>& written_constructors() const { return written_; }
  /// All that have been met.
  std::vector<core::DataType> take();

 private:
  std::uint32_t number_of(TypeName& type);

  Checker& checker_;
  core::Builder& builder_;
  std::vector<core::DataType> types_;
  std::vector<TypeName*> declared_;
  std::map<const TypeName*, std::uint32_t> numbers_;
  std::map<std::string, std::uint32_t> by_declaration_;
  std::map<std::string, Binding*> written_;
  unsigned depth_ = 0;
};

}  // namespace ccs::translate::haskell
