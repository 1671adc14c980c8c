#include "formats/topway/config.h"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>

#include "formats/topway/tags.h"

namespace panelc::topway {
namespace {

constexpr std::string_view kStartPrefix = "PG";
constexpr std::string_view kStartSuffix = ".TML";

/// The attributes in the order of the file. `BUAD` is the vendor's spelling.
template <class Io>
void config_layout(Io& io, Config& config) {
  io.number("Screen", "w", config.screen.width);
  io.number("Screen", "h", config.screen.height);
  io.number("Screen", "angle", config.angle);
  io.page_name("START", "Pg", config.start, config.doubled_suffix);
  io.number("BKL", "Lv", config.backlight);
  io.number("BUZ", "Ln", config.beep);
  io.number("DIM", "Tm", config.dim_seconds);
  io.number("DIM", "Lv", config.dim_backlight);
  io.number("DIM", "Mode", config.saver_mode);
  io.number("DIM", "Tm1", config.saver_seconds);
  io.number("DIM", "PageID", config.saver_page);
  io.number("TPI", "RtpDly", config.repeat_delay);
  io.number("TPI", "RtpSpd", config.repeat_speed);
  io.number("RTC", "DisCal", config.clock_option);
  io.number("BUAD", "bps", config.baud);
  io.number("TPKLOCK", "Value", config.key_lock);
  io.number("CMD_PROMPT", "Value", config.ack);
  io.number("Device", "ID", config.device_id);
  io.number("Country", "Value", config.country);
  io.number("Codepage", "Value", config.code_page);
}

struct ConfigReader {
  std::vector<Tag> tags;

  const Tag* find(std::string_view name) const {
    const auto found = std::ranges::find(tags, name, &Tag::name);
    return found == tags.end() ? nullptr : &*found;
  }

  void number(std::string_view name, std::string_view attribute, int& value) const {
    if (const Tag* tag = find(name)) value = tag->number(attribute).value_or(value);
  }

  void page_name(std::string_view name, const std::string& attribute, PageId& page, bool& doubled) const {
    const Tag* tag = find(name);
    if (!tag || !tag->attributes.contains(attribute)) return;
    const std::string& text = tag->attributes.at(attribute);
    if (!text.starts_with(kStartPrefix)) return;
    std::from_chars(text.data() + kStartPrefix.size(), text.data() + text.size(), page.value);
    doubled = text.find(kStartSuffix) != text.rfind(kStartSuffix);
  }
};

struct ConfigWriter {
  std::string text;
  std::string_view open_tag;

  void add(std::string_view name, std::string_view attribute, const std::string& value) {
    if (name != open_tag) text += fmt::format("{}<{}", open_tag.empty() ? "" : "/>", name);
    open_tag = name;
    text += fmt::format(" {}=\"{}\"", attribute, value);
  }

  void number(std::string_view name, std::string_view attribute, int value) {
    add(name, attribute, std::to_string(value));
  }

  void page_name(std::string_view name, std::string_view attribute, PageId page, bool doubled) {
    add(name, attribute,
        fmt::format("{}{:04}{}{}", kStartPrefix, page.value, kStartSuffix, doubled ? kStartSuffix : ""));
  }
};

}  // namespace

Config read_config(ByteView file) {
  Config config;
  const ConfigReader reader{read_tags(file, "Config")};
  config_layout(reader, config);
  const auto [width, height] = config.screen;
  if (std::min(width, height) < 1 || std::max(width, height) > kMaxScreenSide) {
    throw FormatError(fmt::format("it gives the screen as {}x{}", width, height));
  }
  return config;
}

Bytes write_config(const Config& config) {
  Config values = config;
  ConfigWriter writer;
  config_layout(writer, values);
  // The editor ends the file with two zeros.
  return ByteWriter(Endian::kLittle).text("<Config>").text(writer.text).text("/></Config>").fill(2).finish();
}

}  // namespace panelc::topway
