#pragma once

#include <exception>
#include <list>
#include <map>
#include <mutex>

#include "compiler/paint/painter.h"

namespace panelc::paint {

/// Decodes and scales images, and keeps the latest up to a fixed number of bytes.
class Painter::Pictures {
 public:
  /// The step's image at the size of its box.
  std::shared_ptr<const Image> get(const ImageOp& op);
  /// As get(), for an image that is unlikely to be needed again, and so is not kept.
  Image take(const ImageOp& op);
  /// Draws the SVG images among the steps, several at once, so that get() finds them or their failures.
  void draw_ahead(const std::vector<Op>& ops);
  void forget_failures();

 private:
  struct Entry {
    Digest key;
    std::size_t bytes = 0;
    std::mutex loading;
    std::vector<Image> frames;
    std::exception_ptr failure;
  };

  std::shared_ptr<Entry> find_or_add(const ImageOp& op);
  std::shared_ptr<Entry> load(const ImageOp& op);

  std::mutex mutex_;
  std::list<std::shared_ptr<Entry>> recent_;  ///< The latest first.
  std::map<Digest, std::list<std::shared_ptr<Entry>>::iterator> by_key_;
  std::size_t bytes_ = 0;
};

}  // namespace panelc::paint
