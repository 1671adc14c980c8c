#include "compiler/expand/pictures.h"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>

#include "compiler/expand/mirror.h"

namespace panelc::expand {
namespace {

std::optional<int> leading_number(std::string_view text) {
  int number = 0;
  return std::from_chars(text.data(), text.data() + text.size(), number).ec == std::errc() ? std::optional(number)
                                                                                           : std::nullopt;
}

Size larger(Size a, Size b) {
  return {std::max(a.width, b.width), std::max(a.height, b.height)};
}

Size size_of_file(source::Inputs& inputs, const std::function<std::string()>& path, Place place) {
  try {
    return inputs.probe(inputs.open(path(), place)).size;
  } catch (const Error&) {
    return {};
  }
}

Size size_in_folder(source::Inputs& inputs, const Node& folder, std::optional<int> member) {
  try {
    Size size;
    const std::string path = inputs.resolve(folder, system::EntryKind::kFolder);
    for (const std::string& name : inputs.list(path, folder.place)) {
      if (!leading_number(name) || (member && leading_number(name) != member)) continue;
      size = larger(size, size_of_file(inputs, [&] { return system::join(path, name); }, folder.place));
    }
    return size;
  } catch (const Error&) {
    return {};
  }
}

}  // namespace

Size picture_size(Workshop& shop, const Node& image, Size screen, std::optional<int> member) {
  if (const std::optional<Point> size = point_in(image["size"])) return {size->x, size->y};
  if (image["fit"]) return screen;
  const Node& file = image.is_scalar() ? image : (image["file"] ? image["file"] : image["files"].at(0));
  Size natural;
  if (file.is_scalar()) {
    natural =
        size_of_file(shop.inputs, [&] { return shop.inputs.resolve(file, system::EntryKind::kFile); }, file.place);
  } else if (image["folder"].is_scalar()) {
    natural = size_in_folder(shop.inputs, image["folder"], member);
  }
  return natural == Size{} ? natural : scaled_size(natural, image["scale"].number().value_or(1));
}

void centre_picture(Workshop& shop, const Node& images, Size screen, Element& picture) {
  const std::optional<Rect> room = box_in(picture["box"]);
  if (!picture.centred || !room) return;
  Size size;
  for (const Node* name : picture[picture["image"] ? "image" : "images"].as_list()) {
    // A picture in a folder is NAME_ID.
    const std::size_t cut = images[name->text] ? std::string::npos : name->text.rfind('_');
    const std::optional<int> member =
        cut == std::string::npos ? std::nullopt : leading_number(name->text.substr(cut + 1));
    size = larger(size, picture_size(shop, images[name->text.substr(0, cut)], screen, member));
  }
  const Place place = picture["box"].place;
  // Scaling rounds the picture and its place apart.
  if (size.width > room->width + 1 || size.height > room->height + 1) {
    if (picture.type == "image") return;
    shop.fail("image-size", place,
              fmt::format("this {} is {}x{}, but its place is {}x{}", picture.type, size.width, size.height,
                          room->width, room->height),
              "give it more room, or give its images a 'size'");
  }
  const auto centred_in = [&](Rect box) {
    return Point{box.x + (box.width - size.width) / 2, box.y + (box.height - size.height) / 2};
  };
  picture.take("box");
  picture.set(shop, "at", shop.numbers({centred_in(*room).x, centred_in(*room).y}, place));
  if (const std::optional<Rect> from_right = mirrored_position(picture["rtl"], *room))
    set_mirrored_position(shop, picture, Rect::at(centred_in(*from_right), {}));
}

Size scaled_size(Size natural, double scale) {
  constexpr double kLongestSide = 4096;
  const auto side = [&](int length) { return static_cast<int>(std::clamp(length * scale + 0.5, 1.0, kLongestSide)); };
  return scale == 1 ? natural : Size{side(natural.width), side(natural.height)};
}

}  // namespace panelc::expand
