#pragma once

#include <deque>
#include <unordered_set>

#include "compiler/source/diagnostics.h"
#include "compiler/source/node.h"
#include "formats/bytes.h"

namespace panelc::source {

/// Owns the text and the values of one or more YAML files. Every Node and Place points into it.
struct Document {
  std::deque<SourceFile> files;
  std::deque<Node> nodes;
  std::deque<Use> uses;
  /// The values that the schema takes for paths.
  std::unordered_set<const Node*> paths;
  /// Values that broke the schema, and all that hold them.
  std::unordered_set<const Node*> invalid;

  // What the files so far have used of the limits.
  std::size_t bytes = 0;
  std::size_t written_values = 0;
  std::size_t expanded_values = 0;

  bool is_valid(const Node& node) const { return !invalid.contains(&node); }
  /// The node, or an absent one if it broke the schema.
  const Node& checked(const Node& node) const { return is_valid(node) ? node : Node::absent(); }
};

/// Adds one file and returns its top value. Repeated keys are reported; what stops the reading throws PlacedError.
const Node& parse_yaml(Document& document, const std::string& path, ByteView bytes, Diagnostics& diagnostics);

/// The `#word` that follows `place` on its line after nothing but spaces and a colon, if there is one. YAML takes it
/// for a comment, which is seldom what was meant.
std::optional<Place> comment_after(Place place);
/// Says that such a comment should be in quotes.
Error comment_error(Place comment);

}  // namespace panelc::source
