// One rank's system, seen through transcripts: states as words that mean the same on every rank and in every
// run. The engine's own tables are then only a cache, which is dropped when it outgrows its share.
#pragma once

#include <tbb/enumerable_thread_specific.h>

#include "explorer/cluster/recipe.hpp"

namespace ccs::explorer {

class Engine {
 public:
  /// One thread's.
  struct Tools {
    std::unique_ptr<Stepper> stepper;
    std::unique_ptr<Transcriber> transcriber;
    Successors successors;
    std::size_t width;  ///< the system's

    [[nodiscard]] State successor(std::size_t index) const { return successors.target(index, width); }
    [[nodiscard]] State state_of(State transcript) const {
      return transcriber ? transcriber->read(transcript) : transcript;
    }
    [[nodiscard]] State transcript_of(State state) const {
      return transcriber ? transcriber->write(state) : state;
    }
  };

  /// The first that suits the recipe, after that many were found unsuited.
  Engine(const Recipe& recipe, unsigned replacements, Options options);
  Engine(const Engine&) = delete;
  Engine& operator=(const Engine&) = delete;

  System& system() { return *system_; }
  Tools& tools() { return tools_.local(); }
  /// Of every transcript, or 0 if it varies.
  [[nodiscard]] std::size_t width() const { return width_; }
  /// Two engines that differ here do not understand each other's transcripts.
  [[nodiscard]] std::uint64_t signature() const { return signature_; }

  /// Precondition: no thread is using its tools.
  void keep_cache_below(std::size_t bytes);

 private:
  void forget();
  void take_sample();

  Options options_;
  std::unique_ptr<System> system_;
  Glossary glossary_;
  tbb::enumerable_thread_specific<Tools> tools_;
  std::size_t width_ = 0;
  std::uint64_t signature_ = 0;
};

}  // namespace ccs::explorer
