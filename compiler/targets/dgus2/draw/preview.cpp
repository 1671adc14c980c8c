#include "compiler/targets/dgus2/draw/preview.h"

#include <fmt/core.h>

#include <set>

#include "compiler/targets/dgus2/draw/draw.h"
#include "compiler/targets/dgus2/read/loaded_set.h"
#include "formats/dgus2/display_file.h"
#include "formats/dgus2/touch_file.h"

namespace panelc::dgus2 {
namespace {

/// What clocks show, so that a preview is the same whenever it is made.
constexpr system::DateTime kPreviewTime{2025, 1, 1, 10, 9, 30};

[[noreturn]] void throw_damaged(const SetFile& file, const Error& error) {
  throw error.about(file.name);
}

/// What `read` makes of the file of this kind; an empty result if the set has none.
template <class Read>
auto read_set_member(const DwinSet& set, FileKind kind, const Read& read) -> decltype(read(ByteView())) {
  const SetFile* file = set.find(kind);
  if (file == nullptr) return {};
  try {
    return read(file->bytes);
  } catch (const FormatError& error) {
    throw_damaged(*file, error);
  }
}

/// Words for the variables and keys of a preview's overlay.
class PreviewLabels {
 public:
  explicit PreviewLabels(const std::optional<output::Manifest>& manifest) {
    if (!manifest) return;
    for (const output::Manifest::Variable& variable : manifest->variables) {
      for (int i = 0; i < variable.count; ++i) {
        names_.emplace(vp_plus(variable.address, static_cast<std::size_t>(i) * variable.stride),
                       variable.count > 1 ? fmt::format("{}[{}]", variable.name, i) : variable.name);
      }
    }
    for (const output::Manifest::Page& page : manifest->pages) pages_[page.id] = page.name;
  }

  std::string variable(Address vp) const {
    const auto found = names_.find(vp);
    return found != names_.end() ? found->second : fmt::format("0x{:04X}", vp.value);
  }

  std::string touch(const TouchControl& control) const {
    std::string text = std::visit([&](const auto& kind) { return action(kind); }, control.kind);
    if (!is_page(control.go_to)) return text;
    const auto name = pages_.find(control.go_to);
    return text + (text.empty() ? "" : ", ") + "go to " +
           (name != pages_.end() ? name->second : fmt::format("page {}", control.go_to.value));
  }

  bool names_page(PageId page) const { return pages_.contains(page); }

 private:
  static std::string action(const Key& key) {
    const int code = key.code & 0xFF;
    if (key.code == 0) return "";
    return code > ' ' && code <= '~' ? fmt::format("key {}", static_cast<char>(code))
                                     : fmt::format("key 0x{:02X}", code);
  }
  std::string action(const Increment& control) const {
    return fmt::format("{} {} {}", variable(control.vp), control.subtract ? '-' : '+', control.step);
  }
  std::string action(const ReturnKey& control) const {
    return fmt::format("{} = {}", variable(control.vp), control.value);
  }

  template <class Kind>
  std::string action(const Kind& control) const {
    std::string text(Kind::kType.name);
    std::ranges::replace(text, '_', ' ');
    if constexpr (requires { control.vp; }) text += ": " + variable(control.vp);
    return text;
  }

  std::map<Address, std::string> names_;
  std::map<PageId, std::string> pages_;
};

std::set<PageId> pages_to_show(const output::Compiled& compiled, const PreviewLabels& labels, FlashArt& art,
                               const DisplayFile& displays, const TouchFile& touches) {
  const std::vector<PageId> pictures = art.pages();
  std::set<PageId> pages(pictures.begin(), pictures.end());
  if (compiled.manifest) {
    // A picture that only gives buttons their pressed look is no page to the user.
    for (const TouchControl& control : touches.controls) {
      if (!labels.names_page(control.pressed)) pages.erase(control.pressed);
    }
    for (const output::Manifest::Page& page : compiled.manifest->pages) pages.insert(page.id);
  }
  for (const auto& [page, controls] : displays.pages) pages.insert(page);
  for (const TouchControl& control : touches.controls) pages.insert(control.page);
  return pages;
}

}  // namespace

void preview(const output::Compiled& compiled, const std::function<void(targets::PagePreview)>& show) {
  const LoadedSet loaded = load_set(compiled);
  const DwinSet& set = loaded.set;
  const DisplayFile displays = read_set_member(set, FileKind::kDisplay, read_display_file);
  const auto file_at = [&](Slot slot) { return std::ranges::find(set.files, slot, &SetFile::slot); };
  FlashArt art(
      [&](Slot slot) { return file_at(slot) == set.files.end() ? ByteView() : ByteView(file_at(slot)->bytes); },
      loaded.screen.backgrounds, [&](Slot slot, const Error& error) { throw_damaged(*file_at(slot), error); });
  const std::vector<PageId> pictures = art.pages();
  const PageId highest = std::max(displays.highest_page, pictures.empty() ? PageId() : pictures.back());
  const TouchFile touches =
      read_set_member(set, FileKind::kTouch, [&](ByteView file) { return read_touch_file(file, highest); });

  Ram ram;
  const SetFile* initial_values = set.find(FileKind::kInitialValues);
  if (initial_values != nullptr && loaded.config.load_initial_values) ram.load_initial_values(initial_values->bytes);

  const PreviewLabels labels(compiled.manifest);
  for (const PageId page : pages_to_show(compiled, labels, art, displays, touches)) {
    targets::PagePreview result{page};
    Drawing drawing{Image(loaded.screen.size), art, ram, kPreviewTime};
    draw_background(drawing, page);
    if (const auto controls = displays.pages.find(page); controls != displays.pages.end()) {
      for (const DisplayControl& control : controls->second) {
        const Rect area = intersection(draw_control(drawing, control), drawing.canvas.bounds());
        const std::optional<Address> vp = shown_variable(control.kind);
        if (vp && !area.empty()) result.fields.push_back({area, labels.variable(*vp)});
      }
    }
    for (const TouchControl& control : touches.controls) {
      if (control.page != page) continue;
      result.touches.push_back(
          {control.box, labels.touch(control), is_page(control.go_to) ? std::optional(control.go_to) : std::nullopt});
    }
    result.image = std::move(drawing.canvas);
    show(std::move(result));
  }
}

}  // namespace panelc::dgus2
