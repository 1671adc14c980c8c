#pragma once

#include <map>

#include "compiler/output/c_text.h"
#include "compiler/targets/build.h"

namespace panelc::targets {

/// Hands out the identifiers of a host header, the same way for every family. Two things that would get the same
/// identifier are the error `name-collision`.
class HostNames {
 public:
  /// Takes every identifier that begins with `@name@_` or `@NAME@_` in the header's embedded template.
  HostNames(Build& build, std::string_view embedded_template);

  /// `boiler`, with which functions and types begin.
  const std::string& prefix() const { return prefix_; }

  /// `BOILER_VAR_TARGET` for ("VAR", "target"). Either part may be empty.
  std::string constant(std::string_view kind, std::string_view name, source::Place place = {});
  /// `boiler_set_target` for ("set", "target"). Either part may be empty.
  std::string function(std::string_view verb, std::string_view name, source::Place place = {});
  /// The line `#define BOILER_SOUND_BEEP 3u` for ("SOUND", beep, 3).
  std::string define(std::string_view kind, const model::Named& thing, std::uint32_t number);

  // A block of `#define` lines for what the manifest lists so far, under a comment; empty if it lists none.

  /// NAME_PAGE_HOME.
  std::string page_constants();
  /// NAME_VAR_TARGET, the address in `hex_digits` digits; NAME_COUNT_x for an array; NAME_LENGTH_x for a string or
  /// graph.
  std::string variable_constants(int hex_digits);
  /// NAME_KEY_HOME_SETTINGS, from the name of the key's page and its own. `value` gives the C expression.
  std::string key_constants(const std::function<std::string(const output::Manifest::Key&)>& value);

  /// Adds host/NAME.h: the template with these values, and `name`, `NAME`, `WIDTH`, `HEIGHT` and `BAUD`.
  void write_header(std::vector<output::TemplateValue> values);

 private:
  struct Owner {
    std::string description;
    source::Place place;
  };

  std::string take(std::string identifier, std::string_view kind, std::string_view name, source::Place place);

  Build& build_;
  std::string_view template_;
  std::string prefix_;
  std::map<std::string, Owner> owners_;
};

/// `lines` under a comment; empty if there are none.
std::string c_section(std::string_view heading, const std::string& lines);
/// Such as `int16_t`. A graph has samples of that type.
std::string c_number_type(model::VariableType type);

}  // namespace panelc::targets
