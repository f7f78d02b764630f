// Values as bytes, for another rank or for a checkpoint. A plain struct is its fields in order.
#pragma once

#include <boost/pfr/core.hpp>
#include <cereal/archives/portable_binary.hpp>
#include <cereal/types/map.hpp>
#include <cereal/types/optional.hpp>
#include <cereal/types/string.hpp>
#include <cereal/types/utility.hpp>
#include <cereal/types/variant.hpp>
#include <cereal/types/vector.hpp>
#include <sstream>

namespace cereal {

/// A pointer is for the rank that made it, and arrives as null.
template <typename Archive, typename Plain>
requires std::is_aggregate_v<Plain>
void serialize(Archive& archive, Plain& value) {
  boost::pfr::for_each_field(value, [&]<typename Field>([[maybe_unused]] Field& field) {
    if constexpr (!std::is_pointer_v<Field>) archive(field);
  });
}

}  // namespace cereal

namespace ccs::explorer {

template <typename... Values>
std::string pack(const Values&... values) {
  std::ostringstream bytes;
  cereal::PortableBinaryOutputArchive archive(bytes);
  archive(values...);
  return std::move(bytes).str();
}

template <typename... Values>
void unpack_into(std::string bytes, Values&... values) {
  std::istringstream stream(std::move(bytes));
  cereal::PortableBinaryInputArchive archive(stream);
  archive(values...);
}

template <typename Value>
Value unpack(std::string bytes) {
  Value value{};
  unpack_into(std::move(bytes), value);
  return value;
}

}  // namespace ccs::explorer
