// The systems that work on cached local states.
#pragma once

#include "explorer/mobile/teller.hpp"
#include "explorer/network/census.hpp"
#include "explorer/network/packed_network.hpp"
#include "explorer/network/vector_stepper.hpp"

namespace ccs::explorer {

class LocalSystem : public System {
 public:
  /// `start` is a configuration of `code`.
  LocalSystem(std::shared_ptr<const Code> code, const Configuration& start, std::vector<bool> is_fixed,
              LocalSpace::Detail detail, Keep keep, const Options& options);

  std::unique_ptr<Teller> teller() override;
  [[nodiscard]] Grain grain() const override;
  [[nodiscard]] std::size_t remembered_bytes() const override { return space_.remembered_bytes(); }

 protected:
  /// Of a fixed shape, with every channel fixed.
  LocalSystem(std::shared_ptr<const Code> code, const Configuration& start, Keep keep,
              const Options& options);

  std::shared_ptr<const Code> code_;
  Keep keep_;
  LocalSpace space_;
};

/// Precondition: the shape is fixed, and there is one agent.
class LoneSystem final : public LocalSystem {
 public:
  LoneSystem(std::shared_ptr<const Code> code, const Configuration& start, Keep keep, const Options& options)
      : LocalSystem(std::move(code), start, keep, options) {}

  [[nodiscard]] std::size_t width() const override { return 0; }
  [[nodiscard]] bool keeps_places() const override { return true; }
  std::unique_ptr<Stepper> stepper() override;
  std::unique_ptr<Transcriber> transcriber(const Glossary& glossary) override;
  void forget() override { space_.forget(); }
  [[nodiscard]] std::uint64_t layout() const override;
};

/// Packed if its components can be listed, and otherwise a vector. Precondition: the shape is fixed.
class NetworkSystem final : public LocalSystem {
 public:
  /// With `fields`, it is a vector of those in any case.
  NetworkSystem(std::shared_ptr<const Code> code, const Configuration& start, Keep keep,
                const Options& options, std::optional<Fields::Size> fields = {});

  /// Whether minimising its parts has left no more than that many states.
  bool shrinks_to(std::size_t states) { return is_minimised_ && fits(states); }

  [[nodiscard]] std::size_t width() const override;
  [[nodiscard]] Grain grain() const override;
  [[nodiscard]] bool has_ranks() const override;
  std::unique_ptr<Stepper> stepper() override;
  std::unique_ptr<Teller> teller() override { return is_minimised_ ? nullptr : LocalSystem::teller(); }
  std::unique_ptr<Transcriber> transcriber(const Glossary& glossary) override;
  void forget() override;
  [[nodiscard]] std::uint64_t layout() const override;

 private:
  bool fits(std::size_t states);

  Fields fields_;
  Network network_;
  std::optional<PackedNetwork> packed_;
  bool is_minimised_ = false;
};

class MultisetSystem final : public LocalSystem {
 public:
  /// With `census_rounds`, it is unsuited unless fixing those channels makes no difference to the count.
  MultisetSystem(std::shared_ptr<const Code> code, const Configuration& start, std::vector<bool> is_fixed,
                 Keep keep, const Options& options, unsigned census_rounds = 0);

  [[nodiscard]] std::size_t width() const override { return 0; }
  std::unique_ptr<Stepper> stepper() override;
  [[nodiscard]] bool has_ranks() const override { return is_ranked; }
  void review(std::size_t states, bool is_last) override;
  bool take_marks(std::vector<std::uint64_t>& marks) override;
  std::unique_ptr<Transcriber> transcriber(const Glossary& glossary) override;
  void forget() override;
  [[nodiscard]] std::uint64_t layout() const override;

  /// It is unsuited beyond these.
  std::size_t most_states = Limits::unlimited;
  /// Only without time and reduction. A lean search is then unsuited if a state could be written in two ways.
  bool is_ranked = false;

 private:
  std::optional<Census> census_;
  std::size_t reviewed_states_ = 0;
};

}  // namespace ccs::explorer
