#include "compiler/targets/topway/upload/plan.h"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "compiler/source/digest.h"
#include "compiler/system/files.h"
#include "compiler/targets/remote.h"
#include "compiler/targets/topway/read/module.h"
#include "compiler/targets/topway/upload/options.h"
#include "compiler/targets/topway/upload/upload.h"

namespace panelc::topway {
namespace {

using ManifestVariable = output::Manifest::Variable;

constexpr std::size_t kUserDataHeadBytes = protocol::kMostFlashBytes;

[[noreturn]] void fail_option(const std::string& message, std::string hint = {}) {
  throw Error("bad-option", message, std::move(hint));
}

/// A manifest is a file like any other, and may have been edited.
void require_in_window(std::string_view name, Address address, std::uint64_t count, Area area) {
  const Window& window = window_of(area);
  if (window_at(address) == &window && address.value % window.stride == 0 &&
      address.value + count * window.stride <= window.last + 1ULL) {
    return;
  }
  throw FormatError(fmt::format("the manifest puts '{}' at {}, where it cannot be", name, to_text(address)),
                    "build again");
}

Area area_for_upload(model::VariableType type) {
  if (type == model::VariableType::kString) return Area::kString;
  if (type == model::VariableType::kGraph) return Area::kGraph;
  if (type == model::VariableType::kI64) return Area::kN64;
  return type == model::VariableType::kI32 ? Area::kN32 : Area::kN16;
}

/// The first `count_of(variable)` elements of every variable but the graphs, with neighbours joined.
std::vector<VariableRun> variable_runs(const output::Manifest& manifest,
                                       const std::function<std::size_t(const ManifestVariable&)>& count_of) {
  std::set<Address> addresses;
  for (const ManifestVariable& variable : manifest.variables) {
    const Area area = area_for_upload(variable.type);
    const std::size_t count = area == Area::kGraph ? 0 : count_of(variable);
    if (count > 0) require_in_window(variable.name, variable.address, count, area);
    for (std::size_t i = 0; i < count; ++i) addresses.emplace(variable.address.value + i * window_of(area).stride);
  }
  std::vector<VariableRun> runs;
  for (const Address address : addresses) {
    const bool follows = !runs.empty() && runs.back().address.value + runs.back().size() == address.value &&
                         &runs.back().window() == window_at(address);
    if (!follows) runs.push_back({address, 0});
    ++runs.back().count;
  }
  return runs;
}

std::vector<FlashRun> flash_runs(const output::Compiled& compiled) {
  std::vector<output::Manifest::Flash> entries = compiled.manifest->flash;
  std::ranges::stable_sort(entries, {}, &output::Manifest::Flash::offset);
  std::vector<FlashRun> runs;
  std::uint64_t end = 0;
  for (const output::Manifest::Flash& entry : entries) {
    const Bytes bytes = compiled.read(entry.file);
    if (bytes.empty()) continue;
    if (entry.offset < end || entry.offset + bytes.size() > protocol::kFlashBytes) {
      throw FormatError(fmt::format("'{}' overlaps other flash data, or passes the end", entry.file), "build again");
    }
    if (runs.empty() || entry.offset != end) runs.push_back({entry.offset, {}});
    append(runs.back().bytes, bytes);
    end = entry.offset + bytes.size();
  }
  return runs;
}

void plan_blind_writes(const output::Compiled& compiled, UploadPlan& plan) {
  // What spills over the end of one bitmap, after a fault, is then overwritten by the next.
  std::vector<output::Manifest::Bitmap> bitmaps = compiled.manifest->bitmaps;
  std::ranges::stable_sort(bitmaps, {}, &output::Manifest::Bitmap::address);
  for (const output::Manifest::Bitmap& bitmap : bitmaps) {
    require_in_window(bitmap.name, bitmap.address, 1, Area::kBitmap);
    protocol::BitmapTransfer transfer = protocol::write_bitmap(bitmap.address, compiled.read(bitmap.file));
    const std::size_t size = transfer.payload.size();
    plan.blind.push_back({"bitmap " + bitmap.name, {transfer.packet}, std::move(transfer.payload), size});
  }
  for (const ManifestVariable& graph : compiled.manifest->variables) {
    if (graph.type != model::VariableType::kGraph || graph.numbers.empty()) continue;
    require_in_window(graph.name, graph.address, graph.numbers.size(), Area::kGraph);
    const Bytes samples = plan.initial.read(graph.address, graph.numbers.size() * window_of(Area::kGraph).stride);
    plan.blind.push_back(
        {"graph " + graph.name, protocol::write_graph(graph.address, samples, plan.framing), {}, samples.size()});
  }
}

Bytes backup_stamp(const output::Manifest& manifest) {
  std::set<std::string> lines;
  for (const ManifestVariable& variable : manifest.variables) {
    if (variable.type == model::VariableType::kGraph) continue;
    lines.insert(fmt::format("{} {} {} {}\n", variable.name, model::name(variable.type), variable.address.value,
                             variable.count));
  }
  std::string layout;
  for (const std::string& line : lines) layout += line;
  return ByteWriter(Endian::kBig).text(kBackupMark).u64(Digest::of(as_bytes(layout)).low).finish();
}

std::optional<std::uint32_t> backup_offset(const targets::SerialUpload& job, const targets::FamilyOption& option,
                                           const UploadPlan& plan) {
  const std::optional<std::int64_t> offset = job.options.number(option, 0, protocol::kFlashBytes - 1);
  if (!offset) return std::nullopt;
  const std::uint64_t start = *offset;
  const std::uint64_t end = start + plan.backup_size();
  if (plan.saved.empty()) fail_option(fmt::format("{} needs variables, and this build has none", option.name));
  if (end > protocol::kFlashBytes) {
    fail_option(fmt::format("the backup takes {} bytes, which from {} 0x{:X} pass the end of the flash at 0x{:X}",
                            end - start, option.name, start, protocol::kFlashBytes));
  }
  for (const FlashRun& run : plan.flash) {
    if (end <= run.offset || start >= run.offset + run.bytes.size()) continue;
    fail_option(fmt::format("{} covers 0x{:X} to 0x{:X}, and the build has flash data from 0x{:X} to 0x{:X}",
                            option.name, start, end - 1, run.offset, run.offset + run.bytes.size() - 1));
  }
  return static_cast<std::uint32_t>(start);
}

void plan_variables(const targets::SerialUpload& job, UploadPlan& plan) {
  const output::Manifest& manifest = *job.compiled.manifest;
  plan.saved = variable_runs(manifest, [](const ManifestVariable& variable) { return std::max(variable.count, 0); });
  plan.stamp = backup_stamp(manifest);
  plan.backup = backup_offset(job, kBackupOption, plan);
  plan.restore = backup_offset(job, kRestoreOption, plan);
  plan.preload = job.options.has(kPreloadOption);
  if (plan.backup || plan.restore) {
    if (plan.preload) fail_option("--preload would overwrite the variables that --backup and --restore keep");
    const std::size_t size = plan.backup_size();
    if (plan.backup && plan.restore && *plan.backup != *plan.restore && *plan.backup < *plan.restore + size &&
        *plan.restore < *plan.backup + size) {
      fail_option("--backup would overwrite a part of what --restore reads");
    }
  } else if (plan.preload || !job.requests_only) {
    plan.initialised = variable_runs(
        manifest, [](const ManifestVariable& variable) { return variable.numbers.size() + variable.texts.size(); });
  }
  if (manifest.display.protocol != kOldProtocol) plan.preloads = manifest.preload;
  for (const VariableRun& run : plan.initialised) plan.initial_packets(run);

  const auto file = std::ranges::find_if(manifest.files, [](const output::Manifest::File& one) {
    return one.path.starts_with("drive/") && one.path.ends_with("/" + file_name({FileKind::kUserData}));
  });
  const Bytes user_data = file == manifest.files.end() ? Bytes() : job.compiled.read(file->path);
  plan.user_data_head = to_bytes(ByteView(user_data).first(std::min(user_data.size(), kUserDataHeadBytes)));
  if (!plan.preload && !job.options.has(kCheckUsrOption)) return;
  if (file == manifest.files.end()) fail_option("this build has no usr.bin", "give a variable an `initial` value");
  plan.user_data = user_data;
}

void plan_requests(const targets::SerialUpload& job, UploadPlan& plan) {
  const output::Manifest& manifest = *job.compiled.manifest;
  for (const targets::FamilyOption& option : {kPreloadOption, kBackupOption, kRestoreOption}) {
    if (!job.options.has(option) || manifest.display.protocol != kOldProtocol) continue;
    fail_option(fmt::format("{} needs protocol {}, and {} has {}", option.name, kNewProtocol, manifest.display.label(),
                            kOldProtocol));
  }
  plan.unlock = job.options.has(kUnlockOption);
  if (job.options.has(kSelectOption)) plan.select = job.folder.value_or(manifest.folder);
  if (plan.select && (*plan.select < 0 || *plan.select > kLastProjectFolder)) {
    fail_option(fmt::format("--folder must be from 0 to {}", kLastProjectFolder));
  }
  if (job.folder && !plan.select && !job.after_drive) fail_option("--folder needs --drive or --select");
  plan.clock = job.options.text(kSetClockOption);
  if (plan.clock) targets::require_clock_year(system::parse_date_time(*plan.clock));
}

void check_format(const targets::SerialUpload& job) {
  if (job.options.text(kFormatOption) != kFormatOption.placeholder) {
    fail_option("--format-drive erases every project on the module, and its lock", "confirm with --format-drive ERASE");
  }
  const bool alone = std::ranges::none_of(own_options(), [&](const targets::FamilyOption& option) {
    return option.name != kFormatOption.name && job.options.has(option);
  });
  if (!alone || job.after_drive) fail_option("--format-drive goes alone", "format first, and upload afterwards");
}

void plan_files(targets::SerialUpload& job, UploadPlan& plan) {
  const output::Manifest& manifest = *job.compiled.manifest;
  if (job.after_drive) fail_option("--ymodem and --drive both send the files", "give one of them");
  if (job.folder.value_or(manifest.folder) != 0) {
    fail_option("--ymodem cannot name a project folder", "build with `folder: 0`, or use --drive");
  }
  for (const output::Manifest::File& file : manifest.files) {
    const std::string name = system::name_of(file.path);
    const FileKind kind = classify_file(name).kind;
    // Where the loader would put a font is unknown, and a password would lock the drive.
    if (!file.path.starts_with("drive/") || is_font_file(kind) || kind == FileKind::kOther ||
        kind == FileKind::kPassword)
      continue;
    plan.files.push_back({name, job.compiled.read(file.path)});
  }
  if (plan.files.empty()) fail_option("--ymodem needs pages, pictures, a script or usr.bin, and this build has none");
  std::ranges::stable_partition(
      plan.files, [](const LoaderFile& file) { return classify_file(file.name).kind != FileKind::kPages; });
  const std::int64_t seconds = loader_time(plan.files, job.link.baud) / system::seconds(1);
  job.outcome.forewarnings = {
      "--ymodem rests on the guess topway-ymodem: no manual has this loader, and one tool uses it with one model, the "
      "HMT070ATA-6.",
      fmt::format("Sending {} files takes about {} min {} s at {} baud.", plan.files.size(), seconds / 60, seconds % 60,
                  job.link.baud)};
}

/// What of the build is left for the drive.
std::string drive_only_parts(const output::Manifest& manifest, bool by_loader) {
  std::vector<std::string_view> names;
  const auto add = [&](std::string_view name, const std::function<bool(FileKind)>& is_such) {
    const bool found = std::ranges::any_of(manifest.files, [&](const output::Manifest::File& file) {
      return file.path.starts_with("drive/") && is_such(classify_file(system::name_of(file.path)).kind);
    });
    if (found && (!by_loader || name == "fonts")) names.push_back(name);
  };
  add("pages", [](FileKind kind) { return kind == FileKind::kPages; });
  add("pictures", [](FileKind kind) {
    return kind == FileKind::kPicture || kind == FileKind::kIcon || kind == FileKind::kAnimation;
  });
  add("fonts", [](FileKind kind) { return is_font_file(kind) && kind != FileKind::kFontList; });
  add("the script", [](FileKind kind) { return kind == FileKind::kScript; });
  add("usr.bin", [](FileKind kind) { return kind == FileKind::kUserData; });
  std::string text;
  for (std::size_t i = 0; i < names.size(); ++i) {
    text += fmt::format("{}{}", i == 0 ? "" : i + 1 == names.size() ? " or " : ", ", names[i]);
  }
  return text;
}

}  // namespace

std::vector<VariableRun> VariableRun::pieces() const {
  const std::size_t most = window().area == Area::kString ? 1 : protocol::kMostNumbers;
  std::vector<VariableRun> all;
  for (std::size_t done = 0; done < count; done += most) {
    all.push_back({Address(address.value + done * window().stride), std::min(most, count - done)});
  }
  return all;
}

std::size_t total_size(const std::vector<VariableRun>& runs) {
  std::size_t size = 0;
  for (const VariableRun& run : runs) size += run.size();
  return size;
}

std::vector<protocol::Packet> UploadPlan::initial_packets(const VariableRun& run) const {
  std::vector<protocol::Packet> packets =
      protocol::write_variables(run.address, initial.read(run.address, run.size()), framing);
  for (protocol::Packet& packet : packets) {
    if (protocol::can_carry(framing, packet)) continue;
    const Address address(ByteReader(packet.data, Endian::kBig).u32());
    const auto source = std::ranges::find_if(preloads, [&](const output::Manifest::Preload& one) {
      return window_at(one.address) == &run.window() && one.address <= address &&
             address.value - one.address.value < std::uint64_t{one.count} * run.window().stride;
    });
    if (source == preloads.end()) {
      throw Error("tail-in-value",
                  fmt::format("the value at {} holds CC 33 C3 3C, which ends a basic packet", to_text(address)),
                  "choose another value, or length or crc framing");
    }
    packet = protocol::copy_variables(protocol::Command::kPreload, protocol::kToVariables,
                                      source->offset + address.value - source->address.value, address, 1);
  }
  return packets;
}

std::size_t UploadPlan::longest_payload() const {
  std::size_t longest = 0;
  for (const BlindWrite& write : blind) longest = std::max(longest, write.payload.size());
  return longest;
}

std::size_t UploadPlan::backup_size() const {
  return stamp.size() + total_size(saved);
}

UploadPlan plan_upload(targets::SerialUpload& job) {
  const output::Manifest& manifest = *job.compiled.manifest;
  UploadPlan plan;
  plan.framing = wire_framing(job.link.framing, manifest.display.protocol);
  plan.format = job.options.has(kFormatOption);
  if (plan.format) {
    check_format(job);
    return plan;
  }
  plan_requests(job, plan);
  load_initial_values(manifest, plan.initial);
  plan.flash = flash_runs(job.compiled);
  plan_blind_writes(job.compiled, plan);
  plan_variables(job, plan);
  if (job.requests_only) {
    plan.flash.clear();
    plan.blind.clear();
    return plan;
  }
  if (job.options.has(kYmodemOption)) plan_files(job, plan);
  plan.country = manifest.country;
  plan.code_page = manifest.code_page ? code_page_number(*manifest.code_page) : std::nullopt;
  if (plan.code_page && manifest.display.protocol == kOldProtocol) {
    plan.code_page.reset();
    job.outcome.warnings.push_back("a V5.04 module has no command for the code page; it takes it from the drive");
  }
  plan.start = manifest.start;
  job.outcome.needs_drive = drive_only_parts(manifest, !plan.files.empty());
  return plan;
}

}  // namespace panelc::topway
