// One rank's part of one state space, and the orders that the first rank gives about it.
#pragma once

#include <tbb/task_arena.h>

#include <variant>

#include "explorer/cluster/slice.hpp"
#include "explorer/cluster/split_search.hpp"
#include "explorer/cluster/trail.hpp"

namespace ccs::explorer {

/// Every rank carries out each order. Its pointers and its result mean something on the first alone.
namespace orders {

struct Generate {
  std::string recipe;
  const Recipe* original = nullptr;
  bool is_saved = false;
  CheckpointFolder* folder = nullptr;
};
struct Advance {
  std::uint64_t until = 0;
};
/// To where the model went wrong, or else to the first deadlock.
struct FindTrail {};
struct ShowState {
  Address address = Address::initial;
};
/// What has been found so far. The search can go on.
struct CopyToFirst {};
/// Ends the search. The orders from here on are about its transition system.
struct ForgetStates {};
struct Scatter {
  const Lts* lts = nullptr;
};
struct MakeSilent {
  LabelId label = tau;
};
struct Minimise {
  Relation relation = Relation::strong;
};
struct Count {};
struct MoveToFirst {};
struct Write {
  std::ostream* out = nullptr;
  std::string silent_label;
};

using Any = std::variant<Generate, Advance, FindTrail, ShowState, CopyToFirst, ForgetStates, Scatter,
                         MakeSilent, Minimise, Count, MoveToFirst, Write>;

}  // namespace orders

class Job {
 public:
  struct Copy {
    Lts::Parts parts;
    std::vector<std::uint64_t> shard_starts;
  };

  Job(Ranks& ranks, Options options);
  Job(const Job&) = delete;
  Job& operator=(const Job&) = delete;

  /// Throws on every rank or on none.
  template <typename Order>
  auto obey(const Order& order) {
    std::optional<decltype(carry_out(order))> result;
    together([&] { result.emplace(carry_out(order)); });
    return std::move(result.value());
  }

  SplitSearch& search() { return search_.value(); }
  [[nodiscard]] const Lts::Parts& alphabet() const { return slice_.alphabet; }

 private:
  using Done = std::monostate;

  void together(const std::function<void()>& work);

  Done carry_out(const orders::Generate& order);
  Done carry_out(orders::Advance order);
  Trail carry_out(orders::FindTrail order);
  std::vector<Word> carry_out(orders::ShowState order);
  Copy carry_out(orders::CopyToFirst order);
  Done carry_out(orders::ForgetStates order);
  Done carry_out(orders::Scatter order);
  Done carry_out(orders::MakeSilent order);
  /// The initial state's own transitions, to classes.
  std::vector<WideTransition> carry_out(orders::Minimise order);
  Exploration carry_out(orders::Count order);
  Lts::Parts carry_out(orders::MoveToFirst order);
  Done carry_out(const orders::Write& order);

  Options options_;
  Crew crew_;
  tbb::task_arena arena_;
  std::optional<SplitSearch> search_;
  Slice slice_;
};

}  // namespace ccs::explorer
