#pragma once

#include <array>

#include "compiler/expand/languages.h"

namespace panelc::expand {

/// The texts that panelc itself puts on the pages that it generates.
inline constexpr std::array<std::string_view, 4> kOwnWords = {"Yes", "No", "OK", "Cancel"};

/// The pages of a plain, checked description in one language: translated, and mirrored if it is read from the right.
source::Translation translate(Workshop& shop, const Language& language);

struct UsedText {
  source::MessageKey key;
  Place place;
};

/// Every use of a text that translate() would look up, in order.
std::vector<UsedText> texts_to_translate(Workshop& shop);

}  // namespace panelc::expand
