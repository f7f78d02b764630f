// What a program declares, for those who show it.
#pragma once

#include <map>

#include "ccs/program.hpp"

namespace ccs::translate {

bool has_main(const Program& program);
/// Those of the user's Haskell or Curry modules.
std::vector<std::string> imported_files(const Program& program);
/// The definitions that take no arguments.
std::vector<std::string> constant_names(const Program& program);
/// The text of each definition, laid out afresh.
std::map<std::string, std::string> definition_texts(const Program& program);
/// The definitions that the main expression reaches.
std::vector<std::string> names_in_use(const Program& program);

struct LawOutline {
  std::string name;
  std::size_t line = 0;
  std::string parameters{};
  std::string text{};  ///< of the claim and its conditions, as they are written
};

std::vector<LawOutline> outline_laws(const Program& program);

/// The two sides of a law as closed expressions. `instance` has the text of each parameter's value.
/// A Haskell property stands against `True`. Both are empty if the instance has methods of a class.
std::pair<std::string, std::string> closed_sides(const Program& program, std::size_t law,
                                                 const std::map<std::string, std::string>& instance);

}  // namespace ccs::translate
