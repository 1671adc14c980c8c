#include "compiler/targets/t5uic1/read/inspect.h"

#include <fmt/core.h>

#include <map>

#include "compiler/targets/import_names.h"
#include "compiler/targets/ready_made.h"
#include "compiler/targets/t5uic1/read/ready_made.h"
#include "formats/t5uic1/font.h"
#include "formats/t5uic1/icon_library.h"
#include "formats/t5uic1/jpeg_rules.h"

namespace panelc::t5uic1 {
namespace {

using targets::Report;

constexpr std::string_view kImportHint =
    "import the set, set 'reencode: true' under 'settings' in the description, and build it";

/// The report on one file, while it is being made.
struct Examination {
  const CardFile& file;
  Report& report;

  template <class Value>
  void fact(std::string name, Value value) const {
    report.files.back().facts.push_back(Report::fact(std::move(name), std::move(value)));
  }
  void error(std::string check, std::string message, std::string_view hint = kImportHint) const {
    report.problems.push_back(
        {source::Severity::kError, std::move(check), file.name, std::move(message), std::string(hint)});
  }
  void warning(std::string check, std::string message, std::string_view hint = {}) const {
    error(std::move(check), std::move(message), hint);
    report.problems.back().severity = source::Severity::kWarning;
  }
};

/// As jpeg_fault(), but also decodes. What is too large for the display anyway is not decoded.
std::optional<std::string> decoding_fault(ByteView jpeg, Size glass) {
  if (auto fault = jpeg_fault(jpeg)) return fault;
  const Size size = stored_size(jpeg);
  if (std::max(size.width, size.height) > std::max(glass.width, glass.height)) return std::nullopt;
  try {
    image::decode_jpeg_as_stored(jpeg);
    return std::nullopt;
  } catch (const Error& error) {
    return fmt::format("damaged ({})", error.what());
  }
}

/// A JPEG of another kind can be encoded again; one that has lost data cannot.
std::string check_for(const std::string& fault) {
  const bool lost = fault.starts_with("damaged") || fault.starts_with("not a readable") || fault.ends_with("cut short");
  return lost ? "damaged-file" : "jpeg-kind";
}

void examine_picture(const Examination& exam, Size glass) {
  const ByteView bytes = exam.file.bytes;
  if (bytes.size() > kSlotBytes) {
    exam.error("too-large", fmt::format("the picture has {} bytes, {} more than a slot holds", bytes.size(),
                                        bytes.size() - kSlotBytes));
  }
  if (const auto fault = decoding_fault(bytes, glass)) {
    exam.error(check_for(*fault),
               fmt::format("the picture is {}; the display shows only baseline colour JPEGs", *fault));
    return;
  }
  const image::JpegStructure jpeg = image::analyse_jpeg(bytes);
  exam.fact("width", jpeg.size.width);
  exam.fact("height", jpeg.size.height);
  exam.fact("chroma", std::string(jpeg.style.chroma == image::Chroma::k444 ? "4:4:4" : "4:2:0"));
  if (jpeg.size != glass) {
    exam.error("picture-size", fmt::format("the picture is {}x{}, but must be stored as the glass is built, {}x{}",
                                           jpeg.size.width, jpeg.size.height, glass.width, glass.height));
  }
  if (jpeg.exif_orientation != 1) exam.warning("exif-rotation", "the display ignores the picture's Exif rotation");
}

void examine_library(const Examination& exam, Size glass) {
  const ByteView library = exam.file.bytes;
  const std::vector<IconEntry> entries = read_directory(library);
  exam.fact("icons", static_cast<std::int64_t>(entries.size()));
  std::vector<ImageId> ids;
  // Icons with the same fault share a message.
  std::map<std::pair<std::string, std::string>, std::vector<ImageId>> faults;
  for (const IconEntry& entry : entries) {
    ids.push_back(entry.id);
    if (entry.offset < kDirectoryBytes || entry.end() > library.size()) {
      faults[{"damaged-file", "the data lies outside the file's images"}].push_back(entry.id);
      continue;
    }
    const ByteView data = icon_data(library, entry);
    if (data.size() > kMaxIconBytes) {
      faults[{"too-large", fmt::format("the data is longer than {} bytes", kMaxIconBytes)}].push_back(entry.id);
    } else if (const auto fault = decoding_fault(data, glass)) {
      faults[{check_for(*fault), "the image is " + *fault}].push_back(entry.id);
    } else if (stored_size(data) != entry.size) {
      faults[{"icon-size", "the directory gives another size than the JPEG"}].push_back(entry.id);
    }
  }
  if (!ids.empty()) exam.fact("ids", describe_icons(ids));
  for (const auto& [fault, icons] : faults) exam.error(fault.first, describe_icons(icons) + ": " + fault.second);
}

void examine_font(const Examination& exam) {
  const ByteView font = exam.file.bytes;
  require_whole_font(font);
  exam.fact("gb2312", std::string(has_gb2312(font) ? "yes" : "no"));
  exam.fact("qr_tables", std::string(has_qr_tables(font) ? "yes" : "no"));
  if (font.size() > kFontMemoryBytes) {
    exam.error("too-large", fmt::format("the font has {} bytes, and font memory {}", font.size(), kFontMemoryBytes),
               "a DGUS font has the same ending, but does not work here");
  } else if (!has_qr_tables(font)) {
    exam.warning("no-qr-tables", "the font lacks the tables from which the display makes QR codes");
  }
}

void examine_config(const Examination& exam) {
  const Config config = read_config(exam.file.bytes);
  exam.fact("cpu_mhz", config.fast_cpu ? 400 : 250);
  exam.fact("rotation", config.direction * 90);
  exam.fact("boot_picture", std::string(config.starts_dark ? "no" : "yes"));
  exam.fact("crc", std::string(config.crc ? "yes" : "no"));
  exam.fact("glass", config.glass);
  if (config.baud_divisor == 0 || config.baud_divisor > kLargestBaudDivisor) {
    throw FormatError(fmt::format("the baud divisor is {}, not 1 to {}", config.baud_divisor, kLargestBaudDivisor));
  }
  exam.fact("baud", kBaudClock / config.baud_divisor);
  if (config.calibration == kStartCalibration) {
    exam.warning("calibration", "the file starts a clock calibration, which can spoil the baud rate");
  }
}

void examine_slots(const Examination& exam, const Card& card) {
  const CardFile& file = exam.file;
  const int first = file.role.number;
  const int count = slots_for(file.size);
  exam.fact("slot", first);
  exam.fact("slots", count);
  if (first >= kSlotCount) {
    exam.error("no-room", fmt::format("the name asks for slot {}, but the last is {}", first, kSlotCount - 1),
               "rename the file; put '_' between the slot and any further digit");
    return;
  }
  exam.report.memory.regions.push_back(picture_region(file.name, first, file.size));
  if (first + count > kSlotCount) {
    exam.error("no-room", "the file " + describe_overflow(file.role.kind, first, file.bytes));
  }
  for (const CardFile& other : card.files) {
    if (&other == &file) break;
    const int shared = std::min({other.role.number + slots_for(other.size), first + count, kSlotCount}) - first;
    if (shared <= 0) continue;
    exam.error("overlap", fmt::format("{} and {} both use {}", other.name, file.name, describe_slots(first, shared)));
  }
}

}  // namespace

output::Space picture_space() {
  return {"pictures", "byte", 0, kPictureMemoryBytes};
}

output::Region picture_region(std::string name, int slot, std::uint64_t size) {
  return {picture_space().name, std::move(name), slot * kSlotBytes, size};
}

std::string describe_overflow(FileKind kind, int slot, ByteView bytes) {
  const std::size_t room = (kSlotCount - slot) * kSlotBytes;
  std::string text = fmt::format("passes the end of picture memory by {} bytes: it has {}, and {} can hold {}",
                                 bytes.size() - room, bytes.size(), describe_slots(slot, kSlotCount - slot), room);
  if (kind != FileKind::kLibrary) return text;
  const std::vector<ImageId> lost = icons_past(bytes, room);
  return lost.empty() ? text : fmt::format("{}; {} would be lost", text, describe_icons(lost));
}

Report inspect_card(const Card& card) {
  Report report;
  const Size glass = card.glass();
  report.facts.push_back(Report::fact("glass", fmt::format("{}x{}", glass.width, glass.height)));
  report.memory.spaces.push_back(picture_space());
  std::vector<std::string> strays;
  for (const CardFile& file : card.files) {
    report.files.push_back({file.name, file.size, std::string(describe(file.role.kind))});
    const Examination exam{file, report};
    try {
      if (file.fills_slots()) examine_slots(exam, card);
      if (file.fills_slots() || file.role.kind == FileKind::kConfig) targets::require_display_file(file.bytes);
      switch (file.role.kind) {
        case FileKind::kPicture: examine_picture(exam, glass); break;
        case FileKind::kLibrary: examine_library(exam, glass); break;
        case FileKind::kFont: examine_font(exam); break;
        case FileKind::kConfig: examine_config(exam); break;
        case FileKind::kKernel: exam.warning("kernel", "this file replaces the display's own program"); break;
        case FileKind::kStray: strays.push_back(file.name); break;
      }
    } catch (const Error& error) {
      exam.error(error.check, error.what(), error.hint);
    }
  }
  if (!strays.empty()) {
    const std::string others = strays.size() > 1 ? ", nor " + targets::list_briefly(std::span(strays).subspan(1)) : "";
    report.problems.push_back(
        {source::Severity::kWarning, "stray-file", strays.front(), "the display loads no file of this name" + others});
  }
  return report;
}

}  // namespace panelc::t5uic1
