#include "explorer/local/transcript.hpp"

#include <boost/endian/conversion.hpp>

namespace ccs::explorer {
namespace {

/// A transcript's number is one of these. The glossary's entries follow.
enum TranscriptCode : std::uint8_t { has_ended, is_spelt, first_listed };

/// A spelling is a record's parts in prefix order. Each is a number whose lowest bits are one of these.
enum SpeltPart : std::uint8_t { small_part, record_part, repeated_part };
constexpr unsigned part_bits = 2;
/// A record's number has as many bits for its size. If they are full, the size follows.
constexpr std::uint32_t long_record = 3;

/// Only later records are looked up and spelt once, which keeps a spelling linear in what the table holds.
constexpr std::size_t records_spelt_blindly = 64;

void put_number(std::uint64_t number, std::vector<std::uint8_t>& out) {
  for (; number >= 0x80; number >>= 7U) out.push_back(static_cast<std::uint8_t>(number | 0x80U));
  out.push_back(static_cast<std::uint8_t>(number));
}

std::uint64_t take_number(const std::uint8_t*& next) {
  std::uint64_t number = *next & 0x7FU;
  for (unsigned shift = 7; *next++ >= 0x80; shift += 7) number |= std::uint64_t{*next & 0x7FU} << shift;
  return number;
}

std::size_t hash_of_bytes(std::span<const std::uint8_t> bytes) {
  return std::hash<std::string_view>()({reinterpret_cast<const char*>(bytes.data()), bytes.size()});
}

}  // namespace

LocalTranscripts::LocalTranscripts(LocalSpace& space, const Glossary& glossary)
    : records_(space.records_),
      code_(space.code()),
      glossary_(glossary),
      codec_(space.records_, space.is_fixed_, unused_heap_),
      pool_(1),
      listed_(glossary.size()) {}

LocalTranscripts::Entry& LocalTranscripts::entry_of(LocalId local) {
  const auto index = static_cast<std::uint32_t>(local);
  if (index >= entries_.size()) entries_.resize(index + 1);
  return entries_[index];
}

void LocalTranscripts::append_long(LocalId local) {
  Entry& entry = entry_of(local);
  if (std::bit_cast<Word>(entry) == 0) entry = entry_for(local);
  if (entry.short_size != 0) return append(std::span(entry.bytes).first(entry.short_size));
  const std::uint8_t* const start = &pool_[boost::endian::little_to_native(std::bit_cast<Word>(entry))];
  const std::uint8_t* next = start + 1;
  const std::size_t size = take_number(next);
  append({start, next + size});
}

LocalTranscripts::Entry LocalTranscripts::entry_in_pool(LocalId local, std::size_t start) {
  if (start > none) throw std::bad_alloc();
  pooled_.try_emplace(hash_of_bytes(std::span(pool_).subspan(start)),
                      Pooled{local, static_cast<std::uint32_t>(start)});
  return std::bit_cast<Entry>(boost::endian::native_to_little(Word{start}));
}

LocalTranscripts::Entry LocalTranscripts::entry_for(LocalId local) {
  const std::size_t start = pool_.size();
  if (local == LocalId::ended) {
    put_number(has_ended, pool_);
  } else if (const std::optional<std::uint32_t> number = glossary_.find(spelling(local))) {
    put_number(first_listed + *number, pool_);
  } else {
    put_number(is_spelt, pool_);
    put_number(spelling_.size(), pool_);
    pool_.insert(pool_.end(), spelling_.begin(), spelling_.end());
    return entry_in_pool(local, start);
  }
  Entry entry{{}, static_cast<std::uint8_t>(pool_.size() - start)};
  std::ranges::copy(std::span(pool_).subspan(start), entry.bytes.begin());
  pool_.resize(start);
  return entry;
}

std::span<const std::uint8_t> LocalTranscripts::spelling(LooseLocal local) {
  spelling_.clear();
  if (!shared_numbers_.empty()) shared_numbers_.clear();
  std::size_t opened = 0;
  const auto open = [&](RecordId id, std::uint32_t head, std::span<const Token> tokens) {
    const auto size = static_cast<std::uint32_t>(tokens.size());
    put_number((std::uint64_t{head} << part_bits | std::min(size, long_record)) << part_bits | record_part,
               spelling_);
    if (size >= long_record) put_number(size, spelling_);
    unspelt_.push_back({id, tokens, ++opened > records_spelt_blindly});
  };
  for (open(RecordId::nothing, local.head, local.tokens); !unspelt_.empty();) {
    UnspeltRecord& at = unspelt_.back();
    if (at.rest.empty()) {
      if (at.is_shared) shared_numbers_.emplace(at.id, shared_numbers_.size());
      unspelt_.pop_back();
    } else if (const Token token = std::exchange(at.rest, at.rest.subspan(1))[0]; !is_record(token)) {
      put_number(std::uint64_t{static_cast<std::uint32_t>(token) >> 1U} << part_bits | small_part, spelling_);
    } else if (shared_numbers_.empty() || !shared_numbers_.contains(record_of(token))) {
      const Record& field = records_[record_of(token)];
      open(record_of(token), field.head, field.tokens());
    } else {
      put_number(std::uint64_t{shared_numbers_[record_of(token)]} << part_bits | repeated_part, spelling_);
    }
  }
  return spelling_;
}

LocalId LocalTranscripts::read_spelt(std::span<const std::uint8_t> transcript, const std::uint8_t* spelling) {
  const auto known = pooled_.find(hash_of_bytes(transcript));
  if (known != pooled_.end() && known->second.start + transcript.size() <= pool_.size() &&
      std::memcmp(&pool_[known->second.start], transcript.data(), transcript.size()) == 0)
    return known->second.local;
  const LocalId local = local_spelt(spelling);
  if (Entry& entry = entry_of(local); std::bit_cast<Word>(entry) == 0) {
    pool_.insert(pool_.end(), transcript.begin(), transcript.end());
    entry = entry_in_pool(local, pool_.size() - transcript.size());
  }
  return local;
}

LocalId LocalTranscripts::read(const std::uint8_t*& next) {
  const std::uint8_t* const start = next;
  const std::uint64_t code = take_number(next);
  if (code == has_ended) return LocalId::ended;
  if (code == is_spelt) {
    const std::size_t size = take_number(next);
    const std::uint8_t* const spelt = std::exchange(next, next + size);
    return read_spelt({start, next}, spelt);
  }
  const auto number = static_cast<std::uint32_t>(code - first_listed);
  if (listed_[number] == LocalId::ended) listed_[number] = local_spelt(glossary_[number].data());
  return listed_[number];
}

LooseLocal LocalTranscripts::loose_spelt(const std::uint8_t* next) {
  tokens_.clear();
  shared_.clear();
  open_.clear();
  for (std::size_t opened = 0;;) {
    const std::uint64_t part = take_number(next);
    const std::uint64_t content = part >> part_bits;
    switch (part % (1U << part_bits)) {
      case small_part: tokens_.push_back(Token{static_cast<std::uint32_t>(content) << 1U | 1U}); break;
      case repeated_part: tokens_.push_back(shared_[content]); break;
      default:
        const std::size_t size = content % (1U << part_bits);
        open_.push_back({static_cast<std::uint32_t>(content >> part_bits), tokens_.size(),
                         size == long_record ? take_number(next) : size, ++opened > records_spelt_blindly});
    }
    for (; tokens_.size() == open_.back().first_token + open_.back().size; open_.pop_back()) {
      const OpenRecord& record = open_.back();
      const std::span<const Token> fields = std::span(tokens_).subspan(record.first_token);
      if (open_.size() == 1) return {record.head, fields};
      const Token token = token_of(codec_.write(record.head, fields));
      tokens_.resize(record.first_token);
      tokens_.push_back(token);
      if (record.is_shared) shared_.push_back(token);
    }
  }
}

}  // namespace ccs::explorer
