// What both schemes need to write a model: names that do not clash, and the library agents that get used.
#pragma once

#include <map>
#include <set>
#include <string>
#include <vector>

#include "ccs/model.hpp"
#include "translate/core/core.hpp"

namespace ccs::translate {

/// CCS text. Whatever has a `+` or a `|` at its top is in brackets, so any of it can follow a prefix.
using Text = std::string;

class UniqueNames {
 public:
  void reserve(std::string name) { taken_.insert(std::move(name)); }
  /// `stem`, or else `stem_2`, `stem_3` and so on.
  std::string take(const std::string& stem);

 private:
  std::set<std::string> taken_;
  std::map<std::string, std::size_t> counts_;
};

Text restricted(const std::vector<Text>& components, const std::vector<std::string>& ports);
/// `Name(a, b)`, or `Name`.
Text applied(const std::string& name, const std::vector<Text>& arguments);

class ModelWriter {
 public:
  explicit ModelWriter(const core::Program& program);

  [[nodiscard]] const std::string& agent_of(std::uint32_t function) const { return functions_[function]; }
  [[nodiscard]] const std::string& constructor(std::uint32_t index) const { return constructors_[index]; }

  /// The name that a library agent or constructor goes by. It is `wanted` unless the program's own has that
  /// name.
  const std::string& name(const std::string& wanted);

  /// Writes a library definition once, and returns its name. In `rest`, `$Name` stands for `name("Name")`.
  const std::string& library(const std::string& wanted, std::string_view comment, std::string_view rest);
  void define(std::string_view comment, const Text& head, const Text& body);
  void declare_data(const Text& constructor) { data_.insert(constructor); }
  const std::string& confluent(const std::string& port) { return *confluent_.insert(port).first; }

  /// The agent that applies a primitive to `x` and `y`, or reports why it cannot. It takes `parameters` last.
  const std::string& primitive(core::Primitive primitive, std::string_view parameters);
  [[nodiscard]] Text literal(const core::Expr& expr) const;
  /// `'fault("FILE:LINE:COLUMN", "message").0`
  Text fault(Place place, std::string_view message);
  Text quoted_place(Place place);
  /// `@"LINE:COLUMN what"`
  Text remark(Place place, std::string_view what);
  std::string comment_for(const core::Function& function);

  Model finish(std::string_view scheme);

 private:
  const core::Program& program_;
  UniqueNames capitals_;
  std::vector<std::string> functions_;
  std::vector<std::string> constructors_;
  std::map<std::string, std::string> names_;
  std::set<std::string> library_;
  std::set<std::string> data_;
  std::set<std::string> confluent_;
  Text definitions_;
  Text library_text_;
};

}  // namespace ccs::translate
