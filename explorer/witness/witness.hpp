// A witness is two transition systems and a numbering of their states into classes. It claims that being in
// one class is a bisimulation that relates the two initial states.
#pragma once

#include <array>
#include <filesystem>
#include <iosfwd>
#include <string>
#include <vector>

#include "ccs/explore.hpp"

namespace ccs::explorer {

struct Witness {
  struct Step {
    std::uint32_t source;
    std::uint32_t label;  ///< 0 is `tau`
    std::uint32_t target;
  };
  struct Side {
    std::vector<std::uint32_t> classes;  ///< of each state; state 0 is the initial one
    std::vector<Step> steps;
  };

  Relation relation;
  std::vector<std::string> labels;
  std::array<Side, 2> sides;

  [[nodiscard]] Lts system(std::size_t side) const;
};

Witness make_witness(Relation relation, const Lts& left, const Lts& right,
                     const std::vector<std::uint32_t>& classes);
void write_witness(const Witness& witness, std::ostream& out);
/// Throws `Error` unless the file is a witness whose numbers are all in range.
Witness read_witness(const std::filesystem::path& path);

/// Why the claim is false, or nothing. It works from the definitions and shares no code with the refinement.
std::string find_flaw(const Witness& witness, const Limits& limits);

}  // namespace ccs::explorer
