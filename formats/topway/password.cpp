#include "formats/topway/password.h"

#include <fmt/core.h>
#include <nettle/sha1.h>

#include <array>

namespace panelc::topway {

Bytes password_file(std::string_view password) {
  sha1_ctx context{};
  std::array<std::uint8_t, SHA1_DIGEST_SIZE> digest{};
  sha1_init(&context);
  sha1_update(&context, password.size(), as_bytes(password).data());
  sha1_digest(&context, digest.size(), digest.data());
  std::string digits;
  for (const std::uint8_t byte : digest) digits += fmt::format("{:02x}", byte);
  return to_bytes(digits);
}

bool is_password_file(ByteView file) {
  return file.size() == 2 * std::size_t{SHA1_DIGEST_SIZE} &&
         as_text(file).find_first_not_of("0123456789abcdef") == std::string_view::npos;
}

}  // namespace panelc::topway
