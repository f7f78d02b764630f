#pragma once

#include <filesystem>
#include <map>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "ccs/dialect.hpp"
#include "ccs/error.hpp"

namespace ccs {

namespace syntax {
struct Tree;
}

/// An agent expression together with the definitions it may call. Immutable and cheap to copy.
class Agent {
 public:
  /// The agent as a sum of guarded terms, `depth` steps deep. It reads back in the same model. Where time
  /// changes the agent, the last term `1.P` says that it becomes `P`, which no sum can mean.
  [[nodiscard]] std::string expand(unsigned depth = 1) const;

  /// This agent, with labels that mean the same as those of `other`. Only pseuCo's ever change, and an agent
  /// is timed beside a timed one of its own file. Every comparison does this itself.
  [[nodiscard]] Agent beside(const Agent& other) const;

  /// For the toolkit's own libraries: `syntax::Tree` is not public.
  [[nodiscard]] const std::shared_ptr<const syntax::Tree>& tree() const { return tree_; }
  explicit Agent(std::shared_ptr<const syntax::Tree> tree) : tree_(std::move(tree)) {}

 private:
  std::shared_ptr<const syntax::Tree> tree_;
};

/// The definitions of one `.ccs` file. Immutable and cheap to copy. Bad input throws `Error`.
class Model {
 public:
  static Model parse(std::string text, std::string file_name = "<model>",
                     Dialect dialect = Dialect::by_content);
  static Model load(const std::filesystem::path& path, Dialect dialect = Dialect::by_content);

  /// The names that `const` declares.
  [[nodiscard]] std::vector<std::string> constants() const;
  /// The model with other values for some of those. Each is an expression in the model's scope.
  [[nodiscard]] Model with_constants(const std::map<std::string, std::string>& values) const;

  /// Reads an expression such as `Reg(0) | Loc`. Without one: `Main`, the main term, or the only agent.
  /// A name that the file leaves undefined is an error here if the expression reaches it.
  [[nodiscard]] Agent agent(std::string_view expression = "") const;
  [[nodiscard]] bool defines(std::string_view agent_name) const;

  /// Whether time passes in it: it has a delay, its project says so, or it is `with_time`.
  [[nodiscard]] bool is_timed() const;
  [[nodiscard]] Model with_time() const;

  /// Whether reduction takes the model's word that some ports are confluent.
  [[nodiscard]] bool declares_confluence() const;

  /// Likely slips, and what was skipped, each a whole report with its place.
  [[nodiscard]] std::vector<std::string> warnings() const;
  /// The definitions laid out afresh in the `ccs` dialect. They read back as the same model, unless it came
  /// from another dialect with names that this one cannot spell.
  [[nodiscard]] std::string text() const;
  /// For the toolkit's own libraries: `syntax::Tree` is not public.
  [[nodiscard]] const syntax::Tree& tree() const { return *tree_; }
  explicit Model(std::shared_ptr<const syntax::Tree> tree) : tree_(std::move(tree)) {}

 private:
  std::shared_ptr<const syntax::Tree> tree_;
};

}  // namespace ccs
