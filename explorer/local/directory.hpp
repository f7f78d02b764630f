#pragma once

#include <cstdint>
#include <cstdlib>
#include <memory>
#include <new>
#include <vector>

namespace ccs::explorer {

/// An array of zeros that one thread at a time extends by a page, while others use the pages that it has.
/// What is never written takes no memory.
template <typename Item>
class Directory {
 public:
  static constexpr std::uint32_t page_size = 1U << 16U;
  static constexpr std::uint32_t most_pages = 1U << 15U;

  Item& operator[](std::uint32_t index) const { return pages_[index / page_size][index % page_size]; }

  /// Returns the index of the page's first item. Those beyond `page_size` have none.
  std::uint32_t add_page(std::size_t size = page_size) {
    if (owned_.size() == most_pages) throw std::bad_alloc();
    std::unique_ptr<Item, Free> page(static_cast<Item*>(
        std::calloc(size, sizeof(Item))));  // NOLINT(bugprone-sizeof-expression): items may be pointers
    if (!page) throw std::bad_alloc();
    pages_[owned_.size()] = page.get();
    owned_.push_back(std::move(page));
    return static_cast<std::uint32_t>(owned_.size() - 1) * page_size;
  }

  [[nodiscard]] std::size_t capacity() const { return owned_.size() * page_size; }

 private:
  struct Free {
    void operator()(Item* page) const { std::free(page); }
  };

  std::unique_ptr<Item*[]> pages_ = std::make_unique_for_overwrite<Item*[]>(most_pages);
  std::vector<std::unique_ptr<Item, Free>> owned_;
};

}  // namespace ccs::explorer
