#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <string_view>

#include "ccs/source/letters.hpp"
#include "ccs/source/source.hpp"

namespace ccs {

/// How the refusal of deep nesting starts.
inline constexpr std::string_view nests_too_deep = "this nests more than";

/// What separates and continues words. CCS changes its lexicon inside value expressions.
struct Lexicon {
  std::string_view comment;        ///< starts a comment that runs to the end of the line
  std::string_view name_symbols;   ///< may continue a name, besides letters and digits
  bool has_more_comments = false;  ///< `//` starts one too, and so does `(*` up to its own `*)`
  bool lambda_is_letter = false;   ///< otherwise `λ` is one only after a letter that is not ASCII
  std::string_view initials{};     ///< may start a name, besides letters
};

/// The cursor that all parsers share. Every query skips blanks and comments first.
class Scanner {
 public:
  Scanner(const Source& source, Lexicon lexicon, unsigned max_nesting)
      : source_(&source), text_(source.text()), lexicon_(lexicon), max_nesting_(max_nesting) {}

  void use(Lexicon lexicon) { lexicon_ = lexicon; }
  [[nodiscard]] Lexicon lexicon() const { return lexicon_; }

  /// Where the next token starts.
  std::size_t offset();
  /// Where the last token ended, provided that nothing has been looked at since.
  [[nodiscard]] std::size_t raw_offset() const { return offset_; }
  void move_to(std::size_t offset) { offset_ = offset; }
  [[nodiscard]] std::string_view text() const { return text_; }

  bool at_end() { return offset() == text_.size(); }
  char peek() { return at_end() ? '\0' : text_[offset_]; }
  bool at(std::string_view symbol) { return text_.substr(offset()).starts_with(symbol); }
  bool accept(std::string_view symbol);
  void expect(std::string_view symbol);

  /// After a mistake in the declaration that starts at `start`: goes on after its `terminator`, or at the
  /// next line that `starts_declaration`, whichever comes first.
  void recover(std::size_t start, std::string_view terminator,
               const std::function<bool()>& starts_declaration);

  /// The name at the cursor, or nothing.
  std::string_view peek_name();
  /// Of the name at the cursor.
  Initial initial() { return initial_of(peek_name()); }
  bool at_capital() { return initial() == Initial::capital; }
  /// A letter without case counts as small.
  bool at_small() { return starts_small(peek_name()); }
  std::string_view name(std::string_view wanted);
  bool accept_word(std::string_view word);
  void expect_word(std::string_view word);

  /// An integer with its sign, so that the least one can be written.
  bool at_integer();
  std::int64_t integer();
  std::string string_literal();

  [[noreturn]] void fail(std::size_t offset, std::string_view message) const;
  [[noreturn]] void expected(std::string_view wanted);

  /// Keeps recursive descent, and later walks over its tree, within the stack.
  void check_nesting(std::size_t depth);

  class Nested {
   public:
    explicit Nested(Scanner& scanner) : scanner_(scanner) { scanner.check_nesting(++scanner.nesting_); }
    ~Nested() { --scanner_.nesting_; }
    Nested(const Nested&) = delete;
    Nested& operator=(const Nested&) = delete;

   private:
    Scanner& scanner_;
  };

 private:
  void skip_nested_comment();

  const Source* source_;
  std::string_view text_;
  Lexicon lexicon_;
  unsigned max_nesting_;
  unsigned nesting_ = 0;
  std::size_t offset_ = 0;
};

/// Of the `(* *)` comment that starts the text. If one within it is never closed, the first `*)` ends it. 0
/// if there is none.
std::size_t nested_comment_length(std::string_view text);

/// The inverse of `Scanner::string_literal`.
std::string quote(std::string_view text);

}  // namespace ccs
