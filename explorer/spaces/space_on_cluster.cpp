// The stages of a space that are built on a cluster, and what the first rank gets of them.
#include <utility>

#include "ccs/support/budget.hpp"
#include "explorer/cluster/cluster.hpp"
#include "explorer/spaces/space.hpp"

namespace ccs::explorer {

void Space::advance_on_cluster(std::size_t until) {
  Limit search_limit = Limit::none;
  limit_ = within_limits([&] {
    search_on_cluster(goal_ == Goal::edges ? until : Limits::unlimited);
    const Exploration found = search_->summary();
    states_on_cluster_ = found.states;
    search_limit = found.limit;
    if (search_limit <= Limit::states && search_->effort() > 0) fetch_from_cluster(found);
  });
  limit_ = std::max(limit_, search_limit);
  if (lts_) return;
  search_.reset();
  lts_.emplace(Lts::Parts{.unexplored = 1});
}

void Space::search_on_cluster(std::size_t until) {
  if (on_cluster_ == nullptr) {
    auto search = std::make_unique<ClusterSearch>(
        for_cluster_.value(), options_.reduce ? keep_ : Keep::everything, permutations_, goal_, options_);
    on_cluster_ = search.get();
    search_ = std::move(search);
  }
  search_->advance(until);
  // No later stage will fit either.
  if (!Cluster::has_room_for(search_->summary(), options_.limits)) search_->advance(Limits::unlimited);
}

void Space::fetch_from_cluster(const Exploration& found) {
  const bool is_whole = search_->is_over() && found.limit == Limit::none;
  const bool keeps_edges = goal_ == Goal::edges;
  if (!keeps_edges && found.deadlocks == 0) {
    is_quotient_ = true;
    if (is_whole) lts_.emplace(Lts::Parts{.offsets = {0, 1}, .transitions = {{tau, 0}}});
    search_.reset();
  } else if (keeps_edges && is_whole && !options_.cluster->prefers_whole(found, options_.limits)) {
    is_quotient_ = true;
    ClusterLts whole = on_cluster_->forget_states();
    search_.reset();
    whole.minimise(keep_);
    lts_ = whole.take();
  } else if (!keeps_edges || is_whole || Cluster::has_room_for(found, options_.limits)) {
    lts_ = search_->copy_lts();
  }
}

void Space::reduce_stored() {
  states_on_cluster_ = lts().state_count();
  is_quotient_ = true;
  const Lts whole = std::exchange(lts_, Lts(Lts::Parts{.unexplored = 1})).value();
  limit_ = within_limits([&] {
    ClusterLts scattered(whole, options_);
    scattered.minimise(keep_);
    lts_ = scattered.take();
  });
}

}  // namespace ccs::explorer
