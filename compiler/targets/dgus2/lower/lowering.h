#pragma once

#include <set>

#include "compiler/targets/dgus2/lower/font_table.h"
#include "compiler/targets/dgus2/lower/libraries.h"
#include "compiler/targets/dgus2/lower/references.h"
#include "formats/dgus2/touch_file.h"

// What the parts of the lowering share.

namespace panelc::dgus2 {

/// What is known of a record's fields before addresses, IDs and slots are allocated. The keys are the fields' names.
struct Bindings {
  source::Place place;
  std::map<std::string_view, Late> late;
  model::VariableRef gate;  ///< The firmware interface switches the record off while this is 0.
};

/// A record whose `late` fields are still to be filled in.
template <class Control>
struct Draft : Bindings {
  Control control;
};
using TouchDraft = Draft<TouchControl>;
using DisplayDraft = Draft<DisplayControl>;

/// The record with its `late` fields filled in. For after everything has been allocated.
template <class Control>
Control resolved(const Draft<Control>& draft) {
  Control control = draft.control;
  Fields fields([&](const Field& field, FieldValue& value) {
    if (const auto late = draft.late.find(field.name); late != draft.late.end()) value.numbers[0] = late->second();
  });
  layout(fields, control);
  return control;
}

/// The whole project on its way to records.
struct Lowering {
  explicit Lowering(targets::Build& job)
      : build(job),
        flash(job),
        references(find_references(job, flash.backgrounds())),
        variables(job),
        fonts(job, flash),
        libraries(job, flash) {}

  targets::Build& build;
  FlashPlan flash;
  References references;
  Variables variables;
  FontTable fonts;
  Libraries libraries;
  std::map<const model::Page*, PageId> page_ids;
  std::map<const model::Sound*, int> sound_ids;
  std::map<const model::Widget*, KeyId> key_ids;
  SoundPacking packing = SoundPacking::kNew;
  std::map<PageId, std::deque<TouchDraft>> touches;
  std::map<PageId, std::deque<DisplayDraft>> displays;
  std::vector<output::Manifest::Key> touch_areas;  ///< Of every widget that has a touch record.

  std::set<PageId> described_pages;  ///< Those of pages and of pictures.
  std::set<PageId> taken_pages;      ///< These and the generated ones.
  PageId next_free_page;
  std::map<Digest, PageId> generated_pages;

  /// kNoPage for null.
  PageId id_of(const model::Page* page) const { return page != nullptr ? page_ids.at(page) : kNoPage; }
  TouchDraft& add_touch(PageId page, source::Place place, Rect box, TouchKind kind);
  DisplayDraft& add_display(PageId page, source::Place place, DisplayKind kind);
  /// A page that the compiler makes, such as a keypad, and whether it is new. Pages with the same picture and the same
  /// `controls` are shared.
  std::pair<PageId, bool> generate_page(Picture picture, Digest controls = {});
};

/// One widget on its way to records.
struct WidgetJob {
  Lowering& lowering;
  const model::Widget& widget;
  const model::Page& source;
  const paint::PageArt& art;
  PageId page;
  PageId pressed = kNoPage;  ///< The page with the pressed looks.

  targets::Build& build() const { return lowering.build; }
  source::Diagnostics& diagnostics() const { return lowering.build.diagnostics; }
  TouchDraft& add_touch(TouchKind kind) const;
  DisplayDraft& add_display(DisplayKind kind) const;
  /// The VP of the widget's variable, or of a word of its own if it has none.
  Late address() const;
  /// The same for a control that works on 16 bits, over these values. Reports values that it cannot reach.
  Late word_address(model::Range values) const;
  /// Warns if the font lacks a character of the widget's text, which is also given encoded.
  void check_glyphs(const DeviceFont& font, ByteView text) const;
};

}  // namespace panelc::dgus2
