#include "compiler/targets/dgus2/lower/typed.h"

#include <fmt/core.h>

#include <algorithm>

#include "compiler/targets/dgus2/lower/defaults.h"
#include "compiler/targets/dgus2/lower/field_keys.h"
#include "compiler/targets/dgus2/lower/vp_uses.h"
#include "compiler/targets/widget_checks.h"
#include "formats/dgus2/memory.h"

namespace panelc::dgus2 {
namespace {

using source::Node;

/// The first word of a touch record holds its page and sound.
constexpr int kFirstPatchableTouchByte = 2;
constexpr std::size_t kTouchVpAt = 0x11;
/// What is left free at the VP of a record whose layout is unknown.
constexpr int kUnknownRecordWords = 0x100;

constexpr FieldRange kRecordRanges[] = {{"bit", 0, 15},
                                        {"bytes", 1, 15},
                                        {"channel", 0, kCurveChannels - 1},
                                        {"end_angle", 0, 720},
                                        {"max_words", 1, kMostTypedWords},
                                        {"module_size", 1, 7},
                                        {"pen", 0, 15},
                                        {"slow_down", 0, 15},
                                        {"start_angle", 0, 720},
                                        {"thickness", 0, 7},
                                        {"tolerance", 0, kMostTolerance},
                                        {"unit_length", 0, 11}};

/// The display copies a record to its SP, VP and all, so only widgets that show the same thing can share one.
std::string sp_owner(const model::Widget& widget) {
  const Node& node = *widget.node;
  return fmt::format("{} {}[{}] {} {} {}", widget.type, widget.variable ? widget.variable->name : "",
                     widget.variable.index, node["vp"].int_or(0), node["channel"].int_or(0), node["text"].text);
}

/// Reads the keys of one map into the fields of one record.
class RecordKeys {
 public:
  RecordKeys(const WidgetJob& job, const Node& map, Bindings& bindings)
      : job_(job), lowering_(job.lowering), lookup_(job.build().lookup), map_(map), bindings_(bindings) {}

  template <class Control>
  void read(Control& control) {
    Fields fields([this](const Field& field, FieldValue& value) { read_field(field, value); });
    layout(fields, control);
    if constexpr (std::is_same_v<Control, TouchControl>) read_sound(control);
    bind_library();
  }

  /// Makes room for what the record does with the VPs that the keys gave.
  void bind_vps(const std::vector<VpUse>& uses);

  const std::set<std::string_view>& used() const { return used_; }

 private:
  void read_field(const Field& field, FieldValue& value);
  bool read_name(const Node& node, const Field& field, FieldValue& value);
  void read_image(const Node& node, const Field& field);
  void read_sound(TouchControl& control);
  void bind_library();
  void check_font(const model::Font& font, source::Place place);
  void check_type(const VpUse& use, model::VariableRef variable, source::Place place) const;
  void check_number(const Node& node, const Field& field, std::int64_t number);

  const WidgetJob& job_;
  Lowering& lowering_;
  const model::Lookup& lookup_;
  const Node& map_;
  Bindings& bindings_;
  std::set<std::string_view> used_;
  std::map<std::string_view, model::VariableRef> variables_;
  const model::ImageAsset* last_image_ = nullptr;
  std::vector<const Node*> numbered_images_;
  std::optional<std::int64_t> library_;  ///< If the record has such a field.
};

void RecordKeys::read_field(const Field& field, FieldValue& value) {
  // The front end reads `variable` as a name, so a number goes under another key.
  const bool by_number = field.name == "variable" && map_["vp"];
  const Node& node = field.name.empty() ? Node::absent() : map_[by_number ? "vp" : field.name];
  if (node) {
    used_.insert(field.name);
    bindings_.late.erase(field.name);
    if (by_number || !read_name(node, field, value)) {
      read_field_key(lookup_, node, field, value);
      check_number(node, field, value.numbers[0]);
      check_field_range(lookup_.diagnostics, node.place, kRecordRanges, field, value.numbers[0]);
    }
  }
  if (field.role == Role::kLibrary) library_ = value.numbers[0];
}

/// Returns whether the node is a name, known or not.
bool RecordKeys::read_name(const Node& node, const Field& field, FieldValue& value) {
  const model::Project& project = lookup_.project;
  const auto is_name = [&](const auto& table) { return !node.integer() || table.find(node.text) != nullptr; };
  if (field.role == Role::kVp && is_name(project.variables)) {
    const model::VariableRef variable = lookup_.variable(node);
    if (!variable) return true;
    variables_[field.name] = variable;
    bindings_.late[field.name] = lowering_.variables.address(variable);
    value.numbers[0] = kFirstUserVp.value;  // Any VP that stands for neither "none" nor "hidden".
  } else if (field.role == Role::kPage && is_name(project.pages)) {
    value.numbers[0] = lowering_.id_of(lookup_.page(node)).value;
  } else if ((field.role == Role::kImage || field.role == Role::kLastImage) && is_name(project.images)) {
    read_image(node, field);
  } else if (field.role == Role::kFont && is_name(project.fonts)) {
    const model::Font* font = lookup_.font(node);
    if (font == nullptr) return true;
    bindings_.late[field.name] = lowering_.fonts.slot_of(*font, node.place);
    check_font(*font, node.place);
  } else {
    return false;
  }
  return true;
}

/// Also lets the font settle the code page of the widget's string.
void RecordKeys::check_font(const model::Font& font, source::Place place) {
  const model::VariableRef variable = job_.widget.variable;
  if (!variable || !font.encoding) return;
  const fonts::CodePage page = lowering_.variables.code_page(*variable.variable, &font);
  if (page != fonts::CodePage::kUtf16 || font.encoding != page || !font.size || variable->texts.empty()) {
    if (!font.ready_made) targets::check_live_glyphs(job_.build(), job_.widget, font.typeface);
    return;
  }
  job_.check_glyphs(lowering_.fonts.for_text(&font, *font.size, page, place),
                    lookup_.initial_text(*variable.variable, variable.index, page));
}

void RecordKeys::check_type(const VpUse& use, model::VariableRef variable, source::Place place) const {
  if (suits(use, variable->type)) return;
  lookup_.diagnostics.error("wrong-type", place,
                            fmt::format("this {} works on {} bits, but '{}' has the type {}", job_.widget.type,
                                        16 * use.words, variable->name, model::name(variable->type)),
                            "give it a number of that size, or a VP by number");
}

void RecordKeys::read_image(const Node& node, const Field& field) {
  std::vector<model::ImageFrame> frames = lookup_.frames(node);
  if (frames.empty()) return;
  const model::ImageFrame frame = field.role == Role::kLastImage ? frames.back() : frames.front();
  bindings_.late[field.name] = lowering_.libraries.image_id(frame);
  if (last_image_ != nullptr && last_image_->slot != frame.image->slot) {
    lookup_.diagnostics.error("image-order", node.place,
                              fmt::format("'{}' and '{}' are in different libraries", last_image_->name, node.text),
                              "the images of one control need the same 'slot'");
  } else if (last_image_ != nullptr && field.role == Role::kLastImage) {
    lowering_.libraries.add_run(*last_image_, *frame.image, node.place);
  }
  last_image_ = frame.image;
}

void RecordKeys::check_number(const Node& node, const Field& field, std::int64_t number) {
  if (field.role == Role::kImage || field.role == Role::kLastImage) {
    if (number != AnalogClock::kNoHand.value) numbered_images_.push_back(&node);
  } else if (const PageId page(static_cast<std::uint16_t>(number)); field.role == Role::kPage && is_page(page)) {
    if (lowering_.described_pages.contains(page)) return;
    lookup_.diagnostics.doubt("missing-page", node.place, fmt::format("the project has no page {}", number));
  }
}

void RecordKeys::bind_library() {
  if (!library_) return;
  if (last_image_ != nullptr && used_.contains("library")) {
    lookup_.diagnostics.error("conflict", map_["library"].place, "'library' is for images that are given by number",
                              "an image that has a name is in the library of its own 'slot'");
  }
  Late slot = [number = *library_] { return number; };
  if (last_image_ != nullptr) slot = bindings_.late["library"] = lowering_.libraries.slot_of(*last_image_);
  for (const Node* node : numbered_images_) {
    lowering_.libraries.expect(slot, ImageId(static_cast<std::uint16_t>(node->int_or(0))), node->place);
  }
}

void RecordKeys::read_sound(TouchControl& control) {
  const Node& node = map_["sound"];
  if (!node) return;
  used_.insert("sound");
  if (node.integer() && lookup_.project.sounds.find(node.text) == nullptr) {
    control.sound = static_cast<int>(std::clamp<std::int64_t>(*node.integer(), -1, INT16_MAX));
  } else if (const auto id = lowering_.sound_ids.find(lookup_.sound(node)); id != lowering_.sound_ids.end()) {
    control.sound = id->second;
  }
  const int highest = UINT16_MAX >> static_cast<int>(lowering_.packing);
  if (control.sound < 0 || control.sound > highest) {
    lookup_.diagnostics.error("out-of-range", node.place,
                              fmt::format("a touch plays the sounds 0 to {}, not {}", highest, control.sound),
                              "give the sound a lower 'id'");
  }
  if (control.sound != 0) {
    lowering_.build.assume("dgus2-sound-packing", "the kernel reads a touch's sound from the bits that it is put in");
  }
}

void RecordKeys::bind_vps(const std::vector<VpUse>& uses) {
  for (const VpUse& use : uses) {
    const auto named = variables_.find(use.field);
    if (named != variables_.end()) {
      const model::VariableRef variable = named->second;
      const source::Place place = map_[use.field].place;
      check_type(use, variable, place);
      if (use.field == "sp")
        lowering_.variables.use_as_sp(variable, use.words, sp_owner(job_.widget), job_.widget, place);
      lowering_.variables.need(variable, {use.before, use.after, use.words, use.growth});
      bindings_.late[use.field] = lowering_.variables.address(variable, -use.skipped);
    } else if (use.field == "sp" && used_.contains("sp")) {
      lowering_.variables.occupy(fmt::format("(sp of {})", job_.widget.name), map_["sp"].place, use.vp, use.words,
                                 sp_owner(job_.widget));
    } else if (used_.contains(use.field)) {
      const std::uint32_t kept = std::min<std::uint32_t>(use.before - use.skipped, use.vp.value);
      lowering_.variables.avoid(map_[use.field].place_or(map_["vp"].place), Address(use.vp.value - kept),
                                static_cast<int>(kept) + use.skipped + use.words + use.after, use.growth);
    } else if (use.field == "variable" && job_.widget.variable && used_.contains("number_type")) {
      check_type(use, job_.widget.variable, map_["number_type"].place);
    }
  }
}

template <class Control>
void read_typed(const WidgetJob& job, Draft<Control>& draft, int first_patchable, int size) {
  const Node& node = *job.widget.node;
  RecordKeys keys(job, node, draft);
  keys.read(draft.control);
  derive_fields(draft.control, draft.control, job.widget.variable.variable,
                [&](std::string_view key) { return !node[key]; });
  const std::vector<VpUse> uses = uses_of(draft.control);
  keys.bind_vps(uses);
  draft.control.patch = read_patch_key(job.diagnostics(), node["patch"], first_patchable, size);
  if (node["variable"] && node["vp"]) {
    job.diagnostics().error("conflict", node["vp"].place, "give either 'variable' or 'vp', not both");
  }
  if (!uses.empty() && uses.front().field == "variable" && !keys.used().contains("variable")) {
    job.diagnostics().error("missing-key", job.widget.place,
                            fmt::format("a {} needs a 'variable', or a 'vp' by number", job.widget.type));
  }
}

void bind_curve(const WidgetJob& job, DisplayDraft& draft, const Curve& curve) {
  const model::VariableRef variable = job.widget.variable;
  if (variable && variable->type == model::VariableType::kGraph) {
    draft.late["channel"] = job.lowering.variables.channel(*variable.variable);
  } else if (variable) {
    job.diagnostics().error("wrong-type", job.widget.place_of("variable"),
                            fmt::format("a curve shows a graph, and '{}' is not one", variable->name));
  } else if (curve.channel < kCurveChannels) {
    job.lowering.variables.occupy(fmt::format("(curve channel {})", curve.channel), job.widget.place_of("channel"),
                                  curve_buffer(curve.channel), kCurveWords);
  }
}

/// Whether a reader of the touch file would take these bytes for one record.
bool is_one_touch_record(ByteView bytes) {
  if (bytes.empty() || bytes.size() % kTouchBlockBytes != 0 || bytes.size() > kMaxTouchRecordBytes) return false;
  for (std::size_t block = kTouchBlockBytes; block < bytes.size(); block += kTouchBlockBytes) {
    if (bytes[block] != kTouchBlockMarker) return false;
  }
  return true;
}

void lower_raw(const WidgetJob& job) {
  const Node& map = *job.widget.family;
  const bool touch = static_cast<bool>(map["touch"]);
  if (touch == static_cast<bool>(map["display"])) {
    return job.diagnostics().error("missing-key", job.widget.place,
                                   "a raw widget needs either 'touch' or 'display' in its 'dgus2' map");
  }
  const Node& node = map[touch ? "touch" : "display"];
  const std::optional<Bytes> bytes = job.build().lookup.bytes(node);
  if (!bytes) return;
  if (touch ? !is_one_touch_record(*bytes) : bytes->size() != kDisplayRecordBytes) {
    return job.diagnostics().error("out-of-range", node.place,
                                   touch
                                       ? "a touch record is 1 to 4 blocks of 16 bytes, of which the later start with FE"
                                       : "a display record has 32 bytes");
  }
  const ControlType& type =
      touch ? type_of(read_touch_control(*bytes).kind) : type_of(read_display_control(*bytes).kind);
  if (&type != &RawRecord::kType) {
    return job.diagnostics().error("raw-record", node.place, "'raw' is only for records whose layout is unknown",
                                   fmt::format("write it as 'type: {}'", type.name));
  }
  // Every known record has its VP here, so an unknown one very likely has too.
  if (const std::size_t at = touch ? kTouchVpAt : kDescriptionAt; at + 2 <= bytes->size()) {
    const Address vp(ByteReader(*bytes, Endian::kBig).seek(at).u16());
    job.lowering.variables.avoid(node.place, vp, 0, kUnknownRecordWords);
  }
  if (touch) {
    TouchDraft& draft = job.add_touch(RawRecord{*bytes});
    RecordKeys(job, map, draft).read(draft.control);
  } else {
    job.add_display(RawRecord{*bytes});
  }
}

template <class Kind>
const Kind* kind_named(std::string_view name) {
  static const std::vector<Kind> kinds = one_of_each(Kind{});
  const auto found = std::ranges::find(kinds, name, [](const Kind& kind) { return type_of(kind).name; });
  return found != kinds.end() ? &*found : nullptr;
}

}  // namespace

std::vector<Field> fields_of(const model::Widget& widget) {
  std::vector<Field> all;
  Fields fields([&](const Field& field, FieldValue& /*value*/) { all.push_back(field); });
  const bool typed = widget.as<model::Native>() != nullptr;
  if (const auto* kind = typed ? kind_named<DisplayKind>(widget.type) : nullptr) {
    DisplayControl control{*kind};
    layout(fields, control);
  } else {
    const auto* touch = typed ? kind_named<TouchKind>(widget.type) : nullptr;
    TouchControl control = make_touch_control(touch != nullptr ? *touch : TouchKind(Key{}));
    layout(fields, control);
  }
  return all;
}

void lower_typed(const WidgetJob& job) {
  if (job.widget.as<model::Raw>() != nullptr) {
    lower_raw(job);
  } else if (const auto* touch = kind_named<TouchKind>(job.widget.type)) {
    read_typed(job, job.add_touch(*touch), kFirstPatchableTouchByte, type_of(*touch).size);
  } else if (const auto* display = kind_named<DisplayKind>(job.widget.type)) {
    DisplayDraft& draft = job.add_display(*display);
    read_typed(job, draft, 0, kDisplayRecordBytes);
    if (const auto* curve = std::get_if<Curve>(&draft.control.kind)) bind_curve(job, draft, *curve);
  } else {
    targets::unsupported(job.build(), job.widget.place_of("type"),
                         fmt::format("a widget of type '{}'", job.widget.type));
  }
}

void apply_family_keys(const WidgetJob& job, TouchDraft* touch, DisplayDraft* display) {
  const Node& map = *job.widget.family;
  if (map.entries.empty()) return;
  std::set<std::string_view> used;
  const auto apply = [&](auto& draft) {
    RecordKeys keys(job, map, draft);
    keys.read(draft.control);
    keys.bind_vps(uses_of(draft.control));
    used.insert(keys.used().begin(), keys.used().end());
  };
  if (touch != nullptr) apply(*touch);
  if (display != nullptr) apply(*display);
  // The rest may be for another of its parts.
  if (job.widget.part != model::Widget::Part::kWhole) return;
  for (const Node::Entry& entry : map.entries) {
    if (used.contains(entry.key->text)) continue;
    job.diagnostics().error("conflict", entry.key->place,
                            fmt::format("'{}' means nothing for what this {} does", entry.key->text, job.widget.type));
  }
}

}  // namespace panelc::dgus2
