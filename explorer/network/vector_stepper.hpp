// A state of a network of fixed shape as a vector: each component's local state.
#pragma once

#include "explorer/local/local_moves.hpp"

namespace ccs::explorer {

/// Where each component stands in a state.
class Fields {
 public:
  /// Narrow ones do for the first 65,536 local states.
  enum class Size : std::uint8_t { narrow = 16, wide = 32 };

  Fields(std::size_t count, Size size)
      : count_(static_cast<std::uint32_t>(count)), bits_(static_cast<unsigned>(size)) {}

  [[nodiscard]] std::uint32_t count() const { return count_; }
  [[nodiscard]] std::size_t width() const {
    return std::max<std::size_t>((std::size_t{count_} * bits_ + 63) / 64, 1);
  }
  [[nodiscard]] LocalId get(const Word* state, std::uint32_t component) const {
    return static_cast<LocalId>(state[component * bits_ / 64] >> component * bits_ % 64 & mask());
  }
  /// Throws `Unsuited` if it does not fit.
  void set(Word* state, std::uint32_t component, LocalId local) const {
    if (static_cast<Word>(local) > mask()) throw Unsuited{};
    state[component * bits_ / 64] ^= (static_cast<Word>(get(state, component)) ^ static_cast<Word>(local))
                                     << component * bits_ % 64;
  }

 private:
  [[nodiscard]] Word mask() const { return (Word{1} << bits_) - 1; }

  std::uint32_t count_;
  unsigned bits_;
};

/// Precondition: every channel is fixed, and no component ever splits.
std::unique_ptr<Stepper> make_vector_stepper(LocalSpace& space, Fields fields, Keep keep);

/// For any stepper whose components keep their places. The lists hold each one's local state.
std::string describe_components(LocalMoves& moves, std::span<const LocalId> locals);
Cue cue_between(LocalMoves& moves, std::span<const LocalId> before, LabelId label,
                std::span<const LocalId> after);
std::vector<LocalId> initial_locals(const LocalSpace& space);

}  // namespace ccs::explorer
