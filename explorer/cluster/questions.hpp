// Questions for other ranks, each asked once however often it comes up.
#pragma once

#include <boost/unordered/unordered_flat_map.hpp>

#include "ccs/support/sequence_set.hpp"
#include "explorer/cluster/crew.hpp"

namespace ccs::explorer {

using WordPair = std::pair<std::uint64_t, std::uint64_t>;

struct WordPairHash {
  using is_avalanching = void;  // NOLINT(readability-identifier-naming): Boost's name
  std::size_t operator()(const WordPair& pair) const { return mix(pair.first, pair.second); }
};

template <typename Value>
using ByWordPair = boost::unordered_flat_map<WordPair, Value, WordPairHash>;

struct Question {
  std::uint64_t subject;
  std::uint64_t detail;
  std::uint64_t figure;  ///< what the askers have made of it
};

struct Ticket {
  std::uint32_t rank;
  std::uint32_t position;
};

template <typename Answer>
class Questions {
 public:
  explicit Questions(Crew& crew) : crew_(crew), asked_(crew.size()), given_(crew.size()) {}

  /// `figure` counts only for the first who asks.
  Ticket add(unsigned rank, std::uint64_t subject, std::uint64_t detail = 0, std::uint64_t figure = 0) {
    const auto [entry, added] = tickets_.try_emplace(
        {subject, detail}, Ticket{rank, static_cast<std::uint32_t>(asked_[rank].size())});
    if (added) asked_[rank].push_back({subject, detail, figure});
    return entry->second;
  }
  Question& question(Ticket ticket) { return asked_[ticket.rank][ticket.position]; }

  /// All ranks ask at once. `consider` sees each question to this rank before `answer` sees any. Returns
  /// whether any rank has said that it has more.
  template <typename Consider, typename Reply>
  bool ask(Consider consider, Reply reply, bool has_more = false) {
    check(crew_.limits());
    tickets_.clear();
    crew_.exchange(asked_, heard_);
    for (const std::vector<Question>& questions : heard_) std::ranges::for_each(questions, consider);
    for (unsigned rank = 0; rank < crew_.size(); ++rank) {
      for (const Question& question : heard_[rank]) given_[rank].push_back(reply(question));
    }
    crew_.exchange(given_, answers_, {has_more ? 1U : 0U});
    return crew_.total(0) > 0;
  }

  Answer& answer(Ticket ticket) { return answers_[ticket.rank][ticket.position]; }

 private:
  Crew& crew_;
  ByWordPair<Ticket> tickets_;
  Mail<Question> asked_;
  Mail<Question> heard_;
  Mail<Answer> given_;
  Mail<Answer> answers_;
};

}  // namespace ccs::explorer
