// The commands of the Edinburgh Concurrency Workbench, which any model may hold.
#pragma once

#include <vector>

#include "ccs/dialects/propositions.hpp"

namespace ccs::dialects {

class CommandReader {
 public:
  CommandReader(syntax::Tree& tree, Scanner& scanner) : tree_(tree), scanner_(scanner) {}

  /// Reads up to the `;`. A check goes into the tree, a `prop` is noted, and any other command earns a
  /// warning.
  void read();
  /// Fills in the formulas, which may use a `prop` that stands after them.
  void finish(Mistakes& mistakes);

 private:
  void proposition();
  /// The text up to a `,`, `)` or `;` outside brackets.
  std::string_view argument(std::string_view wanted);
  void add(syntax::Check check, std::size_t start);

  syntax::Tree& tree_;
  Scanner& scanner_;
  Propositions propositions_;
  /// A check's position, and where its formula starts.
  std::vector<std::pair<std::size_t, std::size_t>> formulas_;
};

}  // namespace ccs::dialects
