#include <fmt/core.h>

#include <charconv>
#include <functional>

#include "compiler/expand/pictures.h"
#include "compiler/model/image_use.h"
#include "compiler/model/reader.h"
#include "formats/text.h"

namespace panelc::model {
namespace {

/// Everything of an image but its files.
ImageAsset image_options(const Reader& reader, const Named& named) {
  const Node& node = *named.node;
  ImageAsset image{named};
  image.fit = to_fit(node["fit"], node["scale"] ? Fit::kStretch : Fit::kContain);
  image.dither = to_dither(node["dither"]);
  image.use = choice(node["as"], {"-", "picture", "icon", "animation"}, ImageUse::kIfUsed);
  image.id = given<ImageId>(node["id"]);
  image.slot = given<Slot>(node["slot"]);
  image.psnr = node["psnr"].number();
  image.chroma = node["chroma"] ? to_chroma(node["chroma"]) : reader.project.settings.chroma;
  image.quantisers = choice(node["quantisers"], {"fitted", "libjpeg"}, reader.project.settings.quantisers);
  image.reencode = node["reencode"].boolean_or(reader.project.settings.reencode);
  image.color = reader.color(node["color"]).value_or(reader.project.theme.text.value_or(image.color));
  image.size = node["size"] ? to_size(node["size"]) : (node["fit"] ? reader.project.screen : Size{});
  return image;
}

void add_image_file(const Reader& reader, ImageAsset& image, const source::InputFile& file) {
  const image::Info info = reader.inputs.probe(file);
  if (!image.files.empty() && image.is_svg() != (info.format == image::Format::kSvg)) {
    throw source::PlacedError(file.place, Error("wrong-type", "either every frame is an SVG, or none is"));
  }
  if (!image.files.empty() &&
      (info.size != image.info.size || info.frames > 1 || image.info.frames > std::ssize(image.files))) {
    throw source::PlacedError(file.place,
                              Error("image-size", fmt::format("every frame must be a still picture of {}x{}",
                                                              image.info.size.width, image.info.size.height)));
  }
  if (image.files.empty()) {
    image.info = info;
  } else {
    ++image.info.frames;
    image.info.takes_color |= info.takes_color;
  }
  if (image.size == Size{}) {
    image.fills_its_place = image.is_svg();
    image.size = image.is_svg() && image.use == ImageUse::kPicture
                     ? reader.project.screen
                     : expand::scaled_size(info.size, (*image.node)["scale"].number().value_or(1));
  }
  if (image.is_svg()) image.links.push_back(reader.inputs.links(file, *reader.project.node));
  image.files.push_back(file);
}

bool looks_like_picture(const std::string& name) {
  constexpr std::string_view kEndings[] = {".png", ".apng", ".jpg", ".jpeg", ".webp", ".bmp", ".gif", ".svg", ".svgz"};
  return std::ranges::any_of(kEndings, [&](std::string_view ending) { return lower_case(name).ends_with(ending); });
}

/// The pictures of a folder by the numbers that start their names.
std::map<int, std::string> numbered_pictures(const Reader& reader, const Node& folder) {
  const std::string path = reader.inputs.resolve(folder, system::EntryKind::kFolder);
  std::map<int, std::string> numbered;
  std::vector<std::string> names = reader.inputs.list(path, folder.place);
  // An SVG beside other pictures is often their source. It counts only if it has a number that none of them has.
  const auto is_svg = [](const std::string& name) { return lower_case(name).find(".svg") != std::string::npos; };
  std::stable_partition(names.begin(), names.end(), std::not_fn(is_svg));
  for (const std::string& name : names) {
    if (!looks_like_picture(name)) continue;
    std::uint16_t id = 0;
    const bool has_id = std::from_chars(name.data(), name.data() + name.size(), id).ec == std::errc();
    const auto rival = has_id ? numbered.find(id) : numbered.begin();
    if (is_svg(name) && rival != numbered.end() && !is_svg(system::name_of(rival->second))) continue;
    if (!has_id) {
      reader.diagnostics.error("bad-name", folder.place,
                               fmt::format("'{}' does not start with a number", system::join(path, name)),
                               "each picture in the folder is named for its ID, such as 007-fan.png");
    } else if (const auto [first, fresh] = numbered.emplace(id, system::join(path, name)); !fresh) {
      reader.diagnostics.error("overlap", folder.place,
                               fmt::format("'{}' and '{}' both have ID {}", system::name_of(first->second), name, id));
    }
  }
  if (numbered.empty()) throw Error("missing-file", fmt::format("'{}' holds no numbered pictures", path));
  return numbered;
}

void read_image_folder(const Reader& reader, const ImageAsset& options) {
  const Node& folder = (*options.node)["folder"];
  if (!reader.one_of(*options.node, {"folder", "id"}, true)) return;
  for (const auto& [id, path] : numbered_pictures(reader, folder)) {
    ImageAsset image = options;
    image.name = fmt::format("{}_{}", options.name, id);
    image.group = options.name;
    image.id = ImageId(id);
    if (image.use == ImageUse::kIfUsed) image.use = ImageUse::kIcon;
    try {
      if (const Node& other = reader.section("images")[image.name]) {
        throw source::PlacedError(
            other.place, Error("repeated-name", fmt::format("'{}' is also the name of '{}'", image.name, path)));
      }
      add_image_file(reader, image, reader.inputs.open(path, folder.place));
      reader.building.images.add(std::move(image));
    } catch (const Error& error) {
      reader.diagnostics.error(error, folder.place);
    }
  }
}

void read_image(const Reader& reader, const Named& named) {
  const Node& node = *named.node;
  if (node.is_map() && !reader.one_of(node, {"file", "files", "folder"}, !node["id"] && !node["slot"])) return;
  if (node["scale"] && !reader.one_of(node, {"scale", "size", "fit"}, false)) return;
  ImageAsset image = image_options(reader, named);
  if (node["folder"]) return read_image_folder(reader, image);
  for (const Node* path : (node.is_scalar() ? node : (node["file"] ? node["file"] : node["files"])).as_list()) {
    const std::optional<source::InputFile> file = reader.file(*path);
    if (!file) return;
    add_image_file(reader, image, *file);
  }
  check_current_color(reader, image, node["color"]);
  if (image.files.empty()) {
    reader.diagnostics.doubt("missing-image", named.place,
                             fmt::format("'{}' has no file, so the display must hold it already", named.name));
  }
  reader.building.images.add(std::move(image));
}

}  // namespace

void read_images(const Reader& reader) {
  reader.each_valid("images", [&](const Named& named) {
    try {
      read_image(reader, named);
    } catch (const Error& error) {
      reader.diagnostics.error(error, (*named.node)["folder"].place_or(named.place));
    }
  });
}

}  // namespace panelc::model
