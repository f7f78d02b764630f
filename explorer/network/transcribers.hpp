// The states of the engines that have local states, with each local state as its transcript.
#pragma once

#include "explorer/network/vector_stepper.hpp"

namespace ccs::explorer {

std::unique_ptr<Transcriber> make_vector_transcriber(LocalSpace& space, Fields fields,
                                                     const Glossary& glossary);
std::unique_ptr<Transcriber> make_lone_transcriber(LocalSpace& space, const Glossary& glossary);
std::unique_ptr<Transcriber> make_multiset_transcriber(LocalSpace& space, const Glossary& glossary);

}  // namespace ccs::explorer
