#include "translate/machine/show.hpp"

#include <variant>

#include "ccs/source/scanner.hpp"

namespace ccs::translate::machine {
namespace {

std::string show_simple(const Code& code, const Object& value) {
  switch (value.kind) {
    case Object::Kind::integer: return std::to_string(value.payload);
    case Object::Kind::boolean: return value.payload != 0 ? "true" : "false";
    case Object::Kind::string: return quote(code.program.strings[value.payload]);
    default: return value.kind == Object::Kind::closure ? "<function>" : "<ref>";
  }
}

}  // namespace

/// A value may be as deep as a run is long, so this keeps a stack of its own.
std::string show(const Code& code, const State& state, CellId root) {
  std::string text;
  std::vector<std::variant<CellId, std::string_view>> pending{root};
  const auto push_all = [&](std::span<const CellId> cells, std::string_view open, std::string_view between,
                            std::string_view close) {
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
    CellId cell = std::get<CellId>(piece);
    const Object& value = state.cells[cell];
    if (value.kind != Object::Kind::data || value.tag == core::reference) {
      text += show_simple(code, value);
    } else if (value.tag > core::reference) {
      text += code.program.constructors[value.tag].name;
      if (code.field_count(value) > 0)
        push_all({&state.slots[value.payload], code.field_count(value)}, "(", ", ", ")");
    } else {
      std::vector<CellId> elements;
      for (; state.cells[cell].is_made_by(core::cons); cell = state.slots[state.cells[cell].payload + 1])
        elements.push_back(state.slots[state.cells[cell].payload]);
      const bool is_proper = state.cells[cell].is_made_by(core::nil);
      if (!is_proper) elements.push_back(cell);
      is_proper ? push_all(elements, "[", ", ", "]") : push_all(elements, "(", " : ", ")");
    }
  }
  return text;
}

}  // namespace ccs::translate::machine
