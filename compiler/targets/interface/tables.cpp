#include "compiler/targets/interface/tables.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <set>

namespace panelc::targets {
namespace {

#include "compiler/targets/interface/resources/layout.inc"

using model::VariableType;
using output::Behaviour;
using Cells = std::vector<std::uint32_t>;
using ListedVariable = output::Manifest::Variable;

/// Unlike zeros, ones and any byte that begins or ends a frame.
constexpr std::uint16_t kSentinelValue = 0x7063;
/// Columns that are written and read with one command.
constexpr int kColumnsInRun = 12;
// Of a curve that the display keeps, the firmware keeps this much to put it back.
constexpr int kExactSamples = 8;
constexpr int kMostKeptColumns = 120;
/// More than any family puts around a value.
constexpr std::size_t kFrameOverhead = 13;
constexpr std::size_t kLongestFrame = 258;
/// Three quarters of a line whose bytes take ten bits, in 1/256 bytes a millisecond for each baud.
constexpr double kRatePerBaud = 0.75 / 10 / 1000 * 256;
/// So that twice what the longest tick earns fits 16 bits.
constexpr int kHighestRate = 0x3FFF;
/// A round of questions is some 40 bytes, and takes at most a quarter of the line.
constexpr int kPeriodTimesBaud = 40 * 4 * 10 * 1000;

int rounded_up(int count, int unit) {
  return (count + unit - 1) / unit;
}

void add_long(Cells& cells, std::int64_t number) {
  const auto bits = static_cast<std::uint32_t>(number);
  cells.insert(cells.end(), {bits >> 16, bits & UINT16_MAX});
}

void add_scale(Cells& cells, std::int32_t low, std::int32_t high, int last) {
  add_long(cells, low);
  add_long(cells, high);
  cells.push_back(last);
}

void require_sound(bool holds, std::string_view what) {
  if (!holds) throw FormatError(fmt::format("the manifest's behaviour has a wrong '{}'", what), "build it again");
}

std::uint32_t position_in(const std::vector<std::string>& sorted, const std::string& name) {
  return std::ranges::lower_bound(sorted, name) - sorted.begin();
}

class TableMaker {
 public:
  TableMaker(const output::Manifest& manifest, const Wire& wire)
      : manifest_(manifest), behaviour_(manifest.behaviour), wire_(wire), drawn_(!wire.panel.empty()) {
    for (const Behaviour::Element& element : behaviour_.touched) touched_.insert(element.variable);
    tables_.design.resize(PUI_DESIGN_CELLS);
  }

  Tables make() {
    add_own_rows();
    add_variables();
    mark_overlaps();
    Cells rules = rule_cells();
    Cells& design = tables_.design;
    design[PUI_FIRST_SWITCH] = elements_;
    if (!behaviour_.touch_switches.empty()) {
      add_row({PUI_SWITCH, 0, static_cast<int>(behaviour_.touch_switches.size()), wire_.touch_switch});
    }
    lay_out_values();

    const std::array lists{screen_cells(), key_cells(), keypad_cells(), switch_cells(), std::move(rules), extras_};
    std::size_t at = rows_.size() * PUI_ROW_CELLS + 1;
    for (std::size_t i = 0; i < lists.size(); at += lists[i++].size()) design[PUI_SCREENS + i] = at;
    for (const Row& row : rows_) add_cells_of(row);
    tables_.cells.push_back(elements_);
    for (const Cells& list : lists) tables_.cells.insert(tables_.cells.end(), list.begin(), list.end());

    tables_.elements = design[PUI_ELEMENTS] = elements_;
    tables_.heard_bytes = design[PUI_HEARD_BYTES] = std::min(kFrameOverhead + longest_heard_, kLongestFrame);
    if (!behaviour_.languages.empty()) design[PUI_LANGUAGE] = number_element({"language"});
    design[PUI_KEY_WORD] = wire_.key_word.value_or(Address()).value;
    const model::Link& link = manifest_.link;
    design[PUI_FRAMING] = link.framing == model::Framing::kCrc      ? PUI_CHECKED
                          : link.framing == model::Framing::kLength ? PUI_COUNTED
                                                                    : PUI_BASIC;
    design[PUI_RATE] = std::clamp(static_cast<int>(link.baud * kRatePerBaud), 1, kHighestRate);
    design[PUI_PERIOD] = std::clamp(kPeriodTimesBaud / link.baud, 100, 2000);
    return std::move(tables_);
  }

 private:
  struct Row {
    int kind = PUI_U16;
    int size = 2;
    int count = 1;
    Address address;
    int stride = 0;
    int marks = 0;
    Bytes initial;
    std::size_t extra = 0;              ///< A position in extras_.
    std::optional<std::size_t> within;  ///< The row whose values it shares, from `offset` on.
    std::size_t offset = 0;
    std::uint32_t first = 0;
  };

  Row& add_row(Row row) {
    row.first = elements_;
    elements_ += row.count;
    if (drawn_ && row.first != PUI_SENTINEL) row.marks |= PUI_UNREAD;
    if (row.kind != PUI_CURVE) use_kind(row.kind);
    return rows_.emplace_back(std::move(row));
  }

  void use_kind(int kind) { tables_.design[PUI_KINDS] |= 1U << kind; }

  void add_own_rows() {
    const auto add = [&](int width, std::uint32_t initial, std::optional<Address> address, int marks) {
      add_row({width == 2 ? PUI_U16 : PUI_I32, width, 1, address.value_or(Address()), address && !drawn_ ? 1 : 0, marks,
               ByteWriter(Endian::kBig).number(initial, width).finish()});
    };
    add(2, kSentinelValue, wire_.sentinel, 0);
    add(2, manifest_.start ? manifest_.start->value : PUI_NONE, wire_.page, PUI_USERS);
    add(2, PUI_NONE, std::nullopt, PUI_UNREAD);
    add(4, manifest_.stamp.value_or(0), wire_.stamp, manifest_.stamp ? PUI_USERS : PUI_UNREAD);
  }

  void add_variables() {
    std::set<std::string_view> columns;
    for (const Behaviour::Curve& curve : behaviour_.curves) columns.insert(curve.columns);
    for (const bool derived : {false, true}) {
      for (const ListedVariable& variable : manifest_.variables) {
        if (variable.derived != derived || (derived && columns.contains(variable.name))) continue;
        if (!derived) tables_.variables.push_back({variable, elements_});
        row_of_[variable.name] = rows_.size();
        add_row(row_for(variable));
      }
    }
    for (const Tables::Offered& offered : tables_.variables) {
      if (offered.variable.type == VariableType::kGraph) describe_curve(offered.variable);
    }
  }

  Row row_for(const ListedVariable& variable) {
    Row row{PUI_I16, model::width_of(variable.type), variable.count, variable.address, variable.stride};
    // Where the pages are not ours, neither is the knowledge of what they change.
    const bool users = touched_.contains(variable.name) || behaviour_.scripted || behaviour_.screens.empty();
    if (!variable.derived) row.marks = users ? PUI_OFFERED | PUI_USERS : PUI_OFFERED;
    ByteWriter initial(Endian::kBig);
    if (variable.type == VariableType::kGraph) return {PUI_CURVE, 0, row.count, row.address, row.stride, PUI_OFFERED};
    if (variable.type == VariableType::kString) {
      describe_text(variable, row);
      const std::size_t room = row.size - (row.kind == PUI_UTF16 ? 2 : 1);
      for (const ByteView text : variable.texts) {
        const ByteView kept = text.first(std::min(text.size(), room));
        initial.bytes(kept).fill(row.size - kept.size());
      }
    } else {
      row.kind = row.size == 8                         ? PUI_I64
                 : row.size == 4                       ? PUI_I32
                 : variable.type == VariableType::kU16 ? PUI_U16
                                                       : PUI_I16;
      for (const std::int64_t number : variable.numbers) initial.number(number, row.size);
    }
    row.initial = initial.finish();
    require_sound(row.initial.size() <= static_cast<std::size_t>(row.size) * row.count, "initial");
    if (wire_.is_system(row.address)) row.marks |= row.initial.empty() ? PUI_USERS | PUI_BORROWED : PUI_USERS;
    return row;
  }

  void describe_text(const ListedVariable& variable, Row& row) {
    using enum fonts::CodePage;
    const fonts::CodePage page = variable.code_page.value_or(wire_.code_page);
    row.size = page == kUtf16 ? variable.length / 2 * 2 + 2 : variable.length + 1;
    row.kind = page == kAscii ? PUI_ASCII : page == kUtf16 ? PUI_UTF16 : PUI_MAPPED;
    if (is_double_byte(page)) row.kind = PUI_DOUBLE_BYTE;
    if (variable.length > wire_.longest_read) row.marks |= PUI_UNREAD;
    if (!drawn_) longest_heard_ = std::max<std::size_t>(longest_heard_, row.size + 1);
    if (!variable.derived && (row.kind == PUI_MAPPED || row.kind == PUI_UTF16)) {
      const int characters = page == kUtf16 ? variable.length / 2 : variable.length;
      tables_.text_bytes = std::max<std::size_t>(tables_.text_bytes, 3 * characters + 1);
    }
    if (row.kind != PUI_MAPPED) return;
    const auto [known, is_new] = code_pages_.emplace(page, extras_.size());
    row.extra = known->second;
    for (int code = 0x80; is_new && code <= UINT8_MAX; ++code) {
      const std::u32string text =
          fonts::to_utf32(fonts::decode(Bytes{static_cast<std::uint8_t>(code)}, page).value_or(""));
      extras_.push_back(text.size() == 1 && text[0] <= UINT16_MAX ? text[0] : U'?');
    }
  }

  void describe_curve(const ListedVariable& graph) {
    const auto shown = std::ranges::find(behaviour_.curves, graph.name, &Behaviour::Curve::variable);
    const bool is_shown = shown != behaviour_.curves.end();
    const std::size_t index = row_of_.at(graph.name);
    require_sound(graph.length > 0 && graph.length <= UINT16_MAX && (!is_shown || shown->low <= shown->high), "curves");
    Cells cells;
    const auto possible = [&](std::int32_t sample) {
      return std::clamp(sample, wire_.lowest_sample, wire_.highest_sample);
    };
    add_scale(cells, possible(is_shown ? shown->low : INT32_MIN), possible(is_shown ? shown->high : INT32_MAX),
              UINT8_MAX);
    cells.resize(PUI_CURVE_CELLS);
    cells[PUI_CURVE_STATE] = curves_;
    cells[PUI_CURVE_LENGTH] = graph.length;
    cells[PUI_CURVE_SPAN] = 1;
    tables_.curves = curves_ += graph.count;
    if (is_shown && !shown->columns.empty()) {
      describe_columns(*shown, index, cells);
    } else if (!drawn_) {
      use_kind(PUI_CURVE);
      cells[PUI_CURVE_EXACT] = graph.length;
      if (is_shown && graph.length > kExactSamples + kMostKeptColumns / 2) {
        const int span = rounded_up(graph.length, kMostKeptColumns);
        cells[PUI_CURVE_EXACT] = kExactSamples;
        cells[PUI_CURVE_SPAN] = span;
        cells[PUI_CURVE_COLUMNS] = rounded_up(graph.length, span) + 1;
      }
    }
    if (!drawn_ && !graph.numbers.empty()) {
      use_kind(PUI_SAMPLED);
      cells[PUI_CURVE_INITIAL] = std::min<std::size_t>(graph.numbers.size(), graph.length);
      for (std::size_t i = 0; i < cells[PUI_CURVE_INITIAL]; ++i) add_long(cells, graph.numbers[i]);
    }
    Row& row = rows_[index];
    row.size = static_cast<int>(2 * cells[PUI_CURVE_EXACT] + cells[PUI_CURVE_COLUMNS]);
    row.extra = extras_.size();
    if (wire_.sample_count) {
      row.address = wire_.sample_count(row.address);
      row.stride = 1;
    } else {
      row.marks |= PUI_UNREAD;
    }
    extras_.insert(extras_.end(), cells.begin(), cells.end());
  }

  void describe_columns(const Behaviour::Curve& curve, std::size_t graph_row, Cells& cells) {
    const auto columns = std::ranges::find(manifest_.variables, curve.columns, &ListedVariable::name);
    require_sound(columns != manifest_.variables.end() && curve.levels >= 1 && curve.levels < UINT8_MAX, "columns");
    Cells scale;
    add_scale(scale, curve.low, curve.high, curve.levels - 1);
    std::ranges::copy(scale, cells.begin());
    cells[PUI_CURVE_COLUMNS] = columns->count;
    cells[PUI_CURVE_SPAN] = rounded_up(static_cast<int>(cells[PUI_CURVE_LENGTH]), columns->count);
    cells[PUI_CURVE_FIRST_RUN] = elements_;
    const auto add_runs = [&](int from, int size, int count) {
      if (size == 0 || count == 0) return;
      const Address address(columns->address.value + from * columns->stride);
      Row& row = add_row({PUI_COLUMNS, size, count, address, size * columns->stride});
      row.within = graph_row;
      row.offset = from;
    };
    const int rest = columns->count % kColumnsInRun;
    add_runs(0, kColumnsInRun, columns->count / kColumnsInRun);
    add_runs(columns->count - rest, rest, 1);
    cells[PUI_CURVE_LAST_RUN] = elements_ - 1;
    longest_heard_ = std::max<std::size_t>(longest_heard_, std::size_t{2} * kColumnsInRun);
  }

  /// Variables that share addresses would put each other right for ever, and zeros would wipe an initial value.
  void mark_overlaps() {
    std::vector<Row*> sorted;
    for (const auto& [name, index] : row_of_) {
      if (rows_[index].kind != PUI_CURVE) sorted.push_back(&rows_[index]);
    }
    std::ranges::stable_sort(sorted, {}, &Row::address);
    for (auto row = sorted.begin(); row != sorted.end(); ++row) {
      const std::int64_t end = (*row)->address.value + std::int64_t{(*row)->stride} * ((*row)->count - 1) +
                               rounded_up((*row)->size, wire_.address_bytes);
      for (auto other = row + 1; other != sorted.end() && (*other)->address.value < end; ++other) {
        for (const auto& [one, two] : {std::pair(*row, *other), std::pair(*other, *row)}) {
          one->marks |= one->initial.empty() && !two->initial.empty() ? PUI_UNREAD | PUI_BORROWED : PUI_UNREAD;
        }
      }
    }
  }

  /// Those with initial values come first, so that the zeros need not be stored. The first of all are our own.
  void lay_out_values() {
    for (const bool initialised : {true, false}) {
      for (Row& row : rows_) {
        if (row.within || row.initial.empty() == initialised) continue;
        row.offset = tables_.value_bytes;
        tables_.value_bytes += static_cast<std::size_t>(row.size) * row.count;
        if (!initialised) continue;
        tables_.initial.resize(row.offset);
        append(tables_.initial, row.initial);
      }
    }
    tables_.initial.resize(as_text(tables_.initial).find_last_not_of('\0') + 1);
  }

  void add_cells_of(const Row& row) {
    const std::uint32_t address = row.address.value;
    const bool has_extra = row.kind == PUI_CURVE || row.kind == PUI_MAPPED;
    tables_.wide_addresses |= address > UINT16_MAX;
    std::array<std::size_t, PUI_ROW_CELLS> cells{};
    cells[PUI_ROW_FIRST] = row.first;
    cells[PUI_ROW_KIND] = (address >> 16 & UINT8_MAX) << 8 | row.marks | row.kind;
    cells[PUI_ROW_SIZE] = row.size;
    cells[PUI_ROW_OFFSET] = row.offset + (row.within ? rows_[*row.within].offset : 0);
    cells[PUI_ROW_ADDRESS] = address & UINT16_MAX;
    cells[PUI_ROW_STRIDE] = row.stride;
    cells[PUI_ROW_EXTRA] = has_extra ? tables_.design[PUI_EXTRAS] + row.extra : 0;
    tables_.cells.insert(tables_.cells.end(), cells.begin(), cells.end());
  }

  std::uint32_t element_of(const Behaviour::Element& element, int first_kind, int last_kind) const {
    const auto found = row_of_.find(element.variable);
    const Row* row = found != row_of_.end() ? &rows_[found->second] : nullptr;
    require_sound(row != nullptr && element.index >= 0 && element.index < row->count && row->kind != PUI_CURVE &&
                      row->kind >= first_kind && row->kind <= last_kind,
                  element.variable);
    return row->first + element.index;
  }
  std::uint32_t number_element(const Behaviour::Element& element) const {
    return element_of(element, PUI_I16, PUI_I64);
  }

  void add_rule(Cells& cells, std::uint32_t target, const Behaviour::Rule& rule) const {
    const std::size_t start = cells.size();
    cells.insert(cells.end(),
                 {0, target, static_cast<std::uint32_t>(rule.inputs.size()),
                  rule.level ? number_element(rule.level->element) : 0, rule.level && rule.level->clamps ? 1U : 0U});
    if (rule.level) add_scale(cells, rule.level->low, rule.level->high, rule.level->count - 1);
    std::size_t cases = 1;
    for (const Behaviour::Rule::Input& input : rule.inputs) {
      cells.insert(cells.end(), {number_element(input.element), static_cast<std::uint32_t>(input.thresholds.size())});
      for (const std::int32_t threshold : input.thresholds) add_long(cells, threshold);
      cases *= input.thresholds.size() + 1;
      require_sound(cases <= rule.table.size(), "table");
    }
    require_sound(cases == rule.table.size(), "table");
    for (const int result : rule.table) cells.push_back(result < 0 ? PUI_NONE : result);
    cells[start + PUI_RULE_LENGTH] = cells.size() - start;
  }

  /// A word switch is a derived variable of its own. It comes after the rules, since its gate may be derived.
  Cells rule_cells() {
    Cells cells;
    for (const Behaviour::Rule& rule : behaviour_.rules) add_rule(cells, number_element({rule.variable}), rule);
    for (const Behaviour::WordSwitch& word : behaviour_.word_switches) {
      add_rule(cells, add_row({PUI_U16, 2, 1, word.address, 1}).first,
               {.inputs = {{word.gate, {0, 1}}}, .table = {word.on, word.off, word.on}});
    }
    return cells;
  }

  Cells screen_cells() {
    std::set<std::string> names;
    std::map<PageId, std::optional<PageId>> callers;
    for (const Behaviour::Screen& screen : behaviour_.screens) names.insert(screen.page);
    for (const Behaviour::Screen& screen : behaviour_.screens) callers.emplace(screen.id, screen.caller);
    tables_.pages.assign(names.begin(), names.end());
    Cells cells;
    for (const Behaviour::Screen& screen : behaviour_.screens) {
      std::size_t depth = 0;
      for (std::optional<PageId> under = screen.caller; under; under = callers[*under]) {
        require_sound(++depth <= behaviour_.screens.size(), "caller");
      }
      cells.insert(cells.end(),
                   {screen.id.value, position_in(tables_.pages, screen.page) + (screen.generated ? PUI_GENERATED : 0),
                    static_cast<std::uint32_t>(screen.language), screen.first.value, screen.original.value,
                    screen.caller ? screen.caller->value : PUI_NONE});
    }
    return cells;
  }

  Cells key_cells() {
    std::set<std::string> names;
    for (const Behaviour::Key& key : behaviour_.keys) names.insert(key.name);
    names.erase("");
    tables_.keys.assign(names.begin(), names.end());
    Cells cells;
    for (const Behaviour::Key& key : behaviour_.keys) {
      cells.insert(cells.end(),
                   {key.page.value, key.id.value, key.name.empty() ? PUI_NONE : position_in(tables_.keys, key.name),
                    key.changes ? element_of(*key.changes, PUI_I16, PUI_UTF16) : 0});
    }
    return cells;
  }

  Cells keypad_cells() {
    Cells cells;
    for (const Behaviour::Keypad& keypad : behaviour_.keypads) {
      require_sound(keypad.decimals >= 0 && keypad.decimals <= UINT8_MAX, "decimals");
      tables_.design[PUI_ENTRY] = element_of({keypad.text}, PUI_ASCII, PUI_DOUBLE_BYTE);
      cells.insert(cells.end(), {keypad.page.value, number_element(keypad.element),
                                 static_cast<std::uint32_t>(keypad.decimals), keypad.password ? 1U : 0U});
      add_long(cells, keypad.low);
      add_long(cells, keypad.high);
    }
    return cells;
  }

  Cells switch_cells() const {
    Cells cells;
    for (const Behaviour::TouchSwitch& touch : behaviour_.touch_switches) {
      cells.insert(cells.end(), {number_element(touch.gate), touch.page.value,
                                 static_cast<std::uint32_t>(touch.number << 8 | touch.code)});
    }
    return cells;
  }

  const output::Manifest& manifest_;
  const Behaviour& behaviour_;
  const Wire& wire_;
  bool drawn_;  ///< By the host, which then has the only values.
  Tables tables_;
  std::vector<Row> rows_;
  std::map<std::string, std::size_t> row_of_;
  std::set<std::string> touched_;
  Cells extras_;
  std::map<fonts::CodePage, std::size_t> code_pages_;
  std::uint32_t elements_ = 0;
  std::uint32_t curves_ = 0;
  std::size_t longest_heard_ = sizeof(std::int64_t);
};

}  // namespace

bool is_double_byte(fonts::CodePage page) {
  using enum fonts::CodePage;
  return page == k932 || page == kGb2312 || page == kGbk || page == kEucKr || page == kBig5;
}

Tables make_tables(const output::Manifest& manifest, const Wire& wire) {
  return TableMaker(manifest, wire).make();
}

}  // namespace panelc::targets
