#include "compiler/targets/source_art.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cstdlib>

#include "compiler/system/files.h"
#include "formats/image/jpeg.h"
#include "formats/image/pixels.h"
#include "formats/text.h"

namespace panelc::targets {
namespace {

constexpr int kDeepestArtFolder = 8;
constexpr std::size_t kMostArtEntries = 100'000;

// JPEG and dithering keep the mean of a patch, and an edit does not. In vendor projects a source differs from its JPEG
// by up to 6 in either measure, though the PSNR may be 25 dB, and from any other picture by 75 or more in brightness.
constexpr int kBrightnessPatch = 4;
constexpr int kBrightnessTolerance = 24;
constexpr int kColourPatch = 16;
constexpr int kColourTolerance = 12;

/// Whether a weighted mean of red, green and blue differs by no more than `tolerance` in every square of `side`.
bool patches_agree(const Image& a, const Image& b, int side, std::array<int, 3> weights, int tolerance) {
  const int limit = tolerance * side * side * (weights[0] + weights[1] + weights[2]);
  std::vector<int> sums(a.width() / side + 1);
  for (int y = 0; y < a.height(); ++y) {
    const Color* one = a.row(y).data();
    const Color* other = b.row(y).data();
    for (int x = 0, width = a.width(); x < width; ++x, ++one, ++other) {
      sums[x / side] +=
          weights[0] * (one->r - other->r) + weights[1] * (one->g - other->g) + weights[2] * (one->b - other->b);
    }
    if ((y + 1) % side != 0 && y + 1 != a.height()) continue;
    if (std::ranges::any_of(sums, [&](int sum) { return std::abs(sum) > limit; })) return false;
    std::ranges::fill(sums, 0);
  }
  return true;
}

/// The PSNR of `stored` against a source file of its size, if they show the same.
std::optional<double> likeness(ByteView file, const Image& stored) {
  Image source(stored.size(), kBlack);
  image::draw(source, {}, image::decode(file));
  const auto colour_agrees = [&](std::array<int, 3> channel) {
    return patches_agree(source, stored, kColourPatch, channel, kColourTolerance);
  };
  const bool same = patches_agree(source, stored, kBrightnessPatch, {3, 6, 1}, kBrightnessTolerance) &&
                    colour_agrees({1, 0, 0}) && colour_agrees({0, 1, 0}) && colour_agrees({0, 0, 1});
  return same ? std::optional(image::psnr(source, stored)) : std::nullopt;
}

/// The number that starts a name, and the rest. TOPWAY's editor puts `DP` or `DI` before it.
std::pair<std::optional<int>, std::string_view> split_number(std::string_view name) {
  const std::string prefix = lower_case(name.substr(0, 2));
  const std::string_view digits = name.substr(prefix == "dp" || prefix == "di" ? 2 : 0);
  std::uint16_t number = 0;
  const auto [end, failure] = std::from_chars(digits.data(), digits.data() + digits.size(), number);
  if (failure != std::errc()) return {std::nullopt, name};
  return {number, digits.substr(end - digits.data())};
}

std::string lower_ending(const std::string& path) {
  return lower_case(path.substr(path.rfind('.') + 1));
}

}  // namespace

SourceArt::SourceArt(Import& job) : job_(job) {
  scan(job.drive, 0);
}

void SourceArt::scan(const std::string& folder, int depth) {
  std::vector<std::string> names;
  try {
    names = system::list_folder(folder);
  } catch (const Error&) {
    // Such as a card's lost+found.
    return;
  }
  for (const std::string& name : names) {
    if (++entries_seen_ > kMostArtEntries) return;
    const std::string path = system::join(folder, name);
    if (system::kind_of(path) == system::EntryKind::kFolder) {
      if (depth < kDeepestArtFolder && !system::is_symlink(path)) scan(path, depth + 1);
      continue;
    }
    const std::string ending = lower_ending(name);
    if (ending != "png" && ending != "bmp" && ending != "jpg" && ending != "jpeg" && ending != "gif") continue;
    const auto [number, rest] = split_number(std::string_view(name).substr(0, name.rfind('.')));
    if (number) candidates_.emplace(*number, Candidate{path, label_of(rest)});
  }
}

PictureSource SourceArt::find(const StoredPicture& stored) {
  struct Match {
    const Candidate* file;
    bool in_place;
    double psnr;
  };
  std::vector<Match> matches;
  const Candidate* namesake = nullptr;
  std::optional<Image> pixels;
  for (auto [entry, end] = candidates_.equal_range(stored.number); entry != end; ++entry) {
    Candidate& file = entry->second;
    try {
      if (file.info && file.info->size != stored.size) continue;
      const Bytes bytes = system::read_file(file.path);
      file.info = image::probe(bytes);
      if (file.info->size != stored.size || file.info->frames != 1) continue;
      const std::string folder = system::parent_of(file.path);
      const bool at_home = !stored.home.empty() && system::join(stored.home, system::name_of(file.path)) == file.path;
      if (at_home && (namesake == nullptr || namesake->label.title.empty())) namesake = &file;
      if (!stored.decode) continue;
      if (!pixels) pixels = stored.decode();
      if (const std::optional<double> psnr = likeness(bytes, *pixels)) {
        const bool in_place = stored.library && split_number(system::name_of(folder)).first == stored.library;
        matches.push_back({&file, at_home || in_place, *psnr});
      }
    } catch (const Error&) {
      // A picture that cannot be read is the source of nothing.
      continue;
    }
  }
  std::ranges::stable_sort(matches, std::greater(), [](const Match& one) { return std::pair(one.in_place, one.psnr); });

  stored_ += stored.decode ? 1 : 0;
  PictureSource source;
  if (matches.empty()) {
    if (namesake == nullptr) return source;
    unlike_.push_back(system::name_of(namesake->path));
    return {given(namesake->label)};
  }
  const auto named = std::ranges::find_if(matches, [](const Match& one) { return !one.file->label.title.empty(); });
  if (named != matches.end()) source.label = given(named->file->label);
  const std::string& best = matches.front().file->path;
  const std::string folder = system::name_of(system::parent_of(best));
  // The name of the drive or the set says nothing of one library.
  if (lower_case(folder) != "dwin_set" && system::join(job_.drive, system::name_of(best)) != best)
    source.folder = given(label_of(split_number(folder).second)).name;
  const auto lossless =
      std::ranges::find_if(matches, [](const Match& one) { return one.file->info->format != image::Format::kJpeg; });
  if (lossless == matches.end()) return source;
  ++lossless_;
  if (job_.art == Import::Art::kStored) return source;
  source.original = lossless->file->path;
  return source;
}

std::string SourceArt::add_file(const std::string& stem, const PictureSource& source, ByteView stored,
                                std::string_view ending) {
  const bool replaced = !source.original.empty();
  std::string path = fmt::format("{}{}{}.{}", stem, source.label.title.empty() ? "" : "_", source.label.title,
                                 replaced ? lower_ending(source.original) : std::string(ending));
  const Bytes original = replaced ? system::read_file(source.original) : Bytes();
  job_.add_file(path, replaced ? ByteView(original) : stored);
  std::erase_if(job_.ignored, [&](const std::string& name) {
    return name.ends_with('/') ? source.original.find('/' + name) != std::string::npos
                               : source.original.ends_with('/' + name);
  });
  return path;
}

void SourceArt::add_notes() {
  if (!unlike_.empty()) {
    job_.notes.push_back(fmt::format("the set does not hold what {} {}; only names are taken from such pictures",
                                     list_briefly(unlike_), unlike_.size() == 1 ? "shows" : "show"));
  }
  const bool asked = job_.art != Import::Art::kStored;
  if (!asked && lossless_ == 0) return;
  std::string_view remark = asked ? "" : "; --source-art uses them";
  if (asked && lossless_ < stored_) remark = "; the others are as the display stores them";
  job_.notes.push_back(fmt::format("{} lossless originals of {} of the {} pictures{}",
                                   asked ? "used" : "the folder has", lossless_, stored_, remark));
}

}  // namespace panelc::targets
