#include "compiler/output/zip.h"

#include <archive.h>
#include <archive_entry.h>
#include <fmt/core.h>

#include <clocale>
#include <memory>

#include "compiler/system/files.h"

namespace panelc::output {
namespace {

constexpr int kZipFileMode = 0644;
/// The record that ends an archive which has no comment.
constexpr std::size_t kZipEndBytes = 22;
/// General flag 3: sizes follow the data, as when an archive is written to a stream.
constexpr unsigned kZipStreamed = 1U << 3;
/// Midnight on 1 January 1980, as a time and then a date.
constexpr std::uint32_t kZipNoTime = 0x0021'0000;

/// libarchive marks names as UTF-8 only if that is the thread's character set.
class Utf8Locale {
 public:
  Utf8Locale() : utf8_(newlocale(LC_CTYPE_MASK, "C.UTF-8", nullptr)), previous_(uselocale(utf8_)) {}
  ~Utf8Locale() {
    uselocale(previous_);
    if (utf8_ != nullptr) freelocale(utf8_);
  }
  Utf8Locale(const Utf8Locale&) = delete;
  Utf8Locale& operator=(const Utf8Locale&) = delete;

 private:
  locale_t utf8_;
  locale_t previous_;
};

la_ssize_t collect_zip_bytes(archive*, void* zip, const void* data, std::size_t size) {
  append(*static_cast<Bytes*>(zip), {static_cast<const std::uint8_t*>(data), size});
  return static_cast<la_ssize_t>(size);
}

}  // namespace

Bytes zip_archive(const std::map<std::string, Bytes>& files) {
  const Utf8Locale locale;
  Bytes zip;
  const std::unique_ptr<archive, decltype(&archive_write_free)> owner(archive_write_new(), archive_write_free);
  archive* writer = owner.get();
  const auto require = [writer](bool done) {
    if (done) return;
    const char* reason = archive_error_string(writer);
    throw Error("io", fmt::format("cannot make the zip archive: {}", reason != nullptr ? reason : "libarchive failed"));
  };
  require(archive_write_set_format_zip(writer) == ARCHIVE_OK);
  require(archive_write_set_bytes_in_last_block(writer, 1) == ARCHIVE_OK);
  require(archive_write_open(writer, &zip, nullptr, collect_zip_bytes, nullptr) == ARCHIVE_OK);
  for (const auto& [path, content] : files) {
    // The time stays unset, which gives 1 January 1980 everywhere. Any real one would be turned into local time.
    const std::unique_ptr<archive_entry, decltype(&archive_entry_free)> entry(archive_entry_new(), archive_entry_free);
    archive_entry_set_pathname(entry.get(), path.c_str());
    archive_entry_set_mode(entry.get(), AE_IFREG | kZipFileMode);
    archive_entry_set_size(entry.get(), std::ssize(content));
    require(archive_write_header(writer, entry.get()) == ARCHIVE_OK);
    require(content.empty() || archive_write_data(writer, content.data(), content.size()) == std::ssize(content));
  }
  require(archive_write_close(writer) == ARCHIVE_OK);
  return zip;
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
    if (reader.u32() >> 16 != (AE_IFREG | kZipFileMode)) return false;
    reader.take(4 + text_bytes);
  }
  return entries > 0;
}

}  // namespace panelc::output
