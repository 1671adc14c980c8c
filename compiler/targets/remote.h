#pragma once

#include <functional>
#include <variant>

#include "compiler/link/channel.h"
#include "compiler/output/manifest.h"

// A running display, real or simulated, in the names of its description.

namespace panelc::targets {

/// A number, or a text in UTF-8.
using VariableValue = std::variant<std::int64_t, std::string>;

/// A variable that is no graph, or one element of an array.
struct VariableElement {
  const output::Manifest::Variable* variable = nullptr;
  int index = 0;

  Address address() const { return Address(variable->address.value + index * variable->stride); }
  bool is_text() const { return variable->type == model::VariableType::kString; }
  /// `level`, or `levels[2]`.
  std::string name() const;
  /// From as many bytes as its type has, high byte first.
  std::int64_t number_in(ByteView bytes) const;
};

struct RemoteLine {
  model::Link link;
  std::function<link::Channel&()> connect;  ///< Not called for what the family cannot do.
};

/// Each call does one thing, and reads back what it changed. It throws Error: with the check `bad-option` for what the
/// family cannot do, and with `verify-failed` if the display does not follow.
class Remote {
 public:
  virtual ~Remote() = default;

  /// What the display tells of itself, in one line.
  virtual std::string identity() = 0;
  virtual VariableValue get(const VariableElement& element) = 0;
  /// `value` is as parse_value() gives it.
  virtual void set(const VariableElement& element, const VariableValue& value) = 0;
  virtual PageId page() = 0;
  virtual void show(PageId page) = 0;
  virtual void set_clock(const system::DateTime& time) = 0;
};

/// Puts the bytes on a line into words, such as `target = 66`.
class TrafficDecoder {
 public:
  enum class Sender { kHost, kDisplay };

  virtual ~TrafficDecoder() = default;

  /// The bytes may be cut anywhere. Returns a line for each message that they complete.
  virtual std::vector<std::string> decode(Sender sender, ByteView bytes) = 0;
};

// These throw Error with the check `bad-option`.

/// `NAME[INDEX]` is one element, and `NAME` all that the variable has.
std::vector<VariableElement> elements_named(const output::Manifest& manifest, std::string_view name);
PageId page_named(const output::Manifest& manifest, std::string_view name);
/// A text as it is; a number in decimal or with 0x, within the range of the type.
VariableValue parse_value(const VariableElement& element, std::string_view text);
/// Without a terminator, and no longer than the variable.
Bytes encode_value_text(const VariableElement& element, std::string_view text, fonts::CodePage page);
/// The clocks of all families have two digits for the year.
void require_clock_year(const system::DateTime& time);

/// Bytes that the code page lacks are given in hexadecimal, between < and >.
std::string decode_value_text(ByteView bytes, fonts::CodePage page);
std::optional<VariableElement> element_at(const output::Manifest& manifest, Address address);
/// Its number, if the manifest has no such page.
std::string page_label(const output::Manifest& manifest, PageId page);
/// As `PAGE.KEY`.
std::string key_label(const output::Manifest& manifest, PageId page, KeyId key);
/// Such as `target = 66` or `title = "Boiler"`.
std::string assignment_text(const VariableElement& element, const VariableValue& value);

/// Whether a clock that was set to `wanted` a moment ago may show `shown`.
bool clock_agrees(const system::DateTime& shown, const system::DateTime& wanted);
/// The failures of Remote::set() and Remote::show().
Error value_not_taken(const VariableElement& element);
Error page_not_shown(const output::Manifest& manifest, PageId page);

}  // namespace panelc::targets
