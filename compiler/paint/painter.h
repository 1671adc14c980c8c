#pragma once

#include <memory>

#include "compiler/paint/scene.h"

namespace panelc::paint {

/// Makes pixels. Any number of threads may use one at once; it keeps a bounded store of decoded images.
/// A damaged picture file throws PlacedError.
class Painter {
 public:
  Painter();
  ~Painter();

  Image render(const View& view) const;
  /// Before it serves another build: a failure has a place in the last one's description, and may have been mended.
  void forget_failures();

 private:
  class Pictures;
  std::unique_ptr<Pictures> pictures_;
};

/// One pixel for each module, without a quiet zone, at error level L; of `least_version` or the first that fits.
/// Throws Error with the check `text-fit` if no QR code holds the data.
Mask qr_modules(ByteView data, int least_version = 1);

}  // namespace panelc::paint
