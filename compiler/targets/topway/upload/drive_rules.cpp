#include "compiler/targets/topway/upload/drive_rules.h"

#include <algorithm>

#include "compiler/system/files.h"
#include "formats/topway/file_names.h"
#include "formats/topway/font_slots.h"

namespace panelc::topway {
namespace {

Bytes merge_font_lists(ByteView ours, ByteView theirs) {
  std::vector<ListedFont> fonts = read_font_list(theirs);
  const Bytes before = write_font_list(fonts);
  for (const ListedFont& font : read_font_list(ours)) {
    const auto same_id = std::ranges::find(fonts, font.id, &ListedFont::id);
    (same_id == fonts.end() ? fonts.emplace_back() : *same_id) = font;
  }
  const Bytes after = write_font_list(fonts);
  return after == before ? to_bytes(theirs) : after;
}

}  // namespace

link::DriveRules drive_rules(const output::Manifest& manifest) {
  link::DriveRules rules;
  rules.folder = project_folder(manifest.folder);
  for (int number = 0; number <= kLastProjectFolder; ++number) rules.folder_names.push_back(project_folder(number));
  const std::string pages = file_name({FileKind::kPages});
  rules.last = {file_name({FileKind::kConfig}), pages};
  rules.withheld = {file_name({FileKind::kPassword})};
  rules.shared_list = system::join(kFontFolder, file_name({FileKind::kFontList}));
  rules.merge = merge_font_lists;
  rules.next_step = "eject the drive and restart the module, with the stick in it if you use one";

  // A build of data alone lives beside a project from the vendor's editor, whose files are not ours to remove.
  const std::string pages_path = "drive/" + rules.folder + "/" + pages;
  if (std::ranges::find(manifest.files, pages_path, &output::Manifest::File::path) == manifest.files.end())
    return rules;
  rules.is_stale = [](const std::string& name) {
    const FileKind kind = classify_file(name).kind;
    return kind == FileKind::kPicture || kind == FileKind::kIcon || kind == FileKind::kAnimation ||
           kind == FileKind::kScript || kind == FileKind::kUserData;
  };
  return rules;
}

}  // namespace panelc::topway
