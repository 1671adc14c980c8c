#pragma once

#include "formats/dgus2/display_controls.h"

// The display file, in slot 14.

namespace panelc::dgus2 {

inline constexpr std::size_t kMaxControlsOnPage = 255;
/// What one slot holds, after the index and the closing record.
inline constexpr std::size_t kMaxDisplayControls = 7679;

enum class DisplayFileForm {
  kDense,      ///< Every page has an index entry. This is the one that is written.
  kSparse,     ///< Pages that do not exist have an entry of zeros.
  kFixedSlot,  ///< First-generation DGUS: no index, and the same room for each page.
};

struct DisplayFile {
  DisplayFileForm form = DisplayFileForm::kDense;
  PageId highest_page;  ///< With or without controls. Only the dense form states it.
  /// The pages that have controls. Later controls are drawn on top.
  std::map<PageId, std::vector<DisplayControl>> pages;
};

/// An indexed file may go on past its end, as flash does. Throws FormatError.
DisplayFile read_display_file(ByteView file);
/// Always in the dense form. The limits above must hold.
Bytes write_display_file(const DisplayFile& file);

}  // namespace panelc::dgus2
