// A file as the Edinburgh workbench runs it: a sequence in which a name may get a new meaning.
#pragma once

#include <functional>
#include <map>
#include <mutex>
#include <optional>
#include <string>
#include <vector>

#include "ccs/model.hpp"
#include "ccs/syntax/tree.hpp"

namespace ccs::dialects {

/// An agent expression or a formula that is read only when it is needed.
struct Excerpt {
  std::string text{};
  std::optional<syntax::Place> place{};  ///< a CAAL project has none
};

struct Declaration {
  enum class Kind : std::uint8_t {
    agent,
    quotient,  ///< an agent that `min` defines
    set,
    relabelling,
    proposition,
    lasting,  ///< `data` and `confluent`, which hold throughout
    clear
  };
  Kind kind = Kind::agent;
  syntax::Place place{};
  std::string name{};
  Excerpt minimised{};
};

/// A question that the file asks about its agents.
struct Check {
  enum class Kind : std::uint8_t {
    equivalence,
    refinement,
    testing_equivalence,
    testing_preorder,
    strong_preorder,
    precongruence,
    contraction,
    formula,  ///< in the syntax of `ccs check`
    workbench_formula,
    deadlocks,  ///< `formula` says that there is none
    deadlock_free,
    divergence_free,
    size,
    unsupported
  };
  Kind kind = Kind::formula;
  std::string text{};  ///< as its author would recognise it
  std::optional<syntax::Place> place{};
  Excerpt left{};
  Excerpt right{};         ///< the specification, of a refinement
  std::string relation{};  ///< as the command line names it
  Excerpt formula{};
  std::size_t position = 0;  ///< how many declarations stand before it
  /// Whether the first release had the command. Those keep their numbers.
  bool is_numbered_first = true;
  std::size_t number = 0;
  bool is_assertion = false;
  std::string name{};
  std::optional<Error> flaw{};  ///< of an assertion that could not be read
  bool untimed = false;
};

struct Script {
  std::vector<Declaration> declarations;
  std::vector<Check> checks;
  std::vector<Error> lost_inputs;  ///< the files that could not be read in
  /// Whether a name is defined again or cleared. If not, one tree serves every check.
  bool changes_names = false;
};

/// The agents that `min` defines. The explorer has to compute them, so each waits until a target reaches it.
struct Quotients {
  /// The least system's definitions, in which `name` is the initial state.
  std::function<std::string(const Agent&, const std::string& name)> minimise;
  std::recursive_mutex mutex{};
  /// By the declaration's position. Null while it is being computed.
  std::map<std::size_t, std::shared_ptr<const Source>> known{};
};

/// The positions of the declarations that hold after the first `position`: for each name the latest since
/// `clear`, or else the next to come.
std::vector<std::size_t> in_force(const Script& script, std::size_t position);

/// The model as it stands after that many declarations.
Model model_at(const Model& model, std::size_t position);

/// Like `Model::agent`, with mistakes located in the file.
Agent agent_of(const Model& model, const Excerpt& expression);

/// Computes the quotients that the agent's start reaches. Returns whether there were any.
bool compute_quotients(const Model& model, const syntax::Tree& agent);

void number_checks(Script& script, const syntax::Tree& tree);

}  // namespace ccs::dialects
