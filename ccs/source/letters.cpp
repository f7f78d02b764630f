#include "ccs/source/letters.hpp"

#include <utf8proc.h>

#include <cstdlib>
#include <memory>
#include <new>

namespace ccs {
namespace {

struct Character {
  utf8proc_category_t category = UTF8PROC_CATEGORY_CN;
  utf8proc_int32_t code = 0;
  std::size_t size = 0;
};

const utf8proc_uint8_t* bytes_of(std::string_view text) {
  return static_cast<const utf8proc_uint8_t*>(static_cast<const void*>(text.data()));
}

Character first_character(std::string_view text) {
  utf8proc_int32_t code = 0;
  const utf8proc_ssize_t size =
      utf8proc_iterate(bytes_of(text), static_cast<utf8proc_ssize_t>(text.size()), &code);
  return size <= 0 ? Character{} : Character{utf8proc_category(code), code, static_cast<std::size_t>(size)};
}

bool starts_ascii(std::string_view text) { return static_cast<unsigned char>(text[0]) < 0x80U; }

}  // namespace

Initial initial_of(std::string_view text) {
  if (text.empty()) return Initial::no_letter;
  if (starts_ascii(text))
    return is_lower(text[0]) ? Initial::small : is_upper(text[0]) ? Initial::capital : Initial::no_letter;
  const Character first = first_character(text);
  // Georgian has capitals in Unicode, but starts no word with one.
  if (first.code >= 0x10D0 && first.code <= 0x10FA) return Initial::caseless;
  switch (first.category) {
    case UTF8PROC_CATEGORY_LU:
    case UTF8PROC_CATEGORY_LT: return Initial::capital;
    case UTF8PROC_CATEGORY_LL: return Initial::small;
    case UTF8PROC_CATEGORY_LO: return Initial::caseless;
    default: return Initial::no_letter;
  }
}

std::size_t name_character(std::string_view text) {
  if (text.empty()) return 0;
  if (starts_ascii(text)) return is_lower(text[0]) || is_upper(text[0]) || is_digit(text[0]) ? 1 : 0;
  const Character first = first_character(text);
  const bool is_joiner = first.code == 0x200C || first.code == 0x200D;
  // The letters, marks and numbers, subscripts among them.
  const bool fits = first.category >= UTF8PROC_CATEGORY_LU && first.category <= UTF8PROC_CATEGORY_NO;
  return fits || is_joiner ? first.size : 0;
}

std::size_t word_length(std::string_view text, std::string_view symbols) {
  std::size_t length = 0;
  while (length < text.size()) {
    const std::size_t size =
        symbols.find(text[length]) != std::string_view::npos ? 1 : name_character(text.substr(length));
    if (size == 0) break;
    length += size;
  }
  return length;
}

std::string composed(std::string_view word) {
  utf8proc_uint8_t* made = nullptr;
  const utf8proc_ssize_t size =
      utf8proc_map(bytes_of(word), static_cast<utf8proc_ssize_t>(word.size()), &made,
                   static_cast<utf8proc_option_t>(UTF8PROC_STABLE | UTF8PROC_COMPOSE));
  const std::unique_ptr<utf8proc_uint8_t, void (*)(void*)> owner(made, std::free);
  if (size == UTF8PROC_ERROR_NOMEM) throw std::bad_alloc();
  return size < 0 ? std::string(word) : std::string(made, made + size);
}

}  // namespace ccs
