#include "formats/image/svg.h"

#include <fmt/core.h>
#include <libdeflate.h>

#include <cmath>
#include <set>

#include "formats/image/codecs.h"
#include "formats/image/svg_values.h"
#include "formats/image/xml.h"
#include "formats/text.h"
#include "formats/unsupported.h"

// librsvg skips what it does not know, and reads whatever lies beside a file. So it is never given the file itself,
// but a copy that is written from the parts known to be drawn right.

namespace panelc::image {
namespace {

using svg::is_among;

constexpr std::string_view kSvgSpace = "http://www.w3.org/2000/svg";
constexpr std::string_view kIncludeSpace = "http://www.w3.org/2001/XInclude";
constexpr const char* kXlinkHref = "http://www.w3.org/1999/xlink href";
constexpr std::string_view kGzipMagic = "\x1F\x8B";
constexpr std::size_t kMostSvgBytes = 64 << 20;
/// The longer side of Info::shape.
constexpr double kShapeSide = 1 << 20;
constexpr std::size_t kLongestQuote = 80;
constexpr const char* kPngAdvice = "remove that, or export the drawing as PNG";

constexpr std::string_view kDrawnElements =
    " a circle clipPath defs ellipse feBlend feColorMatrix feComponentTransfer feComposite feConvolveMatrix"
    " feDiffuseLighting feDisplacementMap feDistantLight feDropShadow feFlood feFuncA feFuncB feFuncG feFuncR"
    " feGaussianBlur feImage feMerge feMergeNode feMorphology feOffset fePointLight feSpecularLighting feSpotLight"
    " feTile feTurbulence filter g image line linearGradient marker mask path pattern polygon polyline radialGradient"
    " rect stop style svg switch symbol use ";
constexpr std::string_view kUnseenElements = " title desc metadata view cursor font font-face color-profile ";
constexpr std::string_view kTextElements = " text flowRoot ";
constexpr std::string_view kAnimationElements = " animate animateColor animateMotion animateTransform set script ";

/// Editors write many properties that change no pixel. These do.
constexpr std::string_view kPaintingProperties =
    " clip-path clip-rule color cx cy d display fill fill-opacity fill-rule filter flood-color flood-opacity marker"
    " marker-end marker-mid marker-start mask mask-image mask-type mix-blend-mode opacity paint-order r rx ry"
    " stop-color stop-opacity stroke stroke-dasharray stroke-dashoffset stroke-linecap stroke-linejoin"
    " stroke-miterlimit stroke-opacity stroke-width transform visibility ";
/// librsvg 2.54 lacks these, which matter unless their value is one of kIdleValues.
constexpr std::string_view kLackedProperties =
    " animation animation-name backdrop-filter background background-color rotate scale transform-box"
    " transform-origin translate vector-effect ";
constexpr std::string_view kIdleValues = " none transparent initial inherit unset view-box 0 0 0px 0px ";

/// How librsvg's log says that it left something out.
constexpr std::string_view kLossReports[] = {"could not ",   "ignoring invalid", "Invalid rule", "nonexistent",
                                             "will not be ", "in error",         "circular",     "returned an error"};

std::string excerpt(std::string_view text) {
  if (text.size() <= kLongestQuote) return std::string(text);
  std::size_t end = kLongestQuote;
  while (end > 0 && (text[end] & 0xC0) == 0x80) --end;  // Not inside a character.
  return std::string(text.substr(0, end)) + "...";
}

[[noreturn]] void refuse_part(const XmlNode& node, const std::string& cause, const char* advice = kPngAdvice) {
  throw UnsupportedFormat(fmt::format("line {}: {}", node.line, cause), advice);
}

Bytes unzipped_svg(ByteView file) {
  // gzip ends with the length of its content.
  const std::size_t size = ByteReader(file.last(std::min<std::size_t>(file.size(), 4)), Endian::kLittle).u32();
  Bytes plain(std::min(size, kMostSvgBytes));
  const std::unique_ptr<libdeflate_decompressor, decltype(&libdeflate_free_decompressor)> inflater(
      libdeflate_alloc_decompressor(), libdeflate_free_decompressor);
  if (!inflater) throw std::bad_alloc();
  if (libdeflate_gzip_decompress(inflater.get(), file.data(), file.size(), plain.data(), plain.size(), nullptr) !=
      LIBDEFLATE_SUCCESS) {
    throw FormatError(fmt::format("its gzip data is damaged, or holds more than {}", byte_count_text(kMostSvgBytes)));
  }
  return plain;
}

bool holds_text(const XmlNode& node) {
  return !svg::trimmed(node.text).empty() ||
         (!is_among(node.name, kUnseenElements) && std::ranges::any_of(node.children, holds_text));
}

bool is_hidden(const XmlNode& node) {
  std::string display(node["display"]);
  for (const svg::Declaration& one : svg::declarations_of(node["style"])) {
    if (one.property == "display") display = one.value;
  }
  return display == "none";
}

/// Gives the root its natural size in pixels, and a viewBox, so that it scales.
void settle_size(XmlNode& root, Info& info) {
  std::optional<double> width = svg::length_of(root["width"]);
  std::optional<double> height = svg::length_of(root["height"]);
  const std::vector<double> view = svg::numbers_of(root["viewBox"]);
  if (view.size() == 4 && view[2] > 0 && view[3] > 0) {
    if (!width) width = height ? *height * view[2] / view[3] : view[2];
    if (!height) height = *width * view[3] / view[2];
  } else if (!root["viewBox"].empty()) {
    throw FormatError(fmt::format("its viewBox, '{}', has no area", excerpt(root["viewBox"])));
  } else if (width && height) {
    root.attributes["viewBox"] = fmt::format("0 0 {} {}", *width, *height);
  } else {
    refuse_part(root, "it has no size", "give the svg element a viewBox, or a width and a height");
  }
  if (!std::isnormal(*width) || !std::isnormal(*height) || *width < 0 || *height < 0) {
    throw FormatError(fmt::format("its size is given as {}x{}", *width, *height));
  }
  const double longer = std::max(*width, *height);
  const auto with_longer_side = [&](double side) {
    const auto scaled = [&](double length) {
      return std::max(1, static_cast<int>(std::lround(length / longer * side)));
    };
    return Size{scaled(*width), scaled(*height)};
  };
  info.size = with_longer_side(std::min<double>(longer, kMaxSide));
  info.shape = with_longer_side(kShapeSide);
  root.attributes["width"] = fmt::format("{}", *width);
  root.attributes["height"] = fmt::format("{}", *height);
}

class SvgCopier {
 public:
  explicit SvgCopier(Svg& svg) : svg_(svg) {}

  void copy(const XmlNode& root) {
    find_references(root);
    copy_element(root, false);
  }

 private:
  static std::string_view href_of(const XmlNode& node) {
    return svg::trimmed(node["href"].empty() ? node[kXlinkHref] : node["href"]);
  }

  void find_references(const XmlNode& node) {
    if (href_of(node).starts_with('#')) referenced_.emplace(href_of(node).substr(1));
    for (const XmlNode& child : node.children) find_references(child);
  }

  /// Whether the element is one to copy. What could show, but cannot be drawn, is refused.
  static bool is_drawn(const XmlNode& node, bool hidden) {
    if (node.space == kIncludeSpace) refuse_part(node, "it includes another file", "put that into the file itself");
    // Editors keep their own data in other namespaces.
    if ((!node.space.empty() && node.space != kSvgSpace) || is_among(node.name, kUnseenElements)) return false;
    if (is_among(node.name, kDrawnElements)) return !hidden || node.name != "image";
    if (is_among(node.name, kAnimationElements))
      refuse_part(node, fmt::format("<{}> needs a browser to run it", node.name));
    // Illustrator offers its own data first, to a reader that has its extension.
    if (hidden || !node["requiredExtensions"].empty()) return false;
    if (!is_among(node.name, kTextElements)) refuse_part(node, fmt::format("<{}> cannot be drawn", node.name));
    if (!holds_text(node)) return false;
    refuse_part(node, "it has live text, which would depend on this machine's fonts",
                "turn the text into outlines (Figma: 'Outline text'; Inkscape: 'Object to Path'; Illustrator: 'Create "
                "Outlines'), or put a label over the image");
  }

  void copy_element(const XmlNode& node, bool in_hidden) {
    // What a hidden layer holds can still show elsewhere.
    const bool shows_elsewhere =
        referenced_.contains(node["id"]) || is_among(node.name, " clipPath marker mask pattern symbol ");
    const bool hidden = (in_hidden || is_hidden(node)) && !shows_elsewhere;
    if (!is_drawn(node, hidden)) return;
    const bool is_root = svg_.markup.empty();
    svg_.markup += "<" + node.name;
    if (is_root) add_attribute("xmlns", kSvgSpace);
    copy_attributes(node, hidden);
    svg_.markup += ">";
    for (const XmlNode& child : node.children) {
      if (!child.name.empty()) {
        copy_element(child, hidden);
      } else if (node.name == "style") {
        copy_style_sheet(node, child.text);
      }
    }
    svg_.markup += "</" + node.name + ">";
  }

  void add_attribute(std::string_view name, std::string_view value) {
    svg_.markup += fmt::format(R"( {}="{}")", name, xml_escaped(value));
  }

  void copy_attributes(const XmlNode& node, bool hidden) {
    for (const auto& [name, value] : node.attributes) {
      if (name.find(' ') != std::string::npos || name == "href" || name.starts_with("data-")) continue;
      // As attributes, some of the lacked properties' names mean other things.
      const bool is_property = name != "style" && name != "scale";
      if (is_property) check_value(node, {name, value}, hidden);
      add_attribute(name, name == "style" ? checked_style(node, hidden) : value);
    }
    const std::string_view href = href_of(node);
    if (href.empty() || node.name == "a") return;
    if (href.starts_with('#')) return add_attribute("href", href);
    if (node.name != "image" && node.name != "feImage") refuse_other_file(node, href);
    add_attribute("href", add_picture(node, href));
  }

  std::string checked_style(const XmlNode& node, bool hidden) {
    std::string style;
    std::set<std::string> given;
    for (const svg::Declaration& one : svg::declarations_of(node["style"])) {
      // Figma gives each colour of a Display P3 document in sRGB first.
      const bool has_fallback = !given.insert(one.property).second || !node[one.property].empty();
      if (has_fallback && one.value.starts_with("color(")) continue;
      check_value(node, one, hidden);
      style += fmt::format("{}:{};", one.property, one.value);
    }
    return style;
  }

  void copy_style_sheet(const XmlNode& node, const std::string& css) {
    if (lower_case(css).find("@import") != std::string::npos) refuse_other_file(node, "@import");
    for (const svg::Declaration& one : svg::declarations_of(css)) {
      if (one.property != "src") check_value(node, one, false);  // That names a font, and text is refused by itself.
    }
    svg_.markup += xml_escaped(css);
  }

  void check_value(const XmlNode& node, const svg::Declaration& one, bool hidden) {
    for (const std::string_view url : svg::urls_of(one.value)) {
      if (!url.starts_with('#')) refuse_other_file(node, url);
    }
    const std::string value = lower_case(one.value);
    svg_.info.takes_color |= value.find("currentcolor") != std::string::npos;
    const bool lacked = is_among(one.property, kLackedProperties) && !value.empty() && !is_among(value, kIdleValues);
    const bool varies = is_among(one.property, kPaintingProperties) && value.find("var(") != std::string::npos;
    if (hidden || (!lacked && !varies)) return;
    refuse_part(node, fmt::format("'{}: {}' cannot be drawn", one.property, excerpt(one.value)));
  }

  [[noreturn]] static void refuse_other_file(const XmlNode& node, std::string_view url) {
    refuse_part(node, fmt::format("<{}> needs another file: '{}'", node.name, excerpt(url)),
                "put that into the file itself; only pictures may be linked");
  }

  std::string add_picture(const XmlNode& node, std::string_view url) {
    const auto [known, fresh] = picture_names_.emplace(url, fmt::format("{}.png", svg_.pictures.size()));
    if (!fresh) return known->second;
    SvgPicture picture{known->second, node.line};
    if (lower_case(url.substr(0, 5)) == "data:") {
      picture.embedded = svg::data_of(url);
    } else if (const std::optional<std::string> path = svg::path_of(url)) {
      svg_.info.links.push_back(picture.link = *path);
    } else {
      refuse_part(node, fmt::format("the picture '{}' is not a file of the project", excerpt(url)),
                  "embed it, or put it beside the SVG and link it by its name");
    }
    return svg_.pictures.emplace_back(std::move(picture)).name;
  }

  Svg& svg_;
  std::set<std::string_view> referenced_;
  std::map<std::string_view, std::string> picture_names_;
};

/// What librsvg quotes at the end of a report on CSS.
std::string_view quoted_css(std::string_view report) {
  const std::size_t start = report.find("}, \"");
  if (start == std::string_view::npos) return report;
  report.remove_prefix(start + 4);
  return report.substr(0, report.rfind('"'));
}

/// Each report on one line. In the log, its further lines are indented.
std::vector<std::string> reports_in(std::string_view log) {
  std::vector<std::string> reports(1);
  while (!log.empty()) {
    const std::string_view line = log.substr(0, log.find('\n'));
    log.remove_prefix(std::min(line.size() + 1, log.size()));
    (line.starts_with(' ') ? reports.back() += ' ' : reports.emplace_back()) += svg::trimmed(line);
  }
  return reports;
}

}  // namespace

bool looks_like_svg(ByteView file) {
  constexpr std::size_t kLongestPreamble = 1 << 16;
  std::string head(as_text(file).substr(0, kLongestPreamble));
  if (head.starts_with(kGzipMagic)) return true;
  std::erase(head, '\0');  // It may be UTF-16.
  const std::size_t start = head.find_first_not_of("\xEF\xBB\xBF\xFE\xFF \t\r\n");
  return start != std::string::npos && head[start] == '<' &&
         std::min(head.find("<svg"), head.find(":svg")) != std::string::npos;
}

Info probe_svg(ByteView file) {
  return prepare_svg(file).info;
}

Svg prepare_svg(ByteView file, Color color) {
  if (file.size() > kMostSvgBytes) {
    throw Error("limit", "an SVG has at most " + byte_count_text(kMostSvgBytes), "export it as PNG");
  }
  XmlNode root = as_text(file).starts_with(kGzipMagic) ? parse_xml(unzipped_svg(file)) : parse_xml(file);
  if (root.name != "svg" || (!root.space.empty() && root.space != kSvgSpace)) {
    throw FormatError(fmt::format("its outermost element, <{}>, is not SVG's <svg>", root.name));
  }
  Svg svg{{Format::kSvg}};
  settle_size(root, svg.info);
  if (color != kBlack) {
    root.attributes["style"] += fmt::format(";color:rgba({},{},{},{:.4f})", color.r, color.g, color.b, color.a / 255.0);
  }
  SvgCopier(svg).copy(root);
  return svg;
}

void check_svg_log(std::string_view log) {
  for (const std::string& report : reports_in(log)) {
    const std::string_view css = quoted_css(report);
    if (report.starts_with("Invalid declaration")) {
      const std::vector<svg::Declaration> all = svg::declarations_of(css);
      if (all.empty() || !is_among(all.front().property, kPaintingProperties)) continue;
    } else if (css.starts_with("@font-face") || std::ranges::none_of(kLossReports, [&](std::string_view words) {
                 return report.find(words) != std::string::npos;
               })) {
      continue;
    }
    throw UnsupportedFormat(css.size() == report.size() ? "librsvg cannot draw all of this SVG: " + excerpt(report)
                                                        : fmt::format("librsvg cannot draw '{}'", excerpt(css)),
                            "correct that, or export the drawing as PNG");
  }
}

}  // namespace panelc::image
