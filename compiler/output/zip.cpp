#include "compiler/output/zip.h"

#include <archive.h>
#include <archive_entry.h>
#include <fmt/core.h>

#include <clocale>
#include <memory>

namespace panelc::output {
namespace {

constexpr int kZipFileMode = 0644;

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

}  // namespace panelc::output
