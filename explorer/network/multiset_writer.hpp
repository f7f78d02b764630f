// A multiset of agents as a string of words that does not depend on how their private ports are numbered: the
// local states in order, and then the wires of each. An unbroken tie can only keep two equal states apart. It
// never merges two that differ.
#pragma once

#include "explorer/local/local_space.hpp"
#include "explorer/network/colours.hpp"

namespace ccs::explorer {

/// In the order of `Member::precedes`.
using Members = std::vector<const Member*>;

class MultisetWriter {
 public:
  /// Appends the state to `out`, as the target of a transition.
  void write(const Members& members, LabelId label, Successors& out);
  /// How often it had to break a tie by the order of the members.
  [[nodiscard]] std::size_t guesses() const { return guesses_; }

 private:
  /// Members that have the same local state and different wires.
  struct Group {
    std::span<const Member* const> members;
    std::uint8_t* next;  ///< where the wires of the next one go
  };
  struct Tied {
    const Member* member;
    Group* group;
  };

  std::uint8_t* write_wires(std::span<const Member* const> wired, std::uint8_t* next);
  bool write_by_numbers(const Group& group);
  void write_tied(std::span<Group> groups);
  std::size_t follow_links(std::span<Tied> tied);
  void write_by_colours(std::span<const Tied> tied);
  bool refine(std::span<Coloured<Wire>> agents) const;
  void break_ties(std::span<Coloured<Wire>> agents);
  std::size_t gather_linked(std::span<Coloured<Wire>> agents) const;
  void take(const Coloured<Wire>& agent);
  std::uint8_t* number(const Member& member, std::size_t& count, std::uint8_t* next);

  std::vector<Word> words_;
  Members wired_;
  std::array<Wire, most_wires> numbers_{};
  std::size_t wire_count_ = 0;
  std::uint64_t fingerprint_ = 0;
  std::size_t guesses_ = 0;
  std::vector<Tied> tied_;
  std::vector<Group> groups_;
  std::vector<std::uint64_t> keys_;
  std::vector<Coloured<Wire>> coloured_;
};

/// Fills `locals`, and returns the wires of them all, which some zeros may follow.
std::span<const Wire> read_multiset(State state, std::vector<LocalId>& locals);
/// The reverse. Precondition: they are as a `MultisetWriter` ordered and numbered them.
void write_multiset(std::span<const LocalId> locals, std::span<const Wire> wires, std::vector<Word>& state);

}  // namespace ccs::explorer
