#include "compiler/targets/topway/read/import_pages.h"

#include <fmt/core.h>

#include "compiler/targets/import_names.h"
#include "compiler/targets/topway/read/import_widget.h"

namespace panelc::topway {
namespace {

using source::Yaml;

/// Decides how each widget of a page gives its element number.
class NumberWriter {
 public:
  explicit NumberWriter(const std::vector<Record>& records) {
    std::map<RecordType, int> counts;
    for (const Record& record : records) {
      if (record.element.value != counts[type_of(record)]++ || record.element > last_of(type_of(record))) {
        out_of_turn_.insert(type_of(record));
      }
    }
  }

  void write(const Record& record, const PortableWidget& portable, Yaml& widget, Yaml& family) {
    const RecordType type = type_of(record);
    const bool is_popup = type == RecordType::kPopupLine || type == RecordType::kPopupWindow;
    const bool checked = record.element <= last_of(type) && taken_.emplace(type, record.element).second;
    if (portable.type == "raw" || (!checked && !is_popup)) {
      family.set("element", record.element.value);
    } else if (is_popup || type == RecordType::kKey || out_of_turn_.contains(type)) {
      widget.set("id", record.element.value);
    }
  }

 private:
  static ElementId last_of(RecordType type) {
    if (type == RecordType::kKey) return kLastKey;
    if (type == RecordType::kString) return kLastString;
    return type == RecordType::kNumber ? kLastNumber : kNoElement;
  }

  std::set<RecordType> out_of_turn_;
  std::set<std::pair<RecordType, ElementId>> taken_;
};

Yaml import_widgets(const Declared& declared, const std::vector<Record>& records) {
  Yaml widgets = Yaml::list();
  NumberWriter numbers(records);
  std::set<std::string> names;
  for (const Record& record : records) {
    PortableWidget portable = portable_widget(declared, record);
    const bool vague = portable.name == "key" || portable.name == "character" || names.contains(portable.name);
    std::string name = vague ? fmt::format("{}_{}", portable.name, record.element.value) : portable.name;
    if (!names.insert(name).second) name += fmt::format("_copy_{}", names.size());
    names.insert(name);

    Yaml widget = Yaml::flow_map();
    widget.set("type", portable.type).set("name", name);
    numbers.write(record, portable, widget, portable.family);
    for (auto& [key, value] : portable.keys) widget.set(key, std::move(value));
    if (portable.type != "raw") write_options(portable.family, portable.gives, record, declared.variables);
    widgets.push(std::move(widget.set_unless_empty("topway", std::move(portable.family))));
  }
  return widgets;
}

void import_page_record(const Declared& declared, const Record& record, Yaml& page, Yaml& family) {
  const PageRecord& wanted = *record.as<PageRecord>();
  PageRecord gives;
  if (const FileName picture{FileKind::kPicture, wanted.picture.value}; declared.images.contains(picture)) {
    gives.picture = wanted.picture;
    page.set("background", declared.images.at(picture));
  } else {
    gives.color = wanted.color;
    page.set("background", to_color(wanted.color));
  }
  if (record.element.value != 0) family.set("element", record.element.value);
  write_options(family, gives, record, declared.variables);
}

/// `position` of the page's `widgets` precede the record. Returns the options.
Yaml import_timeout(const Declared& declared, const Record& record, std::span<const Record> widgets,
                    std::size_t position, Yaml& page) {
  TimeoutRecord gives = *record.as<TimeoutRecord>();
  if (!declared.module.page(gives.go_to)) gives.go_to = record.page;
  page.set("after", Yaml::flow_map().set("seconds", gives.seconds).set("goto", declared.pages.at(gives.go_to)));
  Yaml options = Yaml::flow_map();
  const auto is_function = [](const Record& other) { return type_of(other) == RecordType::kPageFunction; };
  if (std::cmp_not_equal(std::ranges::find_if_not(widgets, is_function) - widgets.begin(), position)) {
    options.set("position", position);
  }
  if (record.element.value != 0) options.set("element", record.element.value);
  write_options(options, gives, record, declared.variables);
  return options;
}

template <class Body>
std::vector<Record>::iterator find_body(std::vector<Record>& records) {
  return std::ranges::find_if(records, [](const Record& record) { return record.as<Body>() != nullptr; });
}

}  // namespace

void name_pages(Declared& declared) {
  std::map<int, std::string> labels;
  for (const PageRecords& page : declared.module.pages) {
    std::string& label = labels[page.id.value];
    const auto own =
        std::ranges::find_if(page.records, [](const Record& one) { return one.as<PageRecord>() != nullptr; });
    if (own != page.records.end()) label = declared.picture_labels[own->as<PageRecord>()->picture];
  }
  for (const auto& [id, name] : targets::ImportNames().give(labels, "page"))
    declared.pages[PageId(static_cast<std::uint16_t>(id))] = name;
}

std::optional<std::string> portable_text(const std::string& bytes, fonts::CodePage page) {
  if (bytes.empty() || bytes.size() >= FixedTextRecord::kTextBytes) return std::nullopt;
  auto text = fonts::decode(as_bytes(bytes), page);
  if (!text || as_text(fonts::encode(*text, page).bytes) != bytes) return std::nullopt;
  const auto is_control = [](char32_t code) { return (code < 0x20 && code != '\n') || (code >= 0x7F && code < 0xA0); };
  return std::ranges::any_of(fonts::to_utf32(*text), is_control) ? std::nullopt : text;
}

Yaml import_page(const Declared& declared, const PageRecords& page, std::vector<PageRecords>& rebuilt) {
  Yaml entry;
  Yaml family = Yaml::flow_map();
  (page.id <= kLastPage ? entry : family).set(page.id <= kLastPage ? "id" : "number", page.id.value);

  std::vector<Record> records = page.records;
  const auto own = find_body<PageRecord>(records);
  const bool has_record = own != records.end();
  if (has_record) std::rotate(records.begin(), own, own + 1);
  rebuilt.push_back({page.id, records});
  if (has_record) {
    import_page_record(declared, records[0], entry, family);
    records.erase(records.begin());
  } else {
    family.set("record", false);
  }
  if (const auto found = find_body<TimeoutRecord>(records); found != records.end()) {
    const Record timeout = std::move(*found);
    const std::size_t position = found - records.begin();
    records.erase(found);
    family.set_unless_empty("after", import_timeout(declared, timeout, records, position, entry));
  }
  entry.set_unless_empty("topway", std::move(family));
  return entry.set_unless_empty("widgets", import_widgets(declared, records));
}

}  // namespace panelc::topway
