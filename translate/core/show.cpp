#include "translate/core/show.hpp"

#include <variant>

#include "ccs/source/scanner.hpp"

namespace ccs::translate::core {

namespace {

std::string show_simple(const Program& program, const ValueView& value) {
  switch (value.kind) {
    case ValueView::Kind::integer: return std::to_string(value.number);
    case ValueView::Kind::boolean: return value.number != 0 ? "true" : "false";
    case ValueView::Kind::string: return quote(program.strings[value.number]);
    default: return value.kind == ValueView::Kind::closure ? "<function>" : "<ref>";
  }
}

bool is_made_by(const ValueView& value, BuiltInConstructor constructor) {
  return value.kind == ValueView::Kind::data && value.number == constructor;
}

}  // namespace

/// A value may be as deep as a run is long, so this keeps a stack of its own.
std::string show(const Program& program, std::uint32_t root,
                 const std::function<ValueView(std::uint32_t cell)>& view) {
  std::string text;
  std::vector<std::variant<std::uint32_t, std::string_view>> pending{root};
  const auto push_all = [&](std::span<const std::uint32_t> cells, std::string_view open,
                            std::string_view between, std::string_view close) {
    text += open;
    pending.emplace_back(close);
    for (std::size_t index = cells.size(); index-- > 0;) {
      pending.emplace_back(cells[index]);
      if (index > 0) pending.emplace_back(between);
    }
  };
  while (!pending.empty()) {
    const auto piece = pending.back();
    pending.pop_back();
    if (const auto* literal = std::get_if<std::string_view>(&piece)) {
      text += *literal;
      continue;
    }
    std::uint32_t cell = std::get<std::uint32_t>(piece);
    ValueView value = view(cell);
    if (value.kind != ValueView::Kind::data || value.number == reference) {
      text += show_simple(program, value);
    } else if (value.number > reference) {
      text += program.constructors[value.number].name;
      if (!value.fields.empty()) push_all(value.fields, "(", ", ", ")");
    } else {
      std::vector<std::uint32_t> elements;
      for (; is_made_by(value, cons); value = view(cell = value.fields[1]))
        elements.push_back(value.fields[0]);
      const bool is_proper = is_made_by(value, nil);
      if (!is_proper) elements.push_back(cell);
      is_proper ? push_all(elements, "[", ", ", "]") : push_all(elements, "(", " : ", ")");
    }
  }
  return text;
}

}  // namespace ccs::translate::core
