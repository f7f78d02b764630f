// The proofs under way, and the lemmas so far. Every step is taken by the checker's own rules, so the search
// can only fail to find a proof; and any run of steps can be taken back.
#pragma once

#include <map>
#include <utility>

#include "translate/prover/checker/equational.hpp"
#include "translate/prover/proof/matching.hpp"

namespace ccs::prover::search {

class Notebook {
 public:
  enum class State : std::uint8_t {
    guessed,
    open,         ///< its proof is under way
    provisional,  ///< proved from lemmas that are still open
    proved,
    refuted
  };

  struct Entry {
    State state = State::guessed;
    std::size_t rests_on = 0;          ///< unless it is proved: the outermost open proof that it needs
    std::optional<std::size_t> law{};  ///< of the file, if it came with that law's proof
  };

  Notebook(Logic& logic, bool is_extensional);

  /// The same number each time for one statement.
  std::uint32_t number_of(const Sequent& statement);
  /// Takes over the lemmas of a law that is proved.
  void adopt(const Certificate& certificate, std::size_t law);

  /// Runs `work`, and takes back what it did unless it returns true. A `Refusal` counts as false.
  bool attempt(const std::function<bool()>& work);
  std::vector<Obligation> take(const Obligation& goal, const Step& step);
  /// A `use` step. Nothing if it would argue in a circle; it must then be taken back.
  std::optional<std::vector<Obligation>> use(const Obligation& goal, Step step);

  /// Opens the lemma, and has `solve` prove it. If `stands_alone`, it cannot use the lemmas that are open.
  bool prove(std::uint32_t lemma, bool stands_alone, const std::function<bool(const Obligation&)>& solve);
  /// The open lemmas that may be used, innermost first.
  [[nodiscard]] std::vector<std::uint32_t> hypotheses() const;
  [[nodiscard]] bool is_usable(std::uint32_t lemma) const;
  /// Hands over the steps that were taken outside any lemma.
  Steps take_steps() { return std::exchange(pages_[0].steps, {}); }
  /// A certificate with these steps and just the lemmas that they need, whose numbers here are put in `used`.
  [[nodiscard]] Certificate certificate(Steps steps, std::vector<std::uint32_t>& used) const;

  std::vector<Lemma> lemmas;
  std::vector<Entry> entries;
  std::vector<std::uint32_t> proved;  ///< in the order that they were

 private:
  struct Page {
    std::uint32_t lemma = no_lemma;
    std::size_t first_usable = 1;
    std::size_t rests_on = SIZE_MAX;
    Term measure = no_term;
    Steps steps{};
  };

  std::vector<Term> measures_for(const Obligation& goal);

  Logic& logic_;
  Equational rules_;
  std::map<Sequent, std::uint32_t> numbers_;
  std::vector<Page> pages_{1};
  std::vector<std::uint32_t> provisional_;
};

}  // namespace ccs::prover::search
