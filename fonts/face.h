#pragma once

#include <memory>
#include <string>

#include "formats/bytes.h"

namespace panelc::fonts {

/// The DejaVu faces that are compiled in.
enum class Builtin { kSans, kSansBold, kMono, kMonoBold };

/// A TrueType, OpenType or bitmap face. Any number of threads may use one at once.
class Face {
 public:
  /// `index` chooses within a collection. Throws FormatError if FreeType cannot open it, and Error with the check
  /// `bad-value` unless the face can vary to `weight`.
  explicit Face(Bytes file, int index = 0, std::optional<int> weight = {});
  /// Opens on first use, so that a build that draws no text pays nothing.
  explicit Face(Builtin which);
  ~Face();

  /// Whether the bytes begin like a face, as opposed to a display's ready-made font file.
  static bool recognises(ByteView file);

  std::string name() const;
  bool has_glyph(char32_t code) const;

  struct State;
  State& state() const { return *state_; }

 private:
  std::unique_ptr<State> state_;
};

}  // namespace panelc::fonts
