#pragma once

#include "compiler/paint/page_art.h"
#include "compiler/targets/dgus2/lower/flash_plan.h"
#include "compiler/targets/dgus2/lower/jpegs.h"
#include "compiler/targets/dgus2/lower/references.h"
#include "compiler/targets/dgus2/lower/variables.h"
#include "formats/dgus2/icl.h"

namespace panelc::dgus2 {

/// The image libraries: one of backgrounds, one of the frames that the compiler paints, and those of the images that
/// are stored as they are, which are one for each pinned slot and one for the rest.
class Libraries {
 public:
  Libraries(targets::Build& build, FlashPlan& flash);

  /// What is added from now on counts towards this page in Build::page_bytes.
  void begin_page(const model::Page& page) { page_ = &page; }
  void add_background(PageId page, Picture picture);

  /// Stores the frames under IDs in a row, unless the same run is there already. Returns the first ID.
  ImageId add_frames(const model::Widget& widget, const paint::Frames& frames);
  Late frames_slot() const;

  /// Stores an image as it is, with the rest of its `folder`. Gives the ID of one of its frames.
  Late image_id(model::ImageFrame frame);
  Late slot_of(const model::ImageAsset& image);
  /// Stores the images that are declared from `first` to `last`, and sees that their IDs rise in that order.
  void add_run(const model::ImageAsset& first, const model::ImageAsset& last, source::Place place);
  /// Has check_expected() report it if the library at `slot` lacks an image that a description gives by number.
  void expect(Late slot, ImageId id, source::Place place);

  /// Allocates IDs, encodes, and hands each library to the flash plan.
  void pack(const References& references);
  // These are for after the slots are allocated.
  void check_expected() const;
  /// The JPEGs of the library at `slot` from `first` to `last`.
  std::vector<const Jpeg*> jpegs_in(Slot slot, ImageId first, ImageId last) const;

 private:
  struct Library {
    SlotFile* file = nullptr;
    std::map<ImageId, Picture> pictures;
    std::span<Jpeg> jpegs;  ///< One for each picture, once they are encoded.
  };
  struct Run {
    const model::ImageAsset* first = nullptr;
    const model::ImageAsset* last = nullptr;
    source::Place place;
  };
  struct Expected {
    Late slot;
    ImageId id;
    source::Place place;
  };

  Library& library_of(const model::ImageAsset& image);
  std::vector<const model::ImageAsset*> stored_images();
  void number_images(const References& references);
  const Library* library_at(std::int64_t slot) const;
  bool shares_records(const Library& library) const;
  void count_pages(const Library& library);
  output::Blob write(const Library& library, IclSpacing spacing);
  bool fit_to_flash(const std::vector<Library*>& libraries);
  void leave_gaps(const std::vector<Library*>& libraries);

  targets::Build& build_;
  FlashPlan& flash_;
  const model::Page* page_ = nullptr;
  Library backgrounds_;
  Library frames_;
  std::map<std::optional<Slot>, Library> icons_;
  std::map<Digest, ImageId> frame_runs_;
  std::map<const model::ImageAsset*, ImageId> ids_;  ///< Of each stored image's first frame.
  std::vector<Jpeg> jpegs_;
  std::vector<Run> runs_;
  std::vector<Expected> expected_;
};

}  // namespace panelc::dgus2
