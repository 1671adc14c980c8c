#include <fmt/core.h>

#include <memory>

#include "compiler/cli/command.h"
#include "compiler/output/card_image.h"
#include "compiler/output/compiled.h"
#include "compiler/output/ownership.h"
#include "compiler/output/paths.h"
#include "compiler/output/zip.h"
#include "compiler/system/files.h"

namespace panelc::cli {
namespace {

struct PackageArguments {
  std::string output;
  std::string zip;
  std::string image;
  std::optional<std::int64_t> size_mib;
};

void check_package_usage(const PackageArguments& arguments) {
  if (arguments.zip.empty() == arguments.image.empty()) throw UsageError("give one of --zip FILE and --image FILE");
  if (!arguments.size_mib) return;
  if (arguments.image.empty()) throw UsageError("--size goes with --image");
  if (*arguments.size_mib < output::kSmallestCardMib || *arguments.size_mib > output::kLargestCardMib) {
    throw UsageError(
        fmt::format("--size must be from {} to {} MiB", output::kSmallestCardMib, output::kLargestCardMib));
  }
}

void check_package_path(const std::string& path, const output::Compiled& compiled) {
  const system::EntryKind kind = system::kind_of(path);
  if (kind == system::EntryKind::kFolder || kind == system::EntryKind::kOther || path.ends_with('/')) {
    throw Error("io", fmt::format("cannot write '{}': it is not a regular file", path),
                "name a file; a card image then goes onto a card with dd or balenaEtcher");
  }
  const std::string real = system::real_path(system::follow_links(path));
  const std::string root = system::real_path(compiled.root);
  bool in_build = real.starts_with(system::join(root, output::kDriveFolder) + '/') ||
                  real == system::join(root, output::kManifestName);
  for (const output::Manifest::File& file : compiled.manifest->files) in_build |= real == system::join(root, file.path);
  if (in_build) {
    throw Error("io", fmt::format("cannot write '{}': that would alter the build it is made from", path),
                "name a file somewhere else");
  }
}

/// Only what the manifest lists, so that stray files in the folder never reach a display.
std::map<std::string, Bytes> packaged_files(const output::Compiled& compiled) {
  const std::string drive = std::string(output::kDriveFolder) + '/';
  std::map<std::string, Bytes> files;
  for (const output::Manifest::File& file : compiled.manifest->files) {
    if (file.path.starts_with(drive)) files[file.path.substr(drive.size())] = compiled.read(file.path);
  }
  if (files.empty()) {
    throw Error("nothing-to-package", fmt::format("the build in '{}' has no files for a drive or card", compiled.root),
                "what it has goes by the serial port: panelc upload OUT --port DEVICE");
  }
  return files;
}

int run_package(const PackageArguments& arguments, const Console& console) {
  check_package_usage(arguments);
  const std::string& path = arguments.zip.empty() ? arguments.image : arguments.zip;
  const output::Compiled compiled = output::open_output(arguments.output);
  check_package_path(path, compiled);
  const std::map<std::string, Bytes> files = packaged_files(compiled);
  if (arguments.zip.empty()) {
    output::write_card_image(path, files, arguments.size_mib);
  } else {
    system::write_file(output::Ownership().claim(path, "a package", output::is_our_zip), output::zip_archive(files));
  }
  console.out(fmt::format("Packed {} {} into {}\n", files.size(), files.size() == 1 ? "file" : "files", path));
  return 0;
}

}  // namespace

Command package_command() {
  const auto arguments = std::make_shared<PackageArguments>();
  return {"package",
          "Pack a build's drive files as a zip archive or a card image",
          {{"OUT", &arguments->output, "The output folder of a build", "", true},
           {"--zip", &arguments->zip, "Write an archive to unpack in the root of the drive or card", "FILE"},
           {"--image", &arguments->image, "Write a card image: an MBR, and FAT32 with 4,096-byte clusters", "FILE"},
           {"--size", &arguments->size_mib, "The size of the card image; by default the least that will do", "MIB"}},
          [arguments](const Console& console) { return run_package(*arguments, console); }};
}

}  // namespace panelc::cli
