#include "compiler/targets/t5uic1/read/ready_made.h"

#include "compiler/targets/ready_made.h"
#include "formats/t5uic1/font.h"

namespace panelc::t5uic1 {

void require_whole_font(ByteView font) {
  targets::require_display_file(font);
  if (font.size() < kQrTablesStart) throw targets::cut_short(font.size(), kShortFontBytes, "a font of ten ASCII sizes");
  if (font.size() > kGbStart && !has_gb2312(font))
    throw targets::cut_short(font.size(), kFullFontBytes, "a font with GB2312");
}

bool check_copied_font(targets::Build& build, const source::InputFile& font) {
  return targets::check_ready_made(build, font, Recipe("t5uic1 font").digest(), require_whole_font);
}

}  // namespace panelc::t5uic1
