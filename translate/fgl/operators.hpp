// The operators of FGL (Keller, sections 4.1.2, 5.3.6, 5.3.7 and 5.5) in terms of the applicative language.
//
// 'nil' is `nil` and a pair is `h : t`, so that streams are the same in both languages. `error` is the
// constructor `Error`. A function value is wrapped in a constructor that gives its arity, so that a wrong
// call can be `error` too.
#pragma once

#include <set>

#include "translate/surface/syntax.hpp"

namespace ccs::translate::fgl {

struct Operator {
  std::string_view name;    ///< empty if it is only an infix
  std::string_view symbol;  ///< empty if it is no infix
  std::size_t arity;
  bool takes_more = false;
};

/// By its symbol, or by its name in any case.
const Operator* find_operator(std::string_view word);
std::vector<std::string_view> operator_names();

/// The program's name for one of FGL's. It differs only where it would clash.
std::string own_name(const std::string& name);

surface::Expr call_of(Place place, std::string function, std::vector<surface::Expr> arguments);

/// Writes the uses of operators, and then the definitions that those need.
class OperatorWriter {
 public:
  /// Precondition: there are as many arguments as it takes.
  surface::Expr use(const Operator& used, Place place, std::vector<surface::Expr> arguments);
  surface::Expr envelope(std::size_t arity, surface::Expr function);

  [[nodiscard]] surface::Module definitions() const;

 private:
  surface::Expr tuple(Place place, std::vector<surface::Expr> parts);

  std::set<std::size_t> tuple_sizes_{2};
  std::set<std::size_t> arities_;
};

}  // namespace ccs::translate::fgl
