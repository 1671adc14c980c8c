#pragma once

#include "formats/topway/records.h"

namespace panelc::topway {

/// The four bytes at offset 12 of every file seen; probably "3.0".
inline constexpr std::uint32_t kPagesVersion = 0x300;

/// THMT/PAGES.BIN: every page with its elements.
struct PagesFile {
  Generation generation = Generation::kG2;
  std::uint32_t version = kPagesVersion;
  std::vector<Record> records;  ///< In the order of the file.
};

/// Whether the bytes begin as a page file does.
bool looks_like_pages(ByteView file);
/// The generation is the one whose lengths most records have, or `fallback` if none tells. Throws FormatError.
PagesFile read_pages(ByteView file, Generation fallback = Generation::kG2);
Bytes write_pages(const PagesFile& pages);

/// One page's records in the order of its source: later ones lie on top.
struct PageRecords {
  PageId id;
  std::vector<Record> records;
};

/// The editor's order: the keys of all pages, last first; then each page's other records.
std::vector<Record> in_file_order(std::vector<PageRecords> pages);
/// Undoes in_file_order(). A page's keys come after its other records.
std::vector<PageRecords> by_page(const std::vector<Record>& records);

}  // namespace panelc::topway
