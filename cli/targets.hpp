#pragma once

#include <optional>
#include <string>

#include "ccs/program.hpp"
#include "cli/session.hpp"

namespace ccs::cli {

/// `FILE` or `FILE:NAME`, read and checked. Exactly one of the three is set.
struct Input {
  std::string text;  ///< as it was typed
  std::string name{};
  std::optional<Program> program{};
  std::optional<Model> model{};
  std::optional<Lts> lts{};
};

/// Where `FILE` ends in `FILE:NAME`.
std::size_t end_of_path(const std::string& text);

Input load(Session& session, const std::string& text);
/// An error unless it is a program.
Program load_program(Session& session, const std::string& text);

/// Each `-D` has to name a constant of one of them.
std::pair<Input, Input> load_both(Session& session, const std::string& left, const std::string& right);
/// From `A B`, or from `FILE A B`.
std::pair<Input, Input> load_both(Session& session);

Scheme scheme_of(const Session& session);
/// A program becomes its translation's `Main`, under the observer whose `labels` a formula or a trace has.
Target as_target(Session& session, const Input& input, const std::vector<std::string>& labels = {});

/// The agent, after warnings about its slips.
Agent with_slips_told(Session& session, Agent agent);

/// Says so when an answer rests on a model's own word that its ports are confluent.
void note_assumptions(Session& session, const Input& input, boost::json::object& fields);

}  // namespace ccs::cli
