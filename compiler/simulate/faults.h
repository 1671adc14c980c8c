#pragma once

#include <optional>

#include "compiler/system/clock.h"
#include "formats/bytes.h"

namespace panelc::simulate {

/// What goes wrong on a simulated line. The same seed and traffic give the same faults.
struct Faults {
  std::uint64_t seed = 1;
  // The chance for each byte, in either direction.
  double lose = 0;
  double corrupt = 0;
  double late = 0;  ///< The byte, and so all behind it, is held up for a random time of up to `delay`.
  system::Duration delay = system::milliseconds(1500);
  double refuse = 0;                        ///< The chance for each command.
  std::optional<std::uint64_t> disconnect;  ///< The line is cut after this many bytes from the host.
  bool echo = false;  ///< The host hears what the display hears, as through a two-wire RS-485 adapter.
};

/// From a list such as `lose=0.001,refuse=0.02,delay=500,disconnect=4000,seed=7`. Throws Error if it is not one.
Faults parse_faults(std::string_view list);

/// SplitMix64. Unlike the standard distributions, it gives the same numbers with every library.
class Random {
 public:
  explicit Random(std::uint64_t seed) : state_(seed) {}

  std::uint64_t next();
  std::uint64_t below(std::uint64_t bound) { return bound == 0 ? 0 : next() % bound; }
  bool chance(double probability);

 private:
  std::uint64_t state_;
};

}  // namespace panelc::simulate
