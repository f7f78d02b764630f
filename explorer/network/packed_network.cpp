#include "explorer/network/packed_network.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <numeric>
#include <set>
#include <unordered_map>

namespace ccs::explorer {
namespace {

constexpr std::uint32_t gather_stride = 4;

}  // namespace

/// Who takes part in each message. A component with several answers in one state has a table for each.
struct PackedNetwork::Audience {
  struct Table {
    std::uint32_t component;
    std::uint32_t first_answer;
  };
  std::unordered_map<std::uint32_t, std::vector<Table>> tables;
  std::unordered_map<std::uint32_t, std::uint32_t> senders;
  /// Who can take part in a message without changing state.
  std::set<std::pair<std::uint32_t, std::uint32_t>> loops;

  [[nodiscard]] std::vector<std::uint32_t> partners(const LocalMove& move) const {
    std::vector<std::uint32_t> found;
    if (move.kind == LocalMove::Kind::receive && senders.contains(move.action))
      found = {senders.at(move.action)};
    if (move.kind == LocalMove::Kind::send && tables.contains(move.action)) {
      for (const Table& table : tables.at(move.action)) found.push_back(table.component);
    }
    sort_unique(found);
    return found;
  }

  /// Two transitions that are one change the same components in the same way. If they change any, each of
  /// those has two moves with one label and one target, and with one partner or none that changes.
  [[nodiscard]] bool may_cause_repeats(std::uint32_t state, const std::vector<LocalMove>& moves) const {
    std::vector<std::array<std::uint32_t, 3>> effects;
    for (const LocalMove& move : moves) {
      if (move.kind == LocalMove::Kind::solo) effects.push_back({move.action, move.target, none});
      for (const std::uint32_t partner : partners(move)) {
        effects.push_back({tau, move.target, partner});
        if (loops.contains({move.action, partner})) effects.push_back({tau, move.target, none});
      }
    }
    const std::size_t count = effects.size();
    sort_unique(effects);
    return effects.size() < count || std::any_of(effects.begin(), effects.end(), [&](const auto& effect) {
             return effect[1] == state && effect[2] == none;
           });
  }
};

PackedNetwork::PackedNetwork(const Network& network, bool reduce, const Limits& limits) {
  Pacer pacer(limits);
  lay_out(network);
  const Audience audience = tabulate_answers(network);
  for (std::uint32_t component = 0; component < network.size(); ++component) {
    std::uint32_t most = 0;
    for (std::uint32_t state = 0; state < network[component].rows.size(); ++state) {
      add_row(component, state, network[component].rows[state], audience);
      pacer.tick(16 * (network[component].rows[state].size() + rows_.back().link_count));
      most = std::max(most, rows_.back().link_count);
    }
    most_links_ += most;
  }
  // A confluent handshake needs a sender and a receiver that are both bound to each other.
  std::vector<std::pair<std::uint32_t, std::uint32_t>> bonds;
  for (std::uint32_t component = 0; reduce && component < network.size(); ++component) {
    for (std::size_t state = 0; state < network[component].rows.size(); ++state) {
      bonds.emplace_back(component, rows_[fields_[component].first_row + state].only_partner);
    }
  }
  sort_unique(bonds);
  chases_ = std::any_of(bonds.begin(), bonds.end(), [&](const auto& bond) {
    return std::binary_search(bonds.begin(), bonds.end(), std::pair{bond.second, bond.first});
  });
}

void PackedNetwork::lay_out(const Network& network) {
  constexpr std::uint32_t word_bits = 64;
  Field next;
  for (const Component& component : network) {
    const auto bits = static_cast<std::uint32_t>(std::bit_width(component.rows.size() - 1));
    if (next.shift + bits > word_bits) next = {next.word + 1, 0, 0, next.first_row};
    fields_.push_back({next.word, bits == 0 ? 0 : next.shift, (1U << bits) - 1, next.first_row});
    next.shift += bits;
    next.first_row += static_cast<std::uint32_t>(component.rows.size());
  }
  width_ = next.word + 1;
}

PackedNetwork::Audience PackedNetwork::tabulate_answers(const Network& network) {
  Audience audience;
  for (std::uint32_t component = 0; component < network.size(); ++component) {
    const auto& rows = network[component].rows;
    for (std::uint32_t state = 0; state < rows.size(); ++state) {
      for (const LocalMove& move : rows[state]) {
        if (move.kind == LocalMove::Kind::send) audience.senders[move.action] = component;
        if (move.kind != LocalMove::Kind::solo && move.target == state)
          audience.loops.emplace(move.action, component);
        if (move.kind != LocalMove::Kind::receive) continue;
        auto& tables = audience.tables[move.action];
        auto table = std::find_if(tables.rbegin(), tables.rend(), [&](const Audience::Table& other) {
          return other.component != component || answers_[other.first_answer + state] == none;
        });
        if (table == tables.rend() || table->component != component) {
          tables.push_back({component, static_cast<std::uint32_t>(answers_.size())});
          answers_.resize(answers_.size() + rows.size(), none);
          table = tables.rbegin();
        }
        answers_[table->first_answer + state] = state ^ move.target;
      }
    }
  }
  return audience;
}

void PackedNetwork::add_row(std::uint32_t component, std::uint32_t state, const std::vector<LocalMove>& moves,
                            const Audience& audience) {
  const Field& own = fields_[component];
  Row row{static_cast<std::uint32_t>(links_.size())};
  std::vector<std::uint32_t> partners;
  for (const LocalMove& move : moves) {
    Link link{Word{state ^ move.target} << own.shift, own.word, tau, {}, component, component};
    if (move.kind == LocalMove::Kind::solo) {
      link.label = move.action;
      links_.push_back(link);
      partners.push_back(move.action == tau && moves.size() == 1 && move.target != state ? component : none);
    } else if (move.kind == LocalMove::Kind::receive) {
      if (audience.senders.contains(move.action)) partners.push_back(audience.senders.at(move.action));
    } else if (audience.tables.contains(move.action)) {
      for (const Audience::Table& table : audience.tables.at(move.action)) {
        link.partner = fields_[table.component];
        link.partner.first_row = table.first_answer;
        partners.push_back(link.partner_component = table.component);
        links_.push_back(link);
      }
    }
  }
  sort_unique(partners);
  if (partners.size() == 1) row.only_partner = partners[0];
  row.link_count = static_cast<std::uint32_t>(links_.size()) - row.first_link;
  rows_.push_back(row);
  may_repeat_ = may_repeat_ || audience.may_cause_repeats(state, moves);
}

/// Which moves a component has is the hardest thing here to predict, so this avoids branching on it.
std::size_t PackedNetwork::gather_links(const Word* state, Scratch& scratch) const {
  scratch.links.resize(most_links_ + gather_stride);
  std::uint32_t* end = scratch.links.data();
  for (const Field& field : fields_) {
    const Row own = rows_[field.first_row + field.read(state)];
    for (std::uint32_t index = 0; index < gather_stride; ++index) end[index] = own.first_link + index;
    for (std::uint32_t index = gather_stride; index < own.link_count; ++index)
      end[index] = own.first_link + index;
    end += own.link_count;
  }
  return static_cast<std::size_t>(end - scratch.links.data());
}

std::span<std::uint32_t> PackedNetwork::enabled_links(const Word* state, Scratch& scratch) const {
  const std::size_t candidates = gather_links(state, scratch);
  std::uint32_t* const enabled = scratch.links.data();
  std::size_t count = 0;
  for (std::size_t index = 0; index < candidates; ++index) {
    enabled[count] = enabled[index];
    count += answer(links_[enabled[index]], state) == none ? 0 : 1;
  }
  return {enabled, count};
}

[[gnu::always_inline]] inline Word* PackedNetwork::add_target(const Link& link, State state,
                                                              Successors& out) const {
  out.pace();
  out.labels.push_back(link.label);
  for (const Word word : state) out.words.push_back(word);
  Word* const target = &out.words[out.words.size() - width_];
  target[link.partner.word] ^= Word{answer(link, state.data())} << link.partner.shift;
  target[link.word] ^= link.flip;
  return target;
}

std::size_t PackedNetwork::expand_lean(State state, Rank arrival, Successors& out, Scratch& scratch) const {
  const std::span<std::uint32_t> enabled = enabled_links(state.data(), scratch);
  std::size_t count = 0;
  for (const std::uint32_t index : enabled) {
    const Link& link = links_[index];
    enabled[count] = index;
    count += can_wait(link.component, link.partner_component, arrival) ? 0 : 1;
  }
  for (const std::uint32_t index : enabled.first(count)) {
    add_target(links_[index], state, out);
    out.ranks.push_back(rank_of(links_[index].component, links_[index].partner_component));
  }
  return enabled.size();
}

void PackedNetwork::expand(State state, Successors& out, Scratch& scratch) const {
  const std::size_t first = out.labels.size();
  for (const std::uint32_t index : enabled_links(state.data(), scratch)) {
    const Link& link = links_[index];
    Word* const target = add_target(link, state, out);
    if (!chases_) continue;
    scratch.awake = {link.component, link.partner_component};
    chase(target, scratch.awake);
  }
  if (may_repeat_ || chases_) out.drop_repeats(first, width_);
}

std::vector<std::uint32_t> PackedNetwork::awake_at_start() const {
  std::vector<std::uint32_t> awake(chases_ ? fields_.size() : 0);
  std::iota(awake.begin(), awake.end(), 0);
  return awake;
}

void PackedNetwork::settle(Word* state, Scratch& scratch) const {
  scratch.awake = awake_at_start();
  chase(state, scratch.awake);
}

std::vector<std::vector<Word>> PackedNetwork::states_passed(State source, LabelId label, State target) const {
  Scratch scratch;
  std::vector<std::vector<Word>> passed;
  if (source.empty()) {
    std::vector<Word> state(width_);
    chase(state.data(), scratch.awake = awake_at_start(), &passed);
    return passed;
  }
  for (const std::uint32_t index : enabled_links(source.data(), scratch)) {
    const Link& link = links_[index];
    if (link.label != label) continue;
    Successors next;
    Word* const state = add_target(link, source, next);
    passed = {next.words};
    if (chases_) chase(state, scratch.awake = {link.component, link.partner_component}, &passed);
    if (std::ranges::equal(next.words, target)) break;
  }
  return passed;
}

/// The one move of two components that can only move with each other, or a component's one silent move.
const PackedNetwork::Link* PackedNetwork::confluent_link(const Word* state, std::uint32_t component) const {
  const Row& own = row(state, component);
  if (own.only_partner == none) return nullptr;
  if (own.only_partner == component) return &links_[own.first_link];
  const Row& other = row(state, own.only_partner);
  if (other.only_partner != component) return nullptr;
  const Link* found = nullptr;
  for (const Row* side : {&own, &other}) {
    for (const Link& link : std::span(links_).subspan(side->first_link, side->link_count)) {
      if (answer(link, state) != none && std::exchange(found, &link) != nullptr) return nullptr;
    }
  }
  return found;
}

void PackedNetwork::chase(Word* state, std::vector<std::uint32_t>& awake,
                          std::vector<std::vector<Word>>* passed) const {
  const std::size_t most_woken = awake.size() + 8 * fields_.size() + 64;
  for (std::size_t done = 0; done < awake.size() && awake.size() < most_woken; ++done) {
    const Link* const link = confluent_link(state, awake[done]);
    if (link == nullptr) continue;
    state[link->partner.word] ^= Word{answer(*link, state)} << link->partner.shift;
    state[link->word] ^= link->flip;
    if (passed != nullptr) passed->emplace_back(state, state + width_);
    awake.push_back(link->component);
    if (link->partner_component != link->component) awake.push_back(link->partner_component);
  }
}

}  // namespace ccs::explorer
