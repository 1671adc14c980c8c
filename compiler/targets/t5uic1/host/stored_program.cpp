#include "compiler/targets/t5uic1/host/stored_program.h"

#include "compiler/targets/t5uic1/host/header.h"

namespace panelc::t5uic1 {
namespace {

// Each row's numbers are listed once, for both the writer and the reader.

void numbers(auto& io, t5ui_box& v) {
  io(v.x, v.y, v.width, v.height);
}
void numbers(auto& io, t5ui_value& v) {
  io(v.type, v.offset, v.length);
}
void numbers(auto& io, t5ui_backdrop& v) {
  io(v.kind, v.source);
}
void numbers(auto& io, t5ui_tile& v) {
  io(v.x, v.y, v.icon);
}
void numbers(auto& io, t5ui_widget& v) {
  io(v.kind, v.flags, v.box, v.behind, v.value, v.cluster, v.ink, v.paper, v.style, v.detail, v.icon, v.looks, v.low,
     v.high, v.gate);
}
void numbers(auto& io, t5ui_item& v) {
  io(v.key, v.ring, v.radius, v.behind, v.action, v.value, v.operand, v.low, v.high, v.go_to, v.gate);
}
void numbers(auto& io, t5ui_page& v) {
  io(v.id, v.base, v.tile_count, v.widget_count, v.item_count, v.idle_seconds, v.idle_page);
}
void numbers(auto& io, t5ui_design& v) {
  io(v.page_count, v.direction, v.crc, v.backlight, v.focus_color, v.edit_color);
}

/// Calls `transfer` for each integer in its arguments.
template <class Transfer>
struct EachNumber {
  Transfer transfer;

  template <class... Fields>
  void operator()(Fields&... fields) {
    (one(fields), ...);
  }
  template <class Field>
  void one(Field& field) {
    if constexpr (std::is_integral_v<Field>) {
      transfer(field);
    } else {
      numbers(*this, field);
    }
  }
};

template <class Transfer>
EachNumber<Transfer> each_number(Transfer transfer) {
  return {transfer};
}

}  // namespace

Bytes StoredProgram::write(const Program& program) {
  ByteWriter file(Endian::kBig);
  auto io = each_number([&](auto number) { file.number(static_cast<std::uint64_t>(number), sizeof number); });
  const auto add_row = [&](auto entry, const std::optional<std::string>& text) {
    io(entry);
    file.u8(text ? 1 : 0);
    if (text) file.u32(text->size()).text(*text);
  };
  t5ui_design design = program.design;
  design.page_count = program.pages.size();
  io(design);
  for (const PagePlan& plan : program.pages) {
    t5ui_page page = plan.entry;
    page.tile_count = plan.tiles.size();
    page.widget_count = plan.widgets.size();
    page.item_count = plan.items.size();
    io(page);
    for (t5ui_tile tile : plan.tiles) io(tile);
    for (const LiveWidget& live : plan.widgets) add_row(live.entry, live.text);
    for (const FocusItem& item : plan.items) add_row(item.entry, item.text);
  }
  return file.bytes(program.values.initial()).finish();
}

StoredProgram::StoredProgram(ByteView file) {
  ByteReader reader(file, Endian::kBig);
  auto io = each_number([&]<class T>(T& number) { number = static_cast<T>(reader.number(sizeof number)); });
  const auto read_rows = [&](auto& rows, std::size_t count) {
    rows.resize(count);
    for (auto& row : rows) {
      io(row);
      if constexpr (requires { row.text; }) {
        if (reader.u8() != 0) row.text = texts_.emplace_back(as_text(reader.take(reader.u32()))).c_str();
      }
    }
    return rows.data();
  };
  io(design_);
  pages_.resize(design_.page_count);
  for (t5ui_page& page : pages_) {
    io(page);
    Rows& rows = rows_.emplace_back();
    page.tiles = read_rows(rows.tiles, page.tile_count);
    page.widgets = read_rows(rows.widgets, page.widget_count);
    page.items = read_rows(rows.items, page.item_count);
  }
  design_.pages = pages_.data();
  values_ = to_bytes(reader.rest());
  values_.push_back(0);
}

}  // namespace panelc::t5uic1
