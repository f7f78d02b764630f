// GHC as the judge of what a Haskell expression is worth, also where it is only partly defined.
#pragma once

#include <string>
#include <vector>

namespace ccs::test {

bool has_ghc();

/// Expects that `show` of each expression starts with the same characters in GHC and on the machine, and that
/// it stops, ends or is undefined at the same one. One run of GHC serves all. Returns how many are partial.
std::size_t expect_as_in_ghc(const std::string& imports, const std::string& definitions,
                             const std::vector<std::string>& expressions);

}  // namespace ccs::test
