// Certificates as JSON. Types and terms stand in tables, each after its parts, and are named by position.
#pragma once

#include <boost/json/value.hpp>

#include "translate/prover/checker/logic.hpp"

namespace ccs::prover::checker {

std::string_view name_of(Rule rule);

boost::json::value write_certificate(const Logic& logic, const Certificate& certificate);
/// Every term of the result is well formed for the logic's program. Throws `Refusal`.
Certificate read_certificate(Logic& logic, const boost::json::value& json);

}  // namespace ccs::prover::checker
