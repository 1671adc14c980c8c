#include "compiler/paint/pictures.h"

#include <fmt/core.h>

#include <future>

namespace panelc::paint {
namespace {

/// A dozen backgrounds of 1024x600.
constexpr std::size_t kKeptPictureBytes = std::size_t{32} << 20;

/// Drawing an SVG mostly waits for another program to start, so a page with many has this many drawn at once.
constexpr std::size_t kDrawingsAtOnce = 4;

std::size_t file_index(const model::ImageFrame& frame) {
  return frame.image->files.size() > 1 ? frame.index : 0;
}

int frames_in_file(const model::ImageAsset& image) {
  return image.files.size() > 1 ? 1 : image.info.frames;
}

Rect centred(Size inner, Size outer) {
  return Rect::at({(outer.width - inner.width) / 2, (outer.height - inner.height) / 2}, inner);
}

int scaled_side(int side, int to, int of) {
  return static_cast<int>(std::clamp<std::int64_t>((std::int64_t{side} * to + of / 2) / of, 1, INT32_MAX / 4));
}

/// `shape` scaled to just fit inside `room`, or to just cover it.
Size scaled_to(Size shape, Size room, model::Fit fit) {
  if (fit == model::Fit::kStretch) return room;
  const bool is_wider = std::int64_t{shape.width} * room.height > std::int64_t{room.width} * shape.height;
  if (is_wider == (fit == model::Fit::kContain))
    return {room.width, scaled_side(shape.height, room.width, shape.width)};
  return {scaled_side(shape.width, room.height, shape.height), room.height};
}

Image fitted(Image picture, Size size, model::Fit fit) {
  const Size from = picture.size();
  if (from == size) return picture;
  if (fit == model::Fit::kStretch) return image::resize(picture, size);
  if (fit == model::Fit::kCover) {
    const Size kept = scaled_to(size, from, model::Fit::kContain);
    return image::resize(kept == from ? picture : image::crop(picture, centred(kept, from)), size);
  }
  const Size inner = scaled_to(from, size, fit);
  return image::crop(image::resize(picture, inner), centred(size, inner));
}

/// Lays an SVG out as fitted() would, first in the image's size and then in the box, but draws it only at the end.
Image drawn_to_fit(const ImageOp& op) {
  const model::ImageAsset& asset = *op.frame.image;
  const Size box = op.box.size();
  const auto drawn_size = [&](Size room, model::Fit fit) {
    return room == asset.info.size ? room : scaled_to(asset.info.shape, room, fit);
  };
  const Size frame = asset.fills_its_place ? drawn_size(box, op.fit) : scaled_to(asset.size, box, op.fit);
  Size size = frame;
  if (!asset.fills_its_place) {
    const Size own = drawn_size(asset.size, asset.fit);
    size = op.fit != model::Fit::kStretch ? drawn_size(frame, asset.fit)
                                          : Size{scaled_side(own.width, box.width, asset.size.width),
                                                 scaled_side(own.height, box.height, asset.size.height)};
  }
  const std::size_t file = file_index(op.frame);
  const Image drawn =
      source::draw_svg(asset.files.at(file), asset.links.at(file), size, op.color.value_or(asset.color));
  const Size shown{std::min(frame.width, box.width), std::min(frame.height, box.height)};
  return image::crop(image::crop(drawn, centred(shown, size)), centred(box, shown));
}

std::vector<Image> load_frames(const ImageOp& op) {
  const model::ImageAsset& asset = *op.frame.image;
  const source::InputFile& file = asset.files.at(file_index(op.frame));
  return source::about_file(file.path, file.place, [&] {
    const int count = frames_in_file(asset);
    const auto pixels = [&](Size size) { return std::int64_t{size.width} * size.height * count; };
    if (std::max(pixels(op.box.size()), asset.is_svg() ? 0 : pixels(asset.size)) > image::kMaxPixels) {
      throw Error("limit", fmt::format("scaled, it has more than {} pixels", image::kMaxPixels));
    }
    std::vector<Image> frames;
    if (asset.is_svg()) {
      frames.push_back(drawn_to_fit(op));
      return frames;
    }
    const Bytes bytes = file.read();
    if (count > 1) {
      frames = image::decode_frames(bytes);
    } else {
      frames.push_back(image::decode(bytes));
    }
    if (std::ssize(frames) != count) throw FormatError("some of its frames are damaged");
    for (Image& frame : frames) frame = fitted(fitted(std::move(frame), asset.size, asset.fit), op.box.size(), op.fit);
    return frames;
  });
}

}  // namespace

std::shared_ptr<Painter::Pictures::Entry> Painter::Pictures::find_or_add(const ImageOp& op) {
  const model::ImageAsset& asset = *op.frame.image;
  Recipe recipe("picture");
  add_picture(recipe, op);
  const Digest key = recipe.digest();
  const std::scoped_lock lock(mutex_);
  if (const auto found = by_key_.find(key); found != by_key_.end()) {
    recent_.splice(recent_.begin(), recent_, found->second);
    return recent_.front();
  }
  auto entry = std::make_shared<Entry>();
  entry->key = key;
  entry->bytes = sizeof(Color) * op.box.width * op.box.height * frames_in_file(asset);
  bytes_ += entry->bytes;
  // Two are always kept, so that a large animation and the page behind it do not push each other out.
  while (bytes_ > kKeptPictureBytes && recent_.size() > 1) {
    bytes_ -= recent_.back()->bytes;
    by_key_.erase(recent_.back()->key);
    recent_.pop_back();
  }
  recent_.push_front(entry);
  by_key_[key] = recent_.begin();
  return entry;
}

std::shared_ptr<Painter::Pictures::Entry> Painter::Pictures::load(const ImageOp& op) {
  std::shared_ptr<Entry> entry = find_or_add(op);
  const std::scoped_lock lock(entry->loading);
  try {
    if (entry->frames.empty() && !entry->failure) entry->frames = load_frames(op);
  } catch (const Error&) {
    entry->failure = std::current_exception();
  }
  return entry;
}

void Painter::Pictures::draw_ahead(const std::vector<Op>& ops) {
  std::vector<const ImageOp*> drawings;
  std::size_t bytes = 0;
  for (const Op& op : ops) {
    const auto* picture = std::get_if<ImageOp>(&op);
    if (picture == nullptr || !picture->frame.image->is_svg()) continue;
    bytes += sizeof(Color) * picture->box.width * picture->box.height;
    if (bytes < kKeptPictureBytes / 4) drawings.push_back(picture);
  }
  if (drawings.size() < kDrawingsAtOnce) return;
  std::vector<std::future<void>> lanes;
  lanes.reserve(kDrawingsAtOnce);
  for (std::size_t lane = 0; lane < kDrawingsAtOnce; ++lane) {
    lanes.push_back(std::async(std::launch::async, [&, lane] {
      for (std::size_t i = lane; i < drawings.size() && !load(*drawings[i])->failure;) i += kDrawingsAtOnce;
    }));
  }
  for (std::future<void>& lane : lanes) lane.get();
}

void Painter::Pictures::forget_failures() {
  for (const std::shared_ptr<Entry>& entry : recent_) entry->failure = nullptr;
}

std::shared_ptr<const Image> Painter::Pictures::get(const ImageOp& op) {
  const std::shared_ptr<Entry> entry = load(op);
  if (entry->failure) std::rethrow_exception(entry->failure);
  return {entry, &entry->frames.at(entry->frames.size() > 1 ? op.frame.index : 0)};
}

Image Painter::Pictures::take(const ImageOp& op) {
  if (frames_in_file(*op.frame.image) > 1 || op.frame.image->is_svg()) return *get(op);
  return std::move(load_frames(op).front());
}

}  // namespace panelc::paint
