#pragma once

namespace ccs::bench {

/// The protocols of models/protocols. Where the working directory has NAME-SIZE.ccs, that spelling is
/// measured too, and where it has NAME-SIZE.mcrl2 and NAME-SIZE.spec.mcrl2, so is mCRL2.
void protocols();

}  // namespace ccs::bench
