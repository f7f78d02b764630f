#include "translate/prover/checker/size_change.hpp"

#include <algorithm>
#include <set>

namespace ccs::prover::checker {
namespace {

Link compose(const Link& first, const Link& second) {
  Link both(first.from, first.rows(), second.to, second.columns);
  for (std::size_t row = 0; row < first.rows(); ++row) {
    for (std::size_t middle = 0; middle < first.columns; ++middle) {
      const Change before = first.at(row, middle);
      for (std::size_t column = 0; before != Change::unknown && column < second.columns; ++column) {
        const Change after = second.at(middle, column);
        if (after != Change::unknown) both.at(row, column) = std::max({both.at(row, column), before, after});
      }
    }
  }
  return both;
}

bool may_repeat_for_ever(const Link& link) {
  if (link.from != link.to || compose(link, link) != link) return false;
  for (std::size_t measure = 0; measure < link.columns; ++measure) {
    if (link.at(measure, measure) == Change::smaller) return false;
  }
  return true;
}

/// Drops links from what nothing enters, and to what nothing leaves.
std::vector<Link> near_cycles(std::span<const Link> links) {
  std::vector<Link> kept(links.begin(), links.end());
  for (std::size_t dropped = 1; dropped > 0;) {
    std::set<std::uint32_t> left;
    std::set<std::uint32_t> entered;
    for (const Link& link : kept) {
      left.insert(link.from);
      entered.insert(link.to);
    }
    dropped = std::erase_if(
        kept, [&](const Link& link) { return !left.contains(link.to) || !entered.contains(link.from); });
  }
  return kept;
}

}  // namespace

bool is_well_founded(std::span<const Link> links) {
  constexpr std::size_t most_chains = 50'000;
  const std::vector<Link> steps = near_cycles(links);
  std::set<Link> chains;
  for (std::vector<Link> pending = steps; !pending.empty();) {
    const Link chain = std::move(pending.back());
    pending.pop_back();
    if (!chains.insert(chain).second) continue;
    if (chains.size() > most_chains || may_repeat_for_ever(chain)) return false;
    for (const Link& step : steps) {
      if (step.from == chain.to) pending.push_back(compose(chain, step));
    }
  }
  return true;
}

}  // namespace ccs::prover::checker
