#pragma once

#include "compiler/targets/build.h"

namespace panelc::topway {

/// Something that output can rest on, and that no vendor file or manual settles.
enum class Guess {
  kAnimation,
  kBitmapLayout,
  kBuiltinFonts,
  kCodePageSetting,
  kDoubleByteFonts,
  kEnableVariable,
  kFraming,
  kIconNumbers,
  kIconSeries,
  kKeyActions,
  kKeyReports,
  kLinkSettings,
  kLoadedFonts,
  kLua,
  kOlderRecords,
  kPopupKeyboard,
  kProjectFolder,
  kQrCapacity,
  kRightAlignment,
  kRotation,
  kScreenSettings,
  kSeeThrough,
  kTextWrap,
  kTimedPage,
  kUnsignedNumber,
  kUserData,
  kValueReports,
  kWideNumbers,
};

/// Lists the guess in the manifest.
void assume(targets::Build& build, Guess guess);

}  // namespace panelc::topway
