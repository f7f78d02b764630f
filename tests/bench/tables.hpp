// What every section needs to run `ccs` and to print a Markdown table.
#pragma once

#include <fmt/format.h>

#include <cstdio>
#include <stdexcept>

#include "tests/bench/process.hpp"

namespace ccs::bench {

inline void row(const Words& cells) {
  fmt::print("| {} |\n", fmt::join(cells, " | "));
  static_cast<void>(std::fflush(stdout));
}

inline void table(std::string_view title, const Words& headings) {
  fmt::print("\n### {}\n\n", title);
  row(headings);
  row(Words(headings.size(), "---"));
}

inline std::string cost(const Measurement& measured) {
  if (measured.timed_out) return fmt::format("over {:.0f} s", measured.seconds);
  return fmt::format("{:.{}f} s, {:.0f} MB", measured.seconds, measured.seconds < 10 ? 2 : 0,
                     measured.peak_megabytes);
}

inline std::string ratio(double larger, double smaller) { return fmt::format("{:.1f}", larger / smaller); }

template <typename Count>
void expect_same(const Count& ours, const Count& theirs, const std::string& what) {
  if (ours != theirs) throw std::runtime_error("ccs and its peer disagree on " + what);
}

inline Words ccs(Words words) {
  words.insert(words.begin(), CCS_BINARY);
  return words;
}

inline std::size_t states_in(const Measurement& ours) { return ours.count("(\\d+) states?,"); }
inline std::size_t transitions_in(const Measurement& ours) { return ours.count("(\\d+) transitions?,"); }

inline std::pair<std::size_t, std::size_t> counts_of_lps2lts(const Measurement& theirs) {
  return {theirs.count("(\\d+) states and \\d+ transitions\\)"),
          theirs.count("states and (\\d+) transitions\\)")};
}

}  // namespace ccs::bench
