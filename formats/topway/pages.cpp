#include "formats/topway/pages.h"

#include <fmt/core.h>

#include <map>

namespace panelc::topway {
namespace {

constexpr std::string_view kPagesMagic = "TOPWAY00";
constexpr std::uint32_t kPagesHeaderBytes = 20;

std::vector<ByteView> split_records(ByteReader& reader) {
  std::vector<ByteView> records;
  while (!reader.at_end()) {
    const std::size_t start = reader.position();
    const std::size_t left = reader.remaining();
    const std::size_t length = left < kRecordHeadBytes ? kRecordHeadBytes : reader.seek(start + 2).u16();
    if (length < kRecordHeadBytes || length > left) {
      throw FormatError(fmt::format("the record at offset {} claims {} bytes, where {} remain", start, length, left));
    }
    records.push_back(reader.seek(start).take(length));
  }
  return records;
}

Generation vote_generation(const std::vector<ByteView>& records, Generation fallback) {
  std::int64_t lead_of_newer = 0;
  for (const ByteView record : records) {
    const auto type = static_cast<RecordType>(ByteReader(record, Endian::kLittle).u16());
    if (record.size() == usual_length(type, Generation::kG2)) ++lead_of_newer;
    if (record.size() == usual_length(type, Generation::kG1)) --lead_of_newer;
  }
  if (lead_of_newer == 0) return fallback;
  return lead_of_newer > 0 ? Generation::kG2 : Generation::kG1;
}

}  // namespace

bool looks_like_pages(ByteView file) {
  return as_text(file).starts_with(kPagesMagic);
}

PagesFile read_pages(ByteView file, Generation fallback) {
  if (file.size() < kPagesHeaderBytes || !looks_like_pages(file)) {
    throw FormatError(fmt::format("it does not begin with a {} header", kPagesMagic));
  }
  ByteReader reader(file, Endian::kLittle);
  if (const std::uint32_t length = reader.seek(kPagesMagic.size()).u32(); length != kPagesHeaderBytes) {
    throw FormatError(fmt::format("its header claims to be {} bytes long, not {}", length, kPagesHeaderBytes));
  }
  PagesFile pages;
  pages.version = reader.u32();
  if (const std::uint32_t size = reader.u32(); size != reader.remaining()) {
    throw FormatError(fmt::format("its header promises {} bytes of records, but {} follow", size, reader.remaining()),
                      "the file may have been cut short; copy it again");
  }
  const std::vector<ByteView> records = split_records(reader);
  pages.generation = vote_generation(records, fallback);
  for (const ByteView record : records) pages.records.push_back(read_record(record, pages.generation));
  return pages;
}

Bytes write_pages(const PagesFile& pages) {
  ByteWriter writer(Endian::kLittle);
  writer.text(kPagesMagic).u32(kPagesHeaderBytes).u32(pages.version).u32(0);
  for (const Record& record : pages.records) writer.bytes(write_record(record, pages.generation));
  writer.patch(kPagesHeaderBytes - 4, writer.size() - kPagesHeaderBytes, 4);
  return writer.finish();
}

std::vector<Record> in_file_order(std::vector<PageRecords> pages) {
  std::vector<Record> keys;
  std::vector<Record> others;
  for (PageRecords& page : pages) {
    for (Record& record : page.records) (record.as<KeyRecord>() ? keys : others).push_back(std::move(record));
    page.records = {};
  }
  std::ranges::reverse(keys);
  keys.insert(keys.end(), std::make_move_iterator(others.begin()), std::make_move_iterator(others.end()));
  return keys;
}

std::vector<PageRecords> by_page(const std::vector<Record>& records) {
  std::vector<PageRecords> pages;
  std::map<PageId, std::size_t> places;
  const auto add = [&](const Record& record) {
    const auto [place, is_new] = places.emplace(record.page, pages.size());
    if (is_new) pages.push_back({record.page, {}});
    pages[place->second].records.push_back(record);
  };
  for (const Record& record : records) {
    if (!record.as<KeyRecord>()) add(record);
  }
  for (auto record = records.rbegin(); record != records.rend(); ++record) {
    if (record->as<KeyRecord>()) add(*record);
  }
  return pages;
}

}  // namespace panelc::topway
