// Haskell and Curry. Nothing is kept between two questions but the texts: each parses them again, and checks
// and lowers only what it reaches.
#pragma once

#include <filesystem>
#include <map>
#include <memory>

#include "translate/core/law.hpp"

namespace ccs::translate::haskell {

/// Whether the name ends in `.hs`, `.lhs`, `.curry` or `.lcurry`.
bool is_haskell_file(std::string_view name);

struct Project {
  std::shared_ptr<const Source> file;
  std::map<std::string, std::shared_ptr<const Source>> imports{};  ///< by the module's name
  std::shared_ptr<const Source> target{};                          ///< null for `main`
  std::vector<std::string> arguments{};                            ///< for `getArgs`
  bool is_shown = false;      ///< its value is the text that `show` makes of the target's
  bool tells_errors = false;  ///< the `fail` of an `error` has its message as a part
};

/// Reads the modules that it imports, from beside it and then from `folders`. Throws if its head is
/// malformed.
Project open_project(std::string text, const std::string& name,
                     const std::vector<std::filesystem::path>& folders);
Project with_target(Project project, std::string_view expression);

/// The value of an `IO` action is the text that it prints. Places point into the project's sources.
core::Program lower_target(const Project& project);
/// The text that a shown project's result, a list of code points, stands for.
std::string text_of_result(std::string_view result);

/// Its target if it has one, with no top-level value shared. Else all its definitions that can be lowered, at
/// `Int` and lists where they are overloaded, and function 0 only names them.
core::Program lower_for_reading(const Project& project);

/// In the order of the file, and then the methods of instances, as `(==) @T`, which either of the two writes
/// out.
std::vector<std::string> definition_names(const Project& project, const Project& other);

/// A top-level value or a rule, as it stands in the file.
struct Written {
  std::string name;
  std::size_t line = 0;
  std::string text{};
  bool takes_arguments = false;
  /// Of a rule: each side as a function of its variables. Of any other law: itself, and `True`.
  std::pair<std::string, std::string> sides{};
};
std::vector<Written> written_definitions(const Project& project);
std::vector<Written> written_laws(const Project& project);

/// With `wanted`, it may leave out other laws, which saves checking their types.
std::vector<std::string> law_names(const Project& project, const std::vector<std::string>* wanted = nullptr);

/// A law that cannot be lowered stays in its place, with a `refusal`.
core::Theory lower_laws(const Project& project, const std::vector<std::string>& names);
/// As `core::lower_side_by_side`.
core::Theory lower_side_by_side(const Project& left, const Project& right,
                                const std::vector<std::string>& names);

}  // namespace ccs::translate::haskell
