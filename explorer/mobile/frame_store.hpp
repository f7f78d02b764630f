#pragma once

#include <algorithm>
#include <new>
#include <vector>

#include "explorer/code/value.hpp"

namespace ccs::explorer {

/// Where a frame of values starts in a configuration's store. An agent's number is a place there too, but
/// that of its header.
enum class FrameId : std::uint32_t {};

/// The frames of a configuration, back to back. Unfolding a sum makes dozens of them, and a vector would
/// clear each before it is filled.
class FrameStore {
 public:
  FrameStore() = default;
  FrameStore(const FrameStore& other) { *this = other; }
  FrameStore& operator=(const FrameStore& other) {
    if (this == &other) return *this;
    clear();
    allocate(other.used_);
    std::copy_n(other.data(), used_, data());
    return *this;
  }
  ~FrameStore() = default;

  /// The frame holds whatever was there before.
  FrameId allocate(std::size_t size) {
    const auto frame = static_cast<FrameId>(used_);
    if ((used_ += size) > values_.size()) [[unlikely]]
      grow();
    return frame;
  }
  void clear() { used_ = 0; }

  Value* data() { return values_.data(); }
  [[nodiscard]] const Value* data() const { return values_.data(); }
  Value& operator[](std::size_t index) { return values_[index]; }
  const Value& operator[](std::size_t index) const { return values_[index]; }

 private:
  /// The vector doubles its room by itself, and what is not yet cleared takes no memory.
  [[gnu::noinline]] void grow() {
    constexpr std::size_t step = 512;
    if (used_ + step >= none) throw std::bad_alloc();
    values_.resize(used_ + step);
  }

  std::vector<Value> values_;
  std::size_t used_ = 0;
};

}  // namespace ccs::explorer
