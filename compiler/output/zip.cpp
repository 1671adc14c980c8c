#include "compiler/output/zip.h"

#include <libdeflate.h>

#include <algorithm>
#include <memory>

#include "compiler/system/files.h"

namespace panelc::output {
namespace {

/// A regular file that all may read, as Unix has it.
constexpr std::uint32_t kZipFileMode = 0100644;
/// Version 2.0 of the format, and then the mark of Unix.
constexpr std::uint16_t kZipVersion = 20;
constexpr std::uint16_t kZipMadeOnUnix = 3 << 8;
constexpr std::uint16_t kZipDeflate = 8;
constexpr int kZipLevel = 6;
constexpr unsigned kZipUtf8Name = 1U << 11;
/// The record that ends an archive which has no comment.
constexpr std::size_t kZipEndBytes = 22;
/// General flag 3: sizes follow the data, as when an archive is written to a stream.
constexpr unsigned kZipStreamed = 1U << 3;
/// Midnight on 1 January 1980, as a time and then a date.
constexpr std::uint32_t kZipNoTime = 0x0021'0000;

Bytes deflated(ByteView content) {
  const std::unique_ptr<libdeflate_compressor, decltype(&libdeflate_free_compressor)> compressor(
      libdeflate_alloc_compressor(kZipLevel), libdeflate_free_compressor);
  if (!compressor) throw std::bad_alloc();
  Bytes packed(libdeflate_deflate_compress_bound(compressor.get(), content.size()));
  packed.resize(
      libdeflate_deflate_compress(compressor.get(), content.data(), content.size(), packed.data(), packed.size()));
  return packed;
}

}  // namespace

// The records are those of PKWARE's APPNOTE. Archive libraries write them differently on each system and in each
// locale.
Bytes zip_archive(const std::map<std::string, Bytes>& files) {
  ByteWriter zip(Endian::kLittle);
  ByteWriter directory(Endian::kLittle);
  for (const auto& [path, content] : files) {
    const Bytes packed = deflated(content);
    const bool ascii = std::ranges::all_of(path, [](unsigned char c) { return c < 0x80; });
    ByteWriter coding(Endian::kLittle);
    coding.u16(kZipVersion).u16(kZipStreamed | (ascii ? 0 : kZipUtf8Name)).u16(kZipDeflate).u32(kZipNoTime);
    ByteWriter sizes(Endian::kLittle);
    sizes.u32(libdeflate_crc32(0, content.data(), content.size())).u32(packed.size()).u32(content.size());

    directory.text("PK\1\2").u16(kZipMadeOnUnix | kZipVersion).bytes(coding.view()).bytes(sizes.view());
    directory.u16(path.size()).fill(8).u32(kZipFileMode << 16).u32(zip.size()).text(path);
    zip.text("PK\3\4").bytes(coding.view()).fill(sizes.size()).u16(path.size()).u16(0).text(path);
    zip.bytes(packed).text("PK\7\x08").bytes(sizes.view());
  }
  const std::size_t start = zip.size();
  if (files.size() >= UINT16_MAX || start >= UINT32_MAX) {
    throw Error("limit", "a zip archive holds at most 65,534 files and 4 GiB");
  }
  zip.bytes(directory.view()).text("PK\5\6").u32(0).u16(files.size()).u16(files.size());
  return zip.u32(directory.size()).u32(start).u16(0).finish();
}

bool is_our_zip(const std::string& path) {
  const Bytes zip = system::read_file(path);
  if (zip.size() < kZipEndBytes) return false;
  ByteReader reader(zip, Endian::kLittle);
  reader.seek(zip.size() - kZipEndBytes);
  if (as_text(reader.take(4)) != "PK\5\6") return false;
  reader.take(6);
  const int entries = reader.u16();
  reader.take(4);
  reader.seek(reader.u32());
  for (int i = 0; i < entries; ++i) {
    if (as_text(reader.take(4)) != "PK\1\2") return false;
    reader.take(4);  // Versions.
    if ((reader.u16() & kZipStreamed) == 0) return false;
    reader.take(2);  // The method.
    if (reader.u32() != kZipNoTime) return false;
    reader.take(12);  // The CRC and the sizes.
    std::size_t text_bytes = 0;
    for (int text = 0; text < 3; ++text) text_bytes += reader.u16();  // The name, extra fields and a comment.
    reader.take(4);
    if (reader.u32() >> 16 != kZipFileMode) return false;
    reader.take(4 + text_bytes);
  }
  return entries > 0;
}

}  // namespace panelc::output
