#pragma once

#include <filesystem>
#include <functional>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "ccs/model.hpp"
#include "ccs/run_outcomes.hpp"

namespace ccs {

namespace translate::surface {
struct Module;
}

enum class Scheme : std::uint8_t {
  ports,  ///< the whole language; cells are passed by their ports
  paper   ///< the 1982 language, as Purushothaman and Subrahmanyam translate it
};

/// A program of the applicative language, or of FGL, Haskell or Curry if its file's name says so. Immutable
/// and cheap to copy. Bad input throws `Error`.
class Program {
 public:
  static Program parse(std::string text, std::string file_name = "<program>");
  /// A Haskell or Curry module is looked for beside the file, then in `import_folders`, then in the library.
  static Program parse(std::string text, std::string file_name,
                       const std::vector<std::filesystem::path>& import_folders);
  static Program load(const std::filesystem::path& path);

  /// The same declarations with another main expression.
  [[nodiscard]] Program with_main(std::string_view expression) const;

  /// What `getArgs` gives a Haskell program.
  [[nodiscard]] Program with_arguments(std::vector<std::string> arguments) const;

  /// The model's agent `Main` lets an observer look at the value piece by piece. Its agent `Run` answers with
  /// the whole value, and is the one for `find_outcomes`.
  [[nodiscard]] Model translate(Scheme scheme = Scheme::ports) const;

  /// Every outcome, by an abstract machine that shares only the front end with the translation.
  [[nodiscard]] Outcomes run_machine(const Limits& limits = {},
                                     const std::function<void(const std::string&)>& on_result = {}) const;

  using OnResult = std::function<void(const std::string&)>;
  /// Has `engine` run this, with results as the program's own language shows them. The engine may be given
  /// another program for that.
  [[nodiscard]] Outcomes run_by(const std::function<Outcomes(const Program&, const OnResult&)>& engine,
                                const OnResult& on_result = {}) const;

  struct Rewritten;
  /// Applies one of `rewrite_rules()` wherever it fits. Nothing checks here that the meaning is kept.
  [[nodiscard]] Rewritten rewrite(std::string_view rule) const;

  /// The source laid out afresh, without its comments. It reads back as the same program.
  [[nodiscard]] std::string text() const;

  /// For the toolkit's own code: `Module` is not public.
  [[nodiscard]] const translate::surface::Module& module() const { return *module_; }

 private:
  explicit Program(translate::surface::Module module);

  std::shared_ptr<const translate::surface::Module> module_;
};

struct Program::Rewritten {
  Program program;
  std::size_t rewrites;
};

struct RuleInfo {
  std::string_view name;
  std::string_view effect;
  std::string_view sound_when;  ///< "always", or a condition, for observational equivalence
};

std::vector<RuleInfo> rewrite_rules();

/// A result of a translation's `Run` as the program's user would write it. Only functions and references
/// change.
std::string readable_result(std::string_view result);

}  // namespace ccs
