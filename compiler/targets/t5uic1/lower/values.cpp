#include "compiler/targets/t5uic1/lower/values.h"

#include <fmt/core.h>

namespace panelc::t5uic1 {
namespace {

/// t5ui_value::offset has 16 bits.
constexpr std::size_t kMostValueBytes = 0xFFFF;
constexpr int kTimeBytes = 8;
/// Until the host sets the time: 2000-01-01 00:00:00, a Saturday.
constexpr std::array<std::uint8_t, kTimeBytes> kFirstTime{0x07, 0xD0, 1, 1, 0, 0, 0, 6};

std::uint8_t value_type_of(model::VariableType type) {
  switch (type) {
    case model::VariableType::kI16: return T5UI_I16;
    case model::VariableType::kU16: return T5UI_U16;
    case model::VariableType::kI32: return T5UI_I32;
    case model::VariableType::kI64: return T5UI_I64;
    case model::VariableType::kString: return T5UI_STRING;
    case model::VariableType::kGraph: break;
  }
  return T5UI_SAMPLES;
}

int value_bytes(std::uint8_t type, int length) {
  if (type == T5UI_STRING) return length + 1;
  if (type == T5UI_SAMPLES) return 2 + 2 * length;
  return type == T5UI_TIME ? kTimeBytes : static_cast<int>(t5ui_width(type));
}

}  // namespace

fonts::CodePage code_page_of(const model::Project& project) {
  return project.settings.code_page == fonts::CodePage::kAscii ? fonts::CodePage::kAscii : fonts::CodePage::kGb2312;
}

Values::Values(targets::Build& build) : build_(build) {
  for (const model::Variable& variable : build.project.variables) add_variable(variable);
}

Values::Entry Values::add(std::string name, source::Place place, std::uint8_t type, int length, int count) {
  const int stride = value_bytes(type, length);
  const std::size_t end = initial_.size() + static_cast<std::size_t>(stride) * count;
  if (end > kMostValueBytes) {
    throw source::PlacedError(place,
                              Error("no-room", fmt::format("with '{}', the variables take {} bytes of the host's "
                                                           "memory, and the limit is {}",
                                                           name, end, kMostValueBytes)));
  }
  entries_.push_back({std::move(name), place, t5ui_value_at(type, initial_.size(), length), count, stride});
  initial_.resize(end);
  return entries_.back();
}

void Values::add_variable(const model::Variable& variable) {
  const Entry entry = add(variable.name, variable.place, value_type_of(variable.type), variable.length, variable.count);
  variables_.emplace(&variable, entry);
  output::Manifest::Variable listed{variable.name,   variable.type,   Address(entry.first.offset),
                                    variable.count,  variable.length, entry.stride,
                                    variable.numbers};
  std::uint8_t* bytes = &initial_.at(entry.first.offset);
  if (variable.type == model::VariableType::kGraph) {
    t5ui_store(bytes, T5UI_U16, std::ssize(variable.numbers));
    for (const std::int64_t sample : variable.numbers) t5ui_store(bytes += 2, T5UI_I16, sample);
  } else if (variable.has_initial) {
    for (int i = 0; i < variable.count; ++i, bytes += entry.stride) {
      if (variable.is_number()) {
        t5ui_store(bytes, entry.first.type, variable.numbers.at(i));
        continue;
      }
      const Bytes& text =
          listed.texts.emplace_back(build_.lookup.initial_text(variable, i, code_page_of(build_.project)));
      std::copy_n(text.begin(), std::min<std::size_t>(text.size(), variable.length), bytes);
    }
  }
  build_.manifest.variables.push_back(std::move(listed));
}

t5ui_value Values::of(model::VariableRef variable) const {
  const Entry& entry = variables_.at(variable.variable);
  return t5ui_value_at(entry.first.type, entry.first.offset + variable.index * entry.stride, entry.first.length);
}

t5ui_value Values::add_private(std::string name, source::Place place, std::uint8_t type, int length,
                               std::int64_t initial) {
  const t5ui_value value = add(std::move(name), place, type, length, 1).first;
  if (initial != 0) t5ui_store(&initial_.at(value.offset), type, initial);
  return value;
}

t5ui_value Values::time(source::Place place) {
  if (!time_) {
    time_ = add("clock", place, T5UI_TIME, 0, 1).first;
    std::ranges::copy(kFirstTime, initial_.begin() + time_->offset);
  }
  return *time_;
}

std::string_view Values::initial_text(t5ui_value value) const {
  const std::string_view rest = as_text(initial_).substr(value.offset);
  return rest.substr(0, rest.find('\0'));
}

}  // namespace panelc::t5uic1
