#pragma once

#include <memory>

#include "compiler/output/compiled.h"
#include "compiler/targets/remote.h"

namespace panelc::dgus2 {

// As Target::remote() and Target::decoder().
std::unique_ptr<targets::Remote> make_remote(const output::Compiled& compiled, const targets::RemoteLine& line);
std::unique_ptr<targets::TrafficDecoder> make_decoder(const output::Compiled& compiled, const model::Link& link);

}  // namespace panelc::dgus2
