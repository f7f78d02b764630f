// What is to be said of one agent, apart from the configuration that it stood in.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "ccs/action.hpp"
#include "ccs/source/excerpts.hpp"
#include "explorer/code/code.hpp"

namespace ccs::explorer {

class Configuration;
struct Offer;

struct Portrait {
  struct Wait {
    syntax::TermId prefix;
    Action action;
  };

  NodeId node = 0;
  std::vector<Datum> captured{};
  std::vector<Datum> sent{};  ///< if it is an output
  std::string port{};         ///< if that output has indices
  std::vector<Wait> waits{};
};

Portrait portrait_of(const Configuration& state, NodeId node, std::span<const Value> captured,
                     std::span<const Offer> offers);

/// An agent's name with its arguments, or else its term, cut short.
std::string describe(const Code& code, const Portrait& agent);

std::string short_text(const Datum& value);
/// On one line, and cut short.
std::string short_text(std::string_view text);

}  // namespace ccs::explorer
