// Runs on the build machine, and prints what its iconv does with each character of each encoding that is named.

#include <iconv.h>

#include <cstdio>
#include <map>
#include <string>

#include "tables.h"

namespace {

/// As fonts/iconv_converter.cpp calls it.
std::string convert(iconv_t conversion, std::string input) {
  char output[16];
  char* from = input.data();
  char* to = output;
  std::size_t from_left = input.size();
  std::size_t to_left = sizeof output;
  const bool converted = iconv(conversion, &from, &from_left, &to, &to_left) == 0;
  const bool flushed = iconv(conversion, nullptr, nullptr, &to, &to_left) == 0;
  return converted && flushed ? std::string(output, to) : std::string();
}

void print(const char* kind, int number, const std::map<std::uint32_t, std::uint32_t>& pairs) {
  std::printf("constexpr Pair %s%d[] = {\n", kind, number);
  for (const auto& [from, to] : pairs) std::printf("{%u,%u},\n", from, to);
  std::printf("};\n");
}

}  // namespace

int main(int argc, char** argv) {
  for (int i = 1; i < argc; ++i) {
    const iconv_t encoder = iconv_open(argv[i], "UTF-32BE");
    const iconv_t decoder = iconv_open("UTF-32BE", argv[i]);
    if (encoder == iconv_t(-1) || decoder == iconv_t(-1)) return std::perror(argv[i]), 1;
    std::map<std::uint32_t, std::uint32_t> encoded;
    std::map<std::uint32_t, std::uint32_t> decoded;
    const auto decode = [&](const std::string& bytes) {
      if (const std::string code = convert(decoder, bytes); code.size() == 4) decoded[packed(bytes)] = packed(code);
    };
    // None of these encodings goes past the first plane.
    for (std::uint32_t n = 0; n <= 0xFFFF; ++n) {
      const std::string two{static_cast<char>(n >> 8), static_cast<char>(n)};
      decode(two);
      if (n <= 0xFF) decode(two.substr(1));
      const std::string bytes = convert(encoder, std::string(2, '\0') + two);
      if (bytes.empty()) continue;
      encoded[n] = packed(bytes);
      decode(bytes);
    }
    print("kEncoder", i, encoded);
    print("kDecoder", i, decoded);
  }
  std::printf("constexpr Encoding kEncodings[] = {\n");
  for (int i = 1; i < argc; ++i) std::printf("{\"%s\", kEncoder%d, kDecoder%d},\n", argv[i], i, i);
  std::printf("};\n");
}
