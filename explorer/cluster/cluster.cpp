#include "explorer/cluster/cluster.hpp"

#include <tbb/global_control.h>

#include "explorer/cluster/packing.hpp"
#include "explorer/cluster/spread.hpp"

namespace ccs::explorer {
namespace {

using Seconds = std::chrono::duration<double>;

struct OpenJob {
  std::uint32_t job = 0;
  std::uint64_t max_states = 0;
  std::optional<std::uint64_t> max_memory;
  std::optional<double> seconds;  ///< the ranks' clocks need not agree
  unsigned threads = 0;
};
struct OrderForJob {
  std::uint32_t job = 0;
  orders::Any order;
};
struct CloseJob {
  std::uint32_t job = 0;
};
struct ReportUse {};
struct Leave {};

using Message = std::variant<Leave, OpenJob, OrderForJob, CloseJob, ReportUse>;

const Limits none_for_messages{};

void tell_others(Ranks& ranks, const Message& message) {
  if (ranks.count() > 1) Crew(ranks, none_for_messages).broadcast(0, pack(message));
}

std::vector<Cluster::Use> share_use(Ranks& ranks) {
  Crew crew(ranks, none_for_messages);
  crew.share({ranks.bytes_sent, peak_resident_bytes()});
  std::vector<Cluster::Use> all;
  for (unsigned rank = 0; rank < crew.size(); ++rank)
    all.push_back({crew.figure(rank, 0), crew.figure(rank, 1)});
  return all;
}

class Servant {
 public:
  Servant(Ranks& ranks, const Means& means) : ranks_(ranks), means_(means) {}

  void operator()(const OpenJob& opened) {
    Options options{{opened.max_states, opened.max_memory.value_or(means_.max_memory), {}, means_.interrupt},
                    opened.threads == 0 ? means_.threads : opened.threads};
    if (opened.seconds) {
      options.limits.deadline =
          std::chrono::steady_clock::now() +
          std::chrono::duration_cast<std::chrono::nanoseconds>(Seconds(*opened.seconds));
    }
    if (opened.threads > 0 && !threads_)
      threads_.emplace(tbb::global_control::max_allowed_parallelism, opened.threads);
    jobs_.try_emplace(opened.job, ranks_, std::move(options));
  }

  /// The first rank meets the same trouble, and reports it.
  void operator()(const OrderForJob& given) {
    try {
      within_limits(
          [&] { std::visit([&](const auto& order) { jobs_.at(given.job).obey(order); }, given.order); });
    } catch (const std::exception&) {
      return;
    }
  }

  void operator()(CloseJob closed) {
    jobs_.erase(closed.job);
    return_freed_memory();
  }
  void operator()(ReportUse /*asked*/) { share_use(ranks_); }
  void operator()(Leave /*told*/) { has_left = true; }

  bool has_left = false;

 private:
  Ranks& ranks_;
  const Means& means_;
  std::optional<tbb::global_control> threads_;
  std::map<std::uint32_t, Job> jobs_;
};

Options for_own_job(Options options, unsigned usual_threads) {
  options.cluster = nullptr;
  if (options.threads == 0) options.threads = usual_threads;
  return options;
}

}  // namespace

std::size_t Cluster::states_alone() const { return settings_.states_alone.value_or(budgets::states_alone); }

bool Cluster::has_room_for(const Exploration& counts, const Limits& limits) {
  return budgets::room_on_the_first_rank(counts.states, counts.transitions) <= limits.max_memory &&
         counts.transitions < std::numeric_limits<StateId>::max() / 4;
}

bool Cluster::prefers_whole(const Exploration& counts, const Limits& limits) const {
  return settings_.refines_alone ||
         (has_room_for(counts, limits) && counts.states / budgets::whole_per_state_alone < states_alone());
}

std::optional<Exploration> Cluster::quotient_on_first() const {
  const std::scoped_lock lock(quotient_mutex_);
  return quotient_;
}

void Cluster::note_quotient(std::optional<Exploration> size) {
  const std::scoped_lock lock(quotient_mutex_);
  quotient_ = std::move(size);
}

std::vector<Cluster::Use> Cluster::use() {
  const std::scoped_lock lock(mutex_);
  tell_others(ranks_, ReportUse{});
  return share_use(ranks_);
}

Spread::Spread(const Options& options)
    : cluster_(*options.cluster), own_(cluster_.ranks_, for_own_job(options, cluster_.settings_.threads)) {
  const std::scoped_lock lock(cluster_.mutex_);
  number_ = ++cluster_.jobs_opened_;
  OpenJob opened{number_, options.limits.max_states, cluster_.settings_.max_memory, {}, options.threads};
  if (options.limits.deadline)
    opened.seconds = Seconds(*options.limits.deadline - std::chrono::steady_clock::now()).count();
  tell_others(cluster_.ranks_, opened);
}

Spread::~Spread() {  // NOLINT(bugprone-exception-escape): a rank that cannot send has to end
  const std::scoped_lock lock(cluster_.mutex_);
  tell_others(cluster_.ranks_, CloseJob{number_});
}

void Spread::announce(const orders::Any& order) {
  cluster_.note_quotient({});
  tell_others(cluster_.ranks_, OrderForJob{number_, order});
}

void serve(Ranks& ranks, const Means& means) {
  for (Servant servant(ranks, means); !servant.has_left;)
    std::visit(servant, unpack<Message>(Crew(ranks, none_for_messages).broadcast(0, "")));
}

void dismiss(Ranks& ranks) { tell_others(ranks, Leave{}); }

}  // namespace ccs::explorer
