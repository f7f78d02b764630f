#pragma once

#include <memory>
#include <string>
#include <vector>

#include "ccs/explore.hpp"

namespace ccs {

/// A place in a system, moved one transition at a time. It builds only what it visits, so the system may be
/// infinite. With `Options::reduce`, each step goes on through the confluent steps that follow it.
class Walk {
 public:
  struct Step {
    std::string label;
    std::string target;                ///< the name of the state that it leads to
    std::vector<std::string> remarks;  ///< of the prefixes on the way, such as the places in a program
  };

  explicit Walk(const Target& target, const Options& options = {});
  ~Walk();
  Walk(const Walk&) = delete;
  Walk& operator=(const Walk&) = delete;

  [[nodiscard]] std::string state() const;
  /// These three throw `Error` when the model goes wrong, or a limit is reached.
  [[nodiscard]] std::vector<Step> choices() const;
  void take(std::size_t choice);
  /// Takes a shortest run with these labels, and any silent steps between them. False if there is none.
  bool follow(const std::vector<std::string>& trace);
  /// False at the start.
  bool undo();

  /// The first entry has no label. It holds the initial state and the remarks on the way to it.
  [[nodiscard]] const std::vector<Step>& history() const;

 private:
  class Engine;
  std::unique_ptr<Engine> engine_;
};

}  // namespace ccs
