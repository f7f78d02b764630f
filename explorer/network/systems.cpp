#include "explorer/network/systems.hpp"

#include "explorer/mobile/mobile_system.hpp"
#include "explorer/network/composition.hpp"
#include "explorer/network/lone_stepper.hpp"
#include "explorer/network/multiset_stepper.hpp"
#include "explorer/network/packed_stepper.hpp"
#include "explorer/network/transcribers.hpp"
#include "explorer/search/search.hpp"
#include "explorer/support/budgets.hpp"

namespace ccs::explorer {
namespace {

constexpr std::size_t blocks_in_a_batch = 32;

/// Checkpoints hold these.
enum Layout : std::uint8_t { lone_layout = 1, vector_layout, packed_layout, multiset_layout };

}  // namespace

LocalSystem::LocalSystem(std::shared_ptr<const Code> code, const Configuration& start,
                         std::vector<bool> is_fixed, LocalSpace::Detail detail, Keep keep,
                         const Options& options)
    : System(options),
      code_(std::move(code)),
      keep_(keep),
      space_(start, std::move(is_fixed), detail, options, labels()) {
  replacement = [this] { return make_mobile_system(code_, {keep_}, space_.options()); };
}

LocalSystem::LocalSystem(std::shared_ptr<const Code> code, const Configuration& start, Keep keep,
                         const Options& options)
    : LocalSystem(std::move(code), start, std::vector<bool>(start.channels.size(), true),
                  LocalSpace::Detail::moves, keep, options) {
  if (keep == Keep::everything) return;
  replacement = [this, start] {
    return std::make_unique<MultisetSystem>(code_, start, std::vector<bool>(start.channels.size(), true),
                                            keep_, space_.options());
  };
}

std::unique_ptr<Teller> LocalSystem::teller() { return make_teller(*code_, {}, space_.options(), labels()); }

Grain LocalSystem::grain() const {
  const std::size_t most = std::clamp<std::size_t>(4096 / (space_.initial().size() + 1), 4, 256);
  return {std::min<std::size_t>(most, 16), most, blocks_in_a_batch};
}

std::unique_ptr<Stepper> LoneSystem::stepper() { return make_lone_stepper(space_, keep_); }

std::unique_ptr<Transcriber> LoneSystem::transcriber(const Glossary& glossary) {
  return make_lone_transcriber(space_, glossary);
}

std::uint64_t LoneSystem::layout() const { return lone_layout; }

NetworkSystem::NetworkSystem(std::shared_ptr<const Code> code, const Configuration& start, Keep keep,
                             const Options& options, std::optional<Fields::Size> fields)
    : LocalSystem(std::move(code), start, keep, options),
      fields_(space_.initial().size(), fields.value_or(Fields::Size::wide)) {
  if (fields) return;
  std::optional<Network> closed = close_network(space_);
  if (!closed) {
    if (fields_.count() <= budgets::components_of_a_short_vector) return;
    fields_ = {fields_.count(), Fields::Size::narrow};
    replacement = [this, start] {
      return std::make_unique<NetworkSystem>(code_, start, keep_, space_.options(), Fields::Size::wide);
    };
    return;
  }
  network_ = std::move(*closed);
  if (keep >= Keep::div_branching) {
    is_minimised_ =
        minimise_parts(network_, keep == Keep::branching ? Relation::branching : Relation::div_branching,
                       options.limits, [&](std::size_t states) { return fits(states); });
  }
  packed_.emplace(network_, keep != Keep::everything, options.limits);
}

std::size_t NetworkSystem::width() const { return packed_ ? packed_->width() : fields_.width(); }

bool NetworkSystem::has_ranks() const {
  return packed_ ? packed_->has_ranks()
                 : keep_ == Keep::everything && fields_.count() <= most_ranked_components;
}

Grain NetworkSystem::grain() const {
  if (!packed_) return LocalSystem::grain();
  const std::size_t states = std::max<std::size_t>(1024 / width(), 4);
  return {states, states, blocks_in_a_batch};
}

std::unique_ptr<Stepper> NetworkSystem::stepper() {
  return packed_ ? make_packed_stepper(*packed_, network_, space_, keep_)
                 : make_vector_stepper(space_, fields_, keep_);
}

std::unique_ptr<Transcriber> NetworkSystem::transcriber(const Glossary& glossary) {
  return packed_ ? nullptr : make_vector_transcriber(space_, fields_, glossary);
}

/// Narrow fields save nothing where transcripts are stored, and could overflow at any time.
void NetworkSystem::forget() {
  if (packed_) return;
  fields_ = {fields_.count(), Fields::Size::wide};
  space_.forget();
}

std::uint64_t NetworkSystem::layout() const {
  if (!packed_) return vector_layout;
  // What each component reads in a state of random bits shows where its field is.
  std::vector<Word> probe(packed_->width());
  for (std::size_t word = 0; word < probe.size(); ++word) probe[word] = mix(word + 1);
  std::uint64_t hash = packed_layout;
  for (std::uint32_t component = 0; component < network_.size(); ++component) {
    hash = mix(hash, packed_->local(probe.data(), component));
    for (const std::vector<LocalMove>& row : network_[component].rows) {
      hash = mix(hash, row.size());
      for (const LocalMove& move : row)
        hash =
            mix(mix(hash, static_cast<unsigned>(move.kind)), std::uint64_t{move.action} << 32U | move.target);
    }
  }
  return hash;
}

bool NetworkSystem::fits(std::size_t states) {
  Options bounded{space_.options().limits, space_.options().threads};
  bounded.limits.max_states = states;
  packed_.emplace(network_, true, bounded.limits);
  const std::unique_ptr<Search> search = make_parallel_search(*this, Edges::counted, bounded);
  search->advance(Limits::unlimited);
  // Otherwise the layout would depend on the memory and the time that a process has.
  const Limit limit = search->summary().limit;
  if (limit > Limit::states) throw LimitReached{limit};
  return limit == Limit::none;
}

MultisetSystem::MultisetSystem(std::shared_ptr<const Code> code, const Configuration& start,
                               std::vector<bool> is_fixed, Keep keep, const Options& options,
                               unsigned census_rounds)
    : LocalSystem(std::move(code), start, std::move(is_fixed),
                  census_rounds == 0 ? LocalSpace::Detail::member : LocalSpace::Detail::outline, keep,
                  options) {
  if (census_rounds > 0) census_.emplace(census_rounds);
}

void MultisetSystem::review(std::size_t states, bool is_last) {
  if (states > most_states && !is_last) throw Unsuited{};
  if (!census_ || (!is_last && states < budgets::growth_between_censuses * reviewed_states_)) return;
  reviewed_states_ = states;
  if (census_->has_repeat()) throw Unsuited{};
}

bool MultisetSystem::take_marks(std::vector<std::uint64_t>& marks) {
  if (census_) census_->take(marks);
  return census_.has_value();
}

std::unique_ptr<Transcriber> MultisetSystem::transcriber(const Glossary& glossary) {
  return make_multiset_transcriber(space_, glossary);
}

std::uint64_t MultisetSystem::layout() const {
  std::uint64_t hash = mix(multiset_layout, census_ ? 1 : 0);
  for (const bool is_fixed : space_.fixed_channels()) hash = mix(hash, is_fixed ? 1 : 0);
  return hash;
}

void MultisetSystem::forget() {
  if (census_) census_->clear();
  space_.forget();
}

std::unique_ptr<Stepper> MultisetSystem::stepper() {
  return make_multiset_stepper(space_, keep_, census_ ? &*census_ : nullptr);
}

}  // namespace ccs::explorer
