#pragma once

#include "compiler/targets/build.h"
#include "compiler/targets/t5uic1/host/runtime.h"

namespace panelc::t5uic1 {

/// The display has no variables, so the host keeps them: all in one array of bytes, which this lays out.
class Values {
 public:
  struct Entry {
    std::string name;
    source::Place place;
    t5ui_value first;
    int count = 1;
    int stride = 0;
  };

  /// Lays out the project's variables, and lists them in the manifest.
  explicit Values(targets::Build& build);

  t5ui_value of(model::VariableRef variable) const;
  /// As the tables hold it.
  std::uint16_t gate_of(const model::Widget& widget) const { return widget.gate ? of(widget.gate).offset + 1 : 0; }
  /// A value for a widget that names no variable.
  t5ui_value add_private(std::string name, source::Place place, std::uint8_t type, int length,
                         std::int64_t initial = 0);
  /// The time that all clocks show.
  t5ui_value time(source::Place place);

  const std::vector<Entry>& entries() const { return entries_; }
  const Bytes& initial() const { return initial_; }
  std::int64_t initial_number(t5ui_value value) const { return t5ui_load(&initial_.at(value.offset), value.type); }
  std::string_view initial_text(t5ui_value value) const;

 private:
  Entry add(std::string name, source::Place place, std::uint8_t type, int length, int count);
  void add_variable(const model::Variable& variable);

  targets::Build& build_;
  std::vector<Entry> entries_;
  std::map<const model::Variable*, Entry> variables_;
  std::optional<t5ui_value> time_;
  Bytes initial_;
};

/// The code page of text that the display draws.
fonts::CodePage code_page_of(const model::Project& project);

}  // namespace panelc::t5uic1
