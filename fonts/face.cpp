#include "fonts/face.h"

#include <algorithm>
#include <array>

#include "fonts/face_state.h"
#include "formats/embedded.h"

namespace panelc::fonts {
namespace {

/// In the order of Builtin.
constexpr std::array<std::string_view, 4> kBuiltinFiles = {"dejavu/DejaVuSans.ttf", "dejavu/DejaVuSans-Bold.ttf",
                                                           "dejavu/DejaVuSansMono.ttf",
                                                           "dejavu/DejaVuSansMono-Bold.ttf"};

/// The last two are PCF, plain and in gzip as Linux systems install it.
constexpr std::array<std::string_view, 8> kFaceSignatures = {"OTTO", "true",      "ttcf",  "wOFF",
                                                             "wOF2", "STARTFONT", "\1fcp", "\x1F\x8B\x08"};
constexpr std::string_view kTrueTypeVersion{"\0\1\0\0", 4};
constexpr std::size_t kFirstTableTag = 12;

}  // namespace

Face::Face(Bytes file, int index, std::optional<int> weight)
    : state_(std::make_unique<State>(std::move(file), index, weight)) {}

Face::Face(Builtin which) : state_(std::make_unique<State>(embedded(kBuiltinFiles.at(static_cast<int>(which))))) {}

Face::~Face() = default;

bool Face::recognises(ByteView file) {
  const std::string_view text = as_text(file);
  if (text.starts_with(kTrueTypeVersion)) {
    // These four bytes could as well be rows of a glyph, so look for the name of a table too.
    const std::string_view tag = text.substr(std::min(text.size(), kFirstTableTag), 4);
    return tag.size() == 4 && std::all_of(tag.begin(), tag.end(), [](char c) { return c >= ' ' && c <= 'z'; });
  }
  return std::any_of(kFaceSignatures.begin(), kFaceSignatures.end(),
                     [&](std::string_view signature) { return text.starts_with(signature); });
}

std::string Face::name() const {
  return state_->facts().name;
}

bool Face::has_glyph(char32_t code) const {
  return state_->facts().glyphs.contains(code);
}

}  // namespace panelc::fonts
