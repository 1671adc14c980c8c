#include "compiler/targets/dgus2/host/header.h"

#include <fmt/core.h>

#include "compiler/output/c_text.h"
#include "compiler/targets/host_names.h"
#include "formats/dgus2/memory.h"
#include "formats/text.h"

namespace panelc::dgus2 {
namespace {

using HostVariable = output::Manifest::Variable;

constexpr std::string_view kHostTemplate = "compiler/targets/dgus2/host/resources/host.h.in";

/// Writes the functions of one variable.
class VariableFunctions {
 public:
  VariableFunctions(targets::Build& build, targets::HostNames& names, const HostVariable& variable)
      : names_(names), variable_(variable), prefix_(names.prefix()) {
    if (const model::Variable* described = build.project.variables.find(variable.name)) place_ = described->place;
    vp_ = upper_case(fmt::format("{}_VAR_{}", prefix_, variable.name));
    if (variable.count > 1) vp_ = fmt::format("(uint16_t)({} + {}u * index)", vp_, variable.stride);
  }

  std::string number() {
    const int bits = 8 * model::width_of(variable_.type);
    const std::string type = targets::c_number_type(variable_.type);
    return command("set", ", " + type + " value", fmt::format("write_{0}(display, {1}, (uint{0}_t)value)", bits, vp_)) +
           request(bits / 16) +
           decoder(type + " *value", fmt::format("  const uint8_t *bytes = {1}{0}_find(event, {2}, {3}){4};\n"
                                                 "  if (bytes) *value = ({5}){0}_from_{6}(bytes);\n"
                                                 "  return bytes != NULL;\n",
                                                 prefix_, in_range(" ? "), vp_, bits / 16,
                                                 variable_.count > 1 ? " : NULL" : "", type, bits));
  }

  std::string text(bool utf16) {
    const std::string_view unit = utf16 ? "uint16_t" : "char";
    const std::string_view kind = utf16 ? "utf16" : "text";
    return command("set", fmt::format(", const {} *text", unit),
                   fmt::format("write_{}(display, {}, text, {})", kind, vp_, variable_.length)) +
           request(string_words(variable_.length) - 1) +
           decoder(fmt::format("{} text[{}]", unit, variable_.length / (utf16 ? 2 : 1) + 1),
                   fmt::format("  return {}{}_find_{}(event, {}, text, {});\n", in_range(" && "), prefix_, kind, vp_,
                               variable_.length));
  }

  std::string graph(int channel) {
    const std::string which =
        variable_.count > 1 ? fmt::format("(uint8_t)({} + index)", channel) : std::to_string(channel);
    return command("append", ", const uint16_t *samples, size_t count",
                   fmt::format("curve_append(display, {}, samples, count)", which)) +
           command("clear", "", fmt::format("curve_clear(display, {})", which));
  }

 private:
  std::string_view index_parameter() const { return variable_.count > 1 ? ", size_t index" : ""; }
  /// An array's check of its index, followed by `then`.
  std::string in_range(std::string_view then) const {
    return variable_.count > 1 ? fmt::format("index < {}{}", variable_.count, then) : "";
  }

  std::string command(std::string_view verb, const std::string& parameters, const std::string& call) {
    return fmt::format("static inline void {}(const {}_display *display{}{}) {{\n  {}{}{}_{};\n}}\n",
                       names_.function(verb, variable_.name, place_), prefix_, index_parameter(), parameters,
                       variable_.count > 1 ? "if (" : "", in_range(") "), prefix_, call);
  }

  std::string request(int words) { return command("request", "", fmt::format("request(display, {}, {})", vp_, words)); }

  std::string decoder(const std::string& parameter, const std::string& body) {
    return fmt::format("static inline int {}(const {}_event *event{}, {}) {{\n{}}}\n",
                       names_.function("decode", variable_.name, place_), prefix_, index_parameter(), parameter, body);
  }

  targets::HostNames& names_;
  const HostVariable& variable_;
  std::string prefix_;
  source::Place place_;
  std::string vp_;  ///< A C expression.
};

std::string variable_functions(targets::Build& build, targets::HostNames& names, const HostFacts& facts) {
  std::string text;
  for (const HostVariable& variable : build.manifest.variables) {
    VariableFunctions functions(build, names, variable);
    if (variable.type == model::VariableType::kGraph) {
      const auto channel = facts.channels.find(variable.name);
      text += functions.graph(channel != facts.channels.end() ? channel->second : curve_channel(variable.address));
    } else if (variable.type == model::VariableType::kString) {
      text += functions.text(facts.wide_strings.contains(variable.name));
    } else {
      text += functions.number();
    }
    text += "\n";
  }
  if (text.empty()) return text;
  return "/* Variables. A decode function returns 1, and stores the value, if the event has that variable. */\n\n" +
         text;
}

std::string sound_constants(const model::Project& project, targets::HostNames& names, const HostFacts& facts) {
  std::string lines;
  for (const model::Sound& sound : project.sounds) {
    const auto id = facts.sounds.find(&sound);
    if (id != facts.sounds.end()) lines += names.define("SOUND", sound, id->second);
  }
  return targets::c_section("Sounds", lines);
}

std::string icon_constants(targets::HostNames& names, const HostFacts& facts) {
  std::string lines;
  for (const auto& [image, library, id] : facts.icons) {
    lines += names.define("ICON", *image, id.value);
    lines += names.define("LIBRARY", *image, library.value);
  }
  return targets::c_section("Icons, and the slots of their libraries", lines);
}

std::string key_decoder_body(std::string_view prefix, std::optional<Address> vp) {
  if (!vp) return "  (void)event;\n  return -1;\n";
  return fmt::format(
      "  const uint8_t *bytes = {0}_find(event, 0x{1:04X}, 1);\n  return bytes ? (int32_t){0}_from_16(bytes) : -1;\n",
      prefix, vp->value);
}

}  // namespace

void add_host_header(targets::Build& build, const HostFacts& facts) {
  const model::Project& project = build.project;
  targets::HostNames names(build, kHostTemplate);
  std::string constants = names.page_constants();
  constants += names.variable_constants(4);
  // Signed, as the function that decodes a key is.
  constants += names.key_constants([](const output::Manifest::Key& key) { return std::to_string(key.id.value); });
  if (facts.key_address) {
    constants += fmt::format("/* Keys are reported as writes to this VP. */\n#define {} 0x{:04X}u\n\n",
                             names.constant("KEYS", "VP"), facts.key_address->value);
  }
  constants += sound_constants(project, names, facts);
  constants += icon_constants(names, facts);
  names.write_header({{"DISPLAY", project.display.label()},
                      {"CRC", project.link.framing == model::Framing::kCrc ? "1" : "0"},
                      {"CONSTANTS", constants},
                      {"KEY_OF", key_decoder_body(names.prefix(), facts.key_address)},
                      {"FUNCTIONS", variable_functions(build, names, facts)}});
}

}  // namespace panelc::dgus2
