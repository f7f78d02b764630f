// The lines of an Aldebaran file.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "ccs/lts.hpp"
#include "ccs/support/sequence_set.hpp"

namespace ccs::explorer {

struct AutHeader {
  std::string file;
  StateId initial = 0;
  StateId states = 0;
  std::size_t transitions = 0;
  Location promise{};  ///< of the number of transitions
};

/// Throws a located `Error`, as does `AutLines::parse`.
AutHeader parse_aut_header(const std::string& file, std::string_view line, std::size_t line_number);

/// Some lines of transitions, which can be parsed while others are.
struct AutLines {
  /// Consecutive lines with one source.
  struct Run {
    StateId source;
    std::uint32_t first;
  };

  /// Precondition: `text` is tidy and ends in a line break. More than `most` transitions are an error.
  void parse(const AutHeader& header, std::size_t first_line, std::size_t most);

  std::string text;
  std::vector<Transition> transitions;  ///< labelled by `spellings`
  std::vector<Run> runs;
  SequenceSet<char> spellings;
  StateId highest = 0;
  std::size_t line_count = 0;
};

}  // namespace ccs::explorer
