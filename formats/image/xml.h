#pragma once

#include <map>

#include "formats/bytes.h"

namespace panelc::image {

/// An element, or with no name a stretch of text. All is UTF-8, with entities replaced.
struct XmlNode {
  std::string space;  ///< The URI of its namespace.
  std::string name;
  /// The name of one that has a namespace is the URI, a space, and its own name.
  std::map<std::string, std::string> attributes;
  std::vector<XmlNode> children;
  std::string text;
  int line = 0;

  /// Empty if there is none.
  std::string_view operator[](const std::string& attribute) const;
};

/// The root element. Reads no other file, and throws FormatError for a document that needs one or is not well formed.
/// Depth, nodes and the growth by entities are limited.
XmlNode parse_xml(ByteView file);
/// For text or for an attribute in double quotes.
std::string xml_escaped(std::string_view text);

}  // namespace panelc::image
