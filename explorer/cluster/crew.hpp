// Ranks work in lock step: each sends to each, and none goes on until it has heard from all. So a slow rank
// holds the others up and never floods them, and trouble on any rank is known to all at their next step.
#pragma once

#include <functional>
#include <string>
#include <utility>
#include <vector>

#include "ccs/support/budget.hpp"
#include "explorer/cluster/ranks.hpp"
#include "explorer/support/budgets.hpp"

namespace ccs::explorer {

/// What goes to each rank, or has come from it.
template <typename Item>
using Mail = std::vector<std::vector<Item>>;

/// Mail that is filled up to a bound.
template <typename Item>
class Outbox {
 public:
  explicit Outbox(unsigned ranks) : mail_(ranks) {}

  void add(unsigned rank, const Item& item) {
    mail_[rank].push_back(item);
    ++size_;
  }
  [[nodiscard]] bool is_full() const { return size_ >= budgets::items_in_a_ranks_step; }

 private:
  friend class Crew;
  Mail<Item> mail_;
  std::size_t size_ = 0;
};

/// Every function that talks to the others must be called by all ranks, within `together`.
class Crew {
 public:
  using Figures = decltype(Ranks::Header::figures);

  /// Both must outlive it.
  Crew(Ranks& ranks, const Limits& limits)
      : ranks_(ranks), limits_(limits), said_(ranks.count()), heard_(ranks.count()) {}

  [[nodiscard]] unsigned size() const { return static_cast<unsigned>(heard_.size()); }
  [[nodiscard]] unsigned own() const { return ranks_.own(); }
  [[nodiscard]] bool is_first() const { return own() == 0; }
  [[nodiscard]] const Limits& limits() const { return limits_; }

  /// If `work` throws on any rank, this throws on all: an `Error`, `Unsuited` or `LimitReached`, in that
  /// order.
  void together(const std::function<void()>& work);

  /// Empties `sent`. The figures go to every rank.
  template <typename Item>
  void exchange(Mail<Item>& sent, Mail<Item>& received, const Figures& figures = {}) {
    static_assert(std::is_trivially_copyable_v<Item>);
    for (unsigned rank = 0; rank < size(); ++rank)
      said_[rank] = {0, rank == own() ? 0 : sent[rank].size() * sizeof(Item), figures};
    swap_headers();
    swap_bodies(sent, received);
  }
  void share(const Figures& figures);

  /// Of one of the figures that the ranks shared last.
  [[nodiscard]] std::uint64_t figure(unsigned rank, std::size_t index) const {
    return heard_[rank].figures[index];
  }
  [[nodiscard]] std::uint64_t total(std::size_t index) const;
  [[nodiscard]] std::uint64_t least(std::size_t index) const;
  [[nodiscard]] std::uint64_t greatest(std::size_t index) const;

  std::uint64_t total_of(std::uint64_t own_figure) { return share({own_figure}), total(0); }
  std::uint64_t least_of(std::uint64_t own_figure) { return share({own_figure}), least(0); }
  std::uint64_t greatest_of(std::uint64_t own_figure) { return share({own_figure}), greatest(0); }
  /// Where each rank's share starts if they stand in order, and then where the last ends.
  std::vector<std::uint64_t> bounds_of(std::uint64_t own_share);

  /// The bytes of rank `from`, for all ranks or for one. The others get none.
  std::string broadcast(unsigned from, std::string_view bytes);
  std::string pass(unsigned from, unsigned to, std::string_view bytes);

  /// In bounded steps, until no rank has anything to send. `fill` gets an `Outbox`, and `take` a span of
  /// items.
  template <typename Item, typename Fill, typename Take>
  void stream(Fill fill, Take take) {
    Outbox<Item> outbox(size());
    Mail<Item> received;
    do {
      check(limits_);
      fill(outbox);
      exchange(outbox.mail_, received, {std::exchange(outbox.size_, 0)});
      for (const std::vector<Item>& items : received) take(std::span<const Item>(items));
    } while (total(0) > 0);
  }

 private:
  /// Some rank has reported trouble.
  struct Stopped {};

  void swap_headers();
  [[noreturn]] void raise_worst_trouble(const std::exception_ptr& own_trouble);

  /// The others are committed to this step, so a rank that cannot take part has to end.
  template <typename Item>
  void swap_bodies(Mail<Item>& sent, Mail<Item>& received) noexcept {  // NOLINT(bugprone-exception-escape)
    received.resize(size());
    outgoing_.assign(size(), {});
    incoming_.assign(size(), {});
    for (unsigned rank = 0; rank < size(); ++rank) {
      if (rank == own()) continue;
      received[rank].resize(heard_[rank].body_size / sizeof(Item));
      outgoing_[rank] = std::as_bytes(std::span(sent[rank]));
      incoming_[rank] = std::as_writable_bytes(std::span(received[rank]));
      ranks_.bytes_sent += outgoing_[rank].size();
    }
    ranks_.swap_bodies(outgoing_, incoming_);
    received[own()].swap(sent[own()]);
    for (std::vector<Item>& items : sent) items.clear();
  }

  Ranks& ranks_;
  const Limits& limits_;
  std::vector<Ranks::Header> said_;
  std::vector<Ranks::Header> heard_;
  std::vector<std::span<const std::byte>> outgoing_;
  std::vector<std::span<std::byte>> incoming_;
};

}  // namespace ccs::explorer
