// A local state as bytes that mean the same in every process. One that the glossary lists is its number
// there. Any other is spelt out, so that no process needs the local states that only others meet.
#pragma once

#include <cstring>

#include "explorer/local/local_space.hpp"

namespace ccs::explorer {

class LocalTranscripts {
 public:
  /// Both must outlive it.
  LocalTranscripts(LocalSpace& space, const Glossary& glossary);

  /// Starts a transcript.
  void clear() { length_ = 0; }
  template <typename LocalAt>
  void append(std::size_t count, LocalAt local_at) {
    for (std::size_t done = 0; done < count;) {
      // Bytes may alias anything, so the compiler could not keep a member of this class in a register.
      std::uint8_t* const start = room_for(count * sizeof(Entry));
      std::uint8_t* end = start;
      for (const std::span<const Entry> entries = entries_; done < count; ++done) {
        const auto index = static_cast<std::uint32_t>(local_at(done));
        if (index >= entries.size() || entries[index].short_size == 0) break;
        const Entry entry = entries[index];
        std::memcpy(end, &entries[index], sizeof(Entry));
        end += entry.short_size;
      }
      length_ += static_cast<std::size_t>(end - start);
      if (done < count) append_long(local_at(done++));
    }
  }
  void append(std::span<const std::uint8_t> bytes) {
    std::ranges::copy(bytes, room_for(bytes.size()));
    length_ += bytes.size();
  }
  /// Filled up with zeros. Valid until the next change.
  State transcript() {
    std::memset(room_for(0), 0, sizeof(Word));
    return {words_.data(), std::max<std::size_t>((length_ + sizeof(Word) - 1) / sizeof(Word), 1)};
  }

  /// Moves `next` past one local state. A zero is one that has ended.
  LocalId read(const std::uint8_t*& next);

  /// Without the glossary.
  std::span<const std::uint8_t> spelling(LooseLocal local);
  std::span<const std::uint8_t> spelling(LocalId local) {
    const Record& record = records_[records_.id_of(local)];
    return spelling({record.head, record.tokens()});
  }
  /// Valid until the next is read.
  LooseLocal loose_spelt(const std::uint8_t* next);

 private:
  static constexpr std::size_t slack = sizeof(Word);

  /// A short transcript is copied as one word, and the excess is written over. A long one's bytes say where
  /// in the pool it is.
  struct Entry {
    std::array<std::uint8_t, 7> bytes{};
    std::uint8_t short_size = 0;
  };
  struct Pooled {
    LocalId local;
    std::uint32_t start;
  };
  struct OpenRecord {
    std::uint32_t head;
    std::size_t first_token;
    std::size_t size;
    bool is_shared;
  };
  struct UnspeltRecord {
    RecordId id;
    std::span<const Token> rest;
    bool is_shared;
  };

  std::uint8_t* room_for(std::size_t size) {
    if (length_ + size + slack > words_.size() * sizeof(Word))
      words_.resize(2 * (length_ + size + slack) / sizeof(Word));
    return reinterpret_cast<std::uint8_t*>(words_.data()) + length_;
  }
  void append_long(LocalId local);
  Entry entry_for(LocalId local);
  LocalId local_spelt(const std::uint8_t* next) { return codec_.number_of(loose_spelt(next), code_); }
  Entry& entry_of(LocalId local);
  /// For the transcript that ends the pool.
  Entry entry_in_pool(LocalId local, std::size_t start);
  LocalId read_spelt(std::span<const std::uint8_t> transcript, const std::uint8_t* spelling);

  const RecordTable& records_;
  const Code& code_;
  const Glossary& glossary_;
  Heap unused_heap_;
  Codec codec_;
  std::vector<Word> words_;
  std::size_t length_ = 0;
  std::vector<Entry> entries_;  ///< by local state
  std::vector<std::uint8_t> pool_;
  /// Those in the pool, by a hash of their transcripts. Of two with one hash, the second is read each time.
  boost::unordered_flat_map<std::size_t, Pooled> pooled_;
  std::vector<LocalId> listed_;  ///< by their numbers in the glossary; `ended` until they are met
  std::vector<std::uint8_t> spelling_;
  std::vector<UnspeltRecord> unspelt_;
  boost::unordered_flat_map<RecordId, std::uint32_t> shared_numbers_;
  std::vector<OpenRecord> open_;
  std::vector<Token> tokens_;
  std::vector<Token> shared_;
};

}  // namespace ccs::explorer
