#include "formats/image/libjpeg.h"

#include <jerror.h>

#include <algorithm>

namespace panelc::image {
namespace {

/// Bytes skipped before a marker are harmless among the headers, or if they are zeros that pad the picture's data.
/// Otherwise they are data that the decoder lost its place in.
bool skipped_only_padding(const jpeg_decompress_struct& codec) {
  if (codec.input_scan_number == 0) return true;
  const JOCTET* marker = codec.src->next_input_byte;
  return std::all_of(marker - codec.err->msg_parm.i[0], marker, [](JOCTET byte) { return byte == 0; });
}

}  // namespace

JpegErrors::JpegErrors() : jpeg_error_mgr() {
  jpeg_std_error(this);
  error_exit = on_error;
  emit_message = on_message;
}

void JpegErrors::on_error(j_common_ptr codec) {
  auto& errors = *static_cast<JpegErrors*>(codec->err);
  errors.format_message(codec, errors.message_.data());
  std::longjmp(errors.escape_, 1);
}

void JpegErrors::on_message(j_common_ptr codec, int level) {
  if (level >= 0) return;  // Tracing.
  switch (codec->err->msg_code) {
    case JWRN_JFIF_MAJOR:
    case JWRN_ADOBE_XFORM:
    case JWRN_NOT_SEQUENTIAL: return;  // Wrong but unused header fields, as some phones write them.
    case JWRN_EXTRANEOUS_DATA:
      if (skipped_only_padding(*reinterpret_cast<j_decompress_ptr>(codec))) return;
      break;
    default: break;
  }
  on_error(codec);
}

}  // namespace panelc::image
