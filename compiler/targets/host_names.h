#pragma once

#include <map>

#include "compiler/targets/build.h"

namespace panelc::targets {

/// Hands out the identifiers of a host header, the same way for every family. Two things that would get the same
/// identifier are the error `name-collision`.
class HostNames {
 public:
  explicit HostNames(Build& build) : build_(build) {}

  /// `BOILER_VAR_TARGET` for ("VAR", "target"). Either part may be empty.
  std::string constant(std::string_view kind, std::string_view name, source::Place place = {});
  /// `boiler_set_target` for ("set", "target"). Either part may be empty.
  std::string function(std::string_view verb, std::string_view name, source::Place place = {});
  /// Takes every identifier that begins with `@name@_` or `@NAME@_` in an embedded template.
  void reserve_template(std::string_view embedded_name);

  // A block of `#define` lines for what the manifest lists so far, under a comment; empty if it lists none.

  /// NAME_PAGE_HOME.
  std::string page_constants();
  /// NAME_VAR_TARGET, the address in `hex_digits` digits; NAME_COUNT_x for an array; NAME_LENGTH_x for a string or
  /// graph.
  std::string variable_constants(int hex_digits);
  /// NAME_KEY_HOME_SETTINGS, from the name of the key's page and its own. `value` gives the C expression.
  std::string key_constants(const std::function<std::string(const output::Manifest::Key&)>& value);

 private:
  struct Owner {
    std::string description;
    source::Place place;
  };

  std::string take(std::string identifier, std::string_view kind, std::string_view name, source::Place place);

  Build& build_;
  std::map<std::string, Owner> owners_;
};

}  // namespace panelc::targets
