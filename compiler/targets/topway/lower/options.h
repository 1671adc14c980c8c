#pragma once

#include <functional>

#include "compiler/source/yaml_writer.h"
#include "compiler/targets/topway/lower/lowering.h"
#include "formats/topway/config.h"

// The keys of the `topway:` maps that each set one field of a record or of Config.TML. They are declared once: a build
// applies them over what the portable keys gave, and an import writes those that differ from it.

namespace panelc::topway {

struct Option {
  enum class Kind { kNumber, kFlag, kColor, kVariable, kChoice, kText };
  struct Choice {
    std::string_view name;
    std::int64_t value = 0;
  };

  std::string_view key;
  Kind kind = Kind::kNumber;
  std::span<const Choice> choices;  ///< Names for some of the numbers.
  std::function<std::int64_t()> get;
  std::function<void(std::int64_t)> set;
  // Instead of `get` and `set`, for a text.
  std::string* text = nullptr;
  std::size_t text_bytes = 0;
};

// The options point into their argument.
std::vector<Option> options_of(RecordBody& body);
std::vector<Option> options_of(Config& config);

/// Sets the fields whose keys `map` holds.
void apply_options(const Lowering& lowering, const source::Node& map, const std::vector<Option>& options);
/// As above, with `length` and `patch`.
void apply_options(const Lowering& lowering, const source::Node& map, Record& record);

using VariableNames = std::map<Address, std::string>;

/// Adds to `map` the keys that turn `given` into `wanted`.
void write_options(source::Yaml& map, const std::vector<Option>& given, const std::vector<Option>& wanted,
                   const VariableNames& names);
/// As above, with `length` and `patch`.
void write_options(source::Yaml& map, RecordBody given, Record wanted, const VariableNames& names);

/// The name of an action, or its code in hexadecimal.
std::string name(Action action);
bool is_printable_ascii(std::string_view text);

}  // namespace panelc::topway
