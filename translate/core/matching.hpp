// Patterns as tests of one constructor at a time: rule by rule, and from left to right.
#pragma once

#include <functional>
#include <unordered_map>

#include "translate/core/builder.hpp"

namespace ccs::translate::core {

using ConstructorFields = std::unordered_map<std::string, std::vector<std::string>>;

/// The local names in force.
class Scope {
 public:
  void bind(const std::string& name, VariableId variable) {
    meanings_[name].push_back(variable);
    order_.push_back(name);
  }

  [[nodiscard]] std::size_t size() const { return order_.size(); }

  void unbind_to(std::size_t size) {
    for (; order_.size() > size; order_.pop_back()) meanings_[order_.back()].pop_back();
  }

  [[nodiscard]] std::optional<VariableId> find(const std::string& name) const {
    const auto found = meanings_.find(name);
    return found == meanings_.end() || found->second.empty() ? std::nullopt
                                                             : std::optional(found->second.back());
  }

  [[nodiscard]] VariableId at(const std::string& name) const { return meanings_.at(name).back(); }
  void list_names(std::vector<std::string_view>& names) const {
    names.insert(names.end(), order_.begin(), order_.end());
  }

 private:
  std::unordered_map<std::string, std::vector<VariableId>> meanings_;
  std::vector<std::string> order_;
};

class Matcher {
 public:
  Matcher(Builder& builder, Scope& scope, const ConstructorFields& constructors, const std::string& owner)
      : builder_(builder), scope_(scope), constructors_(constructors), owner_(owner) {}

  /// The body of the first clause whose patterns match the cells `subjects`, or else `fail`.
  Expr match(const std::vector<surface::Clause>& clauses, const std::vector<VariableId>& subjects,
             const std::function<Expr(const surface::Expr&)>& lower_body);

  /// Defines each variable of the pattern, which is in scope already, as a match of the cell `whole`.
  void bind_lazily(const surface::Expr& pattern, VariableId whole, std::vector<VariableId>& variables,
                   std::vector<Expr>& definitions);

 private:
  /// Appends the pattern's tests, each without its two branches, and binds its variables.
  void add_tests(const surface::Expr& pattern, VariableId subject, std::vector<Expr>& tests);
  std::vector<VariableId> test_constructor(std::uint32_t constructor, Place place, VariableId subject,
                                           std::vector<Expr>& tests);
  static Expr chain(std::vector<Expr> tests, Expr success, Expr failure);

  Builder& builder_;
  Scope& scope_;
  const ConstructorFields& constructors_;
  const std::string& owner_;
};

}  // namespace ccs::translate::core
