#include "translate/prover/refute/decisions.hpp"

#include <algorithm>

#include "ccs/support/budget.hpp"
#include "ccs/support/sequence_set.hpp"
#include "translate/prover/refute/solver.hpp"

namespace ccs::prover::refute {

using translate::core::Primitive;

namespace {

/// Beyond these, a run goes on with values alone.
constexpr std::size_t most_terms = 2000;
constexpr std::size_t most_steps_with_comparisons = 200;

}  // namespace

Decisions::Decisions() = default;
Decisions::~Decisions() = default;

std::size_t Decisions::choose(std::span<const std::uint8_t> costs) {
  // New values can send a run another way than the solver thought, as by an overflow.
  if (position_ < steps_.size() &&
      (steps_[position_].comparison != no_term || steps_[position_].costs.size() != costs.size()))
    steps_.resize(position_);
  if (position_ == steps_.size()) steps_.push_back({{costs.begin(), costs.end()}});
  return steps_[position_++].way;
}

TermId Decisions::intern(const Term& term) {
  const auto [entry, added] = term_ids_.try_emplace(term, terms_.size());
  if (added) {
    terms_.push_back(term);
    is_noted_.push_back(false);
  }
  return entry->second;
}

Integer Decisions::new_symbol(std::int64_t low, std::int64_t high) {
  if (symbols_in_use_ == symbols_.size()) symbols_.emplace_back();
  Symbol& symbol = symbols_[symbols_in_use_];
  symbol = {low, high, std::clamp(symbol.value, low, high)};
  return {symbol.value, intern({Term::Kind::symbol, {}, static_cast<std::int64_t>(symbols_in_use_++)})};
}

TermId Decisions::term_of(Primitive operation, Integer left, Integer right) {
  if ((left.term == no_term && right.term == no_term) || terms_.size() > most_terms) return no_term;
  const auto operand = [&](Integer own) {
    return own.term != no_term ? own.term : intern({Term::Kind::constant, {}, own.value});
  };
  return intern({Term::Kind::operation, operation, operand(left), operand(right)});
}

void Decisions::note(TermId comparison, bool truth) {
  if (comparison == no_term || is_noted_[comparison] || position_ > most_steps_with_comparisons) return;
  is_noted_[comparison] = true;
  if (position_ < steps_.size() && steps_[position_].comparison == no_term) steps_.resize(position_);
  if (position_ == steps_.size()) steps_.push_back({{0, 1}});
  steps_[position_].comparison = comparison;
  steps_[position_++].truth = truth;
}

bool Decisions::are_equal(Integer left, Integer right) {
  if (left.term != right.term) note(term_of(Primitive::equal, left, right), left.value == right.value);
  return left.value == right.value;
}

bool Decisions::reverse_last_comparison() {
  std::vector<std::pair<TermId, bool>> path;
  for (const Step& step : steps_) {
    if (step.comparison != no_term) path.emplace_back(step.comparison, step.truth);
  }
  path.back().second = !path.back().second;
  if (!solver_) solver_ = std::make_unique<Solver>();
  ++questions_asked_;
  return solver_->solve(terms_, path, std::span(symbols_).first(symbols_in_use_));
}

bool Decisions::take_another_way(unsigned spent_before) {
  Step& step = steps_.back();
  while (++step.way < step.costs.size()) {
    if (spent_before + step.costs[step.way] > bound_) {
      has_left_out_ = true;
    } else if (step.comparison == no_term || reverse_last_comparison()) {
      return true;
    }
  }
  return false;
}

void Decisions::rewind() {
  position_ = 0;
  symbols_in_use_ = 0;
  terms_.resize(1);
  is_noted_.resize(1);
  term_ids_.clear();
}

bool Decisions::advance(const Limits& limits) {
  steps_.resize(position_);
  unsigned spent = 0;
  for (const Step& step : steps_) spent += step.costs[step.way];
  for (; !steps_.empty(); steps_.pop_back()) {
    // Only the solver takes long. The decisions that are left still lead to an instance.
    if (steps_.back().comparison != no_term && within_limits([&] { check(limits); }) != Limit::none) break;
    spent -= steps_.back().costs[steps_.back().way];
    if (take_another_way(spent)) break;
  }
  rewind();
  if (!steps_.empty()) return true;
  were_exhausted_ = !std::exchange(has_left_out_, false);
  symbols_.clear();
  ++bound_;
  return false;
}

std::uint64_t Decisions::hash() const {
  std::uint64_t hash = position_;
  for (const Step& step : std::span(steps_).first(position_))
    hash = mix(hash + 1 + (step.comparison == no_term ? step.way : step.truth ? 1 : 0));
  return hash;
}

}  // namespace ccs::prover::refute
