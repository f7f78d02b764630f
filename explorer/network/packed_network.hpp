// A network compiled for speed: a state is the components' state numbers packed into a few words, and a
// transition is two exclusive-ors.
#pragma once

#include <algorithm>
#include <vector>

#include "explorer/network/network.hpp"
#include "explorer/network/ranks.hpp"

namespace ccs::explorer {

class PackedNetwork {
 public:
  /// With `reduce`, each transition goes on through the confluent steps that it enables. That needs no care
  /// for cycles, since a stored state still has all its transitions.
  PackedNetwork(const Network& network, bool reduce, const Limits& limits = {});

  /// One thread's working memory.
  struct Scratch {
    std::vector<std::uint32_t> links;
    std::vector<std::uint32_t> awake;
  };

  [[nodiscard]] std::size_t width() const { return width_; }
  [[nodiscard]] std::uint32_t local(const Word* state, std::uint32_t component) const {
    return fields_[component].read(state);
  }
  void expand(State state, Successors& out, Scratch& scratch) const;
  /// Ranks need each link to be one transition of its own, which touches just its two components.
  [[nodiscard]] bool has_ranks() const {
    return !may_repeat_ && !chases_ && fields_.size() <= most_ranked_components;
  }
  std::size_t expand_lean(State state, Rank arrival, Successors& out, Scratch& scratch) const;
  /// Takes the confluent steps of a state that no transition has led to.
  void settle(Word* state, Scratch& scratch) const;
  /// The state after each single step of a transition or, without a source, of `settle` from the start.
  [[nodiscard]] std::vector<std::vector<Word>> states_passed(State source, LabelId label, State target) const;

 private:
  struct Field {
    std::uint32_t word = 0;
    std::uint32_t shift = 0;
    std::uint32_t mask = 0;
    std::uint32_t first_row = 0;

    [[nodiscard]] std::uint32_t read(const Word* state) const {
      return static_cast<std::uint32_t>(state[word] >> shift) & mask;
    }
  };

  /// A solo, or a send together with one component that may answer it. A solo's partner is an empty field.
  struct Link {
    Word flip;
    std::uint32_t word;
    LabelId label;
    Field partner;  ///< its `first_row` is where the answers start
    std::uint32_t component;
    std::uint32_t partner_component;
  };

  struct Row {
    std::uint32_t first_link = 0;
    std::uint32_t link_count = 0;
    /// The one other component that every move needs; the component itself if its one move is silent.
    std::uint32_t only_partner = none;
  };

  struct Audience;

  void lay_out(const Network& network);
  Audience tabulate_answers(const Network& network);
  void add_row(std::uint32_t component, std::uint32_t state, const std::vector<LocalMove>& moves,
               const Audience& audience);
  [[nodiscard]] const Row& row(const Word* state, std::uint32_t component) const {
    return rows_[fields_[component].first_row + fields_[component].read(state)];
  }
  [[nodiscard]] std::uint32_t answer(const Link& link, const Word* state) const {
    return answers_[link.partner.first_row + link.partner.read(state)];
  }
  [[nodiscard]] std::size_t gather_links(const Word* state, Scratch& scratch) const;
  [[nodiscard]] std::span<std::uint32_t> enabled_links(const Word* state, Scratch& scratch) const;
  Word* add_target(const Link& link, State state, Successors& out) const;
  [[nodiscard]] const Link* confluent_link(const Word* state, std::uint32_t component) const;
  void chase(Word* state, std::vector<std::uint32_t>& awake,
             std::vector<std::vector<Word>>* passed = nullptr) const;
  [[nodiscard]] std::vector<std::uint32_t> awake_at_start() const;

  std::size_t width_ = 1;
  std::vector<Field> fields_;
  std::vector<Row> rows_;
  std::vector<Link> links_;
  /// By the partner's state: what to flip in its field, or `none`.
  std::vector<std::uint32_t> answers_{0};
  std::size_t most_links_ = 0;
  bool may_repeat_ = false;
  bool chases_ = false;
};

}  // namespace ccs::explorer
