#include "compiler/targets/topway/lower/guesses.h"

namespace panelc::topway {
namespace {

std::pair<std::string_view, std::string_view> name_and_text(Guess guess) {
  switch (guess) {
    case Guess::kAnimation:
      return {"topway-animation",
              "an animation's record holds its loop flag, its interval in milliseconds and a "
              "variable that shows and runs it"};
    case Guess::kBitmapLayout:
      return {"topway-bitmap-layout", "a bitmap's rows run from the top, leftmost pixel in bit 7, 1 for ink"};
    case Guess::kBuiltinFonts:
      return {"topway-builtin-fonts",
              "the module has the built-in fonts 3 to 15, at the sizes of a third party's list"};
    case Guess::kCodePageSetting:
      return {"topway-code-page", "Config.TML numbers code pages as command 0xE7 does, and fixed text is in that page"};
    case Guess::kDoubleByteFonts:
      return {"topway-double-byte-fonts",
              "a GB2312 or GBK font takes its ASCII from slot 51, 35 or 37, and font 1 "
              "is font 0 doubled"};
    case Guess::kEnableVariable:
      return {"topway-enable-variable", "a key or a text is off while its enable variable is 0, and leaves no trace"};
    case Guess::kFraming:
      return {"topway-framing", "the module is already set to this framing; its place in Config.TML is unknown"};
    case Guess::kIconNumbers: return {"topway-icon-numbers", "the module loads icons numbered above 999"};
    case Guess::kIconSeries: return {"topway-icon-series", "an indexed icon shows icon number first + value - lowest"};
    case Guess::kKeyActions:
      return {"topway-key-actions",
              "a key stops adding at its minimum and maximum, and report codes 1 to 3 mean "
              "release, press and both"};
    case Guess::kKeyReports:
      return {"topway-key-reports", "the module reports keys from power-on, or else after the header's report_keys()"};
    case Guess::kLinkSettings: return {"topway-link-settings", "BUAD in Config.TML is the baud rate as a number"};
    case Guess::kLoadedFonts:
      return {"topway-loaded-fonts", "a record selects a font file by its number, and fntcfg.tml can list several"};
    case Guess::kLua: return {"topway-lua", "the module runs THMT/luamain.lua as plain Lua 5.3 source"};
    case Guess::kOlderRecords:
      return {"topway-record-lengths",
              "the module accepts a record at the only length seen, which is the other "
              "editor generation's"};
    case Guess::kPopupKeyboard:
      return {"topway-popup-keyboard",
              "a pop-up keyboard may have any size and place, and offset 122 of its key "
              "limits the input's length"};
    case Guess::kProjectFolder:
      return {"topway-project-folder", "THMT01 to THMT09 hold the same files as THMT, and share the Font folder"};
    case Guess::kQrCapacity:
      return {"topway-qr", "a QR code uses error level L or M, at any whole number of pixels to a module"};
    case Guess::kRightAlignment:
      return {"topway-alignment", "alignment codes 2, 4 and 5 are right, multi-line centre and multi-line right"};
    case Guess::kRotation:
      return {"topway-rotation", "Config.TML gives the turned size and the angle in degrees, and pictures are upright"};
    case Guess::kScreenSettings:
      return {"topway-screen-settings",
              "BKL, BUZ and DIM in Config.TML have the units of commands 0x5F, 0x79 and "
              "0x5E, and DIM Mode 1 shows a page"};
    case Guess::kSeeThrough:
      return {"topway-see-through", "when an icon changes, the module redraws what its key colour lets through"};
    case Guess::kTextWrap:
      return {"topway-text-wrap", "multi-line text breaks at the edge of its box, and not only at 0x0A"};
    case Guess::kTimedPage:
      return {"topway-timed-page", "a timed page change has its destination at offset 16 and its delay in seconds"};
    case Guess::kUnsignedNumber:
      return {"topway-unsigned-number", "a u16 that is shown stays below 32768, since the display reads it as signed"};
    case Guess::kUserData:
      return {"topway-usr-bin",
              "usr.bin lies in the project's folder, has no header, gives a string 128 bytes and "
              "has the byte order of the settings"};
    case Guess::kValueReports:
      return {"topway-value-reports", "a reporting key that works on a variable sends its value, even if it adds 0"};
    case Guess::kWideNumbers:
      return {"topway-wide-numbers",
              "keys mark 32-bit and 64-bit variables as types 1 and 2, and a number can be "
              "64 bits wide"};
  }
  return {};
}

}  // namespace

void assume(targets::Build& build, Guess guess) {
  const auto [name, text] = name_and_text(guess);
  build.assume(name, text);
}

}  // namespace panelc::topway
