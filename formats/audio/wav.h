#pragma once

#include "formats/bytes.h"

namespace panelc::audio {

/// Mono, 16 bits.
using Samples = std::vector<std::int16_t>;

Bytes encode_wav(const Samples& samples, int rate);

}  // namespace panelc::audio
