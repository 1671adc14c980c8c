#include "compiler/paint/pictures.h"

#include <fmt/core.h>

namespace panelc::paint {
namespace {

/// A dozen backgrounds of 1024x600.
constexpr std::size_t kKeptPictureBytes = std::size_t{32} << 20;

const source::InputFile& file_of(const model::ImageFrame& frame) {
  return frame.image->files.at(frame.image->files.size() > 1 ? frame.index : 0);
}

int frames_in_file(const model::ImageAsset& image) {
  return image.files.size() > 1 ? 1 : image.info.frames;
}

Image fitted(Image picture, Size size, model::Fit fit) {
  const Size from = picture.size();
  if (from == size) return picture;
  if (fit == model::Fit::kStretch) return image::resize(picture, size);
  const auto scaled = [](int side, int to, int of) {
    return std::max(1, static_cast<int>((std::int64_t{side} * to + of / 2) / of));
  };
  const auto centred = [](Size inner, Size outer) {
    return Rect::at({(outer.width - inner.width) / 2, (outer.height - inner.height) / 2}, inner);
  };
  const bool is_wider = std::int64_t{from.width} * size.height > std::int64_t{size.width} * from.height;
  if (fit == model::Fit::kCover) {
    const Size kept = is_wider ? Size{scaled(from.height, size.width, size.height), from.height}
                               : Size{from.width, scaled(from.width, size.height, size.width)};
    return image::resize(kept == from ? picture : image::crop(picture, centred(kept, from)), size);
  }
  const Size inner = is_wider ? Size{size.width, scaled(from.height, size.width, from.width)}
                              : Size{scaled(from.width, size.height, from.height), size.height};
  return image::crop(image::resize(picture, inner), centred(size, inner));
}

std::vector<Image> load_frames(const ImageOp& op) {
  const model::ImageAsset& asset = *op.frame.image;
  const source::InputFile& file = file_of(op.frame);
  const Bytes bytes = file.read();
  try {
    const int count = frames_in_file(asset);
    const auto pixels = [&](Size size) { return std::int64_t{size.width} * size.height * count; };
    if (std::max(pixels(op.box.size()), pixels(asset.size)) > image::kMaxPixels) {
      throw Error("limit", fmt::format("scaled, it has more than {} pixels", image::kMaxPixels));
    }
    std::vector<Image> frames;
    if (count > 1) {
      frames = image::decode_frames(bytes);
    } else {
      frames.push_back(image::decode(bytes));
    }
    if (std::ssize(frames) != count) throw FormatError("some of its frames are damaged");
    for (Image& frame : frames) frame = fitted(fitted(std::move(frame), asset.size, asset.fit), op.box.size(), op.fit);
    return frames;
  } catch (const Error& error) {
    throw source::PlacedError(file.place, error.about(file.path));
  }
}

}  // namespace

std::shared_ptr<Painter::Pictures::Entry> Painter::Pictures::find_or_add(const ImageOp& op) {
  const model::ImageAsset& asset = *op.frame.image;
  const Digest key =
      Recipe("picture").add(file_of(op.frame).digest, asset.size, asset.fit, op.box.size(), op.fit).digest();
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

std::shared_ptr<const Image> Painter::Pictures::get(const ImageOp& op) {
  const std::shared_ptr<Entry> entry = find_or_add(op);
  const std::scoped_lock lock(entry->loading);
  if (entry->frames.empty()) entry->frames = load_frames(op);
  return {entry, &entry->frames.at(entry->frames.size() > 1 ? op.frame.index : 0)};
}

Image Painter::Pictures::take(const ImageOp& op) {
  if (frames_in_file(*op.frame.image) > 1) return *get(op);
  return std::move(load_frames(op).front());
}

}  // namespace panelc::paint
