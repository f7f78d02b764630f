#include "explorer/network/transcribers.hpp"

#include "explorer/local/transcript.hpp"
#include "explorer/network/lone_stepper.hpp"
#include "explorer/network/multiset_writer.hpp"

namespace ccs::explorer {
namespace {

const std::uint8_t* bytes_of(State state) { return reinterpret_cast<const std::uint8_t*>(state.data()); }

class VectorTranscriber final : public Transcriber {
 public:
  VectorTranscriber(LocalSpace& space, Fields fields, const Glossary& glossary)
      : fields_(fields), locals_(space, glossary), state_(fields.width()) {}

  State write(State state) override {
    locals_.clear();
    locals_.append(fields_.count(), [fields = fields_, state](std::size_t component) {
      return fields.get(state.data(), static_cast<std::uint32_t>(component));
    });
    return locals_.transcript();
  }

  State read(State transcript) override {
    const std::uint8_t* next = bytes_of(transcript);
    for (std::uint32_t component = 0; component < fields_.count(); ++component)
      fields_.set(state_.data(), component, locals_.read(next));
    return state_;
  }

  void for_each_part(State state, const VisitPart& visit) override {
    for (std::uint32_t component = 0; component < fields_.count(); ++component) {
      const LocalId local = fields_.get(state.data(), component);
      if (local != LocalId::ended) visit(locals_.spelling(local));
    }
  }

 private:
  Fields fields_;
  LocalTranscripts locals_;
  std::vector<Word> state_;
};

class LoneTranscriber final : public Transcriber {
 public:
  LoneTranscriber(LocalSpace& space, const Glossary& glossary) : locals_(space, glossary) {}

  State write(State state) override {
    locals_.clear();
    locals_.append(locals_.spelling(read_lone(state, tokens_)));
    return locals_.transcript();
  }

  State read(State transcript) override {
    state_.clear();
    append_lone(locals_.loose_spelt(bytes_of(transcript)), state_);
    return state_;
  }

  /// No part comes twice.
  void for_each_part(State /*state*/, const VisitPart& /*visit*/) override {}

 private:
  LocalTranscripts locals_;
  std::vector<Token> tokens_;
  std::vector<Word> state_;
};

/// The members, a zero, and the wires. Zeros at the end are left out, since their number depends on the rest.
class MultisetTranscriber final : public Transcriber {
 public:
  MultisetTranscriber(LocalSpace& space, const Glossary& glossary)
      : space_(space), locals_(space, glossary) {}

  State write(State state) override {
    std::span<const Wire> wires = read_multiset(state, members_);
    while (!wires.empty() && wires.back() == 0) wires = wires.first(wires.size() - 1);
    locals_.clear();
    if (!wires.empty()) members_.push_back(LocalId::ended);
    locals_.append(members_.size(),
                   [members = members_.data()](std::size_t index) { return members[index]; });
    locals_.append(wires);
    return locals_.transcript();
  }

  State read(State transcript) override {
    const std::uint8_t* next = bytes_of(transcript);
    const std::uint8_t* const end = next + transcript.size_bytes();
    members_.clear();
    std::size_t wire_count = 0;
    while (next != end) {
      const LocalId member = locals_.read(next);
      if (member == LocalId::ended) break;
      members_.push_back(member);
      wire_count += space_.record(member).wires;
    }
    wires_.assign(next, end);
    wires_.resize(wire_count);
    write_multiset(members_, wires_, state_);
    return state_;
  }

  void for_each_part(State state, const VisitPart& visit) override {
    read_multiset(state, members_);
    for (const LocalId member : members_) visit(locals_.spelling(member));
  }

 private:
  const LocalSpace& space_;
  LocalTranscripts locals_;
  std::vector<LocalId> members_;
  std::vector<Wire> wires_;
  std::vector<Word> state_;
};

}  // namespace

std::unique_ptr<Transcriber> make_vector_transcriber(LocalSpace& space, Fields fields,
                                                     const Glossary& glossary) {
  return std::make_unique<VectorTranscriber>(space, fields, glossary);
}

std::unique_ptr<Transcriber> make_lone_transcriber(LocalSpace& space, const Glossary& glossary) {
  return std::make_unique<LoneTranscriber>(space, glossary);
}

std::unique_ptr<Transcriber> make_multiset_transcriber(LocalSpace& space, const Glossary& glossary) {
  return std::make_unique<MultisetTranscriber>(space, glossary);
}

}  // namespace ccs::explorer
