#include "compiler/output/manifest.h"

#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "compiler/output/paths.h"
#include "compiler/output/version.h"

// Each struct's keys are declared once, in a fields() function that drives both the writer and the reader.

namespace panelc::output {
namespace {

using Json = nlohmann::ordered_json;

constexpr int kManifestFormat = 1;
/// The manifest itself nests seven deep.
constexpr int kMaxJsonDepth = 16;
/// More than any display has of anything, and small enough that products of two stay within an int64.
constexpr int kMaxCount = 1 << 20;

void fields(auto& io, Size& v) {
  io("width", v.width)("height", v.height);
}
void fields(auto& io, Rect& v) {
  io("x", v.x)("y", v.y)("width", v.width)("height", v.height);
}
void fields(auto& io, Space& v) {
  io("name", v.name)("unit", v.unit)("start", v.start)("size", v.size);
}
void fields(auto& io, Region& v) {
  io("space", v.space)("name", v.name)("start", v.start)("size", v.size);
}
void fields(auto& io, MemoryMap& v) {
  io("spaces", v.spaces)("regions", v.regions);
}
void fields(auto& io, Manifest::File& v) {
  io("path", v.path)("size", v.size)("xxh128", v.hash);
}
void fields(auto& io, Manifest::Page& v) {
  io("name", v.name)("id", v.id);
}
void fields(auto& io, Manifest::Key& v) {
  io("name", v.name)("page", v.page)("id", v.id)("box", v.box);
}
void fields(auto& io, Manifest::Bitmap& v) {
  io("name", v.name)("address", v.address)("size", v.size)("file", v.file);
}
void fields(auto& io, Manifest::Flash& v) {
  io("offset", v.offset)("file", v.file);
}
void fields(auto& io, Manifest::Preload& v) {
  io("offset", v.offset)("address", v.address)("count", v.count);
}
void fields(auto& io, Manifest::Assumption& v) {
  io("name", v.name)("text", v.text);
}
void fields(auto& io, model::Link& v) {
  io("baud", v.baud)("framing", v.framing)("ack", v.ack)("flow", v.flow);
}

void fields(auto& io, Manifest::Variable& v) {
  io("name", v.name)("type", v.type)("address", v.address)("count", v.count)("length", v.length)("stride", v.stride);
  io("initial", v.numbers)("initial_hex", v.texts);
  io.rare("decimals", v.decimals).rare("f32", v.real).rare("derived", v.derived).rare("values", v.values);
  io.rare("code_page", v.code_page);
}

void fields(auto& io, Behaviour::Element& v) {
  io("variable", v.variable).rare("index", v.index);
}
void fields(auto& io, Behaviour::Screen& v) {
  io("id", v.id)("page", v.page)("language", v.language)("first", v.first)("original", v.original);
  io.rare("caller", v.caller).rare("generated", v.generated);
}
void fields(auto& io, Behaviour::Key& v) {
  io("page", v.page)("id", v.id).rare("name", v.name).rare("changes", v.changes);
}
void fields(auto& io, Behaviour::Rule::Input& v) {
  io("of", v.element)("thresholds", v.thresholds);
}
void fields(auto& io, Behaviour::Rule::Level& v) {
  io("of", v.element)("low", v.low)("high", v.high)("count", v.count)("clamps", v.clamps);
}
void fields(auto& io, Behaviour::Rule& v) {
  io("variable", v.variable)("inputs", v.inputs)("table", v.table).rare("level", v.level);
}
void fields(auto& io, Behaviour::Curve& v) {
  io("variable", v.variable)("low", v.low)("high", v.high).rare("columns", v.columns).rare("levels", v.levels);
}
void fields(auto& io, Behaviour::Keypad& v) {
  io("page", v.page)("sets", v.element)("low", v.low)("high", v.high)("decimals", v.decimals);
  io("password", v.password)("text", v.text);
}
void fields(auto& io, Behaviour::WordSwitch& v) {
  io("gate", v.gate)("address", v.address)("on", v.on)("off", v.off);
}
void fields(auto& io, Behaviour::TouchSwitch& v) {
  io("gate", v.gate)("page", v.page)("number", v.number)("code", v.code);
}
void fields(auto& io, Behaviour::Note& v) {
  io("widget", v.widget)("what", v.what)("by", v.by);
}
void fields(auto& io, Behaviour& v) {
  io.rare("languages", v.languages)("screens", v.screens)("keys", v.keys)("touched", v.touched).rare("notes", v.notes);
  io.rare("scripted", v.scripted).rare("rules", v.rules).rare("curves", v.curves).rare("keypads", v.keypads);
  io.rare("word_switches", v.word_switches).rare("touch_switches", v.touch_switches);
}

void fields(auto& io, model::Display& v) {
  io("model", v.model)("family", v.family)("width", v.size.width)("height", v.size.height);
  io("protocol", v.protocol)("flash_bytes", v.flash_bytes);
}

void fields(auto& io, Manifest& v) {
  io("name", v.name)("display", v.display)("rotation", v.rotation)("link", v.link)("code_page", v.code_page);
  io("country", v.country)("folder", v.folder)("byte_order", v.byte_order)("start", v.start);
  io("files", v.files)("assumptions", v.assumptions)("pages", v.pages)("variables", v.variables)("keys", v.keys);
  io("bitmaps", v.bitmaps)("flash", v.flash)("preload", v.preload)("memory", v.memory);
  io.rare("sources", v.sources).rare("stamp", v.stamp).rare("behaviour", v.behaviour);
}

std::string_view name(Endian order) {
  return order == Endian::kBig ? "big" : "little";
}

constexpr Endian last_of(Endian /*any*/) {
  return Endian::kBig;
}
constexpr model::Framing last_of(model::Framing /*any*/) {
  return model::Framing::kCrc;
}
constexpr model::FlowControl last_of(model::FlowControl /*any*/) {
  return model::FlowControl::kCts;
}
constexpr model::VariableType last_of(model::VariableType /*any*/) {
  return model::VariableType::kGraph;
}
constexpr fonts::CodePage last_of(fonts::CodePage /*any*/) {
  return fonts::CodePage::kUtf16;
}

template <class T>
concept Plain = std::is_arithmetic_v<T> || std::is_same_v<T, std::string>;

struct JsonWriter {
  Json& object;

  template <class T>
  JsonWriter& operator()(const char* key, T& value) {
    object[key] = write(value);
    return *this;
  }

  /// A key that is left out while it has nothing to say.
  template <class T>
  JsonWriter& rare(const char* key, T& value) {
    T usual{};
    if (Json json = write(value); json != write(usual)) object[key] = std::move(json);
    return *this;
  }

  template <class T>
  static Json write(T& value) {
    if constexpr (Plain<T>) {
      return value;
    } else if constexpr (std::is_enum_v<T>) {
      return name(value);
    } else if constexpr (std::is_same_v<T, Digest>) {
      return value.hex();
    } else if constexpr (std::is_same_v<T, Bytes>) {
      return to_hex(value, "");
    } else if constexpr (requires { value.has_value(); }) {
      return value ? write(*value) : Json();
    } else if constexpr (requires { typename T::Value; }) {
      return value.value;
    } else if constexpr (requires { value.begin(); }) {
      Json list = Json::array();
      for (auto& item : value) list.push_back(write(item));
      return list;
    } else {
      Json map = Json::object();
      JsonWriter inner{map};
      fields(inner, value);
      return map;
    }
  }
};

void require(bool holds, std::string_view what) {
  if (!holds) throw FormatError(fmt::format("the manifest has a wrong '{}'", what));
}

struct JsonReader {
  const Json& object;

  template <class T>
  JsonReader& operator()(const char* key, T& value) {
    require(object.contains(key), key);
    read(object[key], value, key);
    return *this;
  }

  template <class T>
  JsonReader& rare(const char* key, T& value) {
    return object.contains(key) ? (*this)(key, value) : *this;
  }

  template <class T>
  static void read(const Json& json, T& value, const char* key) {
    if constexpr (Plain<T>) {
      require(!json.is_number_float(), key);
      value = json.get<T>();
      require(Json(value) == json, key);
    } else if constexpr (std::is_enum_v<T>) {
      for (value = T{}; name(value) != json.get<std::string>(); value = static_cast<T>(static_cast<int>(value) + 1)) {
        require(value != last_of(value), key);
      }
    } else if constexpr (std::is_same_v<T, Digest>) {
      value = must(Digest::parse(json.get<std::string>()), key);
    } else if constexpr (std::is_same_v<T, Bytes>) {
      value = must(from_hex(json.get<std::string>()), key);
    } else if constexpr (requires { value.has_value(); }) {
      if (!json.is_null()) read(json, *(value = typename T::value_type{}), key);
    } else if constexpr (requires { typename T::Value; }) {
      read(json, value.value, key);
    } else if constexpr (requires { value.begin(); }) {
      require(json.is_array(), key);
      for (const Json& item : json) read(item, value.emplace_back(), key);
    } else {
      JsonReader inner{json};
      fields(inner, value);
    }
  }

  template <class T>
  static T must(std::optional<T> value, const char* key) {
    require(value.has_value(), key);
    return std::move(*value);
  }
};

bool within(int value, int least, int most) {
  return value >= least && value <= most;
}

/// Later commands use these as file names, sizes and divisors.
void check_values(const Manifest& manifest) {
  const auto is_name = [](const std::string& text) {
    return !text.empty() && text.find_first_not_of("ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789_") ==
                                std::string::npos;
  };
  require(is_name(manifest.name), "name");
  require(within(manifest.display.size.width, 1, 4096) && within(manifest.display.size.height, 1, 4096), "display");
  require(within(manifest.rotation, 0, 270) && manifest.rotation % 90 == 0, "rotation");
  require(manifest.link.baud > 0, "baud");
  require(within(manifest.folder, 0, 9), "folder");
  for (const Manifest::File& file : manifest.files) require(is_output_path(file.path), "path");
  for (const Manifest::Page& page : manifest.pages) require(is_name(page.name), "name");
  for (const Manifest::Variable& v : manifest.variables) {
    require(within(v.count, 1, kMaxCount) && within(v.length, 0, kMaxCount) && within(v.stride, 0, kMaxCount),
            "variables");
  }
  for (const Manifest::Bitmap& bitmap : manifest.bitmaps) {
    require(within(bitmap.size.width, 1, kMaxCount) && within(bitmap.size.height, 1, kMaxCount), "bitmaps");
  }
}

/// One line for each item of a list, so that the file is short and compares well.
void print(const Json& json, int depth, std::string& text) {
  const bool is_open = json.is_array()
                           ? !json.empty()
                           : json.is_object() && (depth == 0 || json.contains("regions") || json.contains("screens"));
  if (!is_open) {
    text += json.dump(-1, ' ', false, Json::error_handler_t::replace);
    return;
  }
  text += json.is_array() ? "[" : "{";
  for (auto item = json.begin(); item != json.end(); ++item) {
    text += fmt::format("{}\n{:{}}", item == json.begin() ? "" : ",", "", 2 * depth + 2);
    if (json.is_object()) text += fmt::format("\"{}\": ", item.key());
    print(*item, depth + 1, text);
  }
  text += fmt::format("\n{}{}", std::string(2 * depth, ' '), json.is_array() ? "]" : "}");
}

}  // namespace

std::string to_json(const Manifest& manifest) {
  Json json = {{"format", kManifestFormat}, {"tool", fmt::format("panelc {}", version())}};
  JsonWriter writer{json};
  Manifest copy = manifest;  // fields() also serves the reader, so it cannot take a constant.
  fields(writer, copy);
  std::string text;
  print(json, 0, text);
  return text + "\n";
}

Manifest parse_manifest(std::string_view json) {
  try {
    int depth = 0;
    bool in_text = false;
    for (std::size_t i = 0; i < json.size(); ++i) {
      if (json[i] == '"') in_text = !in_text;
      if (json[i] == '\\')
        ++i;
      else if (!in_text && (json[i] == '[' || json[i] == '{'))
        require(++depth <= kMaxJsonDepth, "nesting");
      else if (!in_text && (json[i] == ']' || json[i] == '}'))
        --depth;
    }
    const Json parsed = Json::parse(json);
    int format = 0;
    JsonReader reader{parsed};
    reader("format", format);
    if (format > kManifestFormat)
      throw Error("newer-format", "this folder was built by a later panelc", "build it again");
    Manifest manifest;
    fields(reader, manifest);
    check_values(manifest);
    return manifest;
  } catch (const Json::exception& failure) {
    const std::string_view reason = failure.what();
    throw FormatError(fmt::format("the manifest is damaged: {}", reason.substr(reason.find("] ") + 2)));
  }
}

}  // namespace panelc::output
