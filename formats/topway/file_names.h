#pragma once

#include <string>
#include <string_view>

// What the files of a project are called. Modules read a FAT drive, so letter case does not matter to them.

namespace panelc::topway {

inline constexpr std::string_view kFontFolder = "Font";
inline constexpr int kLastProjectFolder = 9;
/// The limit in the vendor's host code, which may be dated. File names allow 9999.
inline constexpr int kUsualLastIcon = 999;

enum class FileKind {
  // In the project's folder.
  kConfig,
  kPages,
  kPicture,
  kIcon,
  kAnimation,
  kPassword,
  kScript,
  kUserData,
  // In kFontFolder.
  kFontList,
  kFont,
  kLowerFont,  ///< The `A` half of a code-page font.
  kUpperFont,  ///< The `B` half.
  kOther,
};

struct FileName {
  FileKind kind = FileKind::kOther;
  int number = 0;  ///< Of a picture, icon, animation or font.

  friend auto operator<=>(const FileName&, const FileName&) = default;
};

/// `THMT` for 0, else `THMT01` to `THMT09`.
std::string project_folder(int number);
/// Such as `DP0003.bin`, in the editor's letter case.
std::string file_name(FileName file);
/// Takes any letter case.
FileName classify_file(std::string_view name);
bool is_font_file(FileKind kind);
/// Such as `picture`.
std::string_view name(FileKind kind);

}  // namespace panelc::topway
