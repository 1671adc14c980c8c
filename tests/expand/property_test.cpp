#include <fmt/format.h>

#include "compiler/simulate/faults.h"
#include "tests/expand/expanded.h"

namespace panelc::test {
namespace {

/// Writes one random page twice: with every kind of reuse, and by hand. It picks the boxes first, and then says what
/// would lead to them, so that it shares no arithmetic with the layout.
class TwinWriter {
 public:
  explicit TwinWriter(std::uint64_t seed) : random_(seed), zoom_(1 + pick(2)) {}

  std::pair<std::string, std::string> write(const std::string& family) {
    const std::string widget = any(Rect::of(kCanvas), "", 3);
    const std::string head = fmt::format("display: {}:{}x{}\nallow: [text-fit]\nvariables: {{v: {{type: i16}}}}\n",
                                         family, kCanvas.width * zoom_, kCanvas.height * zoom_);
    return {fmt::format("{}canvas: [{}, {}]\nconstants: {{{}}}\nstyles: {{button: {{size: 8, radius: 9}}, "
                        "{}}}\ncomponents: {{{}}}\n{}",
                        head, kCanvas.width, kCanvas.height, constants_, styles_, components_, page_with(widget)),
            head + page_with(by_hand_)};
  }

 private:
  static constexpr Size kCanvas{200, 160};

  int pick(int bound) { return static_cast<int>(random_.below(bound)); }
  std::string fresh(std::string_view stem) { return fmt::format("{}{}", stem, ++count_); }
  std::string hand_box(Rect box) const {
    return fmt::format("box: [{}, {}, {}, {}]", box.x * zoom_, box.y * zoom_, box.width * zoom_, box.height * zoom_);
  }

  /// The number itself, a constant or a sum.
  std::string disguised(int value) {
    if (pick(3) == 0) return std::to_string(value);
    const std::string name = fresh("c");
    const int part = pick(2) * pick(9);
    constants_ += fmt::format("{}: {}, ", name, value - 2 * part);
    return part == 0 ? "$" + name : fmt::format("$({} + {} * 2)", name, part);
  }

  std::string any(Rect box, const std::string& keys, int depth) {
    if (depth == 0 || box.width < 40 || box.height < 40) return button(box, keys);
    switch (pick(5)) {
      case 0: return line(box, keys, depth, true);
      case 1: return line(box, keys, depth, false);
      case 2: return grid(box, keys);
      case 3: return group(box, keys, depth);
      default: return instance(box, keys, depth);
    }
  }

  std::string button(Rect box, const std::string& keys) {
    const std::string style = fresh("s");
    const std::string look = fmt::format("color: '#{:06x}'", pick(1 << 24));
    const int radius = pick(6);
    styles_ += fmt::format("{}: {{{}, radius: {}, set: 0}}, ", style, look, disguised(radius));
    by_hand_ += fmt::format("{{type: button, {}, text: {}, size: {}, radius: {}, {}, variable: v, set: {}}}, ",
                            hand_box(box), style, 8 * zoom_, radius * zoom_, look, count_);
    return fmt::format("{{type: button, {}style: {}, text: {}, variable: v, set: {}}}", keys, style, style, count_);
  }

  std::string line(Rect box, const std::string& keys, int depth, bool is_row) {
    const int padding = pick(4);
    const int gap = pick(5);
    const Rect room = box.inset(padding);
    const int length = is_row ? room.width : room.height;
    // Two that share the rest, with a fixed one between them.
    const int second = 4 + pick(length / 4);
    const int first = second + pick(2);
    const int sizes[] = {first, length - first - second - 2 * gap, second};
    std::string widgets;
    for (int i = 0, at = 0; i < 3; at += sizes[i++] + gap) {
      const Rect cell =
          is_row ? Rect{room.x + at, room.y, sizes[i], room.height} : Rect{room.x, room.y + at, room.width, sizes[i]};
      widgets += any(cell, i == 1 ? fmt::format("{}: {}, ", is_row ? "width" : "height", disguised(sizes[i])) : "",
                     depth - 1) +
                 ", ";
      if (pick(4) == 0) widgets += "{type: panel, except: [topway, dgus2, t5uic1]}, ";
    }
    return fmt::format("{{type: {}, {}padding: {}, gap: {}, widgets: [{}]}}", is_row ? "row" : "column", keys,
                       disguised(padding), disguised(gap), widgets);
  }

  std::string grid(Rect box, const std::string& keys) {
    const std::string name = fresh("n");
    const int gap = pick(3);
    const Size cell{(box.width - gap) / 2, (box.height - gap) / 2};
    const int count = 3 + pick(2);
    for (int i = 0; i < count; ++i) {
      const Rect place{i % 2 == 0 ? box.x : box.right() - cell.width, i < 2 ? box.y : box.bottom() - cell.height,
                       i % 2 == 0 ? box.width - gap - cell.width : cell.width,
                       i < 2 ? box.height - gap - cell.height : cell.height};
      by_hand_ += fmt::format("{{type: button, name: {}_{}, {}, text: k{}, size: {}, radius: {}}}, ", name, i,
                              hand_box(place), i + 1, 8 * zoom_, 9 * zoom_);
    }
    return fmt::format(
        "{{type: grid, {}columns: 2, gap: {}, widgets: [{{type: button, name: {}, repeat: {}, text: k$(index + 1)}}]}}",
        keys, gap, name, disguised(count));
  }

  std::string group(Rect box, const std::string& keys, int depth) {
    const Rect inner{pick(9), pick(9), box.width - 8 - pick(9), box.height - 8 - pick(9)};
    by_hand_ += fmt::format("{{type: panel, {}, color: teal}}, ", hand_box(box));
    const std::string place =
        fmt::format("box: [{}, {}, {}, {}], ", disguised(inner.x), inner.y, inner.width, disguised(inner.height));
    return fmt::format("{{type: group, {}color: teal, widgets: [{}]}}", keys,
                       any(inner.moved(box.x, box.y), place, depth - 1));
  }

  std::string instance(Rect box, const std::string& keys, int depth) {
    const std::string name = fresh("part");
    const int head = 10 + pick(8);
    by_hand_ += fmt::format("{{type: label, {}, text: {}, size: {}}}, ", hand_box({box.x, box.y, box.width, head}),
                            name, 9 * zoom_);
    const std::string rest = any({box.x, box.y + head, box.width, box.height - head}, "", depth - 1);
    const bool passed = pick(2) == 0;
    components_ += fmt::format(
        "{}: {{parameters: {{title: , head: {}}}, widgets: [{{type: column, widgets: [{{type: label, height: $head, "
        "text: $title, size: 9}}, {}]}}]}}, ",
        name, head, passed ? "{type: slot}" : rest);
    return fmt::format("{{type: {}, {}title: {}, widgets: [{}]}}", name, keys, name, passed ? rest : "");
  }

  simulate::Random random_;
  int zoom_;
  int count_ = 0;
  std::string constants_;
  std::string styles_;
  std::string components_;
  std::string by_hand_;
};

}  // namespace

TEST_CASE("random descriptions build to the same bytes as the same pages written by hand") {
  const Workspace work;
  for (std::uint64_t seed = 1; seed <= 30; ++seed) {
    const auto [reused, by_hand] = TwinWriter(seed).write(std::array{"topway", "dgus2", "t5uic1"}[seed % 3]);
    INFO(reused << "\n" << by_hand);
    work.write("panel.yaml", reused);
    work.build();
    work.write("panel.yaml", by_hand);
    CHECK(work.differences_from_clean() == kNoDifferences);
  }
}

}  // namespace panelc::test
