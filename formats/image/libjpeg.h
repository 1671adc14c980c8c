#pragma once

#include <array>
#include <csetjmp>
#include <cstdio>

// jpeglib.h needs <cstdio> first.
#include <jpeglib.h>

#include "formats/error.h"

namespace panelc::image {

/// Turns libjpeg's errors, and those of its warnings that mean lost pixels, into FormatError.
class JpegErrors : public jpeg_error_mgr {
 public:
  JpegErrors();

  /// Runs calls into libjpeg. An error leaves by longjmp, so `calls` may hold nothing that has a destructor.
  template <class Calls>
  void guard(Calls calls) {
    if (setjmp(escape_) != 0) throw FormatError(message_.data());
    calls();
  }

 private:
  [[noreturn]] static void on_error(j_common_ptr codec);
  static void on_message(j_common_ptr codec, int level);

  std::jmp_buf escape_{};
  std::array<char, JMSG_LENGTH_MAX> message_{};
};

/// Owns a jpeg_compress_struct or a jpeg_decompress_struct.
template <class Codec>
struct JpegHandle {
  JpegHandle() { codec.err = &errors; }
  ~JpegHandle() { jpeg_destroy(reinterpret_cast<j_common_ptr>(&codec)); }
  JpegHandle(const JpegHandle&) = delete;
  JpegHandle& operator=(const JpegHandle&) = delete;

  JpegErrors errors;
  Codec codec{};
};

}  // namespace panelc::image
