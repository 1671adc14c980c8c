#pragma once

#include <memory>

#include "compiler/targets/remote.h"

namespace panelc::t5uic1 {

// As Target::remote() and Target::decoder().
std::unique_ptr<targets::Remote> make_remote(const targets::RemoteLine& line);
std::unique_ptr<targets::TrafficDecoder> make_decoder(const model::Link& link);

}  // namespace panelc::t5uic1
