// For a search that hands states to another process, or keeps them beyond this one.
#pragma once

#include <functional>

#include "ccs/support/sequence_set.hpp"

namespace ccs::explorer {

/// Parts of states that are common enough to go by a number, each as it would otherwise be spelt.
using Glossary = SequenceSet<std::uint8_t>;

/// One thread's translation between states and their transcripts, which depend on content and glossary alone.
/// What a call returns is valid until the next of its kind.
class Transcriber {
 public:
  using Words = std::span<const std::uint64_t>;
  using VisitPart = std::function<void(std::span<const std::uint8_t>)>;

  virtual ~Transcriber() = default;
  virtual Words write(Words state) = 0;
  virtual Words read(Words transcript) = 0;
  /// With the spelling of each part that a glossary could list.
  virtual void for_each_part(Words state, const VisitPart& visit) = 0;
};

}  // namespace ccs::explorer
