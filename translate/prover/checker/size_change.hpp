// The size-change principle of Lee, Jones and Ben-Amram, "The size-change principle for program termination".
// It decides both that a function terminates and that a cyclic proof is well founded.
#pragma once

#include <compare>
#include <cstdint>
#include <span>
#include <vector>

namespace ccs::prover::checker {

enum class Change : std::uint8_t { unknown, no_larger, smaller };

/// A call, or the use of a lemma: how each measure of `to` compares with each measure of `from`.
struct Link {
  std::uint32_t from = 0;
  std::uint32_t to = 0;
  std::size_t columns = 0;  ///< how many measures `to` has
  std::vector<Change> changes{};

  Link(std::uint32_t source, std::size_t source_measures, std::uint32_t target, std::size_t target_measures)
      : from(source), to(target), columns(target_measures), changes(source_measures * target_measures) {}

  Change& at(std::size_t source, std::size_t target) { return changes[source * columns + target]; }
  [[nodiscard]] Change at(std::size_t source, std::size_t target) const {
    return changes[source * columns + target];
  }
  [[nodiscard]] std::size_t rows() const { return changes.size() / columns; }
  auto operator<=>(const Link&) const = default;
};

/// Whether some measure shrinks for ever along each endless chain of links. False too if that takes very
/// long to tell. Precondition: everything has at least one measure.
bool is_well_founded(std::span<const Link> links);

}  // namespace ccs::prover::checker
