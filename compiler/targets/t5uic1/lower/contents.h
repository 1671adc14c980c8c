#pragma once

#include "compiler/targets/build.h"

namespace panelc::t5uic1 {

/// One image for picture memory: a file that is carried over as it is, or else a view to encode.
struct Art {
  std::string name;  ///< For messages.
  source::Place place;
  paint::View view;
  int quarter_turns = 0;
  const model::ImageAsset* asset = nullptr;  ///< Whose `psnr` and `chroma` apply, if any.
  std::shared_ptr<const Bytes> carried;
  bool was_444 = false;               ///< It came from a card in 4:4:4, and may stay so when it is re-encoded.
  const model::Page* page = nullptr;  ///< The first that needs it, if any does.
};

struct Picture {
  Art art;  ///< Its name is that of its entry in panel.lock too.
  std::optional<Slot> slot;
  bool shown_at_boot = false;  ///< It takes slot 0, if nothing is pinned there.
  const source::Node* options = &source::Node::absent();
};

/// Icons with IDs in a row, in one library.
struct Strip {
  std::string name;
  source::Place place;
  std::vector<Art> frames;
  std::optional<Slot> slot;
  std::optional<ImageId> id;
  const source::Node* options = &source::Node::absent();
};

/// The most icons in a strip. ID 255 is left alone: no published library uses it, and one user saw it fail.
inline constexpr int kLongestStrip = 255;

/// All that goes in picture memory. Things are known by their index until they have been placed.
class Contents {
 public:
  /// Begins with the images that the description pins, or asks for with `as`.
  explicit Contents(targets::Build& build);

  /// What is added from now on counts towards this page in Build::page_bytes.
  void begin_page(const model::Page& page) { page_ = &page; }
  /// The index of a picture that shows `view`, which may be there already.
  std::size_t add_picture(Picture picture);
  /// The index of a strip that shows `views`, which may be there already.
  std::size_t add_strip(const std::string& name, source::Place place, const std::vector<paint::View>& views,
                        const model::ImageAsset* asset = nullptr);
  /// The strip of the first of `frames`, if all of them are JPEGs of this size that lie in a row in a pinned library.
  std::optional<std::size_t> find_stored(const std::vector<model::ImageFrame>& frames, Size size) const;

  const std::vector<Picture>& pictures() const { return pictures_; }
  const std::vector<Strip>& strips() const { return strips_; }
  /// The indices of the description's own images.
  const std::map<const model::ImageAsset*, std::size_t>& own_pictures() const { return own_pictures_; }
  const std::map<const model::ImageAsset*, std::size_t>& own_strips() const { return own_strips_; }
  bool boot_slot_taken() const;

 private:
  void add_own_picture(const model::ImageAsset& image);
  void add_own_strip(const model::ImageAsset& image);

  targets::Build* build_;
  const model::Page* page_ = nullptr;
  std::vector<Picture> pictures_;
  std::vector<Strip> strips_;
  std::map<const model::ImageAsset*, std::size_t> own_pictures_, own_strips_;
  std::map<Digest, std::size_t> painted_pictures_, painted_strips_;
};

/// Whether the image is one that `import` found on a card, so that what a display showed of it is what is meant.
inline bool is_kept(const model::ImageAsset& image) {
  return (*image.family)["keep"].boolean_or(false);
}

/// Clockwise quarter turns from the design to the glass.
inline int turns_to_glass(const model::Project& project) {
  return (4 - project.settings.rotation / 90) % 4;
}

inline constexpr std::string_view kReencodeHint =
    "set 'reencode: true' under 'settings' or on the image, to have it re-encoded so that it fits";

}  // namespace panelc::t5uic1
