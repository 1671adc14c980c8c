#pragma once

#include <functional>

#include "compiler/source/digest.h"

namespace panelc::output {

/// Bytes that the store holds on disk. Equal digests mean equal content.
struct Blob {
  Digest digest;
  std::uint64_t size = 0;
};

/// Where a target puts what it makes. Any number of threads may use it at once.
class Store {
 public:
  virtual ~Store() = default;

  /// What `make` returns. It is not called if an earlier build left the result of the same recipe, so the recipe must
  /// cover all that the result depends on. The tool's version is covered already.
  virtual Blob produce(Digest recipe, const std::function<Bytes()>& make) = 0;
  /// As produce(), for a result of a few bytes, such as a measurement. It is kept in the cache's index.
  virtual Bytes remember(Digest recipe, const std::function<Bytes()>& make) = 0;
  /// Keeps bytes that cost nothing to make.
  virtual Blob put(ByteView bytes) = 0;
  virtual Bytes read(const Blob& blob) = 0;
};

}  // namespace panelc::output
