#pragma once

#include <deque>

#include "compiler/targets/t5uic1/host/runtime.h"
#include "formats/bytes.h"

namespace panelc::t5uic1 {

struct Program;

inline constexpr std::string_view kStoredProgramPath = "serial/tables.bin";

/// The tables and initial values of host/NAME.h, in a file from which panelc itself can run the pages.
class StoredProgram {
 public:
  static Bytes write(const Program& program);
  /// Throws FormatError if the file is cut short.
  explicit StoredProgram(ByteView file);
  StoredProgram(const StoredProgram&) = delete;
  StoredProgram& operator=(const StoredProgram&) = delete;

  const t5ui_design& design() const { return design_; }
  std::uint8_t* values() { return values_.data(); }

 private:
  struct Rows {
    std::vector<t5ui_tile> tiles;
    std::vector<t5ui_widget> widgets;
    std::vector<t5ui_item> items;
  };

  t5ui_design design_{};
  std::vector<t5ui_page> pages_;
  std::deque<Rows> rows_;
  std::deque<std::string> texts_;
  Bytes values_;
};

}  // namespace panelc::t5uic1
