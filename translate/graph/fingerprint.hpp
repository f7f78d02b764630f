#pragma once

#include <array>
#include <boost/smart_ptr/intrusive_ptr.hpp>
#include <boost/smart_ptr/intrusive_ref_counter.hpp>
#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

namespace ccs::translate::graph {

using ChoiceId = std::int64_t;

/// The side, 0 or 1, that was taken at each of some choices. Immutable and cheap to copy: it is a search tree
/// on the bits of the identifiers, and an extension shares all but one path with the original.
class Fingerprint {
 public:
  [[nodiscard]] std::optional<std::size_t> side_of(ChoiceId choice) const {
    ChoiceId bits = choice;
    for (const Entry* entry = root_.get(); entry != nullptr; bits /= 2) {
      if (entry->choice == choice) return entry->side;
      entry = entry->below[bits % 2].get();
    }
    return std::nullopt;
  }

  /// Precondition: the choice is not in it yet.
  [[nodiscard]] Fingerprint with(ChoiceId choice, std::size_t side) const {
    Fingerprint extended = *this;
    Link* link = &extended.root_;
    for (ChoiceId bits = choice; *link; bits /= 2) {
      *link = Link(new Entry(**link));
      link = &(*link)->below[bits % 2];
    }
    *link = Link(new Entry);
    (*link)->choice = choice;
    (*link)->side = side;
    return extended;
  }

  /// In no particular order.
  [[nodiscard]] std::vector<std::pair<ChoiceId, std::size_t>> decisions() const {
    std::vector<std::pair<ChoiceId, std::size_t>> all;
    for (std::vector<const Entry*> pending{root_.get()}; !pending.empty();) {
      const Entry* const entry = pending.back();
      pending.pop_back();
      if (entry == nullptr) continue;
      all.emplace_back(entry->choice, entry->side);
      pending.insert(pending.end(), {entry->below[0].get(), entry->below[1].get()});
    }
    return all;
  }

 private:
  struct Entry;
  using Link = boost::intrusive_ptr<Entry>;
  struct Entry : boost::intrusive_ref_counter<Entry, boost::thread_unsafe_counter> {
    ChoiceId choice = 0;
    std::size_t side = 0;
    std::array<Link, 2> below;
  };

  Link root_;
};

}  // namespace ccs::translate::graph
