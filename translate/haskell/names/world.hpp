// The modules that a program imports, and what each name means in each. Scopes are never built: a name is
// looked for when it is met, so a module costs no more than its parsing.
#pragma once

#include <functional>

#include "translate/haskell/syntax/tree.hpp"

namespace ccs::translate::haskell {

class World {
 public:
  /// The source of the user's module of that name, or null. It must outlive the world. A name that starts
  /// with
  /// a quote is that of a file to include.
  using Finder = std::function<const Source*(const std::string& module)>;
  enum class Space : std::uint8_t { values, types };

  World();

  /// With all that it imports. Two loads share the library and nothing else.
  Module& load(const Source& source, const Finder& find);
  /// A module of generated text, which sees the whole library. Its errors point at `place`.
  Module& generate(const std::string& text, Place place);

  /// Throws if the name is unbound or ambiguous, or if its declaration is faulty.
  Binding* value(Module& from, const Node& name) {
    return static_cast<Binding*>(require(from, Space::values, name));
  }
  TypeName* type(Module& from, const Node& name) {
    return static_cast<TypeName*>(require(from, Space::types, name));
  }
  /// Null unless it means exactly one thing.
  TypeName* find_type(Module& from, const Node& name);
  Binding* library_value(const std::string& name);
  TypeName* library_type(const std::string& name);

  [[nodiscard]] const std::deque<Module>& modules() const { return modules_; }

  Arena arena;

 private:
  struct Loading {
    const Finder* find;
    std::map<std::string, Module*> known{};  ///< null while its imports are being loaded
  };
  using Found = std::set<Entity*>;

  Module& read(const Source& source, bool is_library, Loading& loading);
  void link(Import& import, bool from_library, Loading& loading);
  void declare_built_in(const std::string& name);
  Entity* built_in(Space space, const std::string& name);
  Entity* require(Module& from, Space space, const Node& name);
  Found in_scope(Module& from, Space space, const std::string& qualifier, const std::string& name);
  Found imported(const Import& import, Space space, const std::string& name);
  const Found& exported(Module& module, Space space, const std::string& name);
  Found exported_by(Module& module, const Item& item, Space space, const std::string& name);

  std::deque<Module> modules_;
  Loading library_{nullptr};
  Module* all_ = nullptr;
  Module* built_ins_ = nullptr;
  std::map<std::tuple<const Module*, Space, std::string>, Found> exports_;
  unsigned depth_ = 0;
};

}  // namespace ccs::translate::haskell
